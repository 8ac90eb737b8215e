"""The workbook being written: its sheets, and where each entry stands."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from io import BytesIO
from pathlib import Path
from typing import Any

import xlsxwriter

from designkit.ledger.entries import Entry, Kind
from designkit.ledger.excel import formula
from designkit.ledger.traced import Constant, Num, Traced, is_literal, value_of
from designkit.output.workbook.names import Names
from designkit.output.workbook.page import FIRST, ROW_PIXELS, Page, Spot
from designkit.output.workbook.styles import ACCENT, FONT, INPUT_TAB, Styles, number_format
from designkit.project.schema import Project
from designkit.project.workbook import layout
from designkit.text import Text
from designkit.units.measures import Measure
from designkit.units.registry import DIMENSIONLESS, Unit

SI = Unit("", 1.0, 0.0, DIMENSIONLESS)
_LONGEST_SHEET_NAME = 31
# Each paper's code, and its long and short sides in points.
_PAPER = {"letter": (1, 792, 612), "a4": (9, 842, 595)}
_MARGIN = 0.6


@dataclass
class Home:
    """The cell through which formulas read an entry. With a `name`, it gets one when first used."""

    spot: Spot
    unit: Unit
    name: str = ""
    defined: bool = False


class Book:
    """Sheets are laid out first; formulas wait in `later` until every entry has its cell."""

    def __init__(self, project: Project) -> None:
        self.project = project
        self.display = project.project.display
        self._file = BytesIO()
        options = {
            "in_memory": True,
            "default_format_properties": FONT,
            "default_row_height": ROW_PIXELS,
        }
        self.workbook = xlsxwriter.Workbook(self._file, options)
        self.styles = Styles(self.workbook)
        self.names = Names()
        self.pages: list[Page] = []
        self.titled: list[Page] = []
        self.homes: dict[Entry, Home] = {}
        self.shown: dict[Entry, Spot] = {}
        self.later: list[Callable[[], None]] = []
        self._constants: dict[str, str] = {}
        self._ranges: dict[str, str] = {}
        self._gathered: dict[tuple[Traced | float, ...], str] = {}

    def say(self, name: str, /, **params: object) -> str:
        return self.display.text(Text(f"workbook.{name}", **params))

    def page(
        self, name: str, role: str = layout.RESULTS, title: str = "", upright: bool = False
    ) -> Page:
        """A new sheet. One with no `title` is hidden."""
        page = Page(self.workbook.add_worksheet(self._sheet_name(name)), self.styles, role)
        self.pages.append(page)
        sheet = page.sheet
        if not title:
            sheet.hide()
            return page
        if not self.titled:
            sheet.activate()
        self.titled.append(page)
        sheet.hide_gridlines(2)
        sheet.set_tab_color(INPUT_TAB if role == layout.INPUTS else ACCENT)
        code, *sides = _PAPER[self.project.report.paper]
        width, height = (side - 2 * 72 * _MARGIN for side in sides)
        page.paper = (height, width) if upright else (width, height)
        sheet.set_paper(code)
        if not upright:
            sheet.set_landscape()
        sheet.fit_to_pages(1, 0)
        sheet.set_margins(*[_MARGIN] * 4)
        sheet.set_footer(f"&L&8 {self.project.project.name[:90].replace('&', '&&')}&R&8&A · &P/&N")
        sheet.set_selection(1, FIRST, 1, FIRST)
        page.text(FIRST, title, "title")
        page.down(2)  # The row between is the banner's.
        return page

    def define(self, wanted: str, reference: str, qualifier: str = "") -> str:
        name = self.names.claim(wanted, qualifier)
        self.workbook.define_name(name, f"={reference}")
        return name

    def range_name(self, reference: str, first: Entry) -> str:
        """A short name for a column on another sheet, which a look-up repeats several times."""
        if reference not in self._ranges:
            symbol = first.term.part("symbol", self.display.language)
            self._ranges[reference] = self.define(f"{symbol}_{self.say('range')}", reference)
        return self._ranges[reference]

    def unit_label(self, measure: Measure) -> str:
        return self.display.unit_label(self.display.unit(measure).text)

    def put(self, spot: Spot, entry: Entry, name: str = "", **changes: Any) -> None:
        """Give a result or a datum its cell."""
        self.homes[entry] = Home(spot, self.display.unit(entry.measure), name)
        self.shown[entry] = spot
        held = entry.si if entry.expression is None else entry.expression
        self.show(spot, held, entry.measure, entry.kind, **changes)

    def show(
        self,
        spot: Spot,
        value: Num,
        measure: Measure | None,
        look: str = Kind.FORMULA,
        **changes: Any,
    ) -> None:
        """Write a value in its display unit: as a formula, if it is traced."""
        unit = self.display.unit(measure) if measure else SI
        number = float(unit.from_si(value_of(value)))
        changes.setdefault("num_format", number_format(self.display, number, measure))
        style = self.styles(look, **changes)
        page = spot.page
        page.widen_for(spot.column, number)
        if isinstance(value, Traced) and not is_literal(value):
            self.later.append(
                lambda: page.formula(spot, self.formula(value, unit, page), number, style)
            )
        else:
            page.number(spot, number, style, guarded=True)

    def formula(self, expression: Traced, unit: Unit, page: Page) -> str:
        return formula(expression, unit, _Cells(self, page))

    @cached_property
    def workings(self) -> Page:
        """The sheet for constants, and for lists that a function needs in one range."""
        page = self.page(self.say("sheet.constants"), title=self.say("title.constants"))
        page.set_widths([46, 18, 14])
        page.headings([self.say(f"column.{name}") for name in ("label", "value", "unit")])
        page.freeze()
        return page

    def constant(self, constant: Constant) -> str:
        if constant.name not in self._constants:
            page, term = self.workings, Text(f"constant.{constant.name}")
            spot = page.at(FIRST + 1)
            page.text(FIRST, self.display.text(term))
            self.show(spot, float(constant), constant.measure, Kind.DATA, num_format="General")
            page.text(FIRST + 2, self.unit_label(constant.measure), indent=1)
            page.down()
            symbol = term.part("symbol", self.display.language) or constant.name
            self._constants[constant.name] = self.define(symbol, page.prefix + spot.fixed)
        return self._constants[constant.name]

    def gather(self, nodes: Sequence[Traced]) -> str:
        key = tuple(node.value if is_literal(node) else node for node in nodes)
        if key not in self._gathered:
            page = self.workings
            page.down()
            first = page.at(FIRST + 1)
            for node in nodes:
                page.text(FIRST, self.display.text(node.term) if isinstance(node, Entry) else "")
                self.show(page.at(FIRST + 1), node, None)
                page.text(FIRST + 2, "SI", indent=1)
                page.down()
            self._gathered[key] = first.through(first._replace(row=page.row - 1))
            page.down()
        return self._gathered[key]

    def write_formulas(self) -> None:
        while self.later:
            waiting, self.later = self.later, []
            for write in waiting:
                write()

    def save(self, path: Path) -> None:
        for page in self.pages:
            page.finish()
        about = self.project.project
        self.workbook.set_properties({"title": about.name, "subject": about.client})
        self.workbook.close()
        path.write_bytes(self._file.getvalue())

    def _sheet_name(self, wanted: str) -> str:
        stem = " ".join(re.sub(r"[\[\]:*?/\\'!]", " ", wanted).split())
        taken = {page.name.casefold() for page in self.pages}
        name, number = stem[:_LONGEST_SHEET_NAME].strip(), 1
        while name.casefold() in taken:
            number += 1
            name = f"{stem[: _LONGEST_SHEET_NAME - 3].strip()} {number}"
        return name


@dataclass
class _Cells:
    """The book as a formula on `page` sees it."""

    book: Book
    page: Page

    def entry(self, entry: Entry) -> tuple[str, Unit]:
        home = self.book.homes[entry]
        if not home.name:
            return home.spot.seen_from(self.page), home.unit
        if not home.defined:
            reference = home.spot.page.prefix + home.spot.fixed
            home.name = self.book.define(home.name, reference, entry.key.partition(".")[0])
            home.defined = True
        return home.name, home.unit

    def constant(self, constant: Constant) -> tuple[str, Unit]:
        return self.book.constant(constant), self.book.display.unit(constant.measure)

    def span(self, entries: Sequence[Entry]) -> tuple[str, Unit] | None:
        first, *_ = homes = [self.book.homes[entry] for entry in entries]
        page, top, column = first.spot
        for row, home in enumerate(homes, top):
            if home.spot != (page, row, column) or home.unit != first.unit:
                return None
        reference = first.spot.through(homes[-1].spot, self.page)
        if page is not self.page:
            reference = self.book.range_name(reference, entries[0])
        return reference, first.unit

    def gather(self, nodes: Sequence[Traced]) -> str:
        return self.book.gather(nodes)
