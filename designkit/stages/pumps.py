"""Each design's pump set on its line: duty point, power, NPSH and pressure."""

from designkit.catalog.standards import rule
from designkit.equations import pumps as eq
from designkit.ledger.entries import Entry, Origin, Status
from designkit.ledger.functions import largest, total
from designkit.ledger.scope import Scope
from designkit.stages import pump_charts
from designkit.stages.design import Design, Duty
from designkit.stages.line import check_velocity
from designkit.stages.pipework import Line
from designkit.stages.pump_drive import drive_train
from designkit.stages.pump_duty import Meeting, meet
from designkit.stages.pump_sets import PumpSet, count_pumps, rated_curves
from designkit.stages.study import Study
from designkit.text import Text
from designkit.units import measures as m


def run(study: Study) -> None:
    pumped = [(d, d.arrangement, d.line) for d in study.designs if d.arrangement and d.line]
    if not pumped:
        return
    section = study.ledger.section("pump")
    section.heading("curves")
    section.note("curves")
    curves = rated_curves(study, [arrangement.pump for _, arrangement, _ in pumped], section)
    section.heading("duty")
    section.note("duty")
    sets = {}
    for design, arrangement, line in pumped:
        scope = section.case(design.key, design.title)
        scope.label("pump", arrangement.pump.id, arrangement.pump.id)
        control = arrangement.control
        scope.label("control", Text(f"choice.alternative.control.{control}"), control)
        design.count = count_pumps(study, design, arrangement, scope)
        pumps = sets[design.id] = PumpSet(arrangement, design.count, curves[arrangement.pump.id])
        meeting = meet(study, pumps, line, scope)
        if meeting:
            design.duty = _duty(study, design, pumps, line, meeting, scope)
        _check_standby(study, pumps, scope)
        pump_charts.draw(pumps, line, meeting, design.duty, scope)
        if meeting:
            scope.place(pump_charts.schematic(arrangement, line))
    if len(pumped) > 1:
        section.place(pump_charts.overview(study, sets))


def _duty(
    study: Study, design: Design, pumps: PumpSet, line: Line, meeting: Meeting, scope: Scope
) -> Duty:
    assert study.throughput is not None
    control = pumps.arrangement.control
    if control == "fixed":
        scope.check("flow", meeting.flow, low=study.throughput.flow)
    speed_ratio = _speed(study, pumps, meeting, scope)
    hours = scope.add("hours", study.throughput.daily_volume / meeting.flow, m.HOURS, headline=True)

    efficiency = shaft = electric = train = None
    if pumps.curves.efficiency is None:
        scope.skip("preferred_region", "efficiency")
        scope.skip("motor_load", "efficiency")
    else:
        efficiency = _efficiency(pumps, meeting, scope)
        shaft = eq.shaft_power(line.liquid.density, meeting.flow, meeting.head, efficiency)
        shaft = scope.add("shaft_power", shaft, m.POWER, headline=True)
        each = shaft / (pumps.count.series * pumps.count.parallel)
        each = scope.within(topic="motor").add("power_each", each, m.POWER)
        train = drive_train(study, pumps, design.table, each, speed_ratio, scope)
        electric = train.draws(shaft, each, scope)
    npshr = _npsh(study, pumps, line, meeting, scope)
    _pressure(study, line, meeting, scope)
    return Duty(
        flow=meeting.flow,
        head=meeting.head,
        speed_ratio=speed_ratio,
        hours=hours,
        state=meeting.state,
        rated_speed=pumps.curves.speed,
        efficiency=efficiency,
        shaft_power=shaft,
        electric_power=electric,
        motor_rating=train.motors.rating if train else None,
        npsh_required=npshr,
        motors=(train.motors,) if train else (),
    )


def _speed(study: Study, pumps: PumpSet, meeting: Meeting, scope: Scope) -> Entry:
    pump, control, rated = pumps.arrangement.pump, pumps.arrangement.control, pumps.curves.speed
    turning = rated * meeting.ratio if control == "vfd" else rated
    speed = scope.add("speed", turning, m.SPEED, headline=True)
    if control == "vfd":
        least = study.inputs(study.project.station, "min_speed_ratio")
        scope.check("speed", meeting.ratio, low=least)
    elif control == "trim":
        scope.check("trim", meeting.ratio, low=pump.min_trim)
        if pump.impeller:
            origin, source = Origin.CATALOG, pump.source or None
            full = scope.datum("full_impeller", pump.impeller, m.DIAMETER, origin, source)
            scope.add("impeller", full * meeting.ratio, m.DIAMETER)
    else:
        return scope.add("speed_ratio", speed / rated, m.SHARE, headline=True)
    return meeting.ratio


def _efficiency(pumps: PumpSet, meeting: Meeting, scope: Scope) -> Entry:
    curves = pumps.curves
    share = scope.add("best_share", meeting.position * curves.last_flow / curves.best_flow, m.SHARE)
    low, high = eq.PREFERRED_REGION
    scope.check(
        "preferred_region", share, low=low, high=high, severity=Status.WARN, source="hi-963"
    )
    efficiency = eq.cubic(curves.efficiency, meeting.position)
    if pumps.arrangement.control in ("vfd", "trim"):
        rated = scope.add("rated_efficiency", efficiency, m.SHARE)
        efficiency = eq.slowed_efficiency(rated, meeting.ratio)
    else:
        efficiency = largest([efficiency, eq.LEAST_EFFICIENCY])
    return scope.add("efficiency", efficiency, m.SHARE, headline=True)


def _npsh(study: Study, pumps: PumpSet, line: Line, meeting: Meeting, scope: Scope) -> Entry | None:
    if pumps.curves.npshr is None:
        scope.skip("npsh", "npshr")
        return None
    position, ratio = meeting.position, meeting.ratio
    if pumps.arrangement.control == "trim":
        position, ratio = position * ratio, 1
    required = eq.npsh_required(pumps.curves.npshr, position, ratio)
    required = scope.add("npsh_required", required, m.HEAD, headline=True)
    available = line.npsh(meeting.state)
    if available is None:
        scope.skip("npsh", "vapor_pressure")
        return required
    available = scope.add("npsh_available", available, m.HEAD, headline=True)
    needed = required + study.inputs(study.project.station, "npsh_margin")
    highest = scope.add("highest_position", line.station_level + available - needed, m.LEVEL)
    check = scope.check("npsh", available, low=needed, highest=highest)
    if line.liquid.is_water and check.status is Status.PASS:
        share = rule("water", "npsh_share")
        low = required / share.value
        scope.check("npsh_ratio", available, low=low, severity=Status.WARN, source=share.source)
    return required


def _pressure(study: Study, line: Line, meeting: Meeting, scope: Scope) -> None:
    """The steady pressure against each reach's class and the line's own limit."""
    state = meeting.state
    if line is not study.line:
        losses = total([flow.loss for flow in (*state.suction, *state.discharge)])
        scope.add("line_losses", losses, m.HEAD)
    if state is not study.state:
        fastest = max(range(len(line.discharge)), key=lambda n: state.discharge[n].velocity.si)
        velocity = scope.add("velocity", state.discharge[fastest].velocity, m.VELOCITY)
        check_velocity(study, line.discharge[fastest], velocity, scope.within(topic="reach"))

    working = scope.within(topic="pressure")
    pressures = [
        working.working_row(f"point.{number}").add(
            "steady", line.pressure(state, state.head, point), m.PRESSURE
        )
        for number, point in enumerate(line.valleys, 1)
    ]
    outlet = scope.add(
        "outlet_pressure", line.pressure(state, meeting.head, line.valleys[0]), m.PRESSURE
    )
    highest = scope.add(
        "max_pressure", largest([outlet, *pressures[1:]]), m.PRESSURE, headline=True
    )
    limit = study.inputs.optional(study.project.line, "max_pressure")
    if limit is not None:
        scope.check("max_pressure", highest, high=limit)
    uses = [
        pressure / rating
        for pressure, point in zip([outlet, *pressures[1:]], line.valleys, strict=True)
        if (rating := line.discharge[point.reach].rating) is not None
    ]
    if uses:
        scope.check("pipe_class", scope.add("class_use", largest(uses), m.SHARE), high=1.0)
    elif limit is None:
        scope.skip("pipe_class", "pressure_class")


def _check_standby(study: Study, pumps: PumpSet, scope: Scope) -> None:
    """The rule binds a water supply that is designed to the standard in force."""
    demand = study.project.demand
    if study.project.fluid.kind != "water" or demand is None:
        return
    binding = study.projection is not None and demand.standard == "ras-2017"
    least, severity = rule("water", "standby"), Status.FAIL if binding else Status.WARN
    scope.check(
        "standby", pumps.count.standby, low=least.value, severity=severity, source=least.source
    )
