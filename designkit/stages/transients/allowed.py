"""The pressures that a transient must stay between."""

import math
from dataclasses import dataclass, replace

from designkit.ledger.entries import Entry
from designkit.ledger.functions import plain
from designkit.ledger.scope import Scope
from designkit.ledger.traced import Constant, Num
from designkit.stages.study import Study
from designkit.stages.surge.pressures import allowed_share
from designkit.stages.transients.subject import Subject
from designkit.text import Text
from designkit.transient.sizing import Limits
from designkit.units import measures as m

CAVITY_MARGIN = Constant("cavity_margin", 1000.0, m.PRESSURE_CHANGE)


@dataclass(frozen=True)
class Allowed:
    """Gauge pressures. At or above `whole_column` no cavity opens.

    `highest` has an entry for each discharge section that has a rating.
    """

    whole_column: Entry
    lowest: Entry
    highest: tuple[Entry | None, ...]
    must_stay_whole: bool
    is_lowest_binding: bool

    @property
    def rated(self) -> list[Entry]:
        return [entry for entry in self.highest if entry is not None]

    @property
    def is_all_rated(self) -> bool:
        return len(self.rated) == len(self.highest)

    @property
    def limits(self) -> Limits:
        highest = tuple(math.inf if entry is None else entry.si for entry in self.highest)
        return Limits(max(self.lowest.si, self.whole_column.si), highest)

    @property
    def binding(self) -> Limits:
        """The limits whose breach fails a design, without those that only warn."""
        if self.is_lowest_binding:
            return self.limits
        lowest = self.whole_column.si if self.must_stay_whole else -math.inf
        return replace(self.limits, lowest=lowest)


def allowed(study: Study, subject: Subject, steady_lowest: float, scope: Scope) -> Allowed:
    scope.heading("allowed")
    liquid = subject.line.liquid
    vapor = scope.add("vapor_pressure", liquid.boiling_pressure, m.PRESSURE)
    whole = scope.add("whole_column", vapor + CAVITY_MARGIN, m.PRESSURE)
    typed = study.inputs.optional(study.project.simulation, "min_pressure")
    lowest: Num = typed
    if lowest is None:
        scope.note("default_lowest")
        if plain(vapor) < 0 <= round(steady_lowest):
            lowest = vapor / 2
        else:
            method = Text("transient.method.steady")
            steady = scope.solver("steady_lowest", steady_lowest, m.PRESSURE, method)
            lowest = (vapor + steady) / 2
    lowest = scope.add("lowest_allowed", lowest, m.PRESSURE)
    highest = _highest(study, subject, scope)
    # A line of oil is often left to run slack over a crest once it stops; a water main is not.
    return Allowed(whole, lowest, highest, liquid.is_water, is_lowest_binding=typed is not None)


def _highest(study: Study, subject: Subject, scope: Scope) -> tuple[Entry | None, ...]:
    reaches = subject.line.discharge
    limits = [subject.line.allowable(reach) for reach in reaches]
    if all(limit is None for limit in limits):
        return (None,) * len(reaches)
    share, source = allowed_share(study, pumped=subject.system.station is not None)
    entries: dict[int, Entry] = {}
    for reach, limit in zip(reaches, limits, strict=True):
        # Sections that share one limit, such as the line's highest pressure, share one entry.
        if limit is not None and id(limit) not in entries:
            part = scope.part(reach.name, tag=reach.tag if len(reaches) > 1 else "")
            entries[id(limit)] = part.add(
                "highest_allowed", share * limit, m.PRESSURE, source=source
            )
    return tuple(entries.get(id(limit)) for limit in limits)
