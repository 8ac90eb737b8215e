"""The design report, as PDF and as HTML."""

from collections.abc import Collection, Mapping
from pathlib import Path

from designkit.ledger.entries import Entry
from designkit.output.figures import Pictures
from designkit.output.report.document import Document
from designkit.output.report.pdf import printer
from designkit.output.report.writer import Writer
from designkit.stages.study import Study
from designkit.text import Text


def write_report(
    study: Study, folder: Path, formats: Collection[str], cells: Mapping[Entry, str]
) -> list[Text]:
    """Write `report.pdf`, `report.html` or both, and return what the user should be told.

    `cells` gives each entry's place in the workbook. Where no PDF can be printed, the HTML is
    written in its stead.
    """
    pictures = Pictures(study.display, study.project.report.color)

    def document(linked: bool) -> Document:
        return Document(Writer(study, cells, pictures, linked))

    def write_html() -> None:
        page = document(linked=True).html()
        (folder / "report.html").write_text(page, encoding="utf-8", newline="\n")

    if "pdf" not in formats:
        write_html()
        return []
    with printer() as start_printing:
        printing = start_printing(document(linked=False))
        if "html" in formats:
            write_html()
        printed = printing.result()
    if printed:
        (folder / "report.pdf").write_bytes(printed)
        return []
    if "html" not in formats:
        write_html()
    return [Text("report.no_engine"), Text("report.install")]
