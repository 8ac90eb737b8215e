"""The price list of a project: indicative prices in its currency, and its own over them."""

from collections.abc import Iterator
from dataclasses import replace

from designkit.catalog.prices import PriceList, assumed_exchange_rate, indicative_prices
from designkit.errors import InputError, Problem, refuse
from designkit.project.catalog import OWN_SOURCE
from designkit.project.schema import Project
from designkit.project.schema.base import problem, tables
from designkit.project.spelling import nearest
from designkit.units.parse import Amount

_CURRENCY_UNLESS_TOLD = "USD"


def project_prices(project: Project) -> PriceList:
    """The price factor scales the indicative prices only; the project's own stand as typed."""
    if problems := list(price_problems(project)):
        raise InputError(problems)
    own, currency = project.catalog, project.project.currency
    converted = indicative_prices().converted(currency, exchange_rate(project), own.price_factor.si)
    laws = dict(converted.laws)
    for row in own.prices:
        laws[row.id] = replace(
            laws[row.id],
            reference_price=row.price.si,
            reference_size=row.size.si,
            exponent=row.exponent.si if row.exponent else laws[row.id].exponent,
            year=None,
            basis=OWN_SOURCE,
            indicative=False,
        )
    return PriceList(laws)


def exchange_rate(project: Project) -> float:
    """Pesos to one unit of the project's currency."""
    if typed := project.catalog.exchange_rate:
        return typed.si
    currency = project.project.currency
    # Indicative dollars beside the user's unnamed pesos would give a wrong winner in silence.
    if not currency and _states_money(project):
        raise refuse("project.currency", "catalog.refused.no_currency")
    rate = assumed_exchange_rate(currency or _CURRENCY_UNLESS_TOLD)
    if rate is None:
        raise refuse("catalog.exchange_rate", "catalog.refused.no_rate", currency=currency)
    return rate


def price_problems(project: Project) -> Iterator[Problem]:
    laws = indicative_prices().laws
    for number, row in enumerate(project.catalog.prices, 1):
        place = f"catalog.prices.{number}"
        if row.id not in laws:
            params = {"typed": row.id, "nearest": nearest(row.id, laws)}
            yield problem(f"{place}.id", "schema.not_in_catalog", **params)
        elif row.size.measure is not (measure := laws[row.id].size_measure):
            yield problem(f"{place}.size", "catalog.refused.size", id=row.id, unit=measure.si)


def _states_money(project: Project) -> bool:
    values = (getattr(t, name) for _, t in tables(project) for name in t.model_fields_set)
    return any(isinstance(value, Amount) and "money" in value.measure.si for value in values)
