"""Pump and system curves, and the station's schematic."""

import numpy as np

from designkit.equations import pumps as eq
from designkit.ledger.blocks import Axis, Chart, Panel, Schematic, Series
from designkit.ledger.entries import Shown
from designkit.ledger.functions import plain
from designkit.ledger.scope import Scope
from designkit.ledger.traced import Num, value_of
from designkit.stages.design import Arrangement, Duty
from designkit.stages.line import head_at
from designkit.stages.pipework import Line, Reach
from designkit.stages.pump_duty import Meeting, first_position
from designkit.stages.pump_sets import PumpSet
from designkit.stages.study import Study
from designkit.text import Text, Words
from designkit.units import measures as m

_LIVE_POINTS = 9
_SMOOTH_POINTS = 40


def _flow_axis() -> Axis:
    return Axis(Text("common.flow"), m.FLOW)


def _smooth(pumps: PumpSet, ratio: float) -> tuple[np.ndarray, np.ndarray]:
    """Positions along the curve, and the set's flow at each."""
    positions = np.linspace(first_position(pumps), 1, _SMOOTH_POINTS)
    return positions, positions / pumps.position(1.0, ratio)


def draw(
    pumps: PumpSet, line: Line, meeting: Meeting | None, duty: Duty | None, scope: Scope
) -> None:
    """One set against its line. The head curves are a table, so that they move in the workbook."""
    ratio = meeting.ratio if meeting else 1
    grid, first = scope.grid("curves", in_report=False), first_position(pumps)
    flows, given, needed = [], [], []
    for number in range(_LIVE_POINTS):
        row = grid.row(f"{scope.prefix}.curve.{number + 1}")
        position = first + (1 - first) * (number / (_LIVE_POINTS - 1))
        position = row.add("position", position, m.NUMBER)
        flow = position * ratio * pumps.count.parallel * pumps.curves.last_flow
        flows.append(row.add("flow", flow, m.FLOW))
        given.append(row.add("head", pumps.head_at(position, ratio), m.HEAD))
        needed.append(row.add("system_head", head_at(line, flows[-1], row), m.HEAD))
    heads = [
        Series(Text("pump.set_curve"), flows, given),
        Series(Text("system.curve"), flows, needed, "dashed"),
    ]
    panels = [Panel(Axis(Text("common.head"), m.HEAD), heads)]
    if meeting and duty:
        heads.append(Series(Text("pump.duty_point"), [meeting.flow], [meeting.head], "marker"))
        panels += _other_panels(plain(pumps), plain(line), value_of(ratio), duty, heads)
    title = Text("pump.chart", design=scope.subject)
    scope.place(Chart(f"{scope.prefix}.chart", title, _flow_axis(), panels))


def _other_panels(
    pumps: PumpSet, line: Line, ratio: float, duty: Duty, heads: list[Series]
) -> list[Panel]:
    curves, panels = pumps.curves, []
    positions, flows = _smooth(pumps, ratio)

    def panel(name: str, measure: m.Measure, values: Num, at_duty: Num) -> Panel:
        title = Text(f"pump.{name}")
        point = Series(Text("pump.duty_point"), [duty.flow], [at_duty], "marker")
        return Panel(Axis(title, measure), [Series(title, list(flows), list(values)), point])

    if curves.efficiency is not None and curves.best_flow is not None:
        best = curves.best_flow * ratio * pumps.count.parallel
        band = [min(share * best, flows[-1]) for share in eq.PREFERRED_REGION]
        heads.append(Series(Text("pump.preferred_region"), band, [], "band"))
        efficiency = eq.slowed_efficiency(eq.cubic(curves.efficiency, positions), ratio)
        panels.append(panel("efficiency", m.SHARE, efficiency, duty.efficiency))
    if curves.npshr is not None:
        trimmed = pumps.arrangement.control == "trim"
        at = (positions * ratio, 1.0) if trimmed else (positions, ratio)
        required = eq.npsh_required(curves.npshr, *at)
        panels.append(panel("npsh_required", m.HEAD, required, duty.npsh_required))
        available = line.npsh(line.at(flows))
        if available is not None:
            values = list(np.broadcast_to(available, flows.shape))
            panels[-1].series.append(
                Series(Text("pump.npsh_available"), list(flows), values, "dashed")
            )
            panels[-1].y = Axis(Text("pump.npsh"), m.HEAD)
    return panels


def overview(study: Study, sets: dict[str, PumpSet]) -> Chart:
    """Every set at its own speed, against the project's line."""
    assert study.line is not None and study.state is not None
    series, furthest = [], 1.5 * study.state.flow.si
    for design in study.designs:
        if design.id in sets:
            pumps = plain(sets[design.id])
            ratio = design.duty.speed_ratio.si if design.duty else 1.0
            positions, flows = _smooth(pumps, ratio)
            series.append(Series(design.title, list(flows), list(pumps.head_at(positions, ratio))))
            furthest = max(furthest, flows[-1])
    flows = np.linspace(furthest / 1000, furthest, _SMOOTH_POINTS)
    heads = plain(study.line).at(flows).head
    series.append(Series(Text("system.curve"), list(flows), list(heads), "dashed"))
    series.append(
        Series(Text("system.design_point"), [study.state.flow], [study.state.head], "marker")
    )
    panel = Panel(Axis(Text("common.head"), m.HEAD), series)
    return Chart("pump.overview", Text("pump.overview"), _flow_axis(), [panel])


def schematic(arrangement: Arrangement, line: Line) -> Schematic:
    def described(reaches: tuple[Reach, ...]) -> Words:
        length = Shown(sum(reach.length.si for reach in reaches), m.LENGTH)
        pipes = dict.fromkeys(
            reach.pipe.name if reach.pipe else Shown(reach.bore.si, m.DIAMETER) for reach in reaches
        )
        return Text("pump.pipe_run", length=length, pipe=list(pipes)[:3])

    return Schematic(
        title=Text("pump.schematic"),
        series=arrangement.series,
        parallel=arrangement.parallel,
        standby=arrangement.standby,
        control=arrangement.control,
        pump=arrangement.pump.id,
        suction=described(line.suction) if line.suction else None,
        discharge=described(line.discharge),
        source_level=line.source_level,
        station_level=line.station_level,
        delivery_level=line.delivery_level,
    )
