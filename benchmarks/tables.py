"""Reading long tables and over-formatted sheets, beside the plain way of doing each."""

import csv
import math
import tempfile
import time
import zipfile
from collections.abc import Callable
from pathlib import Path

import openpyxl

from designkit.project.schema.line import ProfilePoint
from designkit.project.tables import read_rows

POINTS = 100_000
LAST_ROW = 1_048_576


def seconds(work: Callable[[], object], repeats: int = 3) -> float:
    times = []
    for _ in range(repeats):
        start = time.process_time()
        work()
        times.append(time.process_time() - start)
    return min(times)


def long_profile(path: Path) -> None:
    rows = (f"{2.5 * n:.1f};{500 + 80 * math.sin(n / 900):.2f}" for n in range(POINTS))
    text = "\n".join(["Abscisa (m);Cota (m)", *rows]).replace(".", ",")
    path.write_text(text, encoding="cp1252")


def row_by_row(path: Path) -> list[ProfilePoint]:
    _, *rows = csv.reader(path.read_text(encoding="cp1252").splitlines(), delimiter=";")
    return [
        ProfilePoint.model_validate({"chainage": f"{x} m", "elevation": f"{z} m"}) for x, z in rows
    ]


def formatted_to_the_end(path: Path) -> None:
    book, plain = openpyxl.Workbook(), path.with_stem("plain")
    for row in (("chainage (m)", "elevation (m)"), (0, 10), (100, 12)):
        book.active.append(row)
    book.save(plain)
    rows = (
        f'<row r="{n}"><c r="A{n}" s="0"/><c r="B{n}" s="0"/></row>' for n in range(4, LAST_ROW + 1)
    )
    end = "".join(rows).encode() + b"</sheetData>"
    with zipfile.ZipFile(plain) as source, zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as copy:
        for name in source.namelist():
            copy.writestr(name, source.read(name).replace(b"</sheetData>", end))


def with_openpyxl(path: Path) -> None:
    book = openpyxl.load_workbook(path, read_only=True)
    book.active.reset_dimensions()
    for _ in book.active.values:
        pass
    book.close()


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        profile, sheet = Path(folder) / "profile.csv", Path(folder) / "profile.xlsx"
        long_profile(profile)
        formatted_to_the_end(sheet)
        for title, path, baseline, plainly in (
            (f"{POINTS:,}-point CSV", profile, "validating row by row", row_by_row),
            (f"Sheet formatted to row {LAST_ROW:,}", sheet, "openpyxl alone", with_openpyxl),
        ):
            ours = seconds(lambda path=path: read_rows(path, ProfilePoint))
            theirs = seconds(lambda path=path, read=plainly: read(path), repeats=1)
            print(f"{title}: {ours:.2f} s, {theirs / ours:.1f} times as fast as {baseline}")


if __name__ == "__main__":
    main()
