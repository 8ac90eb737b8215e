"""What follows from a duty point: speed, power, NPSH and pressure, each with its checks."""

from designkit.catalog.standards import rule
from designkit.equations import pumps as eq
from designkit.ledger.entries import Entry, Origin, Shown, Status
from designkit.ledger.functions import largest, plain
from designkit.ledger.scope import Scope
from designkit.ledger.traced import value_of
from designkit.stages.design import Design, Duty
from designkit.stages.line.pipework import Line, LineState
from designkit.stages.line.velocity import check_velocity
from designkit.stages.pumps.drive import DriveTrain, drive_train
from designkit.stages.pumps.duty import Meeting, shaft_power
from designkit.stages.pumps.sets import PumpSet
from designkit.stages.study import Study
from designkit.units import measures as m

# As a share of the duty: no friction factor exists at none.
_NO_FLOW = 1e-4


def record_duty(
    study: Study, design: Design, pumps: PumpSet, meeting: Meeting, hours: Entry, scope: Scope
) -> tuple[Duty, DriveTrain | None]:
    speed_ratio = _speed(study, pumps, meeting, scope)
    efficiency = shaft = electric = train = None
    if pumps.curves.efficiency is None:
        scope.skip("preferred_region", "efficiency")
        scope.skip("motor_load", "efficiency")
    else:
        share = scope.add("best_share", pumps.curves.best_share(meeting.position), m.SHARE)
        low, high = eq.PREFERRED_REGION
        scope.check(
            "preferred_region", share, low=low, high=high, severity=Status.WARN, source="hi-963"
        )
        efficiency, shaft, each = shaft_power(pumps.line, meeting, scope)
        train = drive_train(study, pumps, design.table, each, speed_ratio, scope)
        electric = train.draws(shaft, each, scope)
    duty = Duty(
        arrangement=pumps.arrangement,
        count=pumps.count,
        line=pumps.line,
        flow=meeting.flow,
        head=meeting.head,
        speed_ratio=speed_ratio,
        hours=hours,
        state=meeting.state,
        running=meeting.running,
        position=meeting.position,
        rated_speed=pumps.curves.speed,
        efficiency=efficiency,
        shaft_power=shaft,
        electric_power=electric,
        motor_rating=train.motors.rating if train else None,
        motors=(train.motors,) if train else (),
    )
    return duty, train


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


def check_npsh(study: Study, line: Line, meeting: Meeting, scope: Scope) -> Entry | None:
    """The NPSH required, where the pump has that curve."""
    available = line.npsh(meeting.state)
    if meeting.running.bank.curves.npshr is None:
        if available is None or available.value >= 0:
            scope.skip("npsh", "npshr")
        else:
            # A liquid that boils before the inlet fails whatever the pump needs.
            available = scope.add("npsh_available", available, m.HEAD, headline=True)
            scope.within(topic="system").check("npsh", available, low=0.0)
        return None
    required = meeting.running.npsh_required(meeting.position)
    required = scope.add("npsh_required", required, m.HEAD, headline=True)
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


def check_start(study: Study, line: Line, pumps: PumpSet, meeting: Meeting, scope: Scope) -> None:
    """A humped curve can meet the line's, and yet start below it."""
    ratio = value_of(meeting.ratio)
    if pumps.arrangement.control == "vfd":
        ratio = study.project.station.max_speed_ratio.si
    running = plain(pumps.bank).at(ratio)
    first = running.bank.curves.first_position
    given, needed = running.head(first), plain(line).at(_NO_FLOW * meeting.flow.si).head
    if given < needed:
        heads = {"given": Shown(float(given), m.HEAD), "needed": Shown(float(needed), m.HEAD)}
        scope.flag("starts", Status.WARN, scope.text("cannot_start", **heads))


def check_pressure(study: Study, line: Line, state: LineState, head: Entry, scope: Scope) -> None:
    """The steady pressure against each reach's class and the line's own limit."""
    if line is not study.line:
        scope.add("line_losses", state.loss, m.HEAD)
    if state is not study.state:
        fastest = max(range(len(line.discharge)), key=lambda n: state.discharge[n].velocity.si)
        velocity = scope.add("velocity", state.discharge[fastest].velocity, m.VELOCITY)
        check_velocity(study, line.discharge[fastest], velocity, scope.within(topic="reach"))

    working = scope.within(topic="pressure")
    pressures = [
        working.working_row(f"point.{number}").add(
            "steady", line.or_at_rest(line.pressure(state, state.head, point), point), m.PRESSURE
        )
        for number, point in enumerate(line.valleys, 1)
    ]
    outlet = scope.add("outlet_pressure", line.pressure(state, head, line.valleys[0]), m.PRESSURE)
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


def standby_binds(study: Study) -> bool:
    """The rule binds a water supply that is designed to the standard in force."""
    demand, is_water = study.project.demand, study.project.fluid.kind == "water"
    return bool(is_water and study.projection and demand and demand.standard == "ras-2017")


def check_standby(study: Study, standby: Entry, scope: Scope) -> None:
    if study.project.fluid.kind == "water":
        least = rule("water", "standby")
        severity = Status.FAIL if standby_binds(study) else Status.WARN
        scope.check("standby", standby, low=least.value, severity=severity, source=least.source)
