"""A CSV file or a worksheet as rows of cells, before anything is known of their meaning."""

import csv
import io
import re
from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal
from itertools import islice
from pathlib import Path
from typing import Any

from designkit.errors import Refusal
from designkit.project import files, limits, xlsx
from designkit.project.spelling import plain
from designkit.units.parse import Cell

_DELIMITERS = (";", "\t", ",", "|")
_DECLARED_DELIMITER = re.compile(r'"?sep=(.)"?\n', re.IGNORECASE)
_LITERAL_IN_FORMAT = re.compile(r'"[^"]*"|\\.')

Line = tuple[int, list[Any]]


@dataclass(frozen=True)
class Sheet:
    """One way to see a file: a worksheet, or a text split at one delimiter."""

    name: str = ""
    worksheet: Any = None
    text: str = ""
    delimiter: str = ""

    def lines(self, most: int) -> list[Line]:
        """The first rows that hold something, each with its number. An empty cell is ""."""
        found = self._csv_lines() if self.worksheet is None else self._worksheet_lines()
        return list(islice(found, most))

    def _csv_lines(self) -> Iterator[Line]:
        reader = csv.reader(io.StringIO(self.text), delimiter=self.delimiter, skipinitialspace=True)
        last = 0
        try:
            for row in reader:
                if any(row):
                    yield last + 1, row
                last = reader.line_num
        except csv.Error:
            raise Refusal("reading.open_quote", line=last + 1) from None

    def _worksheet_lines(self) -> Iterator[Line]:
        for cells in xlsx.filled_rows(self.worksheet):
            row: list[Any] = [""] * cells[-1].column
            for cell in cells:
                row[cell.column - 1] = _content(cell)
            yield cells[0].row, row


def sheets(path: Path, wanted: str = "") -> list[Sheet]:
    """Every way to see the file. Its headings will tell which is right."""
    if path.suffix.lower() in xlsx.WORKBOOK_SUFFIXES + xlsx.OTHER_SPREADSHEETS:
        worksheets = xlsx.open_workbook(path, mark_unstored=True).worksheets
        named = [sheet for sheet in worksheets if plain(sheet.title) == plain(wanted)]
        if wanted and not named:
            titles = ", ".join(sheet.title for sheet in worksheets)
            raise Refusal("reading.no_sheet", typed=wanted, sheets=titles)
        visible = [sheet for sheet in worksheets if sheet.sheet_state == "visible"]
        return [Sheet(sheet.title, sheet) for sheet in named or visible]
    text = files.read_text(path)
    if text.count("\n") > 2 * limits.BULK_ROWS:
        raise Refusal("reading.too_many_rows", limit=limits.BULK_ROWS)
    declared = _DECLARED_DELIMITER.match(text)
    delimiters = [declared[1]] if declared else [mark for mark in _DELIMITERS if mark in text]
    return [Sheet(text=text, delimiter=delimiter) for delimiter in delimiters or ","]


def _content(cell: Any) -> Any:
    """A number formatted as a percentage is what the user sees, not a hundredth of it."""
    is_number = type(cell.value) in (int, float)
    if is_number and "%" in _LITERAL_IN_FORMAT.sub("", cell.number_format or ""):
        return Cell(float(Decimal(repr(cell.value)) * 100), "%")
    return cell.value
