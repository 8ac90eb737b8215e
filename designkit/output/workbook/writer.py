"""The sheets of a workbook, in order."""

from collections.abc import Mapping
from pathlib import Path

from designkit.ledger.blocks import Chart, walk
from designkit.ledger.entries import Entry, Kind
from designkit.output.workbook.book import Book
from designkit.output.workbook.changes import Changes
from designkit.output.workbook.charts import Charts
from designkit.output.workbook.checks import Checks
from designkit.output.workbook.fields import Fields
from designkit.output.workbook.form import write_form
from designkit.output.workbook.lists import Lists
from designkit.output.workbook.sections import SectionSheet
from designkit.output.workbook.summary import write_contents, write_summary
from designkit.output.workbook.tables import write_tables
from designkit.project.schema import Project
from designkit.project.workbook import layout
from designkit.stages.study import Study


def write_workbook(study: Study, path: Path) -> dict[Entry, str]:
    """Write the whole calculation, and give each entry's cell, such as "Demand!H14"."""
    book, ledger = Book(study.project), study.ledger
    name = book.say("sheet.summary")
    summary = book.page(name, title=study.project.project.name or name)
    changes = Changes(book)
    inputs = {key: entry for key, entry in ledger.inputs.items() if entry.kind is Kind.INPUT}
    _write_input_sheets(book, inputs, changes)

    sections = [section for section in ledger.sections.values() if section.blocks]
    titles = {section.name: book.display.text(section.title) for section in sections}
    pages = {
        section.name: book.page(titles[section.name], title=titles[section.name])
        for section in sections
        if section.in_report
    }
    checks = Checks(book, book.page(book.say("sheet.checks"), title=book.say("sheet.checks")))
    checks.write(ledger.checks.values())
    pages |= {
        name: book.page(title, title=title) for name, title in titles.items() if name not in pages
    }
    plotted = any(isinstance(block, Chart) for s in sections for block in walk(s.blocks))
    name = book.say("sheet.chart_data")
    charts = Charts(book, book.page(name, title=name) if plotted else None)
    for section in sections:
        SectionSheet(book, pages[section.name], checks, charts).write(section)

    write_summary(book, summary, ledger, checks)
    book.write_formulas()
    write_contents(book, summary)
    changes.show_banners()
    book.save(path)
    return {entry: spot.address for entry, spot in book.shown.items()}


def write_inputs(project: Project, path: Path) -> None:
    """Write the input sheets alone: a project to fill in and run."""
    book = Book(project)
    _write_input_sheets(book, {}, None)
    book.save(path)


def _write_input_sheets(book: Book, entries: Mapping[str, Entry], changes: Changes | None) -> None:
    name = book.say("sheet.inputs")
    form = book.page(name, layout.INPUTS, title=name)
    fields = Fields(book, Lists(book), entries, changes)
    write_form(fields, form)
    write_tables(fields)
