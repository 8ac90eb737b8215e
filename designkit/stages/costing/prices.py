"""Unit prices: as floats for the search, or as ledger entries that a workbook can change."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

from designkit.catalog import Material, Pipe, Pump
from designkit.catalog.prices import PriceLaw, indicative_prices, pump_size
from designkit.ledger.entries import Origin
from designkit.ledger.functions import in_units, with_units
from designkit.ledger.scope import Scope
from designkit.ledger.traced import Num
from designkit.project.prices import exchange_rate
from designkit.stages.study import Study
from designkit.text import Text, Words
from designkit.units import measures as m


@dataclass(frozen=True)
class Price:
    """Money for one item, or for one metre. An `indicative` price is not a quotation."""

    amount: Num
    indicative: bool = False


class Prices:
    """The project's price list, in plain SI numbers."""

    def __init__(self, study: Study) -> None:
        self.study = study

    def of(self, id: str, size: Num) -> Price:
        law = self.law(id)
        return Price(law.at(size), law.indicative)

    def pump(self, pump: Pump) -> Price:
        if pump.price is not None:
            return Price(self.own_pump_price(pump))
        size = self.figure(f"pump.{pump.id}", pump.id, "best_power", pump_size(pump), m.POWER)
        return self.of(self.study.prices.pump_law(pump).id, size)

    def pipe(self, pipe: Pipe | None, material: Material, section: Num) -> Price:
        if pipe and pipe.price is not None:
            return Price(self.own_pipe_price(pipe))
        density = self.figure(
            material.id, material.label, "pipe_density", material.density, m.DENSITY
        )
        return self.of(self.study.prices.material_law("pipe", material).id, density * section)

    def law(self, id: str) -> PriceLaw:
        return self.study.prices[id]

    def own_pump_price(self, pump: Pump) -> Num:
        return pump.price

    def own_pipe_price(self, pipe: Pipe) -> Num:
        return pipe.price

    def figure(self, key: str, subject: Words, name: str, si: Num, measure: m.Measure) -> Num:
        """A number of the catalogue."""
        return si


class LivePrices(Prices):
    """The same prices, each traced to an input or to a figure on the catalogue sheet."""

    def law(self, id: str) -> PriceLaw:
        inputs, shipped = self.study.inputs, indicative_prices()[id]
        law: Any = self.study.prices[id]
        if own := _row(self.study.project.catalog.prices, id):
            exponent = inputs(own, "exponent", law.exponent, Origin.ESTIMATE, shipped.basis)
            price, size = inputs(own, "price"), inputs(own, "size")
            return replace(law, reference_price=price, reference_size=size, exponent=exponent)

        def estimate(name: str, measure: m.Measure) -> Num:
            scope = self._scope(id, Text(f"price.{id}"))
            known = scope.ledger.inputs.get(f"{scope.prefix}.{name}")
            if known is not None:
                return known
            # The shipped price is in pesos, whatever the project's currency: a bare number.
            return scope.datum(name, getattr(shipped, name), measure, Origin.ESTIMATE, law.basis)

        return replace(
            law,
            reference_price=self._scale * estimate("reference_price", m.COUNT),
            reference_size=estimate("reference_size", shipped.size_measure),
            exponent=estimate("exponent", m.NUMBER),
        )

    def own_pump_price(self, pump: Pump) -> Num:
        own = _row(self.study.project.pumps, pump.id)
        if own and own.price:
            return self.study.inputs(own, "price")
        return self.figure(f"pump.{pump.id}", pump.id, "listed_price", pump.price, m.MONEY)

    def own_pipe_price(self, pipe: Pipe) -> Num:
        price = self.study.inputs(_row(self.study.project.catalog.pipes, pipe.id), "price")
        return with_units(in_units(price, "money/m"), "money")

    def figure(self, key: str, subject: Words, name: str, si: Num, measure: m.Measure) -> Num:
        scope = self._scope(key, subject)
        known = scope.ledger.inputs.get(f"{scope.prefix}.{name}")
        return scope.datum(name, si, measure, Origin.CATALOG) if known is None else known

    @cached_property
    def _scale(self) -> Num:
        """The project's money for each peso of the shipped list."""
        project, inputs = self.study.project, self.study.inputs
        scale: Num = inputs(project.catalog, "price_factor")
        rate = exchange_rate(project)
        if rate != 1 or project.catalog.exchange_rate:
            source = "exchange-estimate"
            scale /= inputs(project.catalog, "exchange_rate", rate, Origin.ESTIMATE, source)
        return with_units(scale, "money")

    def _scope(self, key: str, subject: Words) -> Scope:
        sheet = self.study.ledger.section("reference", in_report=False)
        return sheet.within(f"reference.price.{key}", "budget", subject=subject)


def _row(rows: list[Any], id: str) -> Any:
    return next((row for row in rows if row.id == id), None)
