"""The fast path for long tables, such as a surveyed profile: by column, and without pydantic."""

import gc
import re
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import Any, TypeVar

from designkit.project.schema.base import QuantitySpec, Table
from designkit.project.schema.fields import fields
from designkit.units.numerals import DecimalMark, shapes
from designkit.units.parse import Amount, Cell

T = TypeVar("T", bound=Table)

_PLAIN = {
    None: re.compile(r" *-?\d+ *", re.ASCII),
    ".": re.compile(r" *-?\d+(\.\d+)? *", re.ASCII),
    ",": re.compile(r" *-?\d+(,\d+)? *", re.ASCII),
}


def amounts(
    cells: Sequence[Any], rules: QuantitySpec, unit: str, decimal: DecimalMark | None, currency: str
) -> list[Amount]:
    """A column's amounts. Raises `Refusal` if any cell is wrong, without saying which."""
    numbers = _plain_numbers(cells, decimal)
    if numbers is None or rules.whole:
        typed = (cell if isinstance(cell, Cell) else Cell(cell, unit, decimal) for cell in cells)
        return [rules.read(cell, currency) for cell in typed]
    low, _ = (rules.read(Cell(extreme(numbers), unit), currency) for extreme in (min, max))
    return [Amount(number, low.unit, low.measure) for number in numbers]


def _plain_numbers(cells: Sequence[Any], decimal: DecimalMark | None) -> list[float] | None:
    types = set(map(type, cells))
    if types <= {int, float}:
        return list(map(float, cells))
    if types != {str} or not all(map(_PLAIN[decimal].fullmatch, shapes(cells))):
        return None
    return [float(cell.replace(",", ".")) for cell in cells]


def rows_of(kind: type[T], columns: Mapping[str, Sequence[Amount]]) -> list[T]:
    """Rows from valid columns: what `model_construct` does, in a fifth of the time."""
    defaults = {name: field.default for name, field in fields(kind).items()}
    typed, put, rows = set(columns), object.__setattr__, []
    for values in zip(*columns.values(), strict=True):
        row, members = object.__new__(kind), defaults.copy()
        members.update(zip(columns, values, strict=False))
        put(row, "__dict__", members)
        put(row, "__pydantic_fields_set__", typed)
        put(row, "__pydantic_extra__", None)
        put(row, "__pydantic_private__", None)
        rows.append(row)
    return rows


@contextmanager
def uncollected() -> Iterator[None]:
    """Pause the garbage collector, which would walk the growing table again and again."""
    was_on = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_on:
            gc.enable()
