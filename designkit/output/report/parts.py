"""What the templates are given. It is text alone, so a firm's template can reach nothing else."""

from dataclasses import dataclass, field
from typing import ClassVar

from markupsafe import Markup


class Part:
    """`kind` names the macro of `parts.html` that sets it."""

    kind: ClassVar[str]


@dataclass
class Title(Part):
    kind = "title"
    text: str
    number: str = ""
    anchor: str = ""
    style: str = ""


@dataclass
class Paragraph(Part):
    kind = "paragraph"
    text: str
    style: str = ""


@dataclass
class Working(Part):
    """One value. Its `lines` are mathematics; without a `number` it is set on one short line."""

    kind = "working"
    label: str
    lines: list[str]
    remark: str = ""
    number: str = ""
    anchor: str = ""


@dataclass
class Verdict(Part):
    kind = "verdict"
    status: str
    word: str
    text: str
    source: str = ""


@dataclass
class Cell:
    text: str = ""
    style: str = ""
    anchor: str = ""


@dataclass
class Table(Part):
    """`widths` are in per cent of the page. A row of one cell spans the table."""

    kind = "table"
    caption: str
    head: list[Cell]
    rows: list[list[Cell]]
    widths: list[float]
    note: str = ""


@dataclass
class Figure(Part):
    kind = "figure"
    caption: str
    image: str


@dataclass
class Chapter:
    title: str
    anchor: str
    number: str = ""
    parts: list[Part] = field(default_factory=list)

    @property
    def subtitles(self) -> list[Title]:
        return [part for part in self.parts if isinstance(part, Title) and part.number]


def joined(*pieces: str, by: str = " · ") -> Markup:
    """The pieces that are not empty, escaped unless they are markup already."""
    return Markup(by).join(filter(None, pieces))
