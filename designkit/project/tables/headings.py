"""Which column of a table holds which field, and in what unit."""

import re
from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass
from functools import cache
from typing import Any

from designkit.errors import Refusal
from designkit.project.schema.base import Table
from designkit.project.schema.fields import FieldSpec, fields
from designkit.project.spelling import plain
from designkit.text import LANGUAGES, messages
from designkit.units.numerals import tidy
from designkit.units.registry import unit
from designkit.units.spellings import resolve

_BRACKETED = re.compile(r"(.*?) ?[(\[](.*)[)\]]")
_BREAK = re.compile(r"[ ,_:/]+(?:(?:in|en) )?|(?=%)")
# Units as they are squeezed into a column's name, where a slash cannot go.
_SQUEEZED = re.compile(r"(m3|l|bbl|ft3)(?:p|_|_per_)?(s|h|d|min)", re.IGNORECASE)
_STATED, _NAME, _SYNONYM, _SYMBOL = range(4)


@dataclass(frozen=True)
class Column:
    """The lower its `rank`, the more surely the heading names the field."""

    field: FieldSpec
    index: int
    heading: str
    unit: str
    rank: int


def columns_in(row: list[Any], kind: type[Table], stated: Mapping[str, str]) -> list[Column]:
    """The best columns for each field, if `row` is taken as the headings.

    `stated` gives the heading of some fields. A field gets two columns only if they tie.
    """
    names = {name: found for name, found in _names(kind).items() if found[0].name not in stated}
    whole = {plain(text): (fields(kind)[name], _STATED) for name, text in stated.items()}
    headings = [tidy(str(cell)) for cell in row]
    if "y" in (plain(name) for heading in headings for name, _ in _readings(heading)):
        # Beside a y, an x is a coordinate on the map and not a distance along the line.
        names.pop("x", None)
    names |= whole
    columns = []
    for index, heading in enumerate(headings):
        for name, spelling in _readings(heading):
            if found := whole.get(plain(heading)) or names.get(plain(name)):
                field, rank = found
                if rank != _SYMBOL or _could_measure(field, spelling):
                    columns.append(Column(field, index, heading, spelling, rank))
                break
    return [
        column
        for column in columns
        if all(other.rank >= column.rank for other in columns if other.field is column.field)
    ]


def unit_in(cell: object) -> str:
    """The unit that a cell under a heading states, such as "(L/s)"; otherwise nothing."""
    text = tidy(str(cell))
    bracketed = _BRACKETED.fullmatch(text)
    spelling = bracketed[2] if bracketed and not bracketed[1] else text
    return spelling if _is_unit(spelling) else ""


def _readings(heading: str) -> Iterator[tuple[str, str]]:
    """The ways to cut a heading into a name and a unit, the likeliest first."""
    heading = heading.strip("#*: ")
    if bracketed := _BRACKETED.fullmatch(heading):
        yield bracketed[1], _unsqueezed(bracketed[2].strip())
    for gap in _BREAK.finditer(heading):
        if _is_unit(spelling := _unsqueezed(heading[gap.end() :])):
            yield heading[: gap.start()], spelling
    yield heading, ""


def _could_measure(field: FieldSpec, spelling: str) -> bool:
    """A symbol alone says little: P in bar is not a power."""
    with suppress(Refusal):
        if spelling and field.quantity:
            return bool(resolve(spelling, field.quantity.measures, ""))
    return True


def _unsqueezed(spelling: str) -> str:
    squeezed = _SQUEEZED.fullmatch(spelling)
    return f"{squeezed[1]}/{squeezed[2]}" if squeezed else spelling.strip("-")


def _is_unit(spelling: str) -> bool:
    if not spelling or spelling[0].isdigit():
        return False
    try:
        unit(re.sub(r"^(\$|[A-Z]{3}(?![a-z]))(?=/|$)", "money", spelling))
    except Refusal:
        return False
    return True


@cache
def _names(kind: type[Table]) -> dict[str, tuple[FieldSpec, int]]:
    """Every heading that names a field. Where two fields share one, the surer has it."""
    named = []
    for name, field in fields(kind).items():
        label = messages().get(f"input.{kind.topic}.{name}", {})
        usual = messages().get(f"reading.column.{name}", {})
        synonyms = [label.get("aliases", ""), *(usual.get(code, "") for code in LANGUAGES)]
        named += [(text, field, _NAME) for text in (name, *map(label.get, LANGUAGES))]
        named += [(text, field, _SYNONYM) for text in ",".join(synonyms).split(",")]
        named += [(label.get(part), field, _SYMBOL) for part in ("symbol", "symbol_es")]
    surest_last = sorted(named, key=lambda found: -found[2])
    return {plain(text): (field, rank) for text, field, rank in surest_last if text and plain(text)}
