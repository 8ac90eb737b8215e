"""One value as symbol = formula = numbers = result."""

from collections.abc import Iterator

from markupsafe import Markup

from designkit.ledger import operations as op
from designkit.ledger.entries import Entry, Kind
from designkit.ledger.traced import Traced
from designkit.output.report.parts import Working, joined
from designkit.output.report.writer import Writer
from designkit.text import Text

_WRAPPERS = (op.CITE, op.REQUIRE)
_MOST_INPUTS_LISTED = 24


def repeated(entry: Entry) -> Entry | None:
    """The entry that `entry` merely repeats, if that is all it does."""
    node: Traced | None = entry.expression
    while node is not None and node.operation in _WRAPPERS:
        node = node.operands[-1]
    return node if isinstance(node, Entry) else None


def has_formula(entry: Entry) -> bool:
    return entry.expression is not None and repeated(entry) is None


def origin(writer: Writer, entry: Entry) -> Markup:
    """Where a value comes from, when not from a formula."""
    named = writer.text(Text(f"origin.{entry.origin}")) if entry.origin else ""
    return joined(named, writer.source(entry.source), writer.text(entry.remark))


def working(writer: Writer, entry: Entry, label: str = "", numbered: bool = True) -> Working:
    notation, same = writer.notation, repeated(entry)
    sides: list[str] = [writer.symbol(entry)]
    remarks = [origin(writer, entry)]
    if same is not None and same.is_step:
        remarks.append(Markup.escape(writer.say("by_iteration")))
    elif same is not None:
        if writer.symbol(same) not in ("", sides[0]):
            sides.append(writer.link(same, writer.symbol(same)))
        if same.kind is not Kind.FORMULA and not remarks[0]:
            remarks.append(origin(writer, same))
    elif entry.expression is not None:
        sides += map(Markup, (notation.formula(entry), *notation.with_numbers(entry)))
        remarks.append(_units_of_formula(writer, entry.expression))
    result = writer.display.text(entry)
    sides = [side for side in dict.fromkeys(sides) if side and Markup(side).striptags() != result]
    shown = result if same is None else writer.link(same, result)
    if writer.linked and not numbered and any(p.is_step for p in entry.precedents):
        remarks.append(_beyond_steps(writer, entry))
    return Working(
        label=label or writer.text(entry.term),
        sides=[*sides, Markup("<b>{}</b>").format(shown)],
        remark=joined(*remarks, writer.cell(entry)),
        number=writer.next_number("equation") if numbered and has_formula(entry) else "",
        anchor=writer.anchor(entry),
    )


def asides(writer: Writer) -> Iterator[Working]:
    """The workings that the pages leave out, of every value that a click can reach."""
    while writer.wanted:
        entry = writer.wanted.pop()
        if entry not in writer.placed:
            label = joined(writer.text(entry.subject), writer.text(entry.term))
            yield working(writer, entry, label, numbered=False)


def _units_of_formula(writer: Writer, expression: Traced) -> Markup:
    """An empirical formula holds only in its own units, so they are stated."""
    stated = {
        Markup("{} {} {}").format(
            writer.symbol(entry), writer.say("in"), writer.display.unit_label(node.detail.text)
        ): None
        for node in expression.nodes()
        if node.operation and node.operation.name == "in_units" and node.detail.text
        if isinstance(entry := node.operands[0], Entry)
    }
    return joined(*stated, by=", ")


def _beyond_steps(writer: Writer, entry: Entry) -> Markup:
    """Links to what feeds an iteration, whose steps are not shown."""
    seen: dict[Entry, None] = {}
    waiting = [precedent for precedent in entry.precedents if precedent.is_step]
    while waiting:
        for precedent in waiting.pop().precedents:
            if precedent not in seen:
                seen[precedent] = None
                waiting += [precedent] if precedent.is_step else []
    feeding = [found for found in seen if not found.is_step][:_MOST_INPUTS_LISTED]
    return joined(*(Markup(writer.notation.named(found).text) for found in feeding), by=", ")
