"""A saved workbook as rows of cells, with the keys that its hidden row and column give them."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import dropwhile, islice
from pathlib import Path
from typing import Any, NamedTuple

from designkit.errors import Refusal
from designkit.project.workbook import layout
from designkit.project.xlsx import filled_rows, open_workbook

# How many filled rows a user may have put above a sheet's hidden first row.
_ROWS_ABOVE = 50


class Content(NamedTuple):
    """What a cell holds. A `formula` whose result was not saved has None for its `value`."""

    value: Any
    formula: str = ""
    is_percent: bool = False
    is_error: bool = False


class Line(NamedTuple):
    """A row that holds something. Rows and columns count from 1."""

    row: int
    key: str
    guards: str
    cells: dict[int, Content]


@dataclass
class Sheet:
    """`columns` gives the present place of each column, by the number that it was written with."""

    name: str
    role: str
    columns: dict[int, int]
    lines: list[Line] = field(default_factory=list)

    def address(self, row: int, column: int) -> str:
        from openpyxl.utils import get_column_letter

        return f"{self.name}!{get_column_letter(column)}{row}"

    def overtyped(self) -> Iterator[tuple[str, bool]]:
        """Each cell that the run wrote and a user typed over, and whether it was a formula."""
        for line in self.lines:
            for guard in line.guards.split():
                number, _, figure = guard.partition("=")
                column = self.columns.get(int(number)) if number.isdecimal() else None
                content = line.cells.get(column or 0)
                if column and content and not _is_intact(content, figure):
                    yield self.address(line.row, column), not figure


def _is_intact(content: Content, figure: str) -> bool:
    if not figure:
        return bool(content.formula)
    try:
        return math.isclose(content.value, float(figure), rel_tol=1e-12)
    except (TypeError, ValueError):
        return False


def read_sheets(path: Path) -> list[Sheet]:
    """The sheets that designkit wrote. A user's own are left alone."""
    book, stored = open_workbook(path, data_only=False), None
    sheets = []
    for worksheet in book.worksheets:
        sheet = _sheet(worksheet.title, list(filled_rows(worksheet)))
        if sheet is None:
            continue
        sheets.append(sheet)
        # The banner above the first key is a formula too, and not worth a second reading.
        keyed = dropwhile(lambda line: not line.key, sheet.lines)
        formulas = any(cell.formula for line in keyed for cell in line.cells.values())
        if formulas and sheet.role == layout.INPUTS:
            stored = stored or open_workbook(path, formulas_only=True)
            _add_results(sheet, stored[worksheet.title])
    return sheets


def _sheet(name: str, rows: list[list[Any]]) -> Sheet | None:
    for index, row in enumerate(islice(rows, _ROWS_ABOVE)):
        for corner in row:
            match str(corner.value).split():
                case [layout.SIGNATURE, version, role] if version.isdecimal():
                    if int(version) > layout.FORMAT:
                        raise Refusal("workbook.refused.newer", found=version, known=layout.FORMAT)
                    numbered = {cell.value: cell.column for cell in reversed(row)}
                    lines = [_line(cells, corner.column) for cells in rows[index + 1 :]]
                    return Sheet(name, role, numbered, lines)
    return None


def _line(cells: list[Any], key_column: int) -> Line:
    contents = {cell.column: _content(cell) for cell in cells}
    first = contents.pop(key_column, None)
    key, _, guards = str(first.value if first else "").rpartition(layout.GUARDS)
    filled = {column: content for column, content in contents.items() if content.value != ""}
    return Line(cells[0].row, key, guards, filled)


def _content(cell: Any) -> Content:
    value = cell.value
    if cell.data_type == "f":
        return Content(None, str(getattr(value, "text", value)))
    if isinstance(value, str):
        return Content(value if value.strip() else "", is_error=cell.data_type == "e")
    shape = cell.number_format or ""
    return Content(value, is_percent="%" in shape and '%"' not in shape and "\\%" not in shape)


def _add_results(sheet: Sheet, worksheet: Any) -> None:
    results = {(cell.row, cell.column): cell for row in filled_rows(worksheet) for cell in row}
    for line in sheet.lines:
        for column, content in line.cells.items():
            if content.formula and (line.row, column) in results:
                found = _content(results[line.row, column])
                line.cells[column] = found._replace(formula=content.formula)
