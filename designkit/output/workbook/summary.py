"""The first sheet: the main results, what needs attention, and links to the rest."""

from collections.abc import Sequence
from itertools import groupby, zip_longest

from designkit.ledger.blocks import Block, Case, Section
from designkit.ledger.entries import Entry, Kind, Status
from designkit.ledger.ledger import Ledger
from designkit.output.workbook.book import Book
from designkit.output.workbook.checks import Checks
from designkit.output.workbook.page import FIRST, Page, Spot
from designkit.project.workbook import layout
from designkit.text import Text

_WIDTHS = (46, 10, 16, 16, 16, 16, 16, 16)
_SPAN = len(_WIDTHS)
_UNIT, _VALUE = FIRST + 1, FIRST + 2
_LEGEND = ("input", "default", "structural", Kind.FORMULA, Kind.DATA, Kind.SOLVER)


def write_summary(book: Book, page: Page, ledger: Ledger, checks: Checks) -> None:
    text, about = book.display.text, book.project.project
    page.set_widths(_WIDTHS)
    page.freeze()
    facts: list[tuple[Text, object]] = [
        (Text(f"input.project.{name}"), getattr(about, name)) for name in ("client", "location")
    ]
    if winner := ledger.labels.get("decision.winner"):
        facts.append((winner.term, winner.words))
    for term, words in facts:
        if words:
            page.text(FIRST, text(term))
            page.text(_UNIT, text(words), "strong", _SPAN - 1)
            page.down()
    if ledger.checks:
        _checks(book, page, checks)
    _contents(book, page)
    sections = [s for s in ledger.sections.values() if s.in_report and _headlines(s.blocks)]
    if sections:
        _title(book, page, "results")
    for section in sections:
        _results(book, page, section)
    _title(book, page, "legend")
    for look in _LEGEND:
        page.text(FIRST, book.say(f"legend.{look}"), look)
        page.text(_UNIT, book.say(f"legend.{look}_means"), "small", _SPAN - 1, indent=1)
        page.down()


def _contents(book: Book, page: Page) -> None:
    _title(book, page, "contents")
    others = [other for other in book.titled if other is not page]
    inputs = [other for other in others if other.role == layout.INPUTS]
    results = [other for other in others if other not in inputs]
    half = (len(results) + 1) // 2
    columns = {FIRST: inputs, _VALUE: results[:half], _VALUE + 3: results[half:]}
    page.keep_together(max(half, len(inputs)))
    for row in zip_longest(*columns.values()):
        for column, other in zip(columns, row, strict=True):
            if other:
                page.link(column, other.name, Spot(other, 1, FIRST), 2 if column == FIRST else 3)
        page.down()


def _title(book: Book, page: Page, name: str) -> None:
    page.down()
    page.line(book.say(f"summary.{name}"), "case", _SPAN)


def _headlines(blocks: Sequence[Block]) -> list[Entry]:
    """Those in a table are left out: they mean little without their row."""
    found = []
    for block in blocks:
        if isinstance(block, Case):
            found += _headlines(block.blocks)
        elif isinstance(block, Entry) and block.headline:
            found.append(block)
    return found


def _results(book: Book, page: Page, section: Section) -> None:
    page.line(book.display.text(section.title), "heading", _SPAN)
    for entry in _headlines([block for block in section.blocks if isinstance(block, Entry)]):
        _result(book, page, [entry])
    for _, blocks in groupby(section.blocks, lambda block: isinstance(block, Case)):
        _compare(book, page, [block for block in blocks if isinstance(block, Case)])


def _compare(book: Book, page: Page, cases: Sequence[Case]) -> None:
    """Cases side by side, as many as fit the page at a time."""
    cases = [case for case in cases if _headlines(case.blocks)]
    room = _SPAN - 2
    for start in range(0, len(cases), room):
        some = cases[start : start + room]
        rows: dict[str, list[Entry | None]] = {}
        page.keep_together(4)
        for index, case in enumerate(some):
            page.text(_VALUE + index, book.display.text(case.title), "subcolumn", align="right")
            for entry in _headlines(case.blocks):
                name = f"{entry.key.removeprefix(case.key)} {entry.measure.name}"
                rows.setdefault(name, [None] * len(some))[index] = entry
        page.down()
        for entries in rows.values():
            _result(book, page, entries)


def _result(book: Book, page: Page, entries: Sequence[Entry | None]) -> None:
    first = next(entry for entry in entries if entry is not None)
    page.link(FIRST, book.display.text(first.term), book.shown[first])
    page.text(_UNIT, book.unit_label(first.measure), align="center")
    for column in range(_VALUE, FIRST + _SPAN):
        page.text(column, "")
    for column, entry in enumerate(entries, _VALUE):
        if entry is not None:
            book.show(page.at(column), entry, entry.measure)
    page.down()


def _checks(book: Book, page: Page, checks: Checks) -> None:
    _title(book, page, "checks")
    for column, status in enumerate(Status, _VALUE):
        page.text(column, checks.word(status), "subcolumn", bold=True)
    page.down()
    page.text(FIRST, book.say("summary.count"), span=2)
    for column, status in enumerate(Status, _VALUE):
        checks.count(page.at(column), status)
    page.down()
    broken = [c for s in (Status.FAIL, Status.WARN) for c in checks.results if c.status is s]
    if broken:
        page.line(book.say("summary.attention"), "heading", _SPAN)
    for check in broken:
        words = book.display.about(check.subject, check.requirement)
        page.link(FIRST, words, checks.results[check], _SPAN - 1)
        checks.echo(page.at(FIRST + _SPAN - 1), check)
        page.down()
