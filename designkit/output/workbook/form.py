"""The sheet of inputs that take one line each."""

from itertools import groupby

from designkit.ledger.entries import Origin
from designkit.output.workbook.fields import Fields, Place, Slot
from designkit.output.workbook.page import FIRST, Page
from designkit.output.workbook.symbols import subscripted
from designkit.project.schema import Project
from designkit.project.schema.base import idle_keys
from designkit.project.schema.fields import FieldSpec
from designkit.project.workbook import layout

_COLUMNS = {
    "label": 40,
    "symbol": 9,
    "value": 27,
    "unit": 11,
    "origin": 30,
    "default": 16,
    "allowed": 20,
    "help": 56,
    "si": 12,
}
_LABEL, _SYMBOL, _VALUE, _UNIT, _ORIGIN, _DEFAULT, _ALLOWED, _HELP, _SI, _TWIN = range(
    FIRST, FIRST + len(_COLUMNS) + 1
)


def write_form(fields: Fields, page: Page) -> None:
    book = fields.book
    page.set_widths(list(_COLUMNS.values()))
    page.hidden_columns |= {_TWIN} if fields.changes else {_SI, _TWIN}
    page.last_printed = _HELP
    page.line(book.say("hint.form" if fields.changes else "hint.new_form"), "hint", _HELP)
    page.key(layout.FORM, hidden=True)
    for column, suffix in ((_VALUE, ""), (_UNIT, layout.UNIT), (_TWIN, layout.DEFAULT)):
        page.text(column, layout.VALUE + suffix, "plain")
    page.down()
    page.headings([book.say(f"column.{name}") for name in _COLUMNS])
    page.freeze()

    first, lines = page.at(_VALUE), _lines(fields)
    for part, keys in _parts(book.project, lines).items():
        if keys and part != "in_use":
            page.down()
            page.line(book.say(f"form.{part}"), "title", _HELP)
            page.line(book.say(f"form.{part}_means"), "hint", _HELP)
        for table, members in groupby(keys, lambda key: _table_of(key, lines[key].spec)):
            _heading(fields, page, table)
            for key in members:
                _line(fields, page, key, lines[key])
    if fields.changes:
        fields.changes.watch_filled(first, page.at(_VALUE))


def _lines(fields: Fields) -> dict[str, Slot]:
    """Each input by its key. A table that may be absent has a line too, which switches it."""
    lines = {}
    for key, spec in layout.form_fields().items():
        value, typed = layout.field_at(fields.book.project, key)
        if spec.kind != "table":
            lines[key] = fields.slot(key, spec, value, typed)
        elif layout.is_optional(spec):
            lines[key] = Slot(spec, None if value is None else True, typed=True)
    return lines


def _parts(project: Project, lines: dict[str, Slot]) -> dict[str, list[str]]:
    """The keys in each part of the sheet. What was typed, or what the run read, is in use."""
    idle = idle_keys(project)
    parts: dict[str, list[str]] = {"in_use": [], "absent": [], "idle": []}
    for key, slot in lines.items():
        table = _table_of(key, slot.spec)
        if layout.field_at(project, table)[0] is None:
            parts["absent"].append(key)
        elif idle & {key, table} and not slot.typed and slot.entry is None:
            parts["idle"].append(key)
        else:
            parts["in_use"].append(key)
    return parts


def _table_of(key: str, spec: FieldSpec) -> str:
    return key if spec.kind == "table" else key.rpartition(".")[0]


def _heading(fields: Fields, page: Page, table: str) -> None:
    page.keep_together(3)
    page.text(_LABEL, fields.book.display.text(layout.form_fields()[table].label), "case")
    for column in range(_SYMBOL, _TWIN):
        page.text(column, "", "case")
    page.down()


def _line(fields: Fields, page: Page, key: str, slot: Slot) -> None:
    book, spec = fields.book, slot.spec
    switch = spec.kind == "table"
    symbol = spec.label.part("symbol", book.display.language)
    page.key(key)
    page.text(_LABEL, book.say("include") if switch else book.display.text(spec.label))
    page.text(_SYMBOL, subscripted(symbol), align="center")
    page.text(_ORIGIN, "" if switch else _origin(fields, slot), "small", indent=1)
    page.text(_DEFAULT, fields.default(spec), "small")
    page.text(_ALLOWED, fields.allowed(spec), "small")
    page.text(_HELP, fields.help(spec) or (book.say("include_help") if switch else ""), "small")
    place = Place(*map(page.at, (_VALUE, _UNIT, _SI, _TWIN)))
    page.text(_UNIT, "")
    units = fields.unit_cell(page.at(_UNIT), [slot]) if spec.quantity else None
    fields.write(slot, place, units, symbol or key)
    fields.guide(place.value, place.value, spec)
    page.down()


def _origin(fields: Fields, slot: Slot) -> str:
    display, entry = fields.book.display, slot.entry
    if not slot.is_filled:
        return ""
    if entry is None:
        return display.text((Origin.TYPED if slot.typed else Origin.DEFAULT).label)
    assert entry.origin is not None
    detail = display.text(entry.remark) or display.source(entry.source)
    return ": ".join(filter(None, (display.text(entry.origin.label), detail)))
