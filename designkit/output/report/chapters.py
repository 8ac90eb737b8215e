"""The ledger's sections as chapters. A stage needs no template of its own."""

from collections.abc import Sequence
from itertools import groupby

from markupsafe import Markup

from designkit.ledger.blocks import (
    Block,
    Case,
    Chart,
    Grid,
    Heading,
    Label,
    Note,
    Row,
    Schematic,
    walk,
)
from designkit.ledger.entries import Check, Entry, Status
from designkit.output.report.parts import Figure, Title, Working, joined
from designkit.output.report.tables import Column, sample, tabulate
from designkit.output.report.workings import has_formula, origin, shape, working
from designkit.output.report.writer import Writer
from designkit.stages.study import Study
from designkit.text import Text

_MOST_FORMULAS_IN_A_COLUMN = 6


def write_chapters(writer: Writer, elsewhere: Sequence[Block] = ()) -> None:
    """`elsewhere` holds the bills of quantities: an appendix prints the first."""
    for section in writer.study.ledger.sections.values():
        if section.in_report and section.blocks:
            writer.chapter(section.name, writer.text(section.title))
            _write(writer, section.blocks, elsewhere)


def _write(
    writer: Writer, blocks: Sequence[Block], elsewhere: Sequence[Block], inside: bool = False
) -> None:
    for are_cases, run in groupby(blocks, lambda block: isinstance(block, Case)):
        if are_cases:
            _cases(writer, [case for case in run if isinstance(case, Case)], elsewhere)
            continue
        for block in run:
            if block not in elsewhere:
                _block(writer, block, inside)
            elif block is elsewhere[0]:
                writer.paragraph(Text("report.in_appendix"))


def _block(writer: Writer, block: Block, inside: bool) -> None:
    match block:
        case Heading():
            writer.heading(writer.text(block.title), numbered=not inside)
        case Note():
            writer.paragraph(block.text, "caution" if block.caution else "")
        case Label():
            words = Markup('<b class="words">{}</b>').format(writer.text(block.words))
            writer.add(Working(writer.text(block.term), [words]))
        case Entry() if not block.is_step:
            writer.add(working(writer, block))
        case Check():
            writer.add(writer.verdict(block, with_subject=not inside))
        case Grid() if block.in_report and block.rows:
            write_grid(writer, block)
        case Chart() | Schematic():
            image = writer.pictures[block]
            writer.add(Figure(writer.caption("figure", writer.text(block.title)), image))


def _cases(writer: Writer, cases: list[Case], elsewhere: Sequence[Block]) -> None:
    """One case in full, and the headline results of all."""
    worked = _worked(cases, writer.study)
    chapter = writer.chapters[-1]
    topic = chapter.subtitles[-1].text if chapter.subtitles else chapter.title
    title = Text("report.worked_case", title=worked.title) if cases[1:] else worked.title
    writer.add(Title(writer.text(title), style="case"))
    _write(writer, worked.blocks, elsewhere, inside=True)
    if len(cases) == 1:
        return
    rows = [Row(case.key, case.title, list(headlines(case))) for case in cases]
    compared = Grid("", Text("report.compared", chapter=topic), rows)
    broken = [
        writer.verdict(block)
        for case in cases
        for block in walk(case.blocks)
        if case is not worked and isinstance(block, Check) and block.status is Status.FAIL
    ]
    if compared.columns() or broken:
        writer.add(Title(writer.say("all_cases"), style="case"))
    if names := compared.columns():
        columns = [_column(writer, [row.cells().get(name) for row in rows]) for name in names]
        titles = [writer.text(row.title) for row in rows]
        tabulate(writer, writer.text(compared.title), titles, columns, writer.say("cases_note"))
    writer.add(*broken)


def _worked(cases: list[Case], study: Study) -> Case:
    """The recommended design's case or its pump's, or else the first that has results."""
    chosen = study.recommended
    pump = chosen.arrangement.pump.id if chosen and chosen.arrangement else None
    for case in cases:
        if chosen and (study.design_of(case.key) is chosen or case.title == pump):
            return case
    return max(cases, key=lambda case: bool(headlines(case)))


def headlines(case: Case) -> list[Entry]:
    return [block for block in walk(case.blocks) if isinstance(block, Entry) and block.headline]


def _column(writer: Writer, cells: Sequence[Entry | Label | None]) -> Column:
    first = next(cell for cell in cells if cell is not None)
    symbol = writer.symbol(first, tagged=False) if isinstance(first, Entry) else ""
    return Column(writer.text(first.term), cells, symbol)


def write_grid(writer: Writer, grid: Grid, formulas: bool = True) -> None:
    """Each column's formula once, and then the table."""
    rows = [grid.rows[index] for index in sample(len(grid.rows))]
    cells = [row.cells() for row in rows]
    names = [
        name
        for name, cell in grid.columns().items()
        if not (isinstance(cell, Entry) and cell.is_step) and any(name in row for row in cells)
    ]
    if formulas:
        _column_formulas(writer, grid, rows, names)
    if names:
        columns = [_column(writer, [row.get(name) for row in cells]) for name in names]
        notes = list(_origins(writer, columns))
        if len(rows) < len(grid.rows):
            notes.append(writer.say("sampled", shown=len(rows), count=float(len(grid.rows))))
        titles = [writer.text(row.title) for row in rows]
        corner = grid.title.part("rows", writer.display.language)
        tabulate(writer, writer.text(grid.title), titles, columns, joined(*notes, by=" "), corner)
    for row in grid.rows:
        for block in row.blocks:
            if isinstance(block, Check) and block.status is not Status.PASS:
                writer.add(writer.verdict(block))
            elif not isinstance(block, Entry | Label | Check):
                _block(writer, block, inside=True)


def _column_formulas(writer: Writer, grid: Grid, rows: list[Row], names: list[str]) -> None:
    """Each formula that the report has not shown yet.

    A long table is worked at its last row, and a zero only where there is nothing better.
    """
    is_long = len(rows) > _MOST_FORMULAS_IN_A_COLUMN
    kind = grid.title.part("rows", writer.display.language)
    for name in names:
        found = [
            (row, entry)
            for row in (reversed(rows) if is_long else rows)
            if isinstance(entry := row.cells().get(name), Entry) and has_formula(entry)
        ]
        found.sort(key=lambda pair: not pair[1].si)
        for row, entry in found[: 1 if is_long else None]:
            if shape(entry) not in writer.formulas_shown:
                title = writer.text(row.title) if len(rows) > 1 else ""
                title = joined(kind * title.isdigit(), title, by=" ")
                writer.add(working(writer, entry, joined(writer.text(entry.term), title)))


def _origins(writer: Writer, columns: list[Column]) -> list[str]:
    """Where the columns that are not formulas come from."""
    by_origin: dict[str, dict[str, str]] = {}
    for column in columns:
        for value in column.values:
            if isinstance(value, Entry) and (value.source or value.remark) and not value.precedents:
                by_origin.setdefault(origin(writer, value), {})[column.title] = column.symbol
    notes: list[str] = []
    for found, symbols in by_origin.items():
        names = [(len(symbols) > 2 and symbol) or title for title, symbol in symbols.items()]
        if len(symbols) == sum(any(isinstance(v, Entry) for v in c.values) for c in columns):
            names = [writer.say("column.origin")]
        notes.append(joined(joined(*names, by=", "), Markup(found).rstrip("."), by=": ") + ".")
    return notes
