"""The highest and lowest pressures under a surge, and what they are held to."""

import numpy as np

from designkit.catalog.standards import rule
from designkit.equations import surge as eq
from designkit.equations.hydraulics import head_pressure
from designkit.ledger.entries import Entry, Origin
from designkit.ledger.functions import largest, smallest
from designkit.ledger.scope import Scope
from designkit.ledger.traced import Num, value_of
from designkit.stages.design import SurgeLimit
from designkit.stages.line.pipework import Line, LineState, Point
from designkit.stages.study import Study
from designkit.units import measures as m


def allowed_share(study: Study, pumped: bool) -> tuple[Num, str | None]:
    """The share of a pipe's limit that a surge may reach, and the rule that says so."""
    table = study.project.surge
    if table.safety_factor or study.project.fluid.kind == "water":
        default = rule("water", "pumped_surge_factor" if pumped else "gravity_surge_factor")
        factor = study.inputs(
            table, "safety_factor", default.value, Origin.STANDARD, default.source
        )
        return 1 / factor, factor.source
    return rule("other_liquids", "surge_allowance")


def overpressure(
    study: Study, line: Line, state: LineState, swing: Entry, pumped: bool, scope: Scope
) -> SurgeLimit | None:
    """The whole surge on top of the steady pressure; a gravity line closes on its static head."""
    peaks, uses = [], []
    for number, point in enumerate(line.valleys, 1):
        if pumped:
            steady = line.pressure(state, state.head, point)
        else:
            steady = head_pressure(line.source_grade - point.elevation, line.liquid.density)
        peaks.append(scope.working_row(f"point.{number}").add("steady", steady, m.PRESSURE))
    steady = scope.add("highest_steady", largest(peaks), m.PRESSURE)
    bottom = min(line.valleys, key=lambda point: value_of(point.elevation))
    highest = line.or_at_rest(steady + swing, bottom) if pumped else steady + swing
    highest = scope.add("max_pressure", highest, m.PRESSURE, headline=True)
    share, source = allowed_share(study, pumped)
    needed = scope.add("class_needed", highest / share, m.PRESSURE, source=source, headline=True)
    limits = [line.allowable(reach) for reach in line.discharge]
    if len(limits) == 1 and limits[0] is not None:
        return SurgeLimit("pipe_class", needed, None, limits[0], source)
    for peak, point in zip(peaks, line.valleys, strict=True):
        if limits[point.reach] is not None:
            uses.append(line.or_at_rest(peak + swing, point) / (share * limits[point.reach]))
    if not uses:
        scope.skip("pipe_class", "pressure_class", needed=needed)
        return None
    use = scope.add("class_use", largest(uses), m.SHARE)
    return SurgeLimit("pipe_class", use, None, 1.0, source)


def underpressure(
    line: Line, rise: Entry, length: Num, critical: Entry, scope: Scope
) -> SurgeLimit:
    """The down-surge from the grade at rest, at the pumps and at each crest."""
    liquid, start, end = line.liquid, line.valleys[0], line.valleys[-1]
    at_rest = line.delivery_grade

    def lowest_head(point: Point) -> Num:
        to_go = length * (end.chainage - point.chainage) / (end.chainage - start.chainage)
        share = 1 if point is start else eq.surge_share(to_go, length, critical)
        return at_rest - point.elevation - share * rise

    heads = [
        scope.within(topic="trough").working_row(f"crest.{n}").add("head", lowest_head(p), m.HEAD)
        for n, p in enumerate(line.crests, 1)
    ]
    lowest = head_pressure(smallest([lowest_head(start), *heads]), liquid.density)
    boiling = liquid.boiling_pressure
    if lowest.value <= boiling.value:
        scope.note("separation", caution=True)
    lowest = scope.add("min_pressure", np.maximum(lowest, boiling), m.PRESSURE, headline=True)
    source = "ras-2017:art. 69" if liquid.is_water else None
    return SurgeLimit("underpressure", lowest, 0.0, None, source)
