"""Read a quantity as people type it."""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass
from numbers import Real
from typing import cast

from designkit.errors import Refusal
from designkit.units import numerals
from designkit.units.measures import CHAINAGE, SHARE, Measure
from designkit.units.numerals import MARKS, DecimalMark
from designkit.units.registry import unit
from designkit.units.spellings import CURRENCY, resolve

_LONGEST = 120
_MAGNITUDES = (1e-30, 1e18)
_QUANTITY = re.compile(
    rf"(?P<sign>[-+]?) ?(?P<currency>{CURRENCY}?) ?(?P<late_sign>[-+]?) ?"
    rf"(?:{numerals.NUMERAL.pattern}) ?(?P<unit>(?:1/(?=\D)|(?![\d., ])).*)",
    re.ASCII,
)
_CHAINAGE = re.compile(
    r"(?:km?|pk|pr|abs|sta)?\.? ?(\d+) ?\+ ?(\d+)(?:[.,](\d+))? ?(\D*)", re.IGNORECASE | re.ASCII
)
_NEGATIVE_IN_ACCOUNTS = re.compile(rf"({CURRENCY}?) ?\(([^-+]+)\)")
_MARK_SPELLINGS = {"'": "ft", "''": "in", '"': "in"}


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

    def __str__(self) -> str:
        return f"{self.number:.15g} {self.unit.replace('money', '$')}".strip()


@dataclass(frozen=True, slots=True)
class Cell:
    """What a table's cell holds, with its column's unit, which a unit in the cell overrules.

    In a table even a lone point may group thousands, unless the `decimal` mark is known.
    """

    content: object
    unit: str = ""
    decimal: DecimalMark | None = None

    def __str__(self) -> str:
        return f"{self.content:.15g}" if isinstance(self.content, float) else str(self.content)


def parse_amount(typed: object, measures: Sequence[Measure], currency: str = "") -> Amount:
    """The amount that `typed` states, as the first of `measures` that its unit fits."""
    if isinstance(typed, Amount) and typed.measure in measures:
        return typed
    cell = typed if isinstance(typed, Cell) else Cell(typed)
    number, spelling = _split(cell, typed is not cell, measures)
    if number and not _MAGNITUDES[0] <= abs(number) <= _MAGNITUDES[1]:
        raise Refusal("units.out_of_range", typed=str(typed)[:_LONGEST])
    if found := resolve(spelling, tuple(measures), currency):
        return Amount(float(number) + 0.0, *found)
    if not number and not spelling and SHARE in measures:
        return Amount(0.0, SHARE.si, SHARE)
    raise _misfit(cell, spelling, measures, currency)


def _split(cell: Cell, point_is_decimal: bool, measures: Sequence[Measure]) -> tuple[float, str]:
    content = cell.content
    if isinstance(content, Real) and not isinstance(content, bool):
        return cast(float, content), cell.unit
    text = numerals.tidy(str(content)) if isinstance(content, str | Amount) else ""
    if len(text) > _LONGEST:
        raise Refusal("units.not_a_number", typed=f"{text[:_LONGEST]}…")
    if CHAINAGE in measures and (station := _CHAINAGE.fullmatch(text)):
        return _chainage(station, cell.unit)
    is_money = any("money" in measure.si for measure in measures)
    if is_money and (owed := _NEGATIVE_IN_ACCOUNTS.fullmatch(text)):
        text = f"-{owed[1]}{owed[2]}"
    match = _QUANTITY.fullmatch(text)
    if not match or (match["sign"] and match["late_sign"]):
        raise Refusal("units.not_a_number", typed=content)
    marks = (cell.decimal,) if cell.decimal else MARKS
    if point_is_decimal and "." in (match["digits"] or ""):
        marks = (".",)
    number = numerals.value(match, marks, is_money)
    spelling = _MARK_SPELLINGS.get(match["unit"], match["unit"])
    if match["currency"]:
        # "$ 735" under the heading "COP/kWh" is still a price for each kWh.
        spelling = f"{match['currency']} {spelling or ''.join(cell.unit.partition('/')[1:])}"
    return -number if "-" in (match["sign"], match["late_sign"]) else number, spelling or cell.unit


def _chainage(station: re.Match[str], column_unit: str) -> tuple[float, str]:
    """170+644 is kilometres and metres; 12+50, in feet, is hundreds of feet and feet."""
    major, minor, decimals, spelling = station.groups("0")
    stated = spelling or column_unit
    in_feet = bool(stated) and math.isclose(unit(stated).scale, unit("ft").scale)
    is_metric = not stated or unit(stated).scale in (1, 1000)
    if not ((in_feet and len(minor) == 2) or (is_metric and len(minor) == 3)):
        raise Refusal("units.bad_chainage", typed=station[0])
    return float(f"{major}{minor}.{decimals}"), "ft" if in_feet else "m"


def _misfit(cell: Cell, spelling: str, measures: Sequence[Measure], currency: str) -> Refusal:
    offered = [choice for measure in measures for choice in measure.choices[:4]]
    examples = ", ".join(offered).replace("money", currency or "$")
    if not offered:
        return Refusal("units.takes_none", typed=cell, unit=spelling)
    if spelling:
        return Refusal("units.wrong_kind", typed=cell, unit=spelling, examples=examples)
    if measures[0] is SHARE:
        return Refusal("units.share_needs_sign", typed=cell)
    return Refusal("units.no_unit", typed=cell, examples=examples)
