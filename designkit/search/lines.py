"""The line on each pipe that may be chosen, as the search sees it."""

from collections.abc import Callable
from dataclasses import dataclass, fields
from typing import Protocol

import numpy as np

from designkit.arrays import Floats, Indices
from designkit.search.columns import BLOCK

_STEP = float(np.log(1.015))
_NODES_BELOW = 200


@dataclass(frozen=True)
class LineFigures:
    """What depends only on the pipe and the flow. NaN stands for a limit that is not known.

    `inlet` is the pressure at the pumps' outlet before they add their head. The last four are
    shares of a limit: of the steady pressure, that under surge, and the two velocities.
    """

    head: Floats
    npsh: Floats
    inlet: Floats
    outlet_limit: Floats
    pressure: Floats
    surge: Floats
    too_fast: Floats
    too_slow: Floats


class Lines(Protocol):
    def head(self, pipe: Indices, flow: Floats) -> Floats: ...

    def figures(self, pipe: Indices, flow: Floats) -> LineFigures: ...


class TabulatedLines:
    """`Lines` read from a table, within about 1e-5 of the losses and exactly at the design flow.

    Nodes are 1.5 % apart in flow, and between them each figure is linear in the flow's square.
    Only the pipes in `rows` are worked out.
    """

    def __init__(self, lines: Lines, rows: Indices, flow: float, top_flow: float) -> None:
        above = int(np.log(max(top_flow / flow, 1)) / _STEP) + 2
        flows = flow * np.exp(_STEP * np.arange(-_NODES_BELOW, above))
        self._first, self._segments = np.log(flows[0]), len(flows) - 1
        self._starts = np.zeros(rows.max() + 1, dtype=np.intp)
        self._starts[rows] = np.arange(len(rows)) * self._segments
        shape = (len(rows), self._segments)
        names = [field.name for field in fields(LineFigures)]
        self._columns = {name: (np.empty(shape), np.empty(shape)) for name in names}
        size = max(1, BLOCK // len(flows))
        for start in range(0, len(rows), size):
            block = slice(start, start + size)
            for name, values in vars(lines.figures(rows[block, None], flows)).items():
                intercepts, slopes = self._columns[name]
                slopes[block] = np.diff(values) / np.diff(flows**2)
                intercepts[block] = values[:, :-1] - slopes[block] * flows[:-1] ** 2

    def head(self, pipe: Indices, flow: Floats) -> Floats:
        return self._reader(pipe, flow)("head")

    def figures(self, pipe: Indices, flow: Floats) -> LineFigures:
        return LineFigures(*map(self._reader(pipe, flow), self._columns))

    def _reader(self, pipe: Indices, flow: Floats) -> Callable[[str], Floats]:
        node = np.clip((np.log(flow) - self._first) * (1 / _STEP), 0, self._segments - 1)
        cell, square = self._starts.take(pipe) + node.astype(np.intp), flow * flow

        def read(name: str) -> Floats:
            intercepts, slopes = self._columns[name]
            return intercepts.take(cell) + slopes.take(cell) * square

        return read
