"""A pump set's curves as ledger entries."""

from dataclasses import dataclass, replace

from designkit.catalog import Pump
from designkit.catalog.checks import check_pump
from designkit.catalog.curves import Polynomial, fit
from designkit.catalog.generic import specific_speed
from designkit.equations import viscous
from designkit.equations.pump_banks import Bank, RatedCurves
from designkit.ledger.display import Display
from designkit.ledger.entries import Entry, Origin, Status
from designkit.ledger.scope import Scope
from designkit.ledger.traced import Num
from designkit.stages.design import Arrangement, Design, PumpCount
from designkit.stages.line.pipework import Line
from designkit.stages.study import Study
from designkit.text import Text
from designkit.units import measures as m


@dataclass(frozen=True)
class PumpSet:
    arrangement: Arrangement
    count: PumpCount
    curves: RatedCurves
    line: Line

    @property
    def bank(self) -> Bank:
        trimmed = self.arrangement.control == "trim"
        return Bank(self.curves, self.count.series, self.count.parallel, trimmed)


def rated_curves(study: Study, pumps: list[Pump], scope: Scope) -> dict[str, RatedCurves]:
    """Record each pump's fitted curves, once however many designs use it."""
    found: dict[str, RatedCurves] = {}
    for pump in {pump.id: pump for pump in pumps}.values():
        case = scope.case(f"pump.{len(found) + 1}", pump.id, "curve")
        found[pump.id] = _derated(study, pump, _record(pump, case, study.display), case)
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

    def of_curve(place: Scope, name: str, si: float, measure: m.Measure) -> Entry:
        """A fit to a maker's points is a solver's work. A curve of ours is itself the estimate."""
        if kind == "published":
            return place.solver(name, si, measure, method)
        return place.datum(name, si, measure, origin, pump.source or None)

    best = None
    npshr_start: Num | None = None
    if curves.npshr_start:
        flow = curves.npshr_start * curves.max_flow
        npshr_start = scope.datum("first_npshr_flow", flow, m.FLOW, origin, pump.source or None)
        npshr_start /= last
    if curves.best_flow is not None:
        best = of_curve(scope, "best_flow", curves.best_flow, m.FLOW)
        best.headline = True
    grid = scope.grid("coefficients")
    rows = [grid.row(f"{scope.prefix}.term.{n}", f"ξ{'⁰¹²³'[n]}", tag=str(n)) for n in range(4)]

    def fitted(name: str, curve: Polynomial, measure: m.Measure) -> list[Num]:
        if kind == "published":
            scope.solver(f"{name}_error", curve.max_error, measure, method, headline=True)
        pairs = zip(rows, curve.coefficients, strict=True)
        return [of_curve(row, f"{name}_term", value, measure) for row, value in pairs]

    head = fitted("head", curves.head, m.HEAD)
    efficiency = fitted("efficiency", curves.efficiency, m.SHARE) if curves.efficiency else None
    npshr = fitted("npshr", curves.npshr, m.HEAD) if curves.npshr else None
    return RatedCurves(speed, first, last, best, head, efficiency, npshr, npshr_start=npshr_start)


def is_viscous(study: Study) -> bool:
    return study.liquid is not None and study.liquid.viscosity.value > viscous.LEAST_VISCOSITY


def _derated(study: Study, pump: Pump, curves: RatedCurves, scope: Scope) -> RatedCurves:
    if study.liquid is None or not is_viscous(study):
        return curves
    if curves.best_flow is None:
        scope.note("not_derated", caution=True, pump=pump.id)
        return curves
    head = curves.best_head
    if pump.stages > 1:
        head /= scope.datum("stages", pump.stages, m.COUNT, Origin.CATALOG, pump.source or None)
    head = scope.add("stage_head", head, m.HEAD)
    found = specific_speed(pump.speed, curves.best_flow.si, head.si)
    if found > viscous.HIGHEST_SPECIFIC_SPEED:
        scope.note("high_specific_speed", caution=True, pump=pump.id, found=round(found))
    rated = viscous.viscous_parameter(study.liquid.viscosity, curves.best_flow, head, curves.speed)
    rated = scope.add("rated_parameter", rated, m.NUMBER, headline=True)
    return replace(curves, viscous_parameter=rated)


def pump_set(study: Study, design: Design, curves: dict[str, RatedCurves], scope: Scope) -> PumpSet:
    """Record which pumps a design has, and how many."""
    arrangement = design.arrangement
    assert arrangement and design.line
    scope.label("pump", arrangement.pump.id, arrangement.pump.id)
    control = arrangement.control
    scope.label("control", Text(f"choice.alternative.control.{control}"), control)
    design.count = count_pumps(study, design, arrangement, scope)
    return PumpSet(arrangement, design.count, curves[arrangement.pump.id], design.line)


def count_pumps(study: Study, design: Design, arrangement: Arrangement, scope: Scope) -> PumpCount:
    def count(name: str) -> Entry:
        if design.table is None:
            number, method = getattr(arrangement, name), Text("pump.by_search")
            return scope.solver(name, number, m.COUNT, method, headline=True)
        return scope.add(name, study.inputs(design.table, name, tag=""), m.COUNT, headline=True)

    series, parallel, standby = count("series"), count("parallel"), count("standby")
    installed = scope.add("installed", series * parallel + standby, m.COUNT)
    return PumpCount(series, parallel, standby, installed)
