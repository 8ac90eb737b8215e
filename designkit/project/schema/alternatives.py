"""The designs that the user wants compared."""

from collections.abc import Iterator
from typing import Literal

from designkit.errors import Problem
from designkit.project.schema.base import Table, problem, quantity
from designkit.project.schema.economics import LONGEST_HORIZON, CostRow, Part
from designkit.units import measures as m
from designkit.units.parse import Amount

Control = Literal["fixed", "vfd", "throttle", "trim"]
_PUMPS = {"whole": True, "at_most": 20}
_EFFICIENCY = {"default": None, "at_least": "10 %", "at_most": "100 %"}


class CashFlowRow(Table):
    topic = "cash_flow"

    year: Amount = quantity(
        m.YEARS, at_least=0, at_most=LONGEST_HORIZON, whole=True, structural=True
    )
    amount: Amount = quantity(m.MONEY)


class Alternative(Table):
    topic = "alternative"

    id: str
    name: str = ""
    pump: str = ""
    series: Amount = quantity(m.COUNT, default=1, at_least=1, **_PUMPS)
    parallel: Amount = quantity(m.COUNT, default=1, at_least=1, **_PUMPS)
    standby: Amount = quantity(m.COUNT, default=1, at_least=0, **_PUMPS)
    control: Control = "fixed"
    motor_power: Amount | None = quantity(m.POWER, default=None, above=0)
    motor_efficiency: Amount | None = quantity(m.SHARE, **_EFFICIENCY)
    drive_efficiency: Amount | None = quantity(m.SHARE, **_EFFICIENCY)
    costs: list[CostRow] = []
    covers: list[Part] = []
    upkeep: Amount | None = quantity(m.SHARE, m.MONEY, default=None, at_least=0)
    annual_energy: Amount | None = quantity(m.ENERGY, default=None, at_least=0)
    annual_benefit: Amount | None = quantity(m.MONEY, default=None, at_least=0)
    salvage: Amount | None = quantity(m.MONEY, default=None)
    other_cash_flows: list[CashFlowRow] = []

    @property
    def yearly_fields(self) -> list[str]:
        """The fields given that mean nothing without a horizon and a discount rate."""
        names = ("upkeep", "annual_benefit", "salvage", "other_cash_flows")
        return [name for name in names if getattr(self, name)]

    def problems(self) -> Iterator[Problem]:
        for needed in ("costs", "pump") if self.covers else ():
            if not getattr(self, needed):
                yield problem("covers", "costing.refused.needs", other=needed)
        # A share typed without its sign would be read as a few cents a year.
        if self.upkeep and self.upkeep.measure is m.MONEY and 0 < self.upkeep.si < 1:
            yield problem("upkeep", "costing.refused.upkeep_share")

    def idle(self) -> Iterator[str]:
        if not self.pump:
            yield "control"
