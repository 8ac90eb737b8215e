"""The highest and lowest pressures under a surge, and what they are held to."""

import numpy as np

from designkit.catalog.standards import rule
from designkit.equations import surge as eq
from designkit.equations.hydraulics import head_pressure
from designkit.ledger.entries import Entry, Origin
from designkit.ledger.functions import largest, on_line, smallest
from designkit.ledger.scope import Scope
from designkit.ledger.traced import Num, value_of
from designkit.stages.design import SurgeLimit
from designkit.stages.line.course import Course
from designkit.stages.line.ends import bracket
from designkit.stages.line.pipework import Line, LineState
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
    line: Line, course: Course, rise: Entry, length: Num, critical: Entry, scope: Scope
) -> SurgeLimit:
    """The down-surge from the grade at rest: at the pumps, where it starts to fade, and at crests.

    Between those and the survey's points the pressure is linear, so its least is among them.
    """
    liquid, start, end = line.liquid, line.valleys[0], line.valleys[-1]
    geometry = (line.delivery_grade, rise, length, critical, start.chainage, end.chainage)

    def head_at(chainage: Num, elevation: Num, *given: Num) -> Num:
        at_rest, rise, length, critical, first, last = given
        to_go = length * (last - chainage) / (last - first)
        return at_rest - elevation - eq.surge_share(to_go, length, critical) * rise

    crests = [point for point in line.crests if value_of(point.chainage) < course.xs[-1]]
    if len(course) > 2:
        with np.errstate(all="ignore"):
            between = head_at(course.xs[1:-1], course.zs[1:-1], *map(value_of, geometry))
        worst = course.point(1 + int(between.argmin()))
        if all(value_of(crest.chainage) != value_of(worst.chainage) for crest in crests):
            crests.append(worst)
    trough = scope.within(topic="trough")
    heads = [
        trough.working_row(f"crest.{number}").add(
            "head", head_at(point.chainage, point.elevation, *geometry), m.HEAD
        )
        for number, point in enumerate(crests, 1)
    ]
    fading = end.chainage - (end.chainage - start.chainage) * np.minimum(critical / length, 1)
    before, after = map(course.point, bracket(course.xs, value_of(fading)))
    row = trough.working_row("knee")
    # Held to its stretch, it is still a point of the line after an edit in the sheet.
    knee = np.minimum(np.maximum(fading, before.chainage), after.chainage)
    knee = row.add("chainage", knee, m.CHAINAGE)
    ground = on_line(knee, (before.chainage, before.elevation), (after.chainage, after.elevation))
    ground = row.add("elevation", ground, m.LEVEL)
    heads.append(row.add("head", head_at(knee, ground, *geometry), m.HEAD))
    at_pumps = line.delivery_grade - start.elevation - rise
    lowest = head_pressure(smallest([at_pumps, *heads]), liquid.density)
    boiling = liquid.boiling_pressure
    if lowest.value <= boiling.value:
        scope.note("separation", caution=True)
    lowest = scope.add("min_pressure", np.maximum(lowest, boiling), m.PRESSURE, headline=True)
    source = "ras-2017:art. 69" if liquid.is_water else None
    return SurgeLimit("underpressure", lowest, 0.0, None, source)
