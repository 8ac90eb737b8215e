"""One design's transients, from its events to its checks."""

from dataclasses import replace

from designkit.errors import refuse
from designkit.ledger.entries import Shown, Status
from designkit.ledger.functions import largest, smallest
from designkit.ledger.scope import Scope
from designkit.stages.design import Design
from designkit.stages.study import Study
from designkit.stages.transients.allowed import Allowed, allowed
from designkit.stages.transients.equipment import devices_of, fit_protection
from designkit.stages.transients.outcome import Outcome, record_outcome
from designkit.stages.transients.plan import Planned, applies, events_for
from designkit.stages.transients.specification import record_protection
from designkit.stages.transients.subject import Subject, describe
from designkit.text import Text
from designkit.transient.case import Case
from designkit.transient.devices import Device
from designkit.transient.events import (
    LINEAR_LAW,
    Event,
    PumpStart,
    PumpStop,
    PumpTrip,
    TimedEvent,
    ValveClosure,
)
from designkit.transient.model import RefusedError
from designkit.transient.results import Result
from designkit.transient.simulation import check, simulate
from designkit.transient.sizing import shortest_time
from designkit.units import measures as m

# What is so of the line itself is a finding. Any other refusal is a fault in what was typed.
FINDINGS = ("not_full", "drains", "never_at_rest", "short_of_head", "diverged")
NEAR_AN_END = 0.05
_FIGURES = {"chainage": m.CHAINAGE, "length": m.CHAINAGE, "head": m.HEAD, "time": m.TIME}


def analyse(study: Study, design: Design | None, scope: Scope) -> bool:
    """Whether anything could be simulated."""
    surge = design.surge if design else study.surge
    if surge is None:
        scope.skip("simulated", "wave_speed")
        return False
    subject = describe(study, design, surge, scope)
    cases = {
        planned: case
        for planned in events_for(study, design)
        if _can_run(study, planned, case := _case(study, subject, planned), scope)
    }
    if not cases:
        return False
    pressures = allowed(study, subject, subject.system.lowest_steady_pressure, scope)
    try:
        timed = [case for planned, case in cases.items() if not _is_time_open(planned)]
        fitted = fit_protection(study, subject, timed, pressures, scope)
        devices = devices_of(fitted)
        outcomes = [_run(planned, case, devices, pressures) for planned, case in cases.items()]
    except RefusedError as refusal:
        is_typed = any(applies(row, design) for row in study.project.protection)
        _report(refusal, "protection" if is_typed else None, scope)
        return False

    record_protection(study, subject, fitted, [outcome.result for outcome in outcomes], scope)
    extremes = [record_outcome(subject, pressures, outcome, scope) for outcome in outcomes]
    if design:
        design.is_simulated = True
        row = scope.grid("summary", in_report=False).row(scope.prefix, design.title)
        highest, lowest = zip(*extremes, strict=True)
        row.add("max_pressure", largest(highest), m.PRESSURE, headline=True)
        row.add("min_pressure", smallest(lowest), m.PRESSURE, headline=True)
    return True


def _is_time_open(planned: Planned) -> bool:
    table = planned.table
    return bool(table and table.event != "pump_trip" and not getattr(table, table.time_field))


def _case(study: Study, subject: Subject, planned: Planned) -> Case:
    table, reaches = planned.table, study.project.simulation.reaches
    return Case(
        subject.system,
        _event(subject, planned),
        duration=table.duration.si if table and table.duration else None,
        reaches=int(reaches) if reaches else None,
    )


def _event(subject: Subject, planned: Planned) -> Event:
    """An event whose time is left open starts with the hand method's."""
    table = planned.table
    if table is None or table.event == "pump_trip":
        return PumpTrip(int(table.pumps_tripped) if table and table.pumps_tripped else None)
    time = (getattr(table, table.time_field) or subject.surge.closure_time).si
    if table.event == "valve_closure":
        law = tuple((point.time.si, point.opening.si) for point in table.closure_law)
        return ValveClosure(time, law or LINEAR_LAW)
    return PumpStop(time) if table.event == "pump_stop" else PumpStart(time)


def _can_run(study: Study, planned: Planned, case: Case, scope: Scope) -> bool:
    try:
        check(case)
    except RefusedError as refusal:
        place = study.inputs.place(planned.table) if planned.table else None
        _report(refusal, place, scope.part(planned.id))
        return False
    return True


def _report(refusal: RefusedError, place: str | None, scope: Scope) -> None:
    key = f"transient.refused.{refusal.reason}"
    if place is None or refusal.reason in FINDINGS:
        shown = {name: Shown(x, _FIGURES.get(name, m.COUNT)) for name, x in refusal.figures.items()}
        scope.flag("simulated", Status.WARN, Text(key, **shown))
        return
    units = {name: f" {_FIGURES[name].si}" if name in _FIGURES else "" for name in refusal.figures}
    plain = {name: f"{x:.0f}{units[name]}" for name, x in refusal.figures.items()}
    raise refuse(place, key, **plain)


def _run(planned: Planned, case: Case, devices: list[Device], pressures: Allowed) -> Outcome:
    limits = pressures.limits
    result = simulate(case.adding(*devices))
    quickest = None
    is_time_open = _is_time_open(planned) and pressures.is_all_rated
    if isinstance(case.event, TimedEvent) and (is_time_open or not limits.are_met(result)):
        quickest = shortest_time(result.case, limits)
    if is_time_open and quickest:
        result = quickest
    bare = replace(result.case, devices=(), duration=result.grid.duration)
    return Outcome(
        planned,
        _traced_where_lowest(result),
        unprotected=simulate(bare) if devices else None,
        quickest=quickest.case.event_time if quickest else None,
    )


def _traced_where_lowest(result: Result) -> Result:
    """The point of lowest pressure is known only after a run, so its trace takes another."""
    envelope = result.envelope
    chainage = float(envelope.chainage[envelope.pressure(envelope.lowest).round(3).argmin()])
    if not NEAR_AN_END < chainage / envelope.system.length < 1 - NEAR_AN_END:
        return result
    again = simulate(replace(result.case, probes=(chainage,)))
    return replace(result, case=again.case, traces=again.traces)
