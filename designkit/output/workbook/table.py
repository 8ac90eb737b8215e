"""One table of inputs on its sheet."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from designkit.output.workbook.fields import Fields, Place, Slot
from designkit.output.workbook.lists import UnitList
from designkit.output.workbook.page import FIRST, Page, Spot
from designkit.project.schema.base import join
from designkit.project.schema.fields import FieldSpec
from designkit.project.workbook import layout
from designkit.project.workbook.layout import Listing

_SPARE_ROWS, _FRAME_ROWS = 2, 9
_LAST_ROW = 1_048_575
TITLE_SPAN = 6
_VALUE_WIDTH, _TEXT_WIDTH, _WIDEST_TEXT = 14, 16, 42


class Row(NamedTuple):
    """`handle` is what other tables call this row, and `parent` the handle of its own parent."""

    place: str
    handle: str
    parent: str
    model: Any
    slots: dict[str, Slot]


@dataclass
class _Column:
    """A field's columns on the sheet. With no `unit` column, its unit is in the heading."""

    name: str
    spec: FieldSpec
    slots: list[Slot]
    value: int
    unit: int | None = None
    si: int | None = None
    default: int | None = None
    heading_unit: Spot | None = None
    units: UnitList | None = None


def rows_of(fields: Fields, listing: Listing, parents: list[Row]) -> Iterator[Row]:
    count = 0
    for parent in parents:
        members = layout.field_at(parent.model, listing.within)[0] or ()
        prefix = join(parent.place, listing.within)
        for number, member in enumerate(members, 1):
            count += 1
            if listing.by_name:
                place, specs = f"{prefix}.{member}", listing.columns
                slots = {
                    layout.NAME: Slot(specs[layout.NAME], member, typed=True),
                    layout.VALUE: fields.slot(place, specs[layout.VALUE], members[member], True),
                }
            else:
                place = f"{prefix}.{number}"
                slots = {
                    name: fields.slot(f"{place}.{name}", spec, *layout.field_at(member, name))
                    for name, spec in listing.columns.items()
                }
            handle = str(count) if listing.handle == layout.NUMBER else member.id
            yield Row(place, handle, parent.handle, member, slots)


@dataclass
class Table:
    fields: Fields
    page: Page
    listing: Listing
    rows: list[Row]
    labels: dict[str, int] = field(default_factory=dict)
    columns: list[_Column] = field(default_factory=list)
    last: int = FIRST

    @property
    def is_series(self) -> bool:
        """Whether every column is a number, as in a curve, so that its unit heads it."""
        return all(spec.quantity for spec in self.listing.columns.values())

    @property
    def is_alone(self) -> bool:
        """Whether it has a sheet to itself, and so needs no closing line."""
        return self.listing.is_bulk and self.listing.parent is None and bool(self.rows)

    def write(self, parent_handles: str | None) -> str:
        """Write the table, and give the range of its rows' handles."""
        page, listing = self.page, self.listing
        page.keep_together(len(self.rows) + _FRAME_ROWS)
        self._head()
        top = page.row
        blank = {name: Slot(spec, None, False) for name, spec in listing.columns.items()}
        wanted = (listing.spec.table.usual_rows if listing.spec.table else 0) - len(self.rows)
        for row in [*self.rows, *[Row("", "", "", None, blank)] * max(wanted, _SPARE_ROWS)]:
            self._row(row)
        bottom = _LAST_ROW if self.is_alone else page.row - 1
        self._guide(top, bottom, parent_handles)
        if not self.is_alone:
            page.key(layout.END)
            page.text(FIRST, self.fields.book.say("end_of_table"), "hint", text_wrap=False)
            page.down(2)
        by_id = (column.value for column in self.columns if column.name == listing.handle)
        column = self.labels.get(layout.NUMBER) or next(by_id, FIRST)
        return Spot(page, top, column).through(Spot(page, bottom, column), page)

    def plan(self) -> None:
        listing, page, free = self.listing, self.page, FIRST
        numbered = listing.children and listing.handle == layout.NUMBER
        for key, wanted in ((layout.PARENT, listing.parent), (layout.NUMBER, numbered)):
            if wanted:
                self.labels[key] = free
                page.widen(free, _VALUE_WIDTH)
                free += 1
        for name, spec in listing.columns.items():
            slots = [row.slots[name] for row in self.rows]
            filled = [slot for slot in slots if slot.is_filled] or [Slot(spec, None, False)]
            column = _Column(name, spec, filled, free)
            self.columns.append(column)
            page.widen(free, _VALUE_WIDTH if spec.quantity else self._text_width(filled))
            free += 1
            if spec.quantity and self._needs_unit_column(filled):
                column.unit, free = free, free + 1
        self.last = free - 1

    def plan_helpers(self, free: int) -> None:
        """SI cells and the hidden twins of defaults alternate, to the right of every table."""
        page = self.page
        for column in self.columns:
            fed = any(slot.entry is not None for slot in column.slots)
            if fed and len(self.fields.offered(column.slots)) > 1:
                column.si = free
                page.widen(free, _VALUE_WIDTH)
            if any(slot.is_default for slot in column.slots):
                column.default = free + 1
                page.hidden_columns.add(free + 1)
            free += 2 if column.si or column.default else 0

    def _text_width(self, slots: list[Slot]) -> int:
        texts = (self.fields.words(slot.spec, slot.value) for slot in slots if slot.is_filled)
        return max(_TEXT_WIDTH, min(max(map(len, texts), default=0) + 4, _WIDEST_TEXT))

    def _needs_unit_column(self, slots: list[Slot]) -> bool:
        if len(set(map(self.fields.spelling, slots))) > 1:
            return True
        has_defaults = any(slot.is_default for slot in slots)
        return len(self.fields.offered(slots)) > 1 and (has_defaults or not self.is_series)

    def _head(self) -> None:
        fields, page, listing = self.fields, self.page, self.listing
        book, display = fields.book, fields.book.display
        span = max(self.last, TITLE_SPAN)
        titles = [display.text(listing.spec.label)]
        if listing.parent:
            titles.insert(0, display.text(listing.parent.spec.label))
        page.key(layout.TABLE + listing.path, hidden=True)
        for key, at in self._keys():
            page.text(at, key, "plain")
        page.down()
        page.key(layout.HEADING)
        page.text(FIRST, " · ".join(titles), "case")
        for at in range(FIRST + 1, span + 1):
            page.text(at, "", "case")
        page.down()
        if fields.help(listing.spec):
            page.key(layout.HEADING)
            page.line(fields.help(listing.spec), "hint", TITLE_SPAN)

        page.key(layout.HEADING)
        for key, at in self.labels.items():
            page.text(at, book.say(f"column.{key.lstrip('#')}"), "column", align="center")
        for column in self.columns:
            label = display.text(column.spec.label)
            page.text(column.value, label, "column", 2 if column.unit else 1, align="center")
            if column.si:
                page.text(column.si, f"{label} (SI)", "small", align="center")
        page.down()
        page.key(layout.HEADING)
        for at in self.labels.values():
            page.text(at, "", "subcolumn")
        for column in self.columns:
            page.text(column.value, self._terms(column.spec), "subcolumn", 2 if column.unit else 1)
        page.down()

        headed = [c for c in self.columns if c.spec.quantity and not c.unit]
        if any(fields.offered(column.slots) != ("",) for column in headed):
            page.key(layout.UNITS_ROW)
            for at in range(FIRST, self.last + 1):
                page.text(at, "")
            for column in headed:
                column.heading_unit = page.at(column.value)
                column.units = fields.unit_cell(column.heading_unit, column.slots)
            page.down()
        if self.is_alone:
            page.freeze()

    def _terms(self, spec: FieldSpec) -> str:
        default = self.fields.default(spec)
        if default and not spec.required:
            default = self.fields.book.say("by_default", value=default)
        allowed = self.fields.allowed(spec) if spec.quantity else ""
        return "\n".join(filter(None, (default, allowed)))

    def _keys(self) -> Iterator[tuple[str, int]]:
        yield from self.labels.items()
        for column in self.columns:
            places = {"": column.value, layout.UNIT: column.unit, layout.DEFAULT: column.default}
            yield from ((column.name + suffix, at) for suffix, at in places.items() if at)

    def _row(self, row: Row) -> None:
        fields, page, listing = self.fields, self.page, self.listing
        if row.place and not listing.is_bulk:
            page.key(row.place)
        for key, at in self.labels.items():
            label = row.parent if key == layout.PARENT else row.handle
            page.text(at, label, fields.look(), align="center", num_format="@", text_wrap=True)
            if label and fields.changes:
                fields.changes.watch(page.at(at), label)
        for column in self.columns:
            slot, spot = row.slots[column.name], page.at(column.value)
            if listing.is_bulk and slot.typed and slot.entry is None and column.heading_unit:
                page.number(spot, slot.value.number, fields.book.styles(fields.look()))
                continue
            units, unit_spot = column.units, column.heading_unit
            if column.unit:
                unit_spot = page.at(column.unit)
                units = fields.unit_cell(unit_spot, [slot])
            si, default = (page.at(at) if at else None for at in (column.si, column.default))
            fields.write(slot, Place(spot, unit_spot, si, default), units, self._name(slot, row))
        page.down()

    def _name(self, slot: Slot, row: Row) -> str:
        """What formulas call an input: its symbol, and the row that it is in."""
        if slot.entry is None or self.is_series:
            return ""
        display = self.fields.book.display
        symbol = slot.spec.label.part("symbol", display.language) or slot.spec.name
        own = row.place.rpartition(".")[2] if self.listing.parent else row.handle
        return "_".join(filter(None, (symbol, row.parent, own if row.parent else slot.entry.tag)))

    def _guide(self, top: int, bottom: int, parent_handles: str | None) -> None:
        fields, page = self.fields, self.page
        if parent_handles:
            at = self.labels[layout.PARENT]
            rule = {"validate": "list", "source": f"={parent_handles}", "error_type": "warning"}
            rule["input_message"] = fields.book.say("parent_help")
            fields.validate(Spot(page, top, at), Spot(page, bottom, at), rule)
        for column in self.columns:
            first, last = Spot(page, top, column.value), Spot(page, bottom, column.value)
            listed = fields.allowed(column.spec) if column.spec.kind == "list" else ""
            fields.guide(first, last, column.spec, f"{fields.help(column.spec)} {listed}".strip())
            if not fields.changes:
                continue
            # From the heading to the closing line, so that a row inserted anywhere is inside.
            fields.changes.watch_filled(first._replace(row=top - 1), page.at(column.value))
            if self.listing.is_bulk and column.spec.quantity and column.slots[0].is_filled:
                numbers = [slot.value.number for slot in column.slots]
                fields.changes.watch_numbers(first, page.at(column.value), numbers)
