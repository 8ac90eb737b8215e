"""Each design's pump set on its line."""

from dataclasses import replace

from designkit.equations.pump_banks import RatedCurves
from designkit.ledger.entries import Entry
from designkit.ledger.functions import largest
from designkit.ledger.scope import Scope
from designkit.stages.design import Design
from designkit.stages.pumps import charts
from designkit.stages.pumps.checks import (
    check_npsh,
    check_pressure,
    check_standby,
    check_start,
    record_duty,
)
from designkit.stages.pumps.duty import meet
from designkit.stages.pumps.mix import record_mix
from designkit.stages.pumps.sets import is_viscous, pump_set, rated_curves
from designkit.stages.pumps.staging import record_profile
from designkit.stages.study import Study
from designkit.units import measures as m


def run(study: Study) -> None:
    pumped = [design for design in study.designs if design.arrangement and design.line]
    if not pumped:
        return
    section = study.ledger.section("pump")
    section.heading("curves")
    section.note("curves")
    if is_viscous(study):
        section.note("viscous")
    used = [part.arrangement.pump for d in pumped for part in d.parts if part.arrangement]
    curves = rated_curves(study, used, section)
    section.heading("duty")
    section.note("duty")
    for design in pumped:
        scope = section.case(design.key, design.title)
        wanted = _wanted_flow(study, design, scope)
        if design.mix:
            record_mix(study, design, curves, wanted, scope, section)
        else:
            _record_like_pumps(study, design, curves, wanted, scope)
    if len(pumped) > 1:
        section.place(charts.overview(study, curves))


def _wanted_flow(study: Study, design: Design, scope: Scope) -> Entry:
    if not (design.matches and design.matches.duty):
        return study.service.flow
    flow = largest([study.service.flow, design.matches.duty.flow])
    return scope.add("wanted_flow", flow, m.FLOW)


def _record_like_pumps(
    study: Study, design: Design, curves: dict[str, RatedCurves], wanted: Entry, scope: Scope
) -> None:
    pumps = pump_set(study, design, curves, scope)
    line = pumps.line
    meeting = meet(study, pumps, line, wanted, scope)
    if meeting:
        if pumps.arrangement.control == "fixed":
            scope.check("flow", meeting.flow, low=wanted)
        hours = study.service.daily_volume / meeting.flow
        hours = scope.add("hours", hours, m.HOURS, headline=not study.project.duty_profile)
        duty, train = record_duty(study, design, pumps, meeting, hours, scope)
        duty = replace(duty, npsh_required=check_npsh(study, line, meeting, scope))
        check_start(study, line, pumps, meeting, scope)
        check_pressure(study, line, meeting.state, meeting.head, scope)
        if train and study.project.duty_profile:
            duty = record_profile(study, pumps, duty, train, scope)
        design.duty = duty
    check_standby(study, pumps.count.standby, scope)
    charts.draw(pumps, line, design.duty, scope)
    if meeting:
        scope.place(charts.schematic(pumps.arrangement, line))
