"""The sources of energy to compare: the grid, solar panels and a diesel generator."""

from collections.abc import Iterator

from designkit.errors import Problem
from designkit.project.schema.base import Table, problem, quantity
from designkit.project.schema.economics import life, price, share
from designkit.units import measures as m
from designkit.units.parse import Amount

_EFFICIENCY = {"at_least": "10 %", "at_most": "100 %"}
# The fields that a source needs, and those that it may also have.
_SOURCES = (
    (("solar_price", "sun_hours"), ("solar_upkeep", "solar_life", "battery_price", "solar_share")),
    (("battery_price",), ("battery_life",)),
    (
        ("generator_price", "fuel_price", "fuel_use"),
        ("generator_upkeep", "generator_life", "generator_emissions"),
    ),
)


class Supply(Table):
    topic = "supply"

    grid: bool = True
    grid_connection: Amount | None = price(m.MONEY)
    solar_price: Amount | None = price(m.POWER_PRICE)
    sun_hours: Amount | None = quantity(m.HOURS, default=None, above=0, at_most="12 h")
    performance_ratio: Amount = quantity(m.SHARE, default="75 %", **_EFFICIENCY)
    solar_upkeep: Amount | None = share()
    solar_life: Amount | None = life()
    battery_price: Amount | None = price(m.ENERGY_PRICE)
    battery_efficiency: Amount = quantity(m.SHARE, default="90 %", **_EFFICIENCY)
    battery_life: Amount | None = life()
    solar_share: Amount | None = share()
    generator_price: Amount | None = price(m.POWER_PRICE)
    generator_margin: Amount = quantity(m.SHARE, default="25 %", at_least=0, at_most="500 %")
    fuel_price: Amount | None = price(m.FUEL_PRICE)
    fuel_use: Amount | None = quantity(m.FUEL_USE, default=None, above=0)
    generator_upkeep: Amount | None = share()
    generator_life: Amount | None = life()
    generator_emissions: Amount | None = quantity(m.EMISSION_FACTOR, default=None, at_least=0)

    def problems(self) -> Iterator[Problem]:
        for needed, optional in _SOURCES:
            given = [name for name in (*needed, *optional) if getattr(self, name)]
            for name in needed if given else ():
                if name not in given:
                    yield problem(name, "supply.refused.needed_with", other=given[0])
        if not (self.solar_price or self.generator_price):
            yield problem("solar_price", "supply.refused.nothing_to_compare")
