"""Where a pump set meets the line, under each kind of control."""

from dataclasses import dataclass

import numpy as np

from designkit.ledger.entries import Entry, Shown, Status
from designkit.ledger.functions import plain, require, smallest
from designkit.ledger.iteration import bisect, solve
from designkit.ledger.scope import Scope
from designkit.ledger.traced import Num, value_of
from designkit.stages.line import head_at, state_at
from designkit.stages.pipework import Line, LineState
from designkit.stages.pump_sets import PumpSet
from designkit.stages.study import Study
from designkit.units import measures as m

# A curve that starts at shut-off is taken from here, since no friction factor exists at no flow.
LEAST_POSITION = 1e-4
_HEAD_TOLERANCE = 1e-4


@dataclass(frozen=True)
class Meeting:
    """`ratio` is the literal 1 at rated speed and diameter, which keeps it out of the formulas."""

    flow: Entry
    ratio: Num
    position: Entry
    head: Entry
    state: LineState


def meet(study: Study, pumps: PumpSet, line: Line, scope: Scope) -> Meeting | None:
    """Find the duty point, or record why there is none."""
    assert study.throughput is not None and study.state is not None
    control = pumps.arrangement.control
    if control == "fixed":
        return _crossing(pumps, line, scope)
    wanted = study.throughput.flow
    state = study.state if line is study.line else state_at(line, wanted, scope, "line")
    if control == "throttle":
        return _throttled(pumps, state, scope)
    top = study.inputs(study.project.station, "max_speed_ratio") if control == "vfd" else 1
    return _scaled(pumps, state, top, scope)


def first_position(pumps: PumpSet) -> Num:
    return np.maximum(pumps.curves.first_flow / pumps.curves.last_flow, LEAST_POSITION)


def _exists(scope: Scope, reserve: Num, brake: Num | None) -> Entry | None:
    """Check that the pumps can reach the line's head, and that the line holds them on their curve.

    `reserve` is the head to spare at the top of their range; `brake` is what the line needs beyond
    what they give at the curve's last point.
    """
    if brake is None:
        least = reserve = scope.add("head_reserve", reserve, m.HEAD)
    else:
        ends = scope.working_row("ends")
        reserve = ends.add("head_reserve", reserve, m.HEAD)
        least = smallest([reserve, ends.add("end_reserve", brake, m.HEAD)])
        least = scope.add("duty_margin", least, m.HEAD)
    check = scope.check("duty_point", least, low=0.0)
    if check.status is Status.PASS:
        return least
    cause = "too_weak" if reserve.si < 0 else "past_the_end"
    check.finding = scope.text(cause, by=Shown(-least.si, m.HEAD))
    return None


def _crossing(pumps: PumpSet, line: Line, scope: Scope) -> Meeting | None:
    span = scope.working_row("span")
    high = span.add("highest_flow", pumps.count.parallel * pumps.curves.last_flow, m.FLOW)
    first = span.add("first_position", first_position(pumps), m.NUMBER)
    low = span.add("lowest_flow", first * high, m.FLOW)
    at_low = head_at(line, low, scope.part("first"))
    at_high = head_at(line, high, scope.part("last"))
    margin = _exists(scope, pumps.head_at(first, 1) - at_low, at_high - pumps.head_at(1, 1))
    if margin is None:
        return None
    bare_pumps, bare_line = plain(pumps), plain(line)

    def bare_miss(flow: float) -> float:
        return bare_pumps.head_at(bare_pumps.position(flow, 1), 1) - bare_line.at(flow).head

    def miss(flow: Entry, row: Scope) -> Num:
        return pumps.head(flow, 1, row) - line.at(flow, row).head

    root = float(bisect(bare_miss, low.si, high.si))
    found = solve(scope, "flow", miss, root=root, low=low, high=high, **_solving(m.FLOW))
    scope.note("crossing")
    flow = scope.add("flow", require(margin >= 0, found), m.FLOW, headline=True)
    return _meeting(pumps, flow, 1, state_at(line, flow, scope, "line"), scope)


def _solving(measure: m.Measure) -> dict[str, Num]:
    return {"measures": (measure, m.HEAD), "tolerance": _HEAD_TOLERANCE}


def _on_curve(pumps: PumpSet, flow: Entry, low: Num | None, top: Num, scope: Scope) -> bool:
    each = scope.add("flow_each", flow / pumps.count.parallel, m.FLOW)
    check = scope.check("curve_range", each, low=low, high=top * pumps.curves.last_flow)
    if check.status is not Status.PASS:
        scope.flag("duty_point", Status.FAIL, scope.text("off_the_curve"))
    return check.status is Status.PASS


def _throttled(pumps: PumpSet, state: LineState, scope: Scope) -> Meeting | None:
    if not _on_curve(pumps, state.flow, pumps.curves.first_flow, 1, scope):
        return None
    given = pumps.head_at(pumps.position(state.flow, 1), 1)
    margin = _exists(scope, given - state.head, None)
    if margin is None:
        return None
    scope.note("throttled", loss=margin)
    flow = scope.add("flow", require(margin >= 0, state.flow), m.FLOW, headline=True)
    return _meeting(pumps, flow, 1, state, scope)


def _scaled(pumps: PumpSet, state: LineState, top: Num, scope: Scope) -> Meeting | None:
    """Slow the pumps, or trim them, until they give the design flow and no more."""
    if not _on_curve(pumps, state.flow, None, top, scope):
        return None
    span = scope.working_row("span")
    low = span.add("lowest_ratio", pumps.position(state.flow, 1), m.SHARE)
    high = span.add("highest_ratio", np.minimum(top, low / first_position(pumps)), m.SHARE)
    reserve = pumps.head_at(low / high, high) - state.head
    margin = _exists(scope, reserve, state.head - pumps.head_at(1, low))
    if margin is None:
        return None
    bare, needed = plain(pumps), value_of(state.head)

    def miss(ratio: Entry, row: Scope) -> Num:
        return pumps.head(state.flow, ratio, row) - state.head

    root = float(bisect(lambda s: needed - bare.head_at(low.si / s, s), low.si, high.si))
    found = solve(scope, "speed_ratio", miss, root=root, low=low, high=high, **_solving(m.SHARE))
    scope.note(pumps.arrangement.control)
    flow = scope.add("flow", require(margin >= 0, state.flow), m.FLOW, headline=True)
    ratio = scope.add("speed_ratio", require(margin >= 0, found), m.SHARE, headline=True)
    return _meeting(pumps, flow, ratio, state, scope)


def _meeting(pumps: PumpSet, flow: Entry, ratio: Num, state: LineState, scope: Scope) -> Meeting:
    position = scope.add("position", pumps.position(flow, ratio), m.NUMBER)
    head = scope.add("head", pumps.head_at(position, ratio), m.HEAD, headline=True)
    if pumps.arrangement.control != "throttle":
        scope.add("step_residual", head - state.head, m.HEAD)
    return Meeting(flow, ratio, position, head, state)
