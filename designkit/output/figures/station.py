"""The pump station, drawn from its arrangement. Lengths are in points."""

import textwrap
from html import escape

from designkit.ledger.blocks import Schematic
from designkit.ledger.display import Display
from designkit.ledger.traced import Num, value_of
from designkit.output.figures import FONTS
from designkit.text import Text
from designkit.units.measures import LEVEL

_WIDTH, _ROW, _TOP = 490, 40, 74
_INLET, _OUTLET = 140, 330
_SOURCE, _DELIVERY = 42, 448
_MOST_STRINGS, _MOST_IN_SERIES = 6, 4
_INK = "#222222"


def draw_station(station: Schematic, display: Display, color: str) -> str:
    return _Sheet(station, display, color).svg()


class _Sheet:
    def __init__(self, station: Schematic, display: Display, color: str) -> None:
        self.station, self.display, self.color = station, display, color
        self.shapes: list[str] = []

    def svg(self) -> str:
        station = self.station
        rows = self._rows()
        levels = [_TOP + _ROW * row for row in range(len(rows))]
        # Fewer standby pumps than make a string are spares, with no piping of their own.
        piped = [y for y, (pumps, _) in zip(levels, rows, strict=True) if pumps == rows[0][0]]
        middle, last = (piped[0] + piped[-1]) / 2, levels[-1]
        self._path(f"M{_INLET} {_TOP}V{piped[-1]}M{_OUTLET} {_TOP}V{piped[-1]}", width=2)
        for y, (pumps, standby) in zip(levels, rows, strict=True):
            if y in piped:
                self._piping(y, standby)
            self._pumps(y, pumps, standby)
        self._ends(middle)
        centre = (_INLET + _OUTLET) / 2
        self._text(centre, 14, self.display.text(station.pump), 40, bold=True)
        self._text(centre, 38, self._say("axis", level=self._level(station.station_level)), 46)
        height = max(last + 34, middle + 78)
        if (station.parallel + station.standby > _MOST_STRINGS) or station.series > _MOST_IN_SERIES:
            counts = {name: getattr(station, name) for name in ("series", "parallel", "standby")}
            self._text(_WIDTH / 2, height, self._say("abridged", **counts), 140)
            height += 16
        self._key(height)
        return (
            f'<svg xmlns="http://www.w3.org/2000/svg" width="{_WIDTH}pt" height="{height + 14}pt" '
            f'viewBox="0 0 {_WIDTH} {height + 14}" font-family="{FONTS}" font-size="8">'
            f"{''.join(self.shapes)}</svg>"
        )

    def _rows(self) -> list[tuple[int, bool]]:
        """How many pumps each string has, and whether they stand by."""
        station = self.station
        series = min(station.series, _MOST_IN_SERIES)
        full, rest = divmod(station.standby, station.series)
        spare = [(series, True)] * full + [(min(rest, series), True)] * bool(rest)
        spare = spare[: max(1, _MOST_STRINGS - station.parallel)]
        return [(series, False)] * min(station.parallel, _MOST_STRINGS - len(spare)) + spare

    def _piping(self, y: float, standby: bool) -> None:
        self._path(f"M{_INLET} {y}H{_OUTLET}", dashed=standby)
        self._valve(_INLET + 16, y)
        self._check_valve(_OUTLET - 38, y)
        self._valve(_OUTLET - 16, y)

    def _pumps(self, y: float, pumps: int, standby: bool) -> None:
        for index in range(pumps):
            x = 225 + 28 * (index - (pumps - 1) / 2)
            self._pump(x, y, standby)
            if self.station.control == "vfd":
                self._path(f"M{x} {y - 10}v-3")
                self._drive(x, y - 18)

    def _ends(self, y: float) -> None:
        station = self.station
        lifts = value_of(station.source_level) < value_of(station.station_level)
        source = y + 14 if lifts else y - 26
        entry = f"M{_SOURCE} {source + 26}V{y}" if lifts else f"M{_SOURCE + 26} {y}"
        self._tank(_SOURCE, source, "source", station.source_level, below=lifts)
        self._path(f"{entry}H{_INLET}", width=2)
        rises = value_of(station.delivery_level) >= value_of(station.station_level)
        delivery = y - 48 if rises else y + 8
        self._tank(_DELIVERY, delivery, "delivery", station.delivery_level, below=not rises)
        self._path(f"M{_OUTLET} {y}H{_DELIVERY - 42}V{delivery + 26}h16", width=2)
        self._path(f"M{_OUTLET + 48} {y - 4}l9 4l-9 4z", fill=_INK)
        if station.control == "throttle":
            self._control_valve(_OUTLET + 24, y)
        if station.suction:
            self._text(_INLET - 36, y + 14, self.display.text(station.suction), 15)
        self._text(_OUTLET + 39, y + 16, self.display.text(station.discharge), 16)

    def _tank(self, x: float, top: float, name: str, level: Num, below: bool) -> None:
        self.shapes.append(f'<path d="M{x - 26} {top + 9}h52v23h-52z" fill="#DCE9F2"/>')
        self._path(f"M{x - 26} {top}v32h52v-32M{x - 26} {top + 9}h52")
        self._path(f"M{x + 10} {top + 3}h8l-4 6z", fill=_INK)
        y = top + 42 if below else top - 15
        self._text(x, y, self._say(name), 18, bold=True)
        self._text(x, y + 10, self._level(level), 18)

    def _key(self, y: float) -> None:
        station = self.station
        symbols = {
            "duty": lambda x: self._pump(x, y, standby=False, radius=7),
            "standby": lambda x: self._pump(x, y, standby=True, radius=7),
            "valve": lambda x: self._valve(x, y),
            "check_valve": lambda x: self._check_valve(x, y),
            "vfd": lambda x: self._drive(x, y),
            "throttle": lambda x: self._control_valve(x, y),
        }
        unused = {"vfd", "throttle"} - {station.control} | (
            {"standby"} if not station.standby else set()
        )
        labels = {name: self._say(name) for name in symbols if name not in unused}
        x = (_WIDTH - sum(30 + 3.9 * len(label) for label in labels.values())) / 2 + 12
        for name, label in labels.items():
            symbols[name](x)
            self._text(x + 11, y + 3, label, 40, anchor="start")
            x += 30 + 3.9 * len(label)

    def _pump(self, x: float, y: float, standby: bool, radius: float = 10) -> None:
        fill, ink = ("white", _INK) if standby else (self.color, "white")
        self.shapes.append(
            f'<circle cx="{x}" cy="{y}" r="{radius}" fill="{fill}" stroke="{_INK}"/>'
        )
        half = radius / 2
        wedge = f"M{x - half} {y - 1.2 * half}L{x + 1.5 * half} {y}L{x - half} {y + 1.2 * half}z"
        self.shapes.append(f'<path d="{wedge}" fill="none" stroke="{ink}"/>')

    def _valve(self, x: float, y: float) -> None:
        self._path(f"M{x - 6} {y - 4}v8l12 -8v8z", fill="white")

    def _check_valve(self, x: float, y: float) -> None:
        self._path(f"M{x - 5} {y - 4}v8l10 -4zM{x + 5} {y - 5}v10", fill=_INK)

    def _control_valve(self, x: float, y: float) -> None:
        self._valve(x, y)
        self._path(f"M{x} {y}v-7m-5 0a5 4 0 0 1 10 0z", fill="white")

    def _drive(self, x: float, y: float) -> None:
        self._path(f"M{x - 7} {y - 5}h14v10h-14z", fill="white")
        self._path(f"M{x - 4} {y}q2 -5 4 0t4 0")

    def _path(self, steps: str, width: float = 1, fill: str = "none", dashed: bool = False) -> None:
        dashes = ' stroke-dasharray="4 2"' if dashed else ""
        look = f'fill="{fill}" stroke="{_INK}" stroke-width="{width}" stroke-linecap="square"'
        self.shapes.append(f'<path d="{steps}" {look}{dashes}/>')

    def _text(
        self, x: float, y: float, text: str, width: int, bold: bool = False, anchor: str = "middle"
    ) -> None:
        look = f'text-anchor="{anchor}" font-weight="{"bold" if bold else "normal"}"'
        pieces = text.split(", ") if len(text) > width and not bold else [text]
        lines = [line for piece in pieces for line in textwrap.wrap(piece, width)][
            : 2 if bold else 5
        ]
        for row, line in enumerate(lines):
            self.shapes.append(f'<text x="{x}" y="{y + 10 * row}" {look}>{escape(line)}</text>')

    def _level(self, level: Num) -> str:
        return self.display.quantity(level, LEVEL)

    def _say(self, name: str, **params: object) -> str:
        return self.display.text(Text(f"report.station.{name}", **params))
