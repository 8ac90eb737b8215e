"""A surveyed profile from its file to the pressures, and how the time grows with its points."""

import tempfile
import time
from pathlib import Path

import numpy as np

from designkit.api import calculate
from designkit.output.workbook import write_workbook
from designkit.project.load import load

POINTS = (10_000, 100_000, 400_000)
LENGTH = 200_000
PROJECT = f"""
format = 1
fluid = {{ kind = "liquid", typical = "diesel" }}
demand = {{ flow = "40 L/s" }}
line = {{ profile = "profile.csv", max_pressure = "10 MPa" }}
discharge = [{{ length = "{LENGTH} m", inner_diameter = "250 mm", roughness = "0.1 mm" }}]
valves = [{{ chainage = "50 km", k = 2 }}, {{ chainage = "150 km", k = 2 }}]
"""


def write_project(folder: Path, points: int) -> None:
    steps = np.random.default_rng(0).normal(0, 150 / np.sqrt(points), points)
    rows = np.column_stack([np.linspace(0, LENGTH, points), 500 + steps.cumsum()])
    heading = "chainage (m),elevation (m)"
    np.savetxt(folder / "profile.csv", rows, "%.2f", ",", header=heading, comments="")
    (folder / "project.toml").write_text(PROJECT, encoding="utf-8")


def seconds(project: Path) -> tuple[float, float]:
    """To read the project, and to calculate it."""
    start = time.perf_counter()
    loaded = load(project)
    read = time.perf_counter()
    calculate(loaded)
    return read - start, time.perf_counter() - read


def main() -> None:
    with tempfile.TemporaryDirectory() as name:
        folder, totals = Path(name), []
        write_project(folder, 100)
        seconds(folder)
        for points in POINTS:
            write_project(folder, points)
            reading, working = min((seconds(folder) for _ in range(3)), key=sum)
            totals.append(reading + working)
            print(f"{points:>8,} points: read in {reading:.2f} s, calculated in {working:.2f} s")
        write_project(folder, POINTS[1])
        write_workbook(calculate(load(folder)), workbook := folder / "calculation.xlsx")
        reading, _ = min(seconds(workbook) for _ in range(3))
        print(f"{POINTS[1]:>8,} points: read back from the workbook in {reading:.2f} s")
    growth = POINTS[-1] // POINTS[-2]
    print(f"{growth} times the points take {totals[-1] / totals[-2]:.1f} times as long")


if __name__ == "__main__":
    main()
