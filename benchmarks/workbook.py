"""Writing and reading a workbook as its profile grows, beside the bare libraries."""

import math
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

import openpyxl
import xlsxwriter

from designkit.output.workbook import write_inputs
from designkit.project.load import load
from designkit.project.schema import Project
from designkit.project.validation import validate


def _seconds(work: Callable[..., object], *arguments: object) -> float:
    start = time.process_time()
    work(*arguments)
    return time.process_time() - start


def _project(points: list[tuple[float, float]]) -> Project:
    return validate(
        {
            "demand": {"flow": "50 L/s"},
            "discharge": [{"length": f"{points[-1][0]} m", "pipe": "steel"}],
            "line": {"profile": [{"chainage": f"{x} m", "elevation": f"{z} m"} for x, z in points]},
        }
    )


def _write_bare(points: list[tuple[float, float]], path: Path) -> None:
    with xlsxwriter.Workbook(path) as book:
        sheet = book.add_worksheet()
        for row, point in enumerate(points):
            sheet.write_row(row, 0, point)


def _read_bare(path: Path) -> None:
    book = openpyxl.load_workbook(path, read_only=True)
    list(book.active.values)
    book.close()


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        ours, bare = Path(folder, "ours.xlsx"), Path(folder, "bare.xlsx")
        for count in (10_000, 100_000):
            points = [(2.0 * n, round(100 + 40 * math.sin(n / 900), 2)) for n in range(count)]
            write = _seconds(write_inputs, _project(points), ours)
            read = _seconds(load, ours)
            bare_write, bare_read = _seconds(_write_bare, points, bare), _seconds(_read_bare, bare)
            print(
                f"{count:>7,} points: write {write:.2f} s ({write / bare_write:.1f} × XlsxWriter), "
                f"read {read:.2f} s ({read / bare_read:.1f} × openpyxl)"
            )


if __name__ == "__main__":
    main()
