"""The design basis: what was given, and then what had to be assumed."""

from collections.abc import Iterator, Sequence
from typing import Any

from markupsafe import Markup

from designkit.ledger.blocks import Note, walk
from designkit.ledger.entries import Entry, Kind, Origin, Shown
from designkit.output.report.naming import in_words, member_name, place_name, row_name
from designkit.output.report.parts import Cell, joined
from designkit.output.report.tables import Column, Value, add_table, sample, tabulate
from designkit.output.report.workings import origin
from designkit.output.report.writer import Writer
from designkit.project.schema.base import Table, join
from designkit.project.schema.fields import FieldSpec, fields
from designkit.text import Text

_NOT_DESIGN_DATA = ("format", "project", "report", "assumed")
_TYPED_FIGURES = 7
_LONGEST_REPEATED = 50
_MARKS = {
    Origin.ASSUMED: "a",
    Origin.DEFAULT: "b",
    Origin.STANDARD: "c",
    Origin.CATALOG: "d",
    Origin.ESTIMATE: "e",
}

# A table that is no list of rows, with its place and its title.
Single = tuple[str, Text, Table]


def write_basis(writer: Writer) -> None:
    writer.chapter("basis", writer.say("basis.title"))
    writer.paragraph(Text("report.basis.lead"), "lead")
    project = writer.study.project
    sheets = [
        (name, spec, getattr(project, name))
        for name, spec in fields(type(project)).items()
        if name not in _NOT_DESIGN_DATA and spec.table and getattr(project, name)
    ]
    singles = [found for sheet in sheets for found in _single_tables(*sheet)]
    writer.heading(writer.say("basis.given"))
    given = _grouped(writer, singles, given=True)
    if given:
        add_table(writer, writer.say("basis.general"), _head(writer), given)
    for name, spec, value in sheets:
        _lists(writer, name, spec, value, writer.text(spec.label))
    _assumptions(writer, singles)


def _single_tables(place: str, spec: FieldSpec, value: Any) -> Iterator[Single]:
    if spec.kind == "table" and value is not None:
        yield place, spec.label, value
        for name, inner in fields(value.__class__).items():
            yield from _single_tables(join(place, name), inner, getattr(value, name))


def _head(writer: Writer) -> list[Cell]:
    names = {"input": "", "symbol": "", "value": "right", "origin": ""}
    return [Cell(writer.say(f"column.{name}"), style) for name, style in names.items()]


def _grouped(writer: Writer, singles: list[Single], given: bool) -> list[list[Cell]]:
    """The rows of the fields that were given, or else of those that were not."""
    inputs, rows = writer.study.ledger.inputs, []
    for place, title, table in singles:
        used = any(key.startswith(f"{place}.") for key in inputs)
        found = []
        for name, spec in fields(type(table)).items():
            for entry in _entries(writer, join(place, name), spec):
                if (entry.origin is Origin.TYPED) == given:
                    member = entry.key.removeprefix(join(place, name)).lstrip(".")
                    member = member and member_name(writer, spec, member)
                    found.append(_entry_row(writer, entry, joined(writer.text(entry.term), member)))
            words = in_words(writer, table, spec) if used or table.typed(name) else ""
            if words and table.typed(name) == given:
                named = writer.text((Origin.TYPED if given else Origin.DEFAULT).label)
                found.append(
                    [Cell(writer.text(spec.label)), Cell(), Cell(words, "right"), Cell(named)]
                )
        rows += [[Cell(writer.text(title))], *found] if found else []
    return rows


def _entries(writer: Writer, key: str, spec: FieldSpec) -> list[Entry]:
    inputs = writer.study.ledger.inputs
    if spec.kind == "quantities":
        return [entry for name, entry in inputs.items() if name.startswith(f"{key}.")]
    return [inputs[key]] if spec.kind == "quantity" and key in inputs else []


def _entry_row(writer: Writer, entry: Entry, label: str) -> list[Cell]:
    display, amount = writer.display, entry.amount
    value, typed = display.text(entry), ""
    if amount is not None and amount.measure.decimals is None:
        places = display.decimals(amount.number, figures=_TYPED_FIGURES)
        typed = f"{display.rounded(amount.number, places)} {display.unit_label(amount.unit)}"
        typed = typed.strip().replace(" ", "\N{NO-BREAK SPACE}")
        shown = display.unit(entry.measure)
        if abs(shown.from_si(entry.si) - amount.number) <= 1e-9 * abs(amount.number):
            value, typed = display.with_unit(display.rounded(amount.number, places), shown), ""
    return [
        Cell(label, anchor=writer.anchor(entry)),
        Cell(writer.symbol(entry, tagged=False), "symbol"),
        Cell(value, "number"),
        Cell(joined(origin(writer, entry), typed)),
    ]


def _lists(writer: Writer, place: str, spec: FieldSpec, value: Any, title: str) -> None:
    """A table for each list of rows in `value`, however deep."""
    if spec.kind == "rows" and value:
        _rows(writer, place, value, title)
        if value[0].bulk:
            return
        members = [(f"{place}.{number}", row) for number, row in enumerate(value, 1)]
    else:
        members = [(place, value)] if spec.kind == "table" and value is not None else []
    for member_place, member in members:
        owner = row_name(writer, member_place, member) if spec.kind == "rows" else ""
        for name, inner in fields(member.__class__).items():
            if inner.table:
                inner_title = joined(writer.text(inner.label), owner)
                if spec.kind == "rows" and inner.kind == "table" and getattr(member, name):
                    single = [(join(member_place, name), inner.label, getattr(member, name))]
                    if rows := _grouped(writer, single, given=True)[1:]:
                        add_table(writer, inner_title, _head(writer), rows)
                _lists(writer, join(member_place, name), inner, getattr(member, name), inner_title)


def _rows(writer: Writer, place: str, rows: Sequence[Table], title: str) -> None:
    shown = {f"{place}.{index + 1}": rows[index] for index in sample(len(rows))}
    columns = [
        column
        for spec in fields(type(rows[0])).values()
        for column in _columns(writer, shown, spec)
        if any(value is not None and value != "" for value in column.values)
    ]
    if not columns:
        return
    used = {mark for column in columns for mark in column.marks}
    notes = [
        Markup("<sup>{}</sup> {}.").format(mark, writer.text(found.label))
        for found, mark in _MARKS.items()
        if mark in used
    ]
    if len(shown) < len(rows):
        notes.append(Markup.escape(writer.say("sampled", shown=len(shown), count=float(len(rows)))))
    is_section = rows[0].topic == "section"
    names = [row_name(writer, key, row) if is_section else "" for key, row in shown.items()]
    tabulate(writer, title, names, columns, joined(*notes, by=" "))
    for spec in fields(type(rows[0])).values():
        if spec.kind == "quantities":
            _by_name(writer, shown, spec, joined(title, writer.text(spec.label)))


def _by_name(writer: Writer, rows: dict[str, Table], spec: FieldSpec, title: str) -> None:
    """A field that holds a value for each of several names, such as scores, has its own table."""
    inputs = writer.study.ledger.inputs
    rows = {place: row for place, row in rows.items() if getattr(row, spec.name)}
    columns = [
        Column(
            member_name(writer, spec, member),
            [inputs.get(f"{place}.{spec.name}.{member}") for place in rows],
        )
        for member in dict.fromkeys(m for row in rows.values() for m in getattr(row, spec.name))
    ]
    if columns:
        tabulate(writer, title, [row_name(writer, *found) for found in rows.items()], columns)


def _columns(writer: Writer, rows: dict[str, Table], spec: FieldSpec) -> Iterator[Column]:
    title, inputs = writer.text(spec.label), writer.study.ledger.inputs
    if spec.kind == "quantity":
        values: list[Value] = []
        for place, row in rows.items():
            amount = getattr(row, spec.name) if row.typed(spec.name) else None
            typed = None if amount is None else Shown(amount.si, amount.measure)
            values.append(inputs.get(f"{place}.{spec.name}", typed))
        entries = [value for value in values if isinstance(value, Entry)]
        marks = [_MARKS.get(getattr(value, "origin", Origin.TYPED), "") for value in values]
        symbol = writer.symbol(entries[0], tagged=False) if entries else ""
        yield Column(title, values, symbol, marks, _TYPED_FIGURES)
    elif spec.name == "id" and all(getattr(row, "name", "") for row in rows.values()):
        return
    elif not (spec.table or spec.quantity):
        yield Column(title, [in_words(writer, row, spec) for row in rows.values()])


def _assumptions(writer: Writer, singles: list[Single]) -> None:
    ledger = writer.study.ledger
    rows = _grouped(writer, singles, given=False)
    for name, more in (("others", _in_lists(writer, singles)), ("typical", _estimates(writer))):
        rows += [[Cell(writer.say(f"basis.{name}"))], *more] if more else []
    origins = [row[-1] for row in rows]
    for cell, text in zip(origins[1:], [cell.text for cell in origins], strict=False):
        if cell.text == text and len(text) > _LONGEST_REPEATED:
            cell.text = writer.say("basis.ditto")
    blocks = (block for section in ledger.sections.values() for block in walk(section.blocks))
    cautions = {writer.text(b.text): b.text for b in blocks if isinstance(b, Note) and b.caution}
    if rows or cautions:
        writer.heading(writer.say("basis.assumed"))
    if rows:
        writer.paragraph(Text("report.basis.confirm"), "lead")
        add_table(writer, writer.say("basis.assumed"), _head(writer), rows)
    if cautions:
        writer.heading(writer.say("basis.cautions"), numbered=False)
    for caution in cautions.values():
        writer.paragraph(caution, "item")


def _in_lists(writer: Writer, singles: list[Single]) -> list[list[Cell]]:
    """What is assumed in lists of rows. Like defaults of several rows are listed once."""
    project, inputs = writer.study.project, writer.study.ledger.inputs
    listed = tuple(
        f"{place}.{name}."
        for place, _, table in singles
        for name, spec in fields(type(table)).items()
        if spec.quantity
    )
    assumed = (f"{key}." for key, entry in inputs.items() if entry.origin is Origin.ASSUMED)
    explained = [key for key in assumed if key.startswith(listed)]
    rows = []
    for key, reason in project.assumed.items():
        if not any(found.startswith(f"{key}.") for found in explained):
            value = writer.value(inputs[key]) if key in inputs else writer.say("basis.see_above")
            because = joined(writer.text(Origin.ASSUMED.label), reason)
            rows.append(
                [Cell(place_name(writer, key)), Cell(), Cell(value, "right"), Cell(because)]
            )
    alike: dict[object, list[Entry]] = {}
    for key, entry in inputs.items():
        is_left_out = entry.origin in (Origin.DEFAULT, Origin.STANDARD, Origin.ESTIMATE)
        if is_left_out and entry.kind is Kind.INPUT and not f"{key}.".startswith(listed):
            alike.setdefault((entry.term.key, entry.si, entry.origin), []).append(entry)
    for entries in alike.values():
        columns = dict.fromkeys(place_name(writer, e.key, with_rows=False) for e in entries)
        rows.append(_entry_row(writer, entries[0], joined(*columns, by="; ")))
    return rows


def _estimates(writer: Writer) -> list[list[Cell]]:
    """Typical values that the stages bring in themselves."""
    inputs = writer.study.ledger.inputs.values()
    found = (e for e in inputs if e.kind is Kind.DATA and e.source == "estimate")
    unlike = {(e.term.key, e.si): e for e in found if writer.concerns(e.key)}
    return [_entry_row(writer, entry, writer.text(entry.term)) for entry in unlike.values()]
