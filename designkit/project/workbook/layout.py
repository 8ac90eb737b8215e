"""What the writer and the reader of a workbook agree on.

Nothing is found by position. A hidden first row numbers each sheet's columns, a hidden first
column gives each row its key, and a hidden row over each table names its fields. All three move
with the cells when a user inserts or deletes rows and columns.
"""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from functools import cache
from typing import Any

from designkit.project.schema import Project
from designkit.project.schema.base import Table, join
from designkit.project.schema.fields import FieldSpec, fields

FORMAT = 1

# A sheet's corner cell reads "designkit FORMAT ROLE".
SIGNATURE = "designkit"
INPUTS, RESULTS, LISTS, FILES = "inputs", "results", "lists", "files"

# A row's first cell reads "KEY|GUARDS". The guards say what the run wrote in the row, by column
# number: "7=" for a formula and "8=0.25" for a figure that is no input.
GUARDS = "|"
FORM, TABLE, HEADING, END = "#form", "#table:", "#heading", "#end"
UNITS_ROW = "#units"

# Column keys, besides the names of fields.
VALUE, NAME, NUMBER, PARENT = "value", "name", "#number", "#parent"
UNIT, DEFAULT = ":unit", ":default"

UNIT_LIST = "unit_"
NO_WORDS = "—"

_MEMBER = FieldSpec("member", NAME, "text", required=True, default=None)
_LISTED = ("rows", "quantities", "mapping")


@dataclass(eq=False)
class Listing:
    """A list of rows or a dict, laid out as a table. `within` is its path from its parent row."""

    within: str
    spec: FieldSpec
    parent: "Listing | None"
    columns: dict[str, FieldSpec] = field(default_factory=dict)
    children: "list[Listing]" = field(default_factory=list)

    @property
    def path(self) -> str:
        return join(self.parent.path if self.parent else "", self.within)

    @property
    def by_name(self) -> bool:
        return self.spec.kind != "rows"

    @property
    def is_bulk(self) -> bool:
        return bool(self.spec.table and self.spec.table.bulk)

    @property
    def handle(self) -> str:
        """The column by which rows of other tables say that they belong to one of these."""
        named = self.parent is None and "id" in self.columns and self.columns["id"].required
        return "id" if named else NUMBER

    def family(self) -> "Iterator[Listing]":
        yield self
        for child in self.children:
            yield from child.family()


def flattened(table: type[Table], path: str = "") -> Iterator[tuple[str, FieldSpec]]:
    """The fields of `table` and of the single tables in it, by dotted path."""
    for name, spec in fields(table).items():
        yield join(path, name), spec
        if spec.kind == "table" and spec.table:
            yield from flattened(spec.table, join(path, name))


def _listing(within: str, spec: FieldSpec, parent: Listing | None) -> Listing:
    listing = Listing(within, spec, parent)
    if spec.table is None:
        value = replace(spec, kind="quantity" if spec.quantity else "text", default=None)
        listing.columns = {NAME: _MEMBER, VALUE: value}
        return listing
    for path, inner in flattened(spec.table):
        if inner.kind in _LISTED:
            listing.children.append(_listing(path, inner, listing))
        elif inner.kind != "table":
            listing.columns[path] = inner
    return listing


@cache
def listings() -> list[Listing]:
    """The tables of the input sheets that belong to no other table's rows."""
    return [_listing(path, spec, None) for path, spec in flattened(Project) if spec.kind in _LISTED]


@cache
def form_fields() -> dict[str, FieldSpec]:
    """The inputs that take one line each, and the tables that head them."""
    return {
        path: spec
        for path, spec in flattened(Project)
        if spec.kind not in _LISTED and path != "format"
    }


def is_optional(spec: FieldSpec) -> bool:
    """Whether a table means something by being there, even empty."""
    return spec.kind == "table" and spec.default is None and not spec.required


def choice_list(spec: FieldSpec) -> str:
    """The name of the drop-down list for a choice, a flag or an optional table."""
    return f"choice_{spec.topic}_{spec.name}" if spec.choices else "choice_flag"


def catalog_list(spec: FieldSpec) -> str:
    """The name of the list of catalogue items that a field may name."""
    return f"catalog_{spec.topic}_{spec.name}"


def field_at(table: Table | None, path: str) -> tuple[Any, bool]:
    """The value at a dotted path, and whether it was typed. Under an absent table it is None."""
    name, _, rest = path.partition(".")
    if table is None:
        return None, False
    return (
        field_at(getattr(table, name), rest) if rest else (getattr(table, name), table.typed(name))
    )
