"""One event's results and checks."""

from dataclasses import dataclass

import numpy as np

from designkit.equations.hydraulics import head_pressure
from designkit.ledger.entries import Entry, Shown, Status
from designkit.ledger.scope import Scope
from designkit.stages.study import Study
from designkit.stages.transients import charts
from designkit.stages.transients.allowed import Allowed
from designkit.stages.transients.plan import Planned
from designkit.stages.transients.subject import Subject
from designkit.text import Text
from designkit.transient.events import PumpStart, PumpStop, PumpTrip, ValveClosure
from designkit.transient.model import Array
from designkit.transient.results import Envelope, Result
from designkit.transient.state import valve_loss
from designkit.units import measures as m
from designkit.units.measures import Measure

# A pressure this close to vapour pressure, in Pa, is a cavity's.
BOILING_MARGIN = 1000.0


@dataclass(frozen=True)
class Outcome:
    """`result` is with the protection, if any; `quickest` is the shortest time that passes."""

    planned: Planned
    result: Result
    unprotected: Result | None
    quickest: float | None


def record_outcome(
    study: Study, subject: Subject, pressures: Allowed, outcome: Outcome, scope: Scope
) -> tuple[Entry, Entry]:
    """Record an event, and give its highest and lowest pressures."""
    title = outcome.planned.title
    whole = Text("transient.subject", design=scope.subject, event=title) if scope.subject else title
    scope = scope.within(f"{scope.prefix}.{outcome.planned.id}", subject=whole)
    scope.heading("event", title=title)
    _event(outcome, scope)
    envelope = outcome.result.envelope
    scope.place(charts.envelopes(scope, outcome.result, outcome.unprotected, pressures.limits))
    _simulated(scope, "max_head", envelope.highest.max(), m.LEVEL)
    _simulated(scope, "min_head", envelope.lowest.min(), m.LEVEL)
    extremes = (
        _highest(subject, pressures, envelope, scope),
        _lowest(subject, pressures, envelope, scope),
    )
    if outcome.quickest is not None:
        method = Text("protection.method.sized")
        scope.solver("shortest_time", outcome.quickest, m.TIME, method, simulated=True)
    if outcome.unprotected:
        bare = outcome.unprotected.envelope
        _simulated(scope, "unprotected_max_pressure", bare.pressure(bare.highest).max(), m.PRESSURE)
        _simulated(scope, "unprotected_min_pressure", bare.pressure(bare.lowest).min(), m.PRESSURE)
    if outcome.result.open_cavities > 1e-3:
        scope.note("cavity_open", caution=True, event=whole)
    scope.place(charts.traces(scope, outcome.result, outcome.unprotected))
    _beside_the_hand_method(subject, outcome.unprotected or outcome.result, scope)
    return extremes


def _simulated(scope: Scope, name: str, value: float, measure: Measure) -> Entry:
    return scope.solver(name, float(value), measure, Text("transient.method.moc"), simulated=True)


def _event(outcome: Outcome, scope: Scope) -> None:
    case, grid = outcome.result.case, outcome.result.grid
    flow, time = Shown(case.system.flow, m.FLOW), Shown(case.event_time, m.TIME)
    match case.event:
        case PumpTrip():
            assert case.station is not None
            running = case.station.parallel
            name = "trip_all" if case.tripped == running else "trip_some"
            scope.note(name, flow=flow, tripped=case.tripped, running=running)
        case ValveClosure():
            table = outcome.planned.table
            name = "closure_by_law" if table and table.closure_law else "closure"
            scope.note(name, flow=flow, time=time, loss=Shown(valve_loss(case), m.HEAD))
        case PumpStop():
            scope.note("stop", flow=flow, time=time)
        case PumpStart():
            scope.note("start", flow=flow, time=time)
    scope.note(
        "grid",
        reaches=Shown(grid.reaches, m.COUNT),
        step=Shown(grid.time_step, m.TIME),
        duration=Shown(grid.duration, m.TIME),
    )
    adjustment = round(grid.adjustment, 9)
    scope.solver("wave_speed_adjustment", adjustment, m.SHARE, Text("transient.method.grid"))


def _pressure_at(
    subject: Subject, envelope: Envelope, heads: Array, point: int, name: str, scope: Scope
) -> Entry:
    _simulated(scope, f"{name}_chainage", envelope.chainage[point], m.CHAINAGE)
    head = _simulated(scope, f"{name}_head", heads[point] - envelope.elevation[point], m.HEAD)
    return scope.add(name, head_pressure(head, subject.line.liquid.density), m.PRESSURE)


def _highest(subject: Subject, pressures: Allowed, envelope: Envelope, scope: Scope) -> Entry:
    """The check is made where the margin is least, which may be in a weaker section."""
    peak = int(envelope.pressure(envelope.highest).argmax())
    highest = checked = _pressure_at(
        subject, envelope, envelope.highest, peak, "max_pressure", scope
    )
    if not pressures.rated:
        scope.skip("max_pressure", "rating")
        return highest
    tightest = int(pressures.limits.excess(envelope).argmax())
    ceiling = pressures.limits.ceiling(subject.system, envelope.chainage)
    if ceiling[tightest] != ceiling[peak]:
        checked = _pressure_at(subject, envelope, envelope.highest, tightest, "tightest", scope)
    limit = next(entry for entry in pressures.rated if entry.si == ceiling[tightest])
    scope.check("max_pressure", checked, high=limit)
    if not pressures.is_all_rated:
        scope.skip("unrated", "rating")
    return highest


def _lowest(subject: Subject, pressures: Allowed, envelope: Envelope, scope: Scope) -> Entry:
    point = int(envelope.pressure(envelope.lowest).argmin())
    lowest = _pressure_at(subject, envelope, envelope.lowest, point, "min_pressure", scope)
    # A line of oil is often left to run slack over a crest once it stops; a water main is not.
    is_water = subject.line.liquid.is_water
    clearance = scope.add("over_vapor", lowest - pressures.vapor, m.PRESSURE_CHANGE)
    severity = Status.FAIL if is_water else Status.WARN
    scope.check("column_separation", clearance, low=BOILING_MARGIN, severity=severity)
    severity = Status.FAIL if pressures.is_lowest_binding else Status.WARN
    scope.check("min_pressure", lowest, low=pressures.lowest, severity=severity)
    return lowest


def _beside_the_hand_method(subject: Subject, unprotected: Result, scope: Scope) -> None:
    event, envelope = unprotected.case.event, unprotected.envelope
    if isinstance(event, PumpStart):
        return
    scope.add("hand_rise", subject.surge.head_rise, m.HEAD)
    _simulated(scope, "rise", np.max(envelope.highest - envelope.steady), m.HEAD)
    _simulated(scope, "drop", np.max(envelope.steady - envelope.lowest), m.HEAD)
    system = subject.system
    scope.note(
        "why_closure" if isinstance(event, ValveClosure) else "why_stop",
        time=subject.surge.closure_time,
        period=Shown(2 * system.travel_time, m.TIME),
        friction=Shown(system.inlet_head - system.arrival_head, m.HEAD),
    )
    if envelope.boils:
        scope.note("why_cavity")
