"""A transient's envelopes along the line, and its traces in time."""

import numpy as np

from designkit.ledger.blocks import Axis, Chart, Panel, Series
from designkit.ledger.scope import Scope
from designkit.text import Text
from designkit.transient.results import Result, Trace, thinned
from designkit.transient.sizing import Limits
from designkit.units import measures as m

POINTS = 400


def envelopes(scope: Scope, result: Result, unprotected: Result | None, limits: Limits) -> Chart:
    envelope = result.envelope
    system = envelope.system
    series = [
        ("pipe", envelope, envelope.elevation, "ground"),
        ("steady", envelope, envelope.steady, "line"),
        ("highest", envelope, envelope.highest, "line"),
        ("lowest", envelope, envelope.lowest, "line"),
    ]
    if unprotected:
        bare = unprotected.envelope
        series += [
            ("bare_highest", bare, bare.highest, "dashed"),
            ("bare_lowest", bare, bare.lowest, "dashed"),
        ]
    ceiling = limits.ceiling(system, envelope.chainage)
    rating = envelope.elevation + ceiling / system.liquid.pressure(1.0)
    series += [
        ("allowed", envelope, rating, "dashed"),
        ("vapor", envelope, envelope.vapor_head, "dashed"),
    ]
    panel = Panel(
        Axis(Text("transient.axis.head"), m.LEVEL),
        [
            Series(Text(f"transient.series.{name}"), *thinned(along.chainage, heads, POINTS), style)
            for name, along, heads, style in series
            if np.isfinite(heads).any()
        ],
    )
    title = scope.text("chart.envelopes", subject=scope.subject)
    axis = Axis(Text("transient.axis.chainage"), m.CHAINAGE)
    return Chart(f"{scope.prefix}.envelopes", title, axis, [panel])


def traces(scope: Scope, result: Result, unprotected: Result | None) -> Chart:
    system = result.case.system
    ends = {"inlet": 0.0} if system.station else {}
    if not result.case.is_pump_event:
        ends = {"outlet": system.length} | ends
    (lowest_point,) = result.case.probes
    if 0.02 < lowest_point / system.length < 0.98:
        ends["lowest_point"] = lowest_point

    def pressure(name: str, trace: Trace, style: str = "line") -> Series:
        time, head = trace.outline(POINTS // 2)
        gauge = (head - system.elevation(trace.chainage)) * system.liquid.pressure(1.0)
        return Series(Text(f"transient.series.{name}"), time.tolist(), gauge.tolist(), style)

    pressures = [pressure(name, result.trace(at)) for name, at in ends.items()]
    if unprotected:
        name, at = next(iter(ends.items()))
        pressures.append(pressure(f"bare_{name}", unprotected.trace(at), "dashed"))
    flows = [
        Series(Text(f"transient.series.{name}"), *thinned(trace.time, trace.flow, POINTS))
        for name, trace in (("inflow", result.traces[0]), ("outflow", result.traces[-1]))
    ]
    panels = [
        Panel(Axis(Text("transient.axis.pressure"), m.PRESSURE), pressures),
        Panel(Axis(Text("transient.axis.flow"), m.FLOW), flows),
    ]
    title = scope.text("chart.traces", subject=scope.subject)
    return Chart(f"{scope.prefix}.traces", title, Axis(Text("transient.axis.time"), m.TIME), panels)
