"""The whole report as one self-contained page of HTML."""

import re
import traceback
from collections.abc import Mapping
from typing import Any

from babel.dates import format_date
from markupsafe import Markup

from designkit.errors import InputError, refuse
from designkit.output.report import appendices, branding
from designkit.output.report.basis import write_basis
from designkit.output.report.chapters import write_chapters
from designkit.output.report.datasheet import write_data_sheet
from designkit.output.report.parts import Paragraph, joined
from designkit.output.report.summary import write_summary
from designkit.output.report.workings import asides
from designkit.output.report.writer import Writer

# No template can change this head: its policy is what keeps a browser from fetching anything.
_PAGE = Markup("""<!DOCTYPE html>
<html lang="{language}"><head><meta charset="utf-8">
<meta http-equiv="Content-Security-Policy"
 content="default-src 'none'; img-src data:; font-src data:; style-src 'unsafe-inline'">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="author" content="{firm}"><meta name="dcterms.created" content="{day}">
<title>{title}</title>
<style>{style}</style></head>
<body>{body}</body></html>
""")
_REDIRECT = re.compile(r"<meta\b", re.IGNORECASE)
_SIGNATURES = ("prepared", "reviewed", "approved")


class Document:
    """A report ready to be set."""

    def __init__(self, writer: Writer) -> None:
        self.study = study = writer.study
        self.templates = branding.environment(study)
        logo = branding.logo(study)
        _write_all(writer)
        self.context: dict[str, Any] = {
            **_cover(writer),
            "logo": logo,
            "chapters": writer.chapters,
            "asides": list(asides(writer)),
            "linked": writer.linked,
            "say": lambda name: writer.say(name),
            "quoted": _css_string,
        }

    def html(self, pages: Mapping[str, int] | None = None) -> str:
        """`pages` gives each anchor's page, for an engine that cannot count them itself."""
        context = self.context | {"pages": dict(pages or {})}
        style, body = (self._render(name, context) for name in ("style.css", "report.html"))
        if _REDIRECT.search(style + body):
            raise refuse("report.templates", "report.error.meta")
        page = _PAGE.format(
            language=self.study.display.language,
            firm=context["firm"],
            day=self.study.project.report.day.isoformat(),
            title=joined(self.context["project"], self.context["title"]),
            style=Markup(style),
            body=Markup(body),
        )
        return str(page)

    def _render(self, name: str, context: dict[str, Any]) -> str:
        try:
            return self.templates.get_template(name).render(context)
        except Exception as error:
            if isinstance(error, InputError) or not self.study.project.report.templates:
                raise
            frames = traceback.extract_tb(error.__traceback__)
            inside = [frame for frame in frames if frame.filename.endswith((".html", ".css"))]
            place = f"{inside[-1].filename}:{inside[-1].lineno}" if inside else name
            cause = {"place": place, "cause": str(error)}
            raise refuse("report.templates", "report.error.template", **cause) from None


def _write_all(writer: Writer) -> None:
    report = writer.study.project.report
    write_summary(writer)
    _own_words(writer, "introduction", report.introduction)
    write_basis(writer)
    bills = appendices.bills(writer.study)
    write_chapters(writer, elsewhere=bills)
    appendices.write_compliance(writer)
    _own_words(writer, "conclusions", report.conclusions)
    if bills:
        appendices.write_bill(writer, bills[0])
    appendices.write_references(writer)
    write_data_sheet(writer)


def _own_words(writer: Writer, name: str, text: str) -> None:
    """The firm's text: a blank line starts a paragraph, and so does a line that opens with `- `."""
    if text.strip():
        writer.chapter(name, writer.say(name))
        for paragraph in re.split(r"\n\s*\n|\n(?=\s*- )", text.strip()):
            words = paragraph.strip()
            writer.add(Paragraph(words.removeprefix("- "), "item" * words.startswith("- ")))


def _cover(writer: Writer) -> dict[str, Any]:
    about, report = writer.study.project.project, writer.study.project.report
    roles = [writer.say(f"cover.{name}") for name in _SIGNATURES]
    signers = [signer.model_dump() for signer in report.signers]
    for signer, role in zip(signers, roles, strict=False):
        signer["role"] = signer["role"] or role
    return {
        "title": report.title or writer.say("title"),
        "project": about.name,
        "client": about.client,
        "location": about.location,
        "firm": report.firm,
        "color": report.color,
        "date": format_date(report.day, "long", locale=about.language),
        "revision": report.revision,
        "code": report.code,
        "paper": report.paper,
        "signers": signers or [{"name": "", "role": role, "license": ""} for role in roles],
    }


def _css_string(text: str, longest: int = 70) -> Markup:
    """A user's text as a CSS string, short enough for a running head."""
    text = text if len(text) <= longest else f"{text[: longest - 1]}…"
    return Markup('"{}"'.format(re.sub(r"[^\w ]", lambda mark: f"\\{ord(mark[0]):06x} ", text)))
