"""Mathematics in HTML and CSS: real fractions, roots and subscripts, which stay searchable."""

import re
from collections.abc import Callable, Sequence
from html import unescape

from markupsafe import Markup, escape

from designkit.ledger.display import Display
from designkit.ledger.entries import Entry
from designkit.ledger.notation import ATOM, CONDITION, POWER, PRODUCT, Notation, Written
from designkit.ledger.traced import Traced

_FRACTION = '<span class="over'
_STACKED_LEVELS = 2
_TOKEN = re.compile(r"<([^>]*)>|([^<]+)")


def symbol_markup(symbol: str) -> Markup:
    """`h_f,2` with its subscript lowered. A phrase in square brackets stays upright."""
    if symbol.startswith("["):
        return escape(symbol)
    base, _, subscript = symbol.partition("_")
    lowered = Markup("<sub>{}</sub>").format(subscript) if subscript else ""
    return Markup("<i>{}</i>{}").format(base, lowered) if base else Markup()


def length(markup: str) -> float:
    """About how many letters wide some mathematics is. What is stacked counts by its widest."""
    stacks = [[0.0]]
    small = 0
    for tag, text in _TOKEN.findall(markup):
        if text:
            stacks[-1][-1] += len(unescape(text)) * (0.7 if small else 1)
        elif tag.startswith("span") and "under" not in tag:
            stacks.append([0.0])
        elif tag == "br":
            stacks[-1].append(0.0)
        elif tag.startswith("span"):
            stacks.append([stacks[-1].pop(), 0.0])
            stacks[-2].append(0.0)
        elif tag == "/span":
            widest = max(stacks.pop())
            stacks[-1][-1] += widest + 0.5
        elif tag.lstrip("/").startswith(("sub", "sup")):
            small += -1 if tag.startswith("/") else 1
    return stacks[0][0]


class HtmlNotation(Notation):
    """`link` wraps the markup of a value in the way to its own formula."""

    def __init__(self, display: Display, link: Callable[[Entry, str], str]) -> None:
        super().__init__(display)
        self.link = link
        self.level = 0

    def words(self, text: str) -> str:
        return str(escape(text))

    def symbol(self, symbol: str, entry: Entry | None = None) -> Written:
        binding = PRODUCT if "/" in symbol and "[" not in symbol else ATOM
        return Written(self._linked(symbol_markup(symbol), entry), binding)

    def figure(self, text: str, entry: Entry | None = None) -> Written:
        written = super().figure(text)
        return written._replace(text=self._linked(Markup(written.text), entry))

    def brackets(self, inner: str) -> str:
        if _FRACTION not in inner:
            return f"({inner})"
        return f'<span class="tall">(</span>{inner}<span class="tall">)</span>'

    def operation(self, node: Traced, name: str) -> Written:
        """A fraction in an exponent, or under two others, would be too small to read stacked."""
        if name not in ("divide", "power"):
            return super().operation(node, name)
        outer = self.level
        self.level += name == "divide"
        first = self.write(node.operands[0])
        self.level += _STACKED_LEVELS * (name == "power")
        second = self.write(node.operands[1])
        self.level = outer
        return self.fraction(first, second) if name == "divide" else self.raised(first, second)

    def fraction(self, above: Written, below: Written) -> Written:
        if self.level >= _STACKED_LEVELS:
            return Written(f"{self.held(above, PRODUCT)}/{self.held(below, POWER)}", PRODUCT)
        deep = " deep" if _FRACTION in below.text else ""
        halves = f'{above.text}<span class="under">{below.text}</span>'
        return Written(f'{_FRACTION}{deep}">{halves}</span>', POWER)

    def raised(self, base: Written, exponent: Written) -> Written:
        if self.level >= _STACKED_LEVELS and ("<sup" in exponent.text or " " in exponent.text):
            return super().raised(base, exponent)
        high = ' class="high"' if _FRACTION in base.text else ""
        return Written(f"{self.held(base, ATOM)}<sup{high}>{exponent.text}</sup>", POWER)

    def root(self, inner: Written) -> Written:
        return Written(f'<span class="root">{inner.text}</span>', POWER)

    def cases(self, branches: Sequence[tuple[Written, Written]], otherwise: Written) -> Written:
        lines = [f"{value.text}&emsp;{self.word('if')} {when.text}" for value, when in branches]
        lines.append(f"{otherwise.text}&emsp;{self.word('otherwise')}")
        return Written(f'<span class="cases">{"<br>".join(lines)}</span>', CONDITION)

    def _linked(self, markup: Markup, entry: Entry | None) -> str:
        return str(self.link(entry, markup) if entry is not None else markup)
