"""What every chapter is written with: numbering, links between values, and the sources cited."""

from collections import Counter
from collections.abc import Mapping
from urllib.parse import quote

from markupsafe import Markup

from designkit.ledger.entries import Check, Entry, Status
from designkit.output.figures import Pictures, Promises
from designkit.output.report.maths import HtmlNotation, symbol_markup
from designkit.output.report.parts import Chapter, Paragraph, Part, Title, Verdict, joined
from designkit.project.schema.base import idle_keys
from designkit.stages.study import Study
from designkit.text import Text, messages


class Writer:
    """With `linked`, as on a screen, each number leads to its formula."""

    def __init__(
        self, study: Study, cells: Mapping[Entry, str], pictures: Pictures | Promises, linked: bool
    ) -> None:
        self.study = study
        self.display = study.display
        self.cells = cells
        self.pictures = pictures
        self.linked = linked
        self.notation = HtmlNotation(self.display, self.link)
        self.idle = idle_keys(study.project)
        self.chapters: list[Chapter] = []
        self.cited: set[str] = set()
        self.wanted: list[Entry] = []
        self.placed: set[Entry] = set()
        self.formulas_shown: set[object] = set()
        self._counts: Counter[str] = Counter()
        self._chapters: Counter[bool] = Counter()

    def text(self, value: object) -> str:
        if isinstance(value, Text) and value.key.startswith("source."):
            self.cited.add(value.key.removeprefix("source."))
        if isinstance(value, Text):
            return value.render(self.display.language, self.text)
        return self.display.text(value)

    def say(self, name: str, /, **params: object) -> str:
        return self.text(Text(f"report.{name}", **params))

    def rich(self, text: Text) -> Markup:
        """A message whose values are links."""
        words = Markup.escape(messages()[text.key][self.display.language])
        return words.format_map({name: self._shown(value) for name, value in text.params.items()})

    def _shown(self, value: object) -> str:
        if isinstance(value, Entry):
            return self.value(value)
        return self.rich(value) if isinstance(value, Text) and value.params else self.text(value)

    def concerns(self, key: str) -> bool:
        """Whether a value or check bears on what is to be built, not on a design set aside."""
        chosen = self.study.recommended
        owner = self.study.design_of(key)
        return chosen is None or owner is None or owner is chosen

    def source(self, source: str | None) -> str:
        if source:
            self.cited.add(source.partition(":")[0])
        return self.display.source(source)

    def symbol(self, entry: Entry, tagged: bool = True) -> Markup:
        plain = entry.term.part("symbol", self.display.language)
        return symbol_markup(self.display.symbol(entry) if tagged else plain)

    def value(self, entry: Entry) -> str:
        return self.link(entry, self.display.text(entry))

    def cell(self, entry: Entry) -> str:
        address = self.cells.get(entry, "").replace("'", "").replace("$", "")
        return address and Markup('<span class="whole">{}</span>').format(address)

    def link(self, entry: Entry, shown: str) -> str:
        if not self.linked or entry.is_step:
            return shown
        self.wanted.append(entry)
        return Markup('<a href="#{}">{}</a>').format(self._address(entry), shown)

    def anchor(self, entry: Entry) -> str:
        """The address of `entry`, for the first place that explains it."""
        if not self.linked or entry in self.placed:
            return ""
        self.placed.add(entry)
        return self._address(entry)

    def _address(self, entry: Entry) -> str:
        given = self.study.ledger.inputs.get(entry.key) is entry
        return f"{'input' if given else 'value'}.{quote(entry.key).replace('%', '~')}"

    def chapter(self, name: str, title: str, appendix: bool = False) -> None:
        self._chapters[appendix] += 1
        count = self._chapters[appendix]
        number = chr(ord("A") + count - 1) if appendix else str(count)
        self.chapters.append(Chapter(title, f"chapter.{name}", number))
        self._counts.clear()

    def next_number(self, kind: str) -> str:
        self._counts[kind] += 1
        return f"{self.chapters[-1].number}.{self._counts[kind]}"

    def caption(self, kind: str, title: str) -> Markup:
        return Markup("<b>{} {}.</b> {}").format(self.say(kind), self.next_number(kind), title)

    def add(self, *parts: Part) -> None:
        self.chapters[-1].parts.extend(parts)

    def heading(self, text: str, numbered: bool = True) -> None:
        number = self.next_number("heading") if numbered else ""
        self.add(Title(text, number, number and f"heading.{number}"))

    def paragraph(self, text: Text, style: str = "") -> None:
        self.add(Paragraph(self.rich(text), style))

    def verdict(self, check: Check, with_subject: bool = True) -> Verdict:
        """A requirement that is not met is called one, lest it be read as a statement of fact."""
        subject = self.text(check.subject) if with_subject else ""
        required: str = self.text(check.requirement)
        if check.status is not Status.PASS:
            required = self.say("required", requirement=required)
        found = ""
        if check.value is not None:
            limits = self.display.limits(check)
            found = self.rich(Text("report.found", value=check.value, limits=limits))
        text = joined(joined(subject, required) + ".", found, self.remarks(check), by=" ")
        word = self.text(check.status.label)
        return Verdict(check.status.value, word, text, self.source(check.source))

    def remarks(self, check: Check) -> Markup:
        """What a check found and, if it is broken, what to change."""
        advice = check.advice if check.status in (Status.WARN, Status.FAIL) else None
        return joined(*(self.rich(text) for text in (check.finding, advice) if text), by=" ")
