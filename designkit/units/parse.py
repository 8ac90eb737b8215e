"""Read a quantity as people type it."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from designkit.errors import Refusal
from designkit.units.measures import ABSOLUTE_PRESSURE, Measure
from designkit.units.registry import unit

_QUANTITY = re.compile(r"\s*([-+]?\d*\.?\d+(?:[eE][-+]?\d+)?)\s*(.*?)\s*")
_BARE_UNITS = ("", "money", "hab", "year", "°API")


@dataclass(frozen=True, slots=True)
class Amount:
    """A quantity as typed. `unit` is a spelling that the registry reads."""

    number: float
    unit: str
    measure: Measure

    @property
    def si(self) -> float:
        return unit(self.unit).to_si(self.number)

    def __int__(self) -> int:
        return round(self.si)


def parse_amount(typed: object, measures: Sequence[Measure], currency: str = "") -> Amount:
    """The amount that `typed` states, as the first of `measures` that its unit fits."""
    if isinstance(typed, Amount):
        return typed
    match = _QUANTITY.fullmatch(str(typed))
    if not match:
        raise Refusal("units.not_a_number", typed=typed)
    number, spelling = float(match[1]), match[2]
    if currency:
        spelling = spelling.replace(currency, "money")
    for measure in measures:
        if not spelling:
            if measure.si in _BARE_UNITS:
                return Amount(number, measure.si, measure)
            continue
        found = unit(spelling)
        wrong_reference = "gauge" if measure is ABSOLUTE_PRESSURE else "absolute"
        if found.dimension == measure.dimension and found.reference != wrong_reference:
            return Amount(number, spelling, measure)
    raise Refusal("units.wrong_kind", typed=typed, example=measures[0].si)
