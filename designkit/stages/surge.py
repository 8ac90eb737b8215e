"""Water hammer by hand, at the design flow and at each design's own."""

import numpy as np

from designkit.catalog.standards import rule
from designkit.equations import surge as eq
from designkit.equations.hydraulics import head_pressure
from designkit.ledger.entries import Entry, Origin, Shown, Status, within_limits
from designkit.ledger.functions import largest, smallest, total
from designkit.ledger.scope import Scope
from designkit.ledger.traced import Num, value_of
from designkit.stages.design import HandSurge, SurgeLimit
from designkit.stages.line.pipework import Line, LineState, Point, Reach
from designkit.stages.study import Study
from designkit.units import measures as m

# A section whose own surge is this many times the whole line's is not covered by the average.
_UNLIKE_SECTIONS = 1.2


def run(study: Study) -> None:
    line, state = study.line, study.state
    if line is None or state is None:
        return
    section = study.ledger.section("surge")
    if not has_wave_speed(study, line):
        section.skip("pipe_class", "wave_speed")
    else:
        section.note("method")
        scope = section.case("surge", section.text("at_design_flow"))
        study.surge = _by_hand(study, line, state, scope)
    for design in study.designs:
        if design.duty is None or design.line is None or not has_wave_speed(study, design.line):
            continue
        if design.duty.state is state:
            design.surge = study.surge
        else:
            scope = section.case(f"{design.key}.surge", design.title)
            design.surge = _by_hand(study, design.line, design.duty.state, scope)


def judge(study: Study) -> None:
    """Hold the hand method's pressures to their limits, once it is known what was simulated.

    A simulation, with its protection, has the last word. Without one, the hand method binds.
    """
    if study.surge:
        # Where there are pump sets, it is they that are built, and not the bare line.
        has_pumps = any(design.duty for design in study.designs)
        is_simulated = any(design.is_simulated for design in study.designs)
        _judge(study.surge, study.surge.scope, is_simulated=is_simulated, binds=not has_pumps)
    for design in study.designs:
        if design.surge is None:
            continue
        binds = study.is_feasible(design)
        if design.surge is not study.surge:
            _judge(design.surge, design.surge.scope, is_simulated=design.is_simulated, binds=binds)
        elif not design.is_simulated:
            scope = design.surge.scope.within(f"{design.key}.surge", subject=design.title)
            _judge(design.surge, scope, is_simulated=False, binds=binds)


def _judge(surge: HandSurge, scope: Scope, *, is_simulated: bool, binds: bool) -> None:
    for name, value, low, high, source in surge.limits:
        if is_simulated and not within_limits(value, low, high):
            scope.note(f"unprotected_{name}")
            continue
        severity = Status.FAIL if binds and high is not None and not is_simulated else Status.WARN
        scope.check(name, value, low=low, high=high, severity=severity, source=source)


def has_wave_speed(study: Study, line: Line) -> bool:
    by_allievi = study.project.surge.wave_speed_formula == "allievi"
    liquid_known = by_allievi or line.liquid.bulk_modulus is not None
    return all(
        reach.wave_speed is not None
        or (liquid_known and reach.wall is not None and reach.elastic_modulus is not None)
        for reach in line.discharge
    )


def wave_speed(study: Study, line: Line, reach: Reach) -> Num:
    if reach.wave_speed is not None:
        return reach.wave_speed
    pipe = (reach.bore, reach.wall, reach.elastic_modulus)
    if study.project.surge.wave_speed_formula == "allievi":
        return eq.allievi(*pipe)
    return eq.korteweg(line.liquid.bulk_modulus, line.liquid.density, *pipe)


def _equivalent_pipe(
    study: Study, line: Line, state: LineState, scope: Scope
) -> tuple[list[Entry], Num, Entry, Num]:
    """Each reach's wave speed; and the length, wave speed and velocity of the line as one pipe."""
    reaches = line.discharge
    if len(reaches) == 1:
        speed = wave_speed(study, line, reaches[0])
        speed = scope.add("wave_speed", speed, m.VELOCITY, headline=True)
        return [speed], reaches[0].length, speed, state.discharge[0].velocity
    grid, speeds, times = scope.grid("reaches"), [], []
    for number, reach in enumerate(reaches, 1):
        row = grid.row(f"{scope.prefix}.{reach.name}", str(number), tag=reach.tag)
        speeds.append(row.add("wave_speed", wave_speed(study, line, reach), m.VELOCITY))
        times.append(row.add("travel_time", reach.length / speeds[-1], m.TIME))
    lengths, velocities = [r.length for r in reaches], [flow.velocity for flow in state.discharge]
    length = scope.add("length", total(lengths), m.LENGTH)
    speed = scope.add(
        "wave_speed", eq.equivalent_wave_speed(length, times), m.VELOCITY, headline=True
    )
    velocity = scope.add(
        "velocity", eq.equivalent_velocity(length, lengths, velocities), m.VELOCITY
    )
    return speeds, length, speed, velocity


def _stopping_time(study: Study, length: Num, velocity: Num, head: Entry, scope: Scope) -> Entry:
    table = study.project.surge
    if table.closure_time:
        time = study.inputs(table, "closure_time")
    elif head.si <= 0:
        scope.note("instant_closure", caution=True)
        time = study.inputs(table, "closure_time", 0.0)
    else:
        c = scope.add("mendiluce_c", eq.mendiluce_c(head, length), m.TIME)
        k = scope.add("mendiluce_k", eq.mendiluce_k(length), m.NUMBER)
        time = eq.stopping_time(c, k, length, velocity, head)
    return scope.add("stopping_time", time, m.TIME, headline=True)


def _by_hand(study: Study, line: Line, state: LineState, scope: Scope) -> HandSurge:
    liquid = line.liquid
    if study.project.surge.wave_speed_formula == "allievi" and not liquid.is_water:
        scope.note("allievi_is_for_water", caution=True)
    speeds, length, speed, velocity = _equivalent_pipe(study, line, state, scope)
    time = _stopping_time(study, length, velocity, state.head, scope)
    critical = scope.add(
        "critical_length", eq.critical_length(speed, time), m.LENGTH, headline=True
    )
    scope.note("long" if length.si > critical.si else "short")
    rise = eq.head_rise(length, critical, speed, velocity, time)
    rise = scope.add("head_rise", rise, m.HEAD, headline=True)
    swing = scope.add("pressure_rise", head_pressure(rise, liquid.density), m.PRESSURE_CHANGE)
    instant = eq.joukowsky_pressure(liquid.density, speed, velocity)
    scope.add("joukowsky_pressure", instant, m.PRESSURE_CHANGE)

    pumped = state.head.si > 0
    if state is study.state:
        _question_method(study, line, state, speeds, time, rise, scope)
    limits = [
        _overpressure(study, line, state, swing, pumped, scope),
        _underpressure(line, rise, length, critical, scope) if pumped else None,
    ]
    return HandSurge(tuple(speeds), time, rise, tuple(filter(None, limits)), scope)


def _question_method(
    study: Study,
    line: Line,
    state: LineState,
    speeds: list[Entry],
    time: Entry,
    rise: Entry,
    scope: Scope,
) -> None:
    """Warn where the hand method is known to give too little."""
    if state.head.si > 0 > value_of(line.static_head) and not study.project.surge.closure_time:
        scope.flag("stops", Status.WARN, scope.text("keeps_flowing"))
    alone = []
    for reach, speed, flow in zip(line.discharge, speeds, state.discharge, strict=True):
        critical = eq.critical_length(speed.si, time.si)
        with np.errstate(divide="ignore"):
            own = (value_of(reach.length), critical, speed.si, flow.velocity.si, time.si)
            alone.append(float(eq.head_rise(*own)))
    if max(alone) > _UNLIKE_SECTIONS * rise.si:
        finding = scope.text("unlike_sections", alone=Shown(max(alone), m.HEAD), rise=rise)
        scope.flag("one_pipe", Status.WARN, finding)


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


def _overpressure(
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


def _underpressure(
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
