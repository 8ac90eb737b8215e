"""The sheet of checks. Each that compares numbers is a formula."""

from collections.abc import Iterable
from dataclasses import dataclass, field

from designkit.ledger.entries import CHECK_TOLERANCE, Check, Kind, Status
from designkit.ledger.traced import is_literal
from designkit.output.workbook.book import Book
from designkit.output.workbook.page import FIRST, Page, Spot

_COLUMNS = {
    "subject": 24,
    "requirement": 42,
    "value": 13,
    "low": 13,
    "high": 13,
    "unit": 10,
    "result": 15,
    "source": 22,
    "advice": 58,
}
_SUBJECT, _REQUIREMENT, _VALUE, _LOW, _HIGH, _UNIT, _RESULT, _SOURCE, _ADVICE = range(
    FIRST, FIRST + len(_COLUMNS)
)


@dataclass
class Checks:
    book: Book
    page: Page
    results: dict[Check, Spot] = field(default_factory=dict)

    def write(self, checks: Iterable[Check]) -> None:
        page = self.page
        page.set_widths(list(_COLUMNS.values()))
        page.headings([self.book.say(f"column.{name}") for name in _COLUMNS])
        page.freeze()
        first = page.at(_RESULT)
        for check in checks:
            self._row(check)
        self.colour(first, page.at(_RESULT))

    def word(self, status: Status) -> str:
        return self.book.display.text(status.label)

    def echo(self, spot: Spot, check: Check) -> None:
        """Show a check's result in another place too."""
        formula, style = f"={self.results[check].address}", self.book.styles("status")
        spot.page.formula(spot, formula, self.word(check.status), style)
        self.colour(spot, spot)

    def count(self, spot: Spot, status: Status) -> None:
        first, *_, last = [*self.results.values()] * 2
        formula = f'=COUNTIF({first.through(last)},"{self.word(status)}")'
        found = sum(check.status is status for check in self.results)
        spot.page.formula(spot, formula, found, self.book.styles("status"))
        spot.page.highlight(spot, spot, f"={spot.local}>0", status)

    def colour(self, first: Spot, last: Spot) -> None:
        for status in Status:
            first.page.highlight(first, last, f'={first.local}="{self.word(status)}"', status)

    def _row(self, check: Check) -> None:
        book, page, display = self.book, self.page, self.book.display
        result = self.results[check] = page.at(_RESULT)
        page.text(_SUBJECT, display.text(check.subject))
        page.text(_REQUIREMENT, display.text(check.requirement))
        for column in (_VALUE, _LOW, _HIGH, _UNIT):
            page.text(column, "")
        page.text(_SOURCE, display.source(check.source), "small", indent=1)
        broken = check.status in (Status.WARN, Status.FAIL)
        said = (check.finding, check.advice if broken else None)
        page.text(_ADVICE, " ".join(filter(None, map(display.text, said))), "small")
        if check.value is None:
            page.text(_RESULT, self.word(check.status), "status", italic=True)
        else:
            value, tests = page.at(_VALUE), []
            book.show(value, check.value, check.value.measure)
            page.text(_UNIT, book.unit_label(check.value.measure), indent=1)
            for column, limit, test in ((_LOW, check.low, ">={}-"), (_HIGH, check.high, "<={}+")):
                if limit is not None:
                    cell, look = page.at(column), Kind.DATA if is_literal(limit) else Kind.FORMULA
                    book.show(cell, limit, check.value.measure, look)
                    slack = f"{CHECK_TOLERANCE:G}*ABS({cell.local})"
                    tests.append(value.local + test.format(cell.local) + slack)
            holds = f"AND({','.join(tests) or 'TRUE'})"
            good, bad = self.word(Status.PASS), self.word(check.severity)
            formula = f'=IF(IFERROR({holds},FALSE),"{good}","{bad}")'
            page.formula(result, formula, self.word(check.status), book.styles("status"))
        page.down()
