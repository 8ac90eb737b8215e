"""Which input tables share a sheet: censuses, sections, pump curves, costs."""

from collections.abc import Iterator
from typing import Any

from designkit.output.workbook.fields import Fields
from designkit.output.workbook.page import Page
from designkit.output.workbook.table import TITLE_SPAN, Row, Table, rows_of
from designkit.project.workbook import layout
from designkit.project.workbook.layout import Listing
from designkit.text import Text

_NARROWEST = 9


def write_tables(fields: Fields) -> None:
    """Tables in use come first; a table with tables in it, or a long one, has its own sheet."""
    book = fields.book
    used = {
        listing.spec.table
        for listing in layout.listings()
        if layout.field_at(book.project, listing.path)[0]
    }
    sheets: dict[Any, list[Listing]] = {"tables": []}
    unused: list[Listing] = []
    for listing in layout.listings():
        filled = layout.field_at(book.project, listing.path)[0]
        if listing.is_bulk and filled:
            sheets[listing] = [listing]
        elif listing.children and listing.spec.table in used:
            sheets.setdefault(listing.spec.table, []).append(listing)
        else:
            (sheets["tables"] if filled else unused).append(listing)
    sheets["more"] = unused

    for group, members in sheets.items():
        if not members:
            continue
        if isinstance(group, str):
            subject = book.say(f"sheet.{group}")
        elif len(members) > 1 and members[0].spec.table:
            shared = Text.optional(f"workbook.sheet.{members[0].spec.table.topic}")
            subject = book.display.text(shared or members[0].spec.label)
        else:
            subject = book.display.text(members[0].spec.label)
        name = book.say("sheet.input_group", subject=subject)
        page = book.page(name, layout.INPUTS, title=name)
        page.widths.default_factory = lambda: _NARROWEST
        page.line(book.say("hint.tables"), "hint", TITLE_SPAN)
        if not isinstance(group, Listing):
            page.freeze()
        whole = [Row("", "", "", book.project, {})]
        _write_sheet(
            page, [t for listing in members for t in _family(fields, page, listing, whole)]
        )


def _write_sheet(page: Page, tables: list[Table]) -> None:
    for table in tables:
        table.plan()
    page.last_printed = max(TITLE_SPAN, *(table.last for table in tables))
    handles: dict[Listing | None, str] = {}
    for table in tables:
        table.plan_helpers(page.last_printed + 2)
        handles[table.listing] = table.write(handles.get(table.listing.parent))


def _family(fields: Fields, page: Page, listing: Listing, parents: list[Row]) -> Iterator[Table]:
    table = Table(fields, page, listing, list(rows_of(fields, listing, parents)))
    yield table
    for child in listing.children:
        yield from _family(fields, page, child, table.rows)
