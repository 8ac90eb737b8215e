"""The liquid in the line."""

from collections.abc import Iterator
from typing import Literal

from designkit.errors import Problem
from designkit.project.schema.base import Table, problem, quantity
from designkit.units import measures as m
from designkit.units.parse import Amount

_WATER_RANGE = (273.15, 373.15)


class Fluid(Table):
    topic = "fluid"

    kind: Literal["water", "crude", "liquid"] = "water"
    name: str = ""
    temperature: Amount = quantity(
        m.TEMPERATURE, default="20 °C", at_least="-50 °C", at_most="200 °C"
    )
    api: Amount | None = quantity(m.API_GRAVITY, default=None, above=0, at_most=100)
    density: Amount | None = quantity(
        m.DENSITY, default=None, at_least="300 kg/m³", at_most="3000 kg/m³"
    )
    viscosity: Amount | None = quantity(
        m.KINEMATIC_VISCOSITY, m.DYNAMIC_VISCOSITY, default=None, above=0
    )
    vapor_pressure: Amount | None = quantity(m.ABSOLUTE_PRESSURE, default=None, at_least=0)
    bulk_modulus: Amount | None = quantity(m.STRESS, default=None, at_least="10 MPa")

    def problems(self) -> Iterator[Problem]:
        if self.kind == "water" and not _WATER_RANGE[0] <= self.temperature.si <= _WATER_RANGE[1]:
            yield problem("temperature", "schema.water_temperature")
        if self.kind == "liquid":
            for name in ("density", "viscosity"):
                if getattr(self, name) is None:
                    yield problem(name, "schema.liquid_needs")
