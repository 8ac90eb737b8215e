"""Life-cycle cost in closed form, for traced values and arrays alike.

Every cost is linear in what is bought and in the energy used, so a search adds up parts:

    costs = plain_costs(study)
    total = costs.lump_sums() + costs.pump_set(...) + costs.line(...) + costs.running(...)
"""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace

from designkit.equations.energy import annual_demand_charge
from designkit.ledger.functions import plain, total
from designkit.ledger.ledger import Ledger
from designkit.ledger.scope import UNRECORDED, Recorder
from designkit.ledger.traced import Num
from designkit.project.schema.alternatives import Control
from designkit.project.schema.economics import CostRow, Economics
from designkit.stages.costing import quantities
from designkit.stages.costing.horizon import Horizon, record_horizon
from designkit.stages.costing.prices import Price, Prices
from designkit.stages.costing.quantities import Purchase
from designkit.stages.costing.tariff import Tariff, read_tariff
from designkit.stages.line.pipework import Line
from designkit.stages.study import Study
from designkit.units import measures as m

_AIU = ("administration", "contingency", "profit")


@dataclass(frozen=True)
class Cost:
    """Money in year 0, and the present cost over the horizon, which includes it."""

    capex: Num = 0
    life_cycle: Num = 0

    def __add__(self, other: "Cost") -> "Cost":
        return Cost(self.capex + other.capex, self.life_cycle + other.life_cycle)


@dataclass(frozen=True)
class Markups:
    """Shares added to direct cost. Those of `aiu` are each of the direct cost, not compounded.

    `factor` is what one unit of direct cost comes to with the AIU and the tax.
    """

    installation: Num
    aiu: dict[str, Num]
    tax: Num | None
    tax_on_profit: bool
    factor: Num = 1

    def added_to(self, direct: Num, record: Recorder = UNRECORDED) -> list[Num]:
        added = {
            name: record.add(name, rate * direct, m.MONEY, headline=True)
            for name, rate in self.aiu.items()
        }
        if self.tax is not None:
            base = added["profit"] if self.tax_on_profit else total([direct, *added.values()])
            added["tax"] = record.add("tax", self.tax * base, m.MONEY, headline=True)
        return list(added.values())

    def gross(self, direct: Num, is_equipment: bool) -> Num:
        """What a direct cost comes to in the CAPEX."""
        installed = direct * (1 + self.installation) if is_equipment else direct
        return installed * self.factor


@dataclass(frozen=True)
class CostModel:
    """`upkeep` and `line_upkeep` are yearly shares of CAPEX, for a design that states none."""

    prices: Prices
    markups: Markups
    tariff: Tariff
    horizon: Horizon
    upkeep: Num
    line_upkeep: Num
    common: tuple[Purchase, ...]

    def bought(self, purchases: Iterable[Purchase]) -> Cost:
        """Their price with all markups; and with upkeep and renewals, less what is left of them."""
        cost = Cost()
        for purchase in purchases:
            upkeep = self.line_upkeep if purchase.part == "line" else self.upkeep
            weight = self.horizon.ownership(purchase.part or purchase.place, upkeep)
            direct = purchase.quantity * purchase.price.amount
            capex = self.markups.gross(direct, is_equipment(purchase))
            cost += Cost(capex, capex * weight)
        return cost

    def lump_sums(self) -> Cost:
        return self.bought(self.common)

    def pump_set(
        self, pump_price: Num, rating: Num, installed: Num, control: Control, bore: Num
    ) -> Cost:
        """Pumps, motors and flow control. `bore` is that of the first discharge section."""
        pumps = quantities.pump_set(self.prices, Price(pump_price), rating, installed)
        controls = quantities.flow_control(self.prices, control, rating, installed, bore)
        return self.bought([*pumps, *controls])

    def line(self, line: Line) -> Cost:
        return self.bought(quantities.pipework(self.prices, line))

    def running(self, annual_energy: Num, power: Num, hours: Num) -> Cost:
        """Energy, demand charge and carbon, from the design year's energy and daily hours."""
        tariff, horizon = self.tariff, self.horizon
        present = annual_energy * (tariff.mean_price(hours) * horizon.energy.worth)
        if tariff.demand_charge is not None:
            charge = annual_demand_charge(power, tariff.demand_charge)
            present = present + charge * horizon.power.worth
        if tariff.carbon_price is not None:
            carbon = tariff.emission_factor * tariff.carbon_price * horizon.volume.worth
            present = present + annual_energy * carbon
        return Cost(0, present)


def is_equipment(purchase: Purchase) -> bool:
    """Whether the installation share applies. A line's laying is an item of its own."""
    return purchase.part not in (None, "line")


def typed_costs(study: Study, rows: list[CostRow]) -> Iterator[Purchase]:
    for row in rows:
        quantity, price = study.inputs(row, "quantity"), Price(study.inputs(row, "unit_price"))
        unit = row.unit or quantities.EACH
        yield Purchase(None, row.item, quantity, price, unit, study.inputs.place(row))


def read_markups(study: Study, record: Recorder = UNRECORDED) -> Markups:
    table, inputs = study.project.budget, study.inputs
    markups = Markups(
        installation=inputs(table, "installation") if table.installation else 0,
        aiu={name: inputs(table, name) for name in _AIU if getattr(table, name)},
        tax=inputs.optional(table, "tax"),
        tax_on_profit=table.tax_on == "profit",
    )
    if added := markups.added_to(1):
        return replace(markups, factor=record.add("markup", total([1, *added]), m.NUMBER))
    return markups


def cost_model(
    study: Study, table: Economics, prices: Prices, markups: Markups, horizon: Horizon
) -> CostModel:
    inputs = study.inputs
    upkeep = inputs(table, "upkeep") if table.upkeep else 0
    line_upkeep = inputs(table, "line_upkeep") if table.line_upkeep else upkeep
    common = tuple(typed_costs(study, study.project.budget.lump_sums))
    tariff = read_tariff(study)
    return CostModel(prices, markups, tariff, horizon, upkeep, line_upkeep, common)


def plain_costs(study: Study) -> CostModel | None:
    """The model in floats, with nothing recorded. None when the project puts no price on energy."""
    table = study.project.economics
    if not (table and table.prices_energy):
        return None
    horizon = record_horizon(study, table, Ledger().section("economics"))
    return plain(cost_model(study, table, Prices(study), read_markups(study), horizon))
