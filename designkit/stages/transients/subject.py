"""A design, or the bare line, as the solver takes it."""

import math
from dataclasses import dataclass

from designkit.catalog.curves import Polynomial, fit
from designkit.equations.hydraulics import hydraulic_power
from designkit.equations.transient import motor_inertia, pump_inertia
from designkit.ledger.entries import Entry, Origin, Shown
from designkit.ledger.functions import plain
from designkit.ledger.scope import Scope
from designkit.stages.design import Design, Duty, HandSurge
from designkit.stages.line.pipework import Line, LineState
from designkit.stages.study import Study
from designkit.thinning import thinned
from designkit.transient import model
from designkit.transient.model import Section, Station, System
from designkit.units import measures as m

# Taken for the rotor's torque and inertia when a curve has no efficiencies.
ASSUMED_EFFICIENCY = 0.7
PROFILE_POINTS = 2000


@dataclass(frozen=True)
class Subject:
    """`design` is None for the project's own line at the design flow."""

    design: Design | None
    line: Line
    surge: HandSurge
    system: System


def describe(study: Study, design: Design | None, surge: HandSurge, scope: Scope) -> Subject:
    duty = design.duty if design else None
    running = duty or study.legs[0]
    line, state = running.line, running.state
    bare, flows = plain(line), plain(state)
    liquid = bare.liquid
    if liquid.vapor_pressure is None:
        scope.note("no_vapor_pressure", caution=True)
    station = _station(study, duty, scope) if duty else _assumed_station(flows, scope)
    speeds = [speed.si for speed in surge.wave_speeds]
    system = System(
        model.Liquid(
            liquid.density, liquid.viscosity, liquid.vapor_pressure or 0.0, liquid.atmosphere
        ),
        flows.flow,
        source_head=bare.source_grade,
        delivery_head=bare.delivery_grade,
        discharge=tuple(
            Section(reach.length, reach.bore, speed, flow.loss, reach.flow(flows.flow) / flows.flow)
            for reach, speed, flow in zip(bare.discharge, speeds, flows.discharge, strict=True)
        ),
        profile=_profile(bare),
        suction=tuple(
            Section(reach.length, reach.bore, reach.wave_speed or speeds[0], flow.loss)
            for reach, flow in zip(bare.suction, flows.suction, strict=True)
        ),
        station=station,
    )
    if len(study.legs) > 1:
        scope.note("first_stretch", caution=True, length=Shown(system.length, m.LENGTH))
    return Subject(design, line, surge, system)


def _profile(line: Line) -> tuple[tuple[float, float], ...]:
    if line.ground is None:
        length = sum(reach.length for reach in line.discharge)
        return (0.0, line.station_level), (length, line.delivery_level)
    return tuple(zip(*thinned(*line.ground, PROFILE_POINTS), strict=True))


def _assumed_station(state: LineState, scope: Scope) -> Station | None:
    """A line that needs head and names no pump gets a typical curve through its design point."""
    if state.head <= 0:
        return None
    scope.note("assumed_pump", caution=True)
    head = (4 * state.head / 3, 0.0, -state.head / 3 / state.flow**2)
    return Station(head, (ASSUMED_EFFICIENCY,), 1.5 * state.flow, rated_speed=1.0, inertia=0.0)


def _station(study: Study, duty: Duty, scope: Scope) -> Station:
    """The catalogue's curves, scaled to pass through the duty point.

    That carries over a trimmed impeller and any correction for viscosity. Unlike pumps are all
    taken as the first.
    """
    arrangement = duty.arrangement
    curves = fit(arrangement.pump)
    speed, share = 1.0 if arrangement.control == "trim" else duty.speed_ratio.si, duty.position.si
    last_flow = duty.flow.si / (arrangement.parallel * speed * share)

    def through(curve: Polynomial, value: float) -> tuple[float, ...]:
        scale = value / curve(share)
        return tuple(scale * c / last_flow**power for power, c in enumerate(curve.coefficients))

    efficiency = ASSUMED_EFFICIENCY if duty.efficiency is None else duty.efficiency.si
    has_curve = curves.efficiency is not None and any(curves.efficiency.coefficients[1:])
    head = max(duty.head.si, plain(duty.state.head))
    return Station(
        head=through(curves.head, head / (arrangement.series * speed**2)),
        efficiency=(
            through(curves.efficiency, efficiency)
            if curves.efficiency and has_curve
            else (efficiency,)
        ),
        last_flow=last_flow,
        rated_speed=2 * math.pi * arrangement.pump.speed,
        inertia=_inertia(study, duty, scope).si,
        series=arrangement.series,
        parallel=arrangement.parallel,
        speed_ratio=speed,
        throttle_loss=head - plain(duty.state.head),
    )


def _inertia(study: Study, duty: Duty, scope: Scope) -> Entry:
    arrangement, count, line = duty.arrangement, duty.count, duty.line
    scope.heading("inertia")
    if study.project.simulation.inertia:
        return scope.add("inertia", study.inputs(study.project.simulation, "inertia"), m.INERTIA)
    scope.note("thorley")
    speed, shaft_power = duty.rated_speed, duty.shaft_power
    if shaft_power is None:
        efficiency = scope.datum("efficiency", ASSUMED_EFFICIENCY, m.SHARE, Origin.ESTIMATE)
        shaft_power = hydraulic_power(line.liquid.density, duty.flow, duty.head) / efficiency
    each = shaft_power / (count.series * count.parallel)
    if arrangement.control == "vfd":
        each = each / duty.speed_ratio**3
    power = scope.add("pump_power", each, m.POWER)
    pump = scope.add("pump_inertia", pump_inertia(power, speed), m.INERTIA)
    rating = power if duty.motor_rating is None else duty.motor_rating
    motor = scope.add("motor_inertia", motor_inertia(rating, speed), m.INERTIA)
    return scope.add("inertia", pump + motor, m.INERTIA)
