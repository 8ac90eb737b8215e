"""A pump set's curves as ledger entries."""

from dataclasses import dataclass

from designkit.catalog import Pump
from designkit.catalog.checks import check_pump
from designkit.catalog.curves import Polynomial, fit
from designkit.equations import pumps as eq
from designkit.ledger.display import Display
from designkit.ledger.entries import Entry, Origin, Status
from designkit.ledger.scope import Scope
from designkit.ledger.traced import Num
from designkit.stages.design import Arrangement, Design, PumpCount
from designkit.stages.study import Study
from designkit.text import Text
from designkit.units import measures as m


@dataclass(frozen=True)
class RatedCurves:
    """One pump at rated speed. A curve is four coefficients, in flow / `last_flow`."""

    speed: Num
    first_flow: Num
    last_flow: Num
    best_flow: Num | None
    head: list[Num]
    efficiency: list[Num] | None
    npshr: list[Num] | None


@dataclass(frozen=True)
class PumpSet:
    arrangement: Arrangement
    count: PumpCount
    curves: RatedCurves

    def position(self, flow: Num, ratio: Num) -> Num:
        return eq.curve_position(flow, self.count.parallel, ratio, self.curves.last_flow)

    def head_at(self, position: Num, ratio: Num) -> Num:
        return eq.set_head(self.curves.head, position, self.count.series, ratio)

    def head(self, flow: Num, ratio: Num, scope: Scope) -> Num:
        return self.head_at(scope.add("position", self.position(flow, ratio), m.NUMBER), ratio)


def rated_curves(study: Study, pumps: list[Pump], scope: Scope) -> dict[str, RatedCurves]:
    """Record each pump's fitted curves, once however many designs use it."""
    found: dict[str, RatedCurves] = {}
    for pump in {pump.id: pump for pump in pumps}.values():
        case = scope.case(f"pump.{len(found) + 1}", pump.id, "curve")
        found[pump.id] = _record(pump, case, study.display)
    return found


def _record(pump: Pump, scope: Scope, display: Display) -> RatedCurves:
    curves, method = fit(pump), Text("curve.least_squares")
    origin = Origin.ESTIMATE if pump.estimated or pump.generic else Origin.CATALOG
    kind = "generic" if pump.generic else "estimated" if pump.estimated else "published"
    scope.label("kind", scope.text(kind), kind)
    if kind != "published":
        scope.note(kind, caution=True, pump=pump.id)
    for finding in check_pump(pump):
        scope.part(finding.code).flag("data", Status.WARN, finding.text(display))

    def datum(name: str, si: float, measure: m.Measure) -> Entry:
        entry = scope.datum(name, si, measure, origin, pump.source or None)
        entry.headline = True
        return entry

    speed = datum("rated_speed", pump.speed, m.SPEED)
    first = datum("first_flow", curves.min_flow, m.FLOW)
    last = datum("last_flow", curves.max_flow, m.FLOW)
    best = None
    if curves.best_flow is not None:
        best = scope.solver("best_flow", curves.best_flow, m.FLOW, method, headline=True)
    grid = scope.grid("coefficients")
    rows = [grid.row(f"{scope.prefix}.term.{n}", f"ξ{'⁰¹²³'[n]}", tag=str(n)) for n in range(4)]

    def fitted(name: str, curve: Polynomial | None, measure: m.Measure) -> list[Num] | None:
        if curve is None:
            return None
        if kind == "published":
            scope.solver(f"{name}_error", curve.max_error, measure, method, headline=True)
        pairs = zip(rows, curve.coefficients, strict=True)
        return [row.solver(f"{name}_term", value, measure, method) for row, value in pairs]

    head = fitted("head", curves.head, m.HEAD)
    assert head is not None
    efficiency = fitted("efficiency", curves.efficiency, m.SHARE)
    return RatedCurves(
        speed, first, last, best, head, efficiency, fitted("npshr", curves.npshr, m.HEAD)
    )


def count_pumps(study: Study, design: Design, arrangement: Arrangement, scope: Scope) -> PumpCount:
    def count(name: str) -> Entry:
        if design.table is None:
            number, method = getattr(arrangement, name), Text("pump.by_search")
            return scope.solver(name, number, m.COUNT, method, headline=True)
        return scope.add(name, study.inputs(design.table, name, tag=""), m.COUNT, headline=True)

    series, parallel, standby = count("series"), count("parallel"), count("standby")
    installed = scope.add("installed", series * parallel + standby, m.COUNT)
    return PumpCount(series, parallel, standby, installed)
