"""The surge of a line at one flow, by the hand method."""

import numpy as np

from designkit.equations import surge as eq
from designkit.equations.hydraulics import head_pressure
from designkit.ledger.entries import Entry, Shown, Status
from designkit.ledger.functions import total
from designkit.ledger.scope import Scope
from designkit.ledger.traced import Num, value_of
from designkit.stages.design import HandSurge
from designkit.stages.line.pipework import Line, LineState, Reach
from designkit.stages.study import Study
from designkit.stages.surge.pressures import overpressure, underpressure
from designkit.text import Text
from designkit.units import measures as m

# A section whose own surge is this many times the whole line's is not covered by the average.
_UNLIKE_SECTIONS = 1.2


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


def by_hand(study: Study, line: Line, state: LineState, scope: Scope) -> HandSurge:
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
    keeps_flowing = pumped and value_of(line.static_head) < 0
    if state is study.state and keeps_flowing and not study.project.surge.closure_time:
        scope.flag("stops", Status.WARN, scope.text("keeps_flowing"))
    limits = [
        overpressure(study, line, state, swing, pumped, scope),
        underpressure(line, study.legs[0].course, rise, length, critical, scope)
        if pumped
        else None,
    ]
    unlike = _unlike_sections(line, state, speeds, time, rise)
    return HandSurge(tuple(speeds), time, rise, tuple(filter(None, limits)), unlike, scope)


def _unlike_sections(
    line: Line, state: LineState, speeds: list[Entry], time: Entry, rise: Entry
) -> Text | None:
    """By how much the line taken as one pipe understates one section's surge, if it does."""
    alone = []
    for reach, speed, flow in zip(line.discharge, speeds, state.discharge, strict=True):
        critical = eq.critical_length(speed.si, time.si)
        with np.errstate(divide="ignore"):
            own = (value_of(reach.length), critical, speed.si, flow.velocity.si, time.si)
            alone.append(float(eq.head_rise(*own)))
    if max(alone) <= _UNLIKE_SECTIONS * rise.si:
        return None
    return Text("surge.unlike_sections", alone=Shown(max(alone), m.HEAD), rise=rise)
