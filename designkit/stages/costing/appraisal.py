"""The budget and the economic analysis of every design."""

from dataclasses import replace

from designkit.ledger.blocks import Axis, Chart, Note, Panel, Series
from designkit.ledger.entries import Status
from designkit.ledger.scope import Scope
from designkit.project.schema.economics import Economics
from designkit.stages.costing.budget import Bill, record_bills
from designkit.stages.costing.cashflow import CashFlow, record_cash_flow
from designkit.stages.costing.horizon import Horizon, record_horizon
from designkit.stages.costing.model import cost_model
from designkit.stages.costing.prices import LivePrices
from designkit.stages.costing.returns import record_own_returns, record_returns_over
from designkit.stages.study import Study
from designkit.text import Text
from designkit.units import measures as m


def run(study: Study) -> None:
    project, prices = study.project, LivePrices(study)
    has_costs = any(alternative.costs for alternative in project.alternatives)
    if not (project.economics or project.budget.model_fields_set or has_costs):
        return
    bills = record_bills(study, prices)
    if not (bills and project.economics):
        return
    section = study.ledger.section("economics")
    _state_conventions(study, project.economics, section)
    bills = [bill for bill in bills if _is_complete(study, project.economics, section, bill)]
    if not bills:
        return
    horizon = record_horizon(study, project.economics, section)
    study.costs = cost_model(study, project.economics, prices, bills[0].markups, horizon)
    scopes = {bill.design.id: section.case(bill.design.key, bill.design.title) for bill in bills}
    flows = [record_cash_flow(study, study.costs, bill, scopes[bill.design.id]) for bill in bills]
    _record_returns(study, section, horizon, flows, scopes)
    _check_upkeep(study, section, bills)
    _draw(section, flows)


def _is_complete(study: Study, table: Economics, section: Scope, bill: Bill) -> bool:
    """A life-cycle cost that left out the energy would look right and be wrong."""
    design = bill.design
    has_energy = study.result(design, "annual_energy") is not None
    if has_energy and not table.prices_energy:
        reason = "energy_price"
    elif design.arrangement and not has_energy:
        reason = "efficiency" if design.duty else "duty"
    else:
        return True
    section.within(design.key, subject=design.title).skip("life_cycle_cost", reason)
    return False


def _state_conventions(study: Study, table: Economics, section: Scope) -> None:
    section.note("conventions", years=int(table.years))
    if study.throughput and study.throughput.shares:
        section.note("growing_demand")
    if table.income_tax:
        section.note("income_tax")


def _record_returns(
    study: Study, section: Scope, horizon: Horizon, flows: list[CashFlow], scopes: dict[str, Scope]
) -> None:
    """With a baseline, the returns against it take the plain keys, whatever the income."""
    baseline = next((flow for flow in flows if flow.design is study.baseline), None)
    has_income = any(flow.income is not None for flow in flows)
    for flow in flows:
        scope = scopes[flow.design.id].within(topic="returns")
        if has_income:
            record_own_returns(study, horizon, flow, scope.part("own") if baseline else scope)
        if baseline and flow is not baseline:
            record_returns_over(study, horizon, flow, baseline, scope.within(topic="incremental"))
    if not (has_income or baseline):
        reason = "baseline_costs" if study.baseline else "benefit"
        section.place(Note(Text(f"returns.lacks.{reason}")))
        # The chapter says it once; each design's check is for whoever looks for its IRR.
        for scope in scopes.values():
            replace(scope, topic="returns", blocks=[]).skip("irr", reason)


def _check_upkeep(study: Study, section: Scope, bills: list[Bill]) -> None:
    ranked = [bill.design for bill in bills if study.is_feasible(bill.design)]
    without = [design.title for design in ranked if study.result(design, "annual_upkeep") is None]
    if without and len(without) < len(ranked):
        section.flag("same_upkeep", Status.WARN, section.text("finding.upkeep", designs=without))
    elif without:
        section.note("no_upkeep", caution=True)


def _draw(section: Scope, flows: list[CashFlow]) -> None:
    titles = [flow.design.title for flow in flows]
    names = dict.fromkeys(name for flow in flows for name in flow.components)
    bars = [
        Series(section.text(name), titles, [f.components.get(name, 0.0) for f in flows], "bar")
        for name in names
    ]
    if len(flows) > 1 or len(bars) > 1:
        panel = Panel(Axis(section.text("axis.present_cost"), m.MONEY), bars)
        title, x = section.text("chart.breakdown"), Axis(section.text("axis.design"))
        section.place(
            Chart("economics.breakdown", title, x, [panel], stacked=True, horizontal=True)
        )
    lines = [
        Series(f.design.title, [float(y) for y in range(len(f.net))], f.balance) for f in flows
    ]
    panel = Panel(Axis(section.text("balance"), m.MONEY), lines)
    years = Axis(section.text("year"), m.COUNT)
    section.place(Chart("economics.cumulative", section.text("chart.cumulative"), years, [panel]))
