"""The pressures that a transient must stay between."""

import math
from dataclasses import dataclass

from designkit.ledger.entries import Entry
from designkit.ledger.functions import plain
from designkit.ledger.scope import Scope
from designkit.stages.study import Study
from designkit.stages.surge import allowed_share, pressure_limit
from designkit.stages.transients.subject import Subject
from designkit.text import Text
from designkit.transient.sizing import Limits
from designkit.units import measures as m


@dataclass(frozen=True)
class Allowed:
    """Gauge pressures. `highest` has an entry for each discharge section that has a rating."""

    vapor: Entry
    lowest: Entry
    highest: tuple[Entry | None, ...]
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
        return Limits(self.lowest.si, highest)


def allowed(study: Study, subject: Subject, steady_lowest: float, scope: Scope) -> Allowed:
    scope.heading("allowed")
    liquid = subject.line.liquid
    known = liquid.vapor_pressure is not None
    vapor = liquid.vapor_pressure - liquid.atmosphere if known else -liquid.atmosphere
    vapor = scope.add("vapor_pressure", vapor, m.PRESSURE)
    lowest = typed = study.inputs.optional(study.project.simulation, "min_pressure")
    if lowest is None:
        scope.note("default_lowest")
        if plain(vapor) < 0 <= steady_lowest + 1.0:
            lowest = vapor / 2
        else:
            method = Text("transient.method.steady")
            steady = scope.solver("steady_lowest", steady_lowest, m.PRESSURE, method)
            lowest = (vapor + steady) / 2
    lowest = scope.add("lowest_allowed", lowest, m.PRESSURE)
    highest = _highest(study, subject, scope)
    return Allowed(vapor, lowest, highest, is_lowest_binding=typed is not None)


def _highest(study: Study, subject: Subject, scope: Scope) -> tuple[Entry | None, ...]:
    reaches = subject.line.discharge
    limits = [pressure_limit(study, reach) for reach in reaches]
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
