"""Finding the table in a file: its sheet or delimiter, its headings, and which lines are rows."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from designkit.errors import InputError, Problem, Refusal
from designkit.project import limits
from designkit.project.schema.base import Table
from designkit.project.schema.fields import fields
from designkit.project.schema.table_file import TableFile
from designkit.project.spelling import plain
from designkit.project.tables.headings import Column, columns_in, unit_in
from designkit.project.tables.sheets import Line, Sheet, sheets
from designkit.text import Text

_TITLE_LINES = 50
_STARTS_AS_NUMBER = re.compile(r"\W*(?:[a-z]{1,3}\W*)?\d", re.IGNORECASE)
_SUM = re.compile(r"(sub ?)?total(es)?( general)?|suma?|(gran|grand) total")


@dataclass
class Layout:
    """`place` names the file and sheet. `left_out` lists the lines that are not rows."""

    place: str
    columns: list[Column]
    lines: list[Line]
    ignored: list[str]
    left_out: list[int]


def find_table(path: Path, kind: type[Table], options: TableFile) -> Layout:
    most = (limits.BULK_ROWS if kind.bulk else 100 * limits.ROWS) + _TITLE_LINES
    sheet, lines, start, columns = _best_sheet(path, kind, options, most)
    if len(lines) == most:
        raise Refusal("reading.too_many_rows", limit=most - _TITLE_LINES)
    _check_columns(columns, kind, lines[start][1], options)
    return table_from(path, sheet, lines[start:], columns, options)


def table_from(
    path: Path, sheet: Sheet, lines: list[Line], columns: list[Column], options: TableFile
) -> Layout:
    """The table whose headings are the first of `lines`."""
    place = f"{path.name}[{sheet.name}]" if sheet.name else path.name
    (_, headings), *rows = lines
    if rows and _is_row_of_units(rows[0][1], columns):
        under = rows.pop(0)[1]
        columns = [replace(c, unit=c.unit or unit_in(cell_at(under, c.index))) for c in columns]
    if sheet.delimiter == ",":
        _check_widths(rows, headings, place)
    rows, left_out = _data_rows(_selected(rows, headings, options.where), headings, columns)
    if not rows:
        raise Refusal("reading.no_rows")
    used = {column.index for column in columns}
    others = (str(heading).strip() for i, heading in enumerate(headings) if i not in used)
    ignored = [name for name in others if name and plain(name) not in map(plain, options.where)]
    return Layout(place, columns, rows, ignored, left_out)


def cell_at(row: list[Any], index: int) -> Any:
    return row[index] if index < len(row) else ""


def _best_sheet(
    path: Path, kind: type[Table], options: TableFile, most: int
) -> tuple[Sheet, list[Line], int, list[Column]]:
    found = []
    for sheet in sheets(path, options.sheet):
        lines = sheet.lines(most if sheet.name else _TITLE_LINES)
        matches = [columns_in(row, kind, options.columns) for _, row in lines[:_TITLE_LINES]]
        if matches:
            start = max(
                range(len(matches)),
                key=lambda i: (len(matches[i]), len(lines[i][1])) if matches[i] else (0, 0),
            )
            found.append((sheet, lines, start, matches[start]))
    if not found:
        raise Refusal("reading.no_rows")
    whole = [sheet.name for sheet, _, _, columns in found if not _missing(columns, kind)]
    if len(set(whole)) > 1:
        raise Refusal("reading.several_sheets", sheets=", ".join(whole))
    sheet, lines, start, columns = max(
        found, key=lambda way: (not _missing(way[3], kind), len(way[3]), len(way[1][way[2]][1]))
    )
    return sheet, lines if sheet.name else sheet.lines(most), start, columns


def _missing(columns: list[Column], kind: type[Table]) -> list[str]:
    present = {column.field.name for column in columns}
    needed = [name for name, field in fields(kind).items() if field.required]
    return [name for name in needed or ([] if present else fields(kind)) if name not in present]


def _check_columns(
    columns: list[Column], kind: type[Table], headings: list[Any], options: TableFile
) -> None:
    present = [column.field.name for column in columns]
    stated = [name for name in (*options.columns, *options.units) if name not in present]
    if missing := _missing(columns, kind) or stated:
        seen = ", ".join(filter(None, (str(heading).strip()[:40] for heading in headings[:20])))
        raise Refusal("reading.no_column", names=", ".join(missing), name=missing[0], headings=seen)
    for name in present:
        if len(rivals := [column.heading for column in columns if column.field.name == name]) > 1:
            raise Refusal("reading.two_columns", name=name, first=rivals[0], second=rivals[1])


def _is_row_of_units(row: list[Any], columns: list[Column]) -> bool:
    cells = [cell_at(row, column.index) for column in columns if column.field.quantity]
    return any(map(unit_in, cells)) and not any(
        _STARTS_AS_NUMBER.match(str(c)) and not unit_in(c) for c in cells
    )


def _check_widths(rows: list[Line], headings: list[Any], place: str) -> None:
    """Decimal commas in a file split at commas would shift every later column."""
    width = max(index for index, heading in enumerate(headings, 1) if heading.strip())
    for number, row in rows:
        if len(row) > width and _STARTS_AS_NUMBER.match(row[width]) and row[0][:1] != "#":
            raise InputError([Problem(f"{place}:{number}", Text("reading.too_many_cells"))])


def _selected(rows: list[Line], headings: list[Any], where: Mapping[str, str]) -> list[Line]:
    names = [plain(str(heading)) for heading in headings]
    for heading, wanted in where.items():
        if plain(heading) not in names:
            raise Refusal(
                "reading.no_heading", typed=heading, headings=", ".join(map(str, headings))
            )
        index, text = names.index(plain(heading)), wanted.strip().casefold()
        rows = [line for line in rows if str(cell_at(line[1], index)).strip().casefold() == text]
        if not rows:
            raise Refusal("reading.none_selected", heading=heading, typed=wanted)
    return rows


def _data_rows(
    lines: list[Line], headings: list[Any], columns: list[Column]
) -> tuple[list[Line], list[int]]:
    """Without comments, repeated headings, totals and the notes under the table."""
    rows, left_out = [], []
    for line in lines:
        number, row = line
        if isinstance(row[0], str) and row[0][:1].isdigit():
            rows.append(line)
            continue
        filled = [text for cell in row if (text := str(cell).strip())]
        is_comment = len(filled) > 0 and filled[0].startswith("# ")
        if (
            row == headings
            or is_comment
            or not any(str(cell_at(row, c.index)).strip() for c in columns)
        ):
            continue
        if _SUM.fullmatch(plain(filled[0])):
            left_out.append(number)
        else:
            rows.append(line)
    while len(columns) > 1 and rows and _is_note(rows[-1][1]):
        left_out.append(rows.pop()[0])
    return rows, sorted(left_out)


def _is_note(row: list[Any]) -> bool:
    filled = [text for cell in row if (text := str(cell).strip())]
    return len(filled) == 1 and not _STARTS_AS_NUMBER.match(filled[0])
