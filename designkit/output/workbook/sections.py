"""A section of the ledger as a sheet."""

from collections.abc import Sequence

from designkit.ledger.blocks import Block, Case, Chart, Grid, Heading, Label, Note, Section
from designkit.ledger.entries import Check, Entry, Kind
from designkit.ledger.traced import Num, is_literal, lift
from designkit.output.workbook.book import Book
from designkit.output.workbook.charts import Charts
from designkit.output.workbook.checks import Checks
from designkit.output.workbook.page import FIRST, SUBSCRIPT, Page
from designkit.output.workbook.symbols import CellNotation, subscripted
from designkit.text import Text

# Columns are of one width, so that tables fit them; a line of working merges some.
_LABEL_WIDTH, _FORMULA_SPAN, _SOURCE_SPAN = 44, 4, 2
_SYMBOL, _FORMULA = FIRST + 1, FIRST + 2
_VALUE = _FORMULA + _FORMULA_SPAN
_UNIT, _SOURCE = _VALUE + 1, _VALUE + 2
_SPAN = _SOURCE + _SOURCE_SPAN - FIRST
_LONGEST_NOTATION = 700


class SectionSheet:
    def __init__(self, book: Book, page: Page, checks: Checks, charts: Charts) -> None:
        self.book = book
        self.page = page
        self.checks = checks
        self.charts = charts
        self.display = book.display
        self.notation = CellNotation(book.display)
        self._explained: set[tuple[str, ...]] = set()

    def write(self, section: Section) -> None:
        page, say = self.page, self.book.say
        page.set_widths([_LABEL_WIDTH])
        if not all(isinstance(block, Grid) for block in section.blocks):
            spans = {"formula": _FORMULA_SPAN, "source": _SOURCE_SPAN}
            names = ("label", "symbol", "formula", "value", "unit", "source")
            page.headings([(say(f"column.{name}"), spans.get(name, 1)) for name in names])
        page.freeze()
        self._blocks(section.blocks, "")

    def _blocks(self, blocks: Sequence[Block], case: str) -> None:
        """`case` tells the names of these entries from those of like calculations."""
        page, text = self.page, self.display.text
        for block in blocks:
            match block:
                case Entry():
                    self._entry(block, case)
                case Heading():
                    page.down()
                    page.line(text(block.title), "heading", _SPAN)
                case Note():
                    page.line(text(block.text), "caution" if block.caution else "note", _SPAN)
                case Label():
                    self._label(block)
                case Check():
                    self._check(block)
                case Case():
                    page.down()
                    page.line(text(block.title), "case", _SPAN)
                    self._blocks(block.blocks, block.key.removeprefix("alt."))
                case Grid() if block.rows:
                    self._grid(block, case)
                case Chart():
                    self.charts.draw(block, page)

    def _entry(self, entry: Entry, case: str) -> None:
        page, symbol = self.page, self.display.symbol(entry)
        self._describe(entry, symbol)
        name = f"{symbol or entry.key.rpartition('.')[2]}_{case}"
        self.book.put(page.at(_VALUE), entry, name, bold=entry.headline)
        page.down()

    def _describe(self, entry: Entry, symbol: str) -> None:
        page, display = self.page, self.display
        page.text(FIRST, display.text(entry.term), "strong" if entry.headline else "text")
        page.text(_SYMBOL, subscripted(symbol), align="center")
        look = "text" if entry.kind is Kind.FORMULA else "small"
        page.text(_FORMULA, self._working(entry), look, _FORMULA_SPAN)
        page.text(_UNIT, self.book.unit_label(entry.measure), indent=1)
        page.text(_SOURCE, display.source(entry.source), "small", _SOURCE_SPAN)

    def _working(self, entry: Entry) -> str:
        if entry.expression is None:
            origin = Text(f"origin.{entry.origin}") if entry.origin else None
            return self.display.text(entry.remark or origin)
        written = self.notation(entry.expression)
        if len(written) > _LONGEST_NOTATION:
            written = written[:_LONGEST_NOTATION].rpartition(SUBSCRIPT + " ")[0] + SUBSCRIPT + " …"
        return f"= {written}"

    def _label(self, label: Label) -> None:
        page = self.page
        page.text(FIRST, self.display.text(label.term))
        words = self.display.text(label.words)
        page.text(_SYMBOL, words, Kind.SOLVER, _UNIT - _SYMBOL + 1, text_wrap=True)
        page.text(_SOURCE, "", span=_SOURCE_SPAN)
        page.down()

    def _check(self, check: Check) -> None:
        page, display = self.page, self.display
        page.text(FIRST, display.text(check.requirement))
        page.text(_SYMBOL, self.book.say("check"), "small", align="center")
        if check.value is None:
            page.text(_FORMULA, display.text(check.finding), "small", _FORMULA_SPAN)
        else:
            sides = (("≥", check.low), ("≤", check.high))
            limits = (
                f"{self.notation(check.value)} {sign} {self._limit(limit, check.value)}"
                for sign, limit in sides
                if limit is not None
            )
            page.text(_FORMULA, "; ".join(limits), span=_FORMULA_SPAN)
        self.checks.echo(page.at(_VALUE), check)
        page.text(_UNIT, "")
        page.text(_SOURCE, display.source(check.source), "small", _SOURCE_SPAN)
        page.down()

    def _limit(self, limit: Num, value: Entry) -> str:
        if is_literal(limit):
            return self.display.quantity(limit, value.measure)
        return self.notation(lift(limit))

    def _grid(self, grid: Grid, case: str) -> None:
        page, text = self.page, self.display.text
        columns = grid.columns()
        titled = any(row.title is not None for row in grid.rows)
        at = {name: index for index, name in enumerate(columns, FIRST + titled)}
        page.down()
        page.line(text(grid.title), "heading", _SPAN)
        self._explain(grid)
        self._grid_headings(list(columns.values()), titled)
        for row in grid.rows:
            if titled:
                page.text(FIRST, text(row.title))
            cells = row.cells()
            for name, column in at.items():
                cell = cells.get(name)
                if isinstance(cell, Entry):
                    align = {"align": "center"} if column == FIRST else {}
                    self.book.put(page.at(column), cell, **align)
                else:
                    page.text(column, text(cell.words) if cell else "", align="center")
            page.down()
        for row in grid.rows:
            rest = [block for block in row.blocks if not isinstance(block, Entry | Label)]
            if rest and row.title is not None:
                page.line(text(row.title), "strong", _SPAN)
            self._blocks(rest, case)
        page.down()

    def _grid_headings(self, cells: Sequence[Entry | Label], titled: bool) -> None:
        page = self.page
        page.headings([""] * titled + [self.display.text(cell.term) for cell in cells])
        page.text(FIRST, "", "subcolumn")
        for column, cell in enumerate(cells, FIRST + titled):
            symbol = cell.term.part("symbol", self.display.language)
            unit = self.book.unit_label(cell.measure) if isinstance(cell, Entry) else ""
            page.text(column, f"{subscripted(symbol)} {unit and f'({unit})'}".strip(), "subcolumn")
            longest = max(map(len, self.display.text(cell.term).split()), default=0)
            page.widen(column, longest + 1)
        page.down()

    def _explain(self, grid: Grid) -> None:
        """Give each column's formula once, from its last row: the first is often a special case."""
        cells = {name: cell for row in grid.rows for name, cell in row.cells().items()}
        entries = [cell for cell in cells.values() if isinstance(cell, Entry)]
        worked = [entry for entry in entries if entry.kind is not Kind.DATA]
        signature = tuple(map(self._working, worked))
        if signature not in self._explained:
            self._explained.add(signature)
            for entry in worked:
                self._describe(entry, entry.term.part("symbol", self.display.language))
                self.page.text(_VALUE, self.book.say("in_table"), "small", align="right")
                self.page.down()
        data = (entry for entry in entries if entry.kind is Kind.DATA)
        origins = (
            ": ".join(filter(None, (self._working(entry), self.display.source(entry.source))))
            for entry in data
        )
        if cited := "; ".join(dict.fromkeys(origins)):
            self.page.line(cited, "hint", _SPAN)
