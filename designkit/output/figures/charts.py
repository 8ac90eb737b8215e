"""Charts. Series differ by dash, marker or shade as well as by colour.

Margins are worked out from the texts, because matplotlib's own layout draws everything twice.
"""

import io
import re
import textwrap
import warnings
from collections.abc import Sequence
from itertools import cycle
from typing import Any

import matplotlib
import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from designkit.ledger.blocks import Axis, Chart, Panel, Series
from designkit.ledger.display import Display
from designkit.ledger.traced import value_of
from designkit.output.figures import FONTS
from designkit.text import Text
from designkit.thinning import extremes
from designkit.units.measures import CALENDAR_YEAR, COUNT, MONEY, YEARS

# Sizes are in inches.
_WIDTH, _MAIN_PANEL, _OTHER_PANEL, _GAP = 6.8, 2.15, 0.95, 0.14
_LETTER, _LINE = 0.06, 0.165
_MOST_POINTS = 1200
_WHOLE_TICKS_FROM = 10
_INKS = ("#C55A11", "#222222", "#3C8D5A", "#7A5195", "#8C8C8C", "#B8960C")
# With the firm's dark colour, each fill is a different grey on a printer without colour.
_FILLS = ("#F3CDA3", "#8C8C8C", "#FFFFFF", "#111111", "#8FC29A", "#8457A3", "#F8F1C9")
_DASHES = ("-", (0, (7, 1.5, 1, 1.5)), (0, (1, 1.2)), (0, (9, 2)), (0, (5, 1.2, 1, 1.2, 1, 1.2)))
_BROKEN = ((0, (4, 2)), (0, (2, 2)), (0, (8, 3)), (0, (4, 2, 1, 2)), (0, (1, 2.5)))
_STYLE: Any = {
    "svg.fonttype": "none",
    "svg.hashsalt": "designkit",
    "font.sans-serif": ["Arial", "Liberation Sans", "Helvetica", "DejaVu Sans"],
    "font.size": 8,
    "text.parse_math": False,
    "axes.edgecolor": "#666666",
    "axes.linewidth": 0.6,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.axisbelow": True,
    "grid.color": "#DDDDDD",
    "grid.linewidth": 0.5,
    "xtick.bottom": False,
    "ytick.left": False,
    "xtick.major.size": 0,
    "ytick.major.size": 0,
}


def draw_chart(chart: Chart, display: Display, color: str) -> str:
    with matplotlib.rc_context(), warnings.catch_warnings():
        # The viewer sets the text in its own fonts, so one that matplotlib lacks does no harm.
        warnings.filterwarnings("ignore", "Glyph .* missing")
        matplotlib.rcdefaults()
        matplotlib.rcParams.update(_STYLE)
        figure = _Drawing(chart, display, color).figure()
        figure.savefig(svg := io.StringIO(), format="svg", metadata={"Date": None})
    return re.sub(r"font-family: [^;\"]*", f"font-family: {FONTS}", svg.getvalue())


class _Drawing:
    def __init__(self, chart: Chart, display: Display, color: str) -> None:
        self.chart, self.display, self.color = chart, display, color
        self.inks, self.fills = cycle((color, *_INKS)), cycle((color, *_FILLS))
        self.dashes, self.broken = cycle(_DASHES), cycle(_BROKEN)
        self.markers = cycle("osD^vP")
        self.looks: dict[str, dict[str, Any]] = {}
        self.legend: dict[str, Any] = {}
        bars = [s for panel in chart.panels for s in panel.series if s.style == "bar"]
        self.categories = list(dict.fromkeys(display.text(x) for s in bars for x in s.x))

    def figure(self) -> Figure:
        figure, chart = Figure(), self.chart
        stack = [figure.add_axes((0, 0, 1, 1)) for _ in chart.panels]
        for axes, panel in zip(stack, chart.panels, strict=True):
            self._panel(axes, panel)
        ticks = self._label_axes(stack)
        left = 0.14 + _LETTER * ticks + (0 if chart.horizontal else 0.34)
        names = list(self.legend) if len(self.legend) > 1 or chart.stacked else []
        columns = max(1, min(4, int(_WIDTH / (0.6 + _LETTER * max(map(len, names), default=0)))))
        rows = -(-len(names) // columns)
        tick_lines = max(t.get_text().count("\n") for t in stack[-1].get_xticklabels()) + 1
        bottom = 0.3 + _LINE * (rows + tick_lines)
        main = 0.2 + 0.34 * len(self.categories) if chart.horizontal else _MAIN_PANEL
        heights = [min(main, 7), *[_OTHER_PANEL] * (len(stack) - 1)]
        height = bottom + sum(heights) + _GAP * len(stack)
        figure.set_size_inches(_WIDTH, height)
        for axes, tall in zip(stack[::-1], heights[::-1], strict=True):
            wide = _WIDTH - left - 0.25
            axes.set_position((left / _WIDTH, bottom / height, wide / _WIDTH, tall / height))
            # A label with a fixed place is not measured against the ticks.
            axes.yaxis.set_label_coords(-(left - 0.3) / wide, 0.5)
            axes.xaxis.set_label_coords(0.5, -(0.06 + _LINE * tick_lines) / tall)
            axes.set_title("", y=1)
            bottom += tall + _GAP
        if names:
            figure.legend(
                self.legend.values(),
                names,
                loc="lower center",
                ncols=-(-len(names) // rows),
                frameon=False,
                handlelength=3,
                borderaxespad=0,
            )
        return figure

    def _numbers(self, values: Sequence[Any], axis: Axis) -> np.ndarray:
        si: Any = np.array([value_of(value) for value in values], dtype=float)
        return np.asarray(self.display.unit(axis.measure).from_si(si)) if axis.measure else si

    def _panel(self, axes: Axes, panel: Panel) -> None:
        self._bars(axes, panel)
        lines = (self.display.text(s.name) for s in panel.series if s.style in ("line", "dashed"))
        if self.looks.keys().isdisjoint(lines):
            self.dashes, self.broken = cycle(_DASHES), cycle(_BROKEN)
        for series in panel.series:
            if series.style != "bar" and len(series.x):
                name = self.display.text(series.name)
                self.legend.setdefault(name, self._series(axes, series, panel.y))
        low, high = axes.get_ylim()
        for series in panel.series:
            if series.style == "ground":
                x, y = _thinned(
                    self._numbers(series.x, self.chart.x), self._numbers(series.y, panel.y)
                )
                axes.fill_between(x, y, low, color="#E9E2D6", linewidth=0, zorder=0.4)
        axes.set_ylim(low, high)
        if low < 0 < high and not self.chart.horizontal:
            axes.axhline(0, color="#666666", linewidth=0.6)

    def _series(self, axes: Axes, series: Series, y_axis: Axis) -> Any:
        if self.categories:
            x = np.array([self.categories.index(self.display.text(name)) for name in series.x])
        else:
            x = self._numbers(series.x, self.chart.x)
        if series.style == "band":
            return axes.axvspan(x.min(), x.max(), color="#E3EEDF", linewidth=0, zorder=0.3)
        points = _thinned(x, self._numbers(series.y, y_axis))
        name = self.display.text(series.name)
        if name not in self.looks:
            self.looks[name] = self._look(series.style)
        return axes.plot(*points[:: -1 if self.chart.horizontal else 1], **self.looks[name])[0]

    def _look(self, style: str) -> dict[str, Any]:
        if style == "ground":
            return {"color": "#8A7656", "linewidth": 0.9}
        if style in ("line", "dashed"):
            dashes, width = (self.dashes, 1.5) if style == "line" else (self.broken, 1.1)
            return {"color": next(self.inks), "linestyle": next(dashes), "linewidth": width}
        face, size = ("black", 6.5) if style == "marker" else ("white", 4.5)
        look = {"linestyle": "", "marker": next(self.markers), "markersize": size, "zorder": 3}
        return look | {"markerfacecolor": face, "markeredgecolor": "black", "markeredgewidth": 0.8}

    def _bars(self, axes: Axes, panel: Panel) -> None:
        bars = [series for series in panel.series if series.style == "bar"]
        piles = np.zeros((2, len(self.categories)))
        width = 0.62 if self.chart.stacked else 0.72 / max(1, len(bars))
        for index, series in enumerate(bars):
            at = np.array([self.categories.index(self.display.text(x)) for x in series.x], int)
            values = self._numbers(series.y, panel.y)
            if self.chart.stacked and not values.any():
                continue
            side = (values < 0).astype(int)
            base, shift = piles[side, at], 0.0
            if self.chart.stacked:
                piles[side, at] += values
            else:
                shift = (index - (len(bars) - 1) / 2) * width
            draw: Any = axes.barh if self.chart.horizontal else axes.bar
            look = {"color": next(self.fills), "edgecolor": "#333333", "linewidth": 0.4}
            drawn = draw(at + shift, values, width, base, **look)
            self.legend.setdefault(self.display.text(series.name), drawn)
        axes.use_sticky_edges = not piles[1].any()

    def _label_axes(self, stack: list[Axes]) -> int:
        """Set ticks and titles, and return the length of the longest tick on the left."""
        chart = self.chart
        span = min(axes.get_xlim()[0] for axes in stack), max(axes.get_xlim()[1] for axes in stack)
        for axes, panel in zip(stack, chart.panels, strict=True):
            along, across = (
                (axes.yaxis, axes.xaxis) if chart.horizontal else (axes.xaxis, axes.yaxis)
            )
            is_main = axes is stack[0]
            title = self._scale(across, panel.y, 7 if is_main else 4)
            letters = 100 if chart.horizontal else 38 if is_main else 17
            across.set_label_text(textwrap.fill(title, letters))
            if self.categories:
                self._name_categories(along)
                along.set_label_text("" if chart.horizontal else self.display.text(chart.x.title))
            else:
                axes.set_xlim(span)
                along.set_label_text(self._scale(along, chart.x, 8))
            if axes is not stack[-1]:
                axes.xaxis.set_label_text("")
                axes.tick_params(labelbottom=False)
        labels = (label.get_text() for axes in stack for label in axes.get_yticklabels())
        return max(len(line) for label in labels for line in label.split("\n"))

    def _name_categories(self, axis: Any) -> None:
        count, horizontal = len(self.categories), self.chart.horizontal
        step = 1 if horizontal else -(-count // 16)
        letters = 34 if horizontal else max(6, 92 * step // count)
        names = [textwrap.fill(n, letters, max_lines=3, placeholder="…") for n in self.categories]
        axis.set_ticks(range(0, count, step), names[::step])
        axis.set_inverted(horizontal)

    def _scale(self, axis: Any, meaning: Axis, bins: int) -> str:
        """Put ticks in the project's language on `axis`, and return its title."""
        display, measure = self.display, meaning.measure
        low, high = sorted(axis.get_view_interval())
        whole = measure in (CALENDAR_YEAR, YEARS, COUNT) or high - low > _WHOLE_TICKS_FROM
        locator = MaxNLocator(bins, steps=[1, 2, 2.5, 5, 10], integer=whole)
        ticks = [tick for tick in locator.tick_values(low, high) if low <= tick <= high]
        unit = display.unit_label(display.unit(measure).text) if measure else ""
        divisor = 1e6 if measure is MONEY and max(-low, high) >= 5e6 else 1
        if divisor > 1:
            unit = display.text(Text("report.millions", unit=unit))
        scaled = [tick / divisor for tick in ticks]
        places = max((len(f"{n:.8f}".rstrip("0").partition(".")[2]) for n in scaled), default=0)
        axis.set_ticks(ticks, [display.number(number, measure, places) for number in scaled])
        axis.grid(True)
        title = display.text(meaning.title)
        return f"{title} ({unit})" if unit else title


def _thinned(x: np.ndarray, y: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    kept = extremes(y, _MOST_POINTS)
    return x[kept], y[kept]
