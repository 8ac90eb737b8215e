"""One value as symbol = formula = numbers = result."""

from collections.abc import Iterator

from markupsafe import Markup

from designkit.ledger import operations as op
from designkit.ledger.entries import Entry, Kind
from designkit.ledger.traced import Traced
from designkit.output.report.abridge import abridged
from designkit.output.report.maths import length
from designkit.output.report.parts import Working, joined
from designkit.output.report.writer import Writer

_WRAPPERS = (op.CITE, op.REQUIRE)
_MOST_INPUTS_LISTED = 24
_LINE_LENGTH = 97
_EQUALS = " =\N{NO-BREAK SPACE}"


def repeated(entry: Entry) -> Entry | None:
    """The entry that `entry` merely repeats, if that is all it does."""
    node: Traced | None = entry.expression
    while node is not None and node.operation in _WRAPPERS:
        node = node.operands[-1]
    return node if isinstance(node, Entry) else None


def has_formula(entry: Entry) -> bool:
    return entry.expression is not None and repeated(entry) is None


def origin(writer: Writer, entry: Entry, with_reason: bool = True) -> Markup:
    """Where a value comes from, when not from a formula."""
    named = writer.text(entry.origin.label) if entry.origin else ""
    source = writer.source(entry.source)
    if entry.source == entry.origin:
        source = ""
    return joined(named, source, writer.text(entry.remark) * with_reason)


def working(writer: Writer, entry: Entry, label: str = "", numbered: bool = True) -> Working:
    same = repeated(entry)
    remarks = [origin(writer, entry)]
    if has_formula(entry):
        is_new = not numbered or shape(entry) not in writer.formulas_shown
        lines = _formula_lines(writer, entry, every_branch=is_new)
        remarks.append(_units_of_formula(writer, entry))
        writer.formulas_shown.add(shape(entry))
    else:
        sides: list[str] = [writer.symbol(entry)]
        result = writer.display.text(entry)
        if same is not None and same.is_step:
            remarks.append(Markup.escape(writer.say("by_iteration")))
        elif same is not None:
            result = writer.link(same, result)
            if same.kind is Kind.FORMULA and writer.symbol(same) != sides[0]:
                sides.append(writer.symbol(same))
            remarks[0] = remarks[0] or origin(writer, same, with_reason=same.kind is Kind.SOLVER)
        lines = [joined(*sides, Markup("<b>{}</b>").format(result), by=_EQUALS)]
    if writer.linked and any(precedent.is_step for precedent in entry.precedents):
        remarks.append(_beyond_steps(writer, entry))
    return Working(
        label=label or writer.text(entry.term),
        lines=lines,
        remark=joined(*remarks, writer.cell(entry)),
        number=writer.next_number("equation") if numbered and has_formula(entry) else "",
        anchor=writer.anchor(entry),
    )


def shape(entry: Entry) -> tuple[str, frozenset[str]]:
    """What tells one formula from another: sums of more or fewer terms count as the same."""
    nodes = list(entry.expression.nodes()) if entry.expression is not None else []
    names = {getattr(n.detail, "name", n.operation.name) for n in nodes if n.operation}
    if not any(node.operation is op.CITE for node in nodes):
        names |= {precedent.term.part("symbol", "en") for precedent in entry.precedents}
    return entry.term.part("symbol", "en") or entry.term.key, frozenset(names - {"add", "sum"})


def _formula_lines(writer: Writer, entry: Entry, every_branch: bool) -> list[str]:
    """The chain of equalities, broken at an equals sign where the line is full."""
    entry, auxiliary = abridged(entry)
    lines: list[str] = []
    for found in (*auxiliary, entry):
        result = writer.display.text(found)
        middle = dict.fromkeys(
            (writer.notation.formula(found, every_branch), *writer.notation.with_numbers(found))
        )
        sides = [Markup(side) for side in middle if Markup(side).striptags() != result]
        last = Markup("<b>{}</b>").format(result) if found is entry else result
        lines.append(joined(writer.symbol(found), sides[0] if sides else "", by=_EQUALS))
        for side in (*sides[1:], last):
            if length(lines[-1]) + length(side) > _LINE_LENGTH:
                lines.append(Markup("&emsp;=&nbsp;{}").format(side))
            else:
                lines[-1] = joined(lines[-1], side, by=_EQUALS)
    return lines


def asides(writer: Writer) -> Iterator[Working]:
    """The workings that the pages leave out, of every value that a click can reach."""
    while writer.wanted:
        entry = writer.wanted.pop()
        if entry not in writer.placed:
            label = joined(writer.text(entry.subject), writer.text(entry.term))
            yield working(writer, entry, label, numbered=False)


def _units_of_formula(writer: Writer, result: Entry) -> Markup:
    """An empirical formula holds only in its own units, so they are stated."""
    assert result.expression is not None
    stated = {
        Markup("{} {} {}").format(
            writer.symbol(entry), writer.say("in"), writer.display.unit_label(node.detail.text)
        ): None
        for node in result.expression.nodes()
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
