"""The compliance table, the bill of quantities and the references."""

from markupsafe import Markup

from designkit.ledger.blocks import Case, Grid, walk
from designkit.ledger.entries import Check, Status
from designkit.output.report.chapters import headlines, write_grid
from designkit.output.report.parts import Cell, Paragraph, joined
from designkit.output.report.tables import add_table
from designkit.output.report.writer import Writer
from designkit.stages.study import Study
from designkit.text import Text


def write_compliance(writer: Writer) -> None:
    study = writer.study
    checks = list(study.ledger.checks.values())
    shown = [c for c in checks if writer.concerns(c.id) or c.status in (Status.FAIL, Status.WARN)]
    if not shown:
        return
    writer.chapter("compliance", writer.say("compliance.title"))
    writer.paragraph(Text("report.compliance.lead"), "lead")
    groups: dict[str, list[list[Cell]]] = {"": []}
    for check in sorted(shown, key=lambda check: not writer.concerns(check.id)):
        owner = study.design_of(check.id)
        title = writer.text(owner.title) if owner else ""
        groups.setdefault(title, []).extend(_check_rows(writer, check, title))
    rows = [row for title, found in groups.items() for row in [[Cell(title)]] * bool(title) + found]
    names = {"requirement": "", "source": "", "value": "right", "limit": "right", "result": ""}
    head = [Cell(writer.say(f"column.{name}"), style) for name, style in names.items()]
    note = writer.say("compliance.others") if len(shown) < len(checks) else ""
    add_table(writer, writer.say("compliance.table"), head, rows, note)


def _check_rows(writer: Writer, check: Check, group: str) -> list[list[Cell]]:
    subject = writer.text(check.subject).removeprefix(f"{group} · ")
    required = joined("" if subject == group else subject, writer.text(check.requirement))
    row = [
        Cell(required),
        Cell(writer.source(check.source) or "—"),
        Cell("—" if check.value is None else writer.value(check.value), "number"),
        Cell(writer.display.limits(check) or "—", "right"),
        Cell(writer.text(check.status.label).replace(" ", "\xa0"), check.status.value),
    ]
    remarks = writer.remarks(check)
    return [row, [Cell(remarks, "remark")]] if remarks else [row]


def bills(study: Study) -> list[Grid]:
    """The designs' bills of quantities, the recommended one's first; none if it has none."""
    blocks = (block for found in study.ledger.sections.values() for block in walk(found.blocks))
    grids = {block.key: block for block in blocks if isinstance(block, Grid) and block.rows}
    chosen = study.recommended
    if chosen is None or f"{chosen.key}.budget" not in grids:
        return []
    keys = dict.fromkeys(f"{design.key}.budget" for design in (chosen, *study.designs))
    return [grids[key] for key in keys if key in grids]


def write_bill(writer: Writer, budget: Grid) -> None:
    design = writer.study.recommended
    assert design is not None
    writer.chapter("bill", writer.say("bill.title"), appendix=True)
    writer.paragraph(Text("report.bill.lead", design=design.title), "lead")
    write_grid(writer, budget, formulas=False)
    sections = writer.study.ledger.sections.values()
    section = next(found for found in sections if budget in walk(found.blocks))
    cases = (b for b in section.blocks if isinstance(b, Case) and b.key == design.key)
    totals = [
        [Cell(writer.text(entry.term)), Cell(writer.value(entry), "number")]
        for case in cases
        for entry in headlines(case)
    ]
    if totals:
        for cell in totals[-1]:
            cell.style += " total"
        add_table(writer, writer.say("bill.totals"), [], totals)


def write_references(writer: Writer) -> None:
    language = writer.display.language
    works = (Text(f"source.{work}") for work in writer.cited)
    listed = {work.render(language): work.part("reference", language) for work in works}
    if any(listed.values()):
        writer.chapter("references", writer.say("references"), appendix=True)
    for name in sorted(filter(listed.get, listed), key=str.casefold):
        writer.add(Paragraph(Markup("<b>{}.</b> {}").format(name, listed[name]), "reference"))
