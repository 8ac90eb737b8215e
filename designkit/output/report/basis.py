"""The design basis: what was given, and then what had to be assumed."""

from collections.abc import Callable, Iterator, Sequence
from typing import Any

from markupsafe import Markup

from designkit.ledger.blocks import Note, walk
from designkit.ledger.entries import Entry, Kind, Origin, Shown
from designkit.output.report.parts import Cell, joined
from designkit.output.report.tables import Column, Value, add_table, sample, tabulate
from designkit.output.report.workings import origin
from designkit.output.report.writer import Writer
from designkit.project.schema.base import Table, join
from designkit.project.schema.fields import FieldSpec, fields
from designkit.text import Text

_NOT_DESIGN_DATA = ("format", "project", "report", "assumed")
_TYPED_FIGURES = 7
_MARKS = {
    Origin.ASSUMED: "a",
    Origin.DEFAULT: "b",
    Origin.STANDARD: "c",
    Origin.CATALOG: "d",
    Origin.ESTIMATE: "e",
}
# A choice left to its default is listed where its table was used, but these only sometimes apply.
_APPLIES: dict[str, Callable[[Any], object]] = {
    "demand.standard": lambda demand: not demand.flow,
    "demand.design_basis": lambda demand: not demand.flow,
    "demand.fire_risk": lambda demand: not demand.flow,
    "fluid.correlation": lambda fluid: fluid.kind == "crude" and not fluid.viscosity,
    "operation.batch_control": lambda operation: operation.parcels,
    "economics.schedule": lambda economics: economics.tariff,
    "budget.tax_on": lambda budget: budget.tax,
    "alternative.control": lambda alternative: alternative.pump,
}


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
    _assumptions(writer, _grouped(writer, singles, given=False))


def _single_tables(place: str, spec: FieldSpec, value: Any) -> Iterator[tuple[str, Text, Table]]:
    if spec.kind == "table" and value is not None:
        yield place, spec.label, value
        for name, inner in fields(value.__class__).items():
            yield from _single_tables(join(place, name), inner, getattr(value, name))


def _head(writer: Writer) -> list[Cell]:
    names = {"input": "", "symbol": "", "value": "right", "origin": ""}
    return [Cell(writer.say(f"column.{name}"), style) for name, style in names.items()]


def _grouped(
    writer: Writer, singles: list[tuple[str, Text, Table]], given: bool
) -> list[list[Cell]]:
    """The rows of the fields that were given, or else of those that were not."""
    inputs, rows = writer.study.ledger.inputs, []
    for place, title, table in singles:
        used = any(key.startswith(f"{place}.") for key in inputs)
        found = []
        for name, spec in fields(type(table)).items():
            for entry in _entries(writer, join(place, name), spec):
                if (entry.origin is Origin.TYPED) == given:
                    found.append(_entry_row(writer, entry, subject=spec.kind == "quantities"))
            words = _words(writer, table, spec) if used or table.typed(name) else ""
            if words and table.typed(name) == given:
                named = writer.text(Text("origin.typed" if given else "origin.default"))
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


def _words(writer: Writer, table: Table, spec: FieldSpec) -> str:
    """A field that is no quantity, in words; nothing if it is empty or does not apply."""
    value = getattr(table, spec.name)
    if spec.quantity or spec.table or value is None:
        return ""
    if not table.typed(spec.name):
        applies = _APPLIES.get(f"{spec.topic}.{spec.name}", lambda _: spec.kind == "choice")
        if not applies(table):
            return ""
    if spec.kind == "flag":
        return writer.say("yes" if value else "no")
    if spec.kind == "mapping":
        return ", ".join(f"{name}: {member}" for name, member in value.items())
    members = value if spec.kind == "list" else [value]
    return ", ".join(_member(writer, spec, member) for member in members)


def _member(writer: Writer, spec: FieldSpec, member: object) -> str:
    if spec.choices:
        return writer.text(spec.choice_label(str(member)))
    if spec.name == "pipe":
        return _pipe(writer, str(member))
    if spec.topic == "uncertainty" and spec.name == "input":
        return _named_place(writer, str(member))[0] or str(member)
    if spec.name in ("product", "never_beside"):
        names = {product.id: product.name for product in writer.study.project.products}
        return names.get(str(member)) or str(member)
    is_fitting = spec.topic == "fitting" and spec.name == "name"
    return writer.text((is_fitting and Text.optional(f"fitting.{member}")) or member)


def _pipe(writer: Writer, id: str) -> str:
    """A catalogue's pipe, or a family of them, by its material."""
    catalog = writer.study.catalog
    pipes = [catalog.pipes[id]] if id in catalog.pipes else catalog.family(id)
    if not pipes:
        return id
    material = writer.text(Text.optional(f"material.{pipes[0].material}") or pipes[0].material)
    if id == pipes[0].material:
        return material
    return f"{material}, {pipes[0].name if id in catalog.pipes else id}"


def _entry_row(writer: Writer, entry: Entry, subject: bool = True) -> list[Cell]:
    display, amount = writer.display, entry.amount
    label = joined(writer.text(entry.subject) if subject else "", writer.text(entry.term))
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
        Cell(writer.symbol(entry), "symbol"),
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
        owner = _name(writer, member_place, member) if spec.kind == "rows" else ""
        for name, inner in fields(member.__class__).items():
            if inner.table:
                inner_title = joined(writer.text(inner.label), owner)
                if spec.kind == "rows" and inner.kind == "table" and getattr(member, name):
                    single = [(join(member_place, name), inner.label, getattr(member, name))]
                    if rows := _grouped(writer, single, given=True)[1:]:
                        add_table(writer, inner_title, _head(writer), rows)
                _lists(writer, join(member_place, name), inner, getattr(member, name), inner_title)


def _name(writer: Writer, place: str, row: Table) -> str:
    *_, rows, number = place.split(".")
    named = getattr(row, "name", "") or getattr(row, "id", "")
    if row.topic == "fitting":
        named = Text.optional(f"fitting.{named}") or named
    return writer.text(named or Text.optional(f"row.{rows}", number=number) or number)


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
        Markup("<sup>{}</sup> {}.").format(mark, writer.text(Text(f"origin.{found}")))
        for found, mark in _MARKS.items()
        if mark in used
    ]
    if len(shown) < len(rows):
        notes.append(Markup.escape(writer.say("sampled", shown=len(shown), count=float(len(rows)))))
    is_section = rows[0].topic == "section"
    names = [_name(writer, key, row) if is_section else "" for key, row in shown.items()]
    tabulate(writer, title, names, columns, joined(*notes, by=" "))


def _columns(writer: Writer, rows: dict[str, Table], spec: FieldSpec) -> Iterator[Column]:
    title, inputs = writer.text(spec.label), writer.study.ledger.inputs
    if spec.kind == "quantities":
        for member in dict.fromkeys(m for row in rows.values() for m in getattr(row, spec.name)):
            scores = [inputs.get(f"{place}.{spec.name}.{member}") for place in rows]
            yield Column(joined(title, member), scores)
    elif spec.kind == "quantity":
        values: list[Value] = []
        for place, row in rows.items():
            amount = getattr(row, spec.name) if row.typed(spec.name) else None
            typed = None if amount is None else Shown(amount.si, amount.measure)
            values.append(inputs.get(f"{place}.{spec.name}", typed))
        entries = [value for value in values if isinstance(value, Entry)]
        marks = [_MARKS.get(getattr(value, "origin", Origin.TYPED), "") for value in values]
        symbol = writer.symbol(entries[0], tagged=False) if entries else ""
        yield Column(title, values, symbol, marks, _TYPED_FIGURES)
    elif spec.table is None:
        yield Column(title, [_words(writer, row, spec) for row in rows.values()])


def _assumptions(writer: Writer, rows: list[list[Cell]]) -> None:
    """`rows` holds those of the single tables; the lists' and the stages' own are added."""
    ledger = writer.study.ledger
    others = _other_assumptions(writer)
    rows += [[Cell(writer.say("basis.others"))], *others] if others else []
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


def _other_assumptions(writer: Writer) -> list[list[Cell]]:
    """What is assumed in lists of rows. Like defaults of several rows are listed once."""
    project, inputs = writer.study.project, writer.study.ledger.inputs
    rows = []
    for key, reason in project.assumed.items():
        label, is_in_list = _named_place(writer, key)
        if is_in_list:
            value = writer.value(inputs[key]) if key in inputs else writer.say("basis.see_above")
            because = joined(writer.text(Text("origin.assumed")), reason)
            rows.append([Cell(label), Cell(), Cell(value, "right"), Cell(because)])
    alike: dict[object, list[Entry]] = {}
    for key, entry in inputs.items():
        is_left_out = entry.origin in (Origin.DEFAULT, Origin.STANDARD, Origin.ESTIMATE)
        if is_left_out and entry.kind is Kind.INPUT and any(map(str.isdigit, key.split("."))):
            alike.setdefault((entry.term.key, entry.si, entry.origin), []).append(entry)
    for first, *more in alike.values():
        row = _entry_row(writer, first)
        lists = dict.fromkeys(_named_place(writer, e.key, rows=False)[0] for e in (first, *more))
        row[0].text, row[1].text = joined(*lists, by="; "), writer.symbol(first, tagged=False)
        rows.append(row)
    return rows


def _named_place(writer: Writer, key: str, rows: bool = True) -> tuple[str, bool]:
    """A key such as `suction.1.fittings` in words, and whether it is or lies in a list."""
    found: Any = writer.study.project
    words, place, is_in_list = [], "", False
    for piece in key.split("."):
        place = join(place, piece)
        if isinstance(found, list) and piece.isdigit() and 0 < int(piece) <= len(found):
            found = found[int(piece) - 1]
            words += [_name(writer, place, found)] if rows else []
        elif isinstance(found, Table) and (spec := fields(type(found)).get(piece)):
            found = getattr(found, piece)
            words.append(writer.text(spec.label))
            is_in_list |= spec.kind == "rows"
    return " · ".join(words if rows else words[-2:]), is_in_list
