"""Whole commands on Suaita, beside the mere import of the libraries that a run uses."""

import subprocess
import sys
import tempfile
import time
from pathlib import Path

SUAITA = Path(__file__).parents[1] / "projects" / "suaita"
LIBRARIES = (
    "babel.numbers, fluids, jinja2, matplotlib.pyplot, numba, numpy, numpy_financial, openpyxl, "
    "pint, pydantic, rich.console, scipy.optimize, typer, weasyprint, xlsxwriter"
)
ROUNDS = 5


def seconds(arguments: list[str]) -> float:
    start = time.perf_counter()
    subprocess.run([sys.executable, *arguments], check=True, capture_output=True)
    return time.perf_counter() - start


def main() -> None:
    with tempfile.TemporaryDirectory() as out:
        run = ["-m", "designkit", "run", str(SUAITA), "--out", out]
        commands = {
            "import the libraries": ["-c", f"import {LIBRARIES}"],
            "full run": run,
            "workbook and JSON": [*run, "--formats", "xlsx,json"],
            "--help": ["-m", "designkit", "--help"],
        }
        # The commands take turns, so that a busy moment does not fall on one of them alone.
        rounds = [[seconds(command) for command in commands.values()] for _ in range(ROUNDS)]
    best = [min(times) for times in zip(*rounds, strict=True)]
    print(f"Best of {ROUNDS}, and its ratio to the import:")
    for name, taken in zip(commands, best, strict=True):
        print(f"  {name:22} {taken:6.2f} s {taken / best[0]:6.2f}")


if __name__ == "__main__":
    main()
