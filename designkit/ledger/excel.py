"""An expression as a cell formula."""

import math
from collections.abc import Sequence
from typing import NamedTuple, Protocol

from designkit.ledger import operations as op
from designkit.ledger.entries import Entry
from designkit.ledger.traced import Constant, Traced, is_literal
from designkit.units.registry import Unit

_SUM, _PRODUCT, _POWER, _ATOM = range(4)
# A longer list is gathered into a range, to stay readable and within a formula's 8,192 characters.
_MOST_TERMS = 30


class Cells(Protocol):
    """Where a workbook keeps things, as seen from the cell being written."""

    def entry(self, entry: Entry) -> tuple[str, Unit]:
        """The name or address of an entry's cell, and the unit that the cell is in."""

    def constant(self, constant: Constant) -> tuple[str, Unit]:
        """The name of a constant's cell, and the unit that it is in."""

    def span(self, entries: Sequence[Entry]) -> tuple[str, Unit] | None:
        """The range that these entries fill in this order and in one unit, if there is one."""

    def gather(self, nodes: Sequence[Traced]) -> str:
        """A range made to hold these values in SI, for a list that stands in no range."""


class _Piece(NamedTuple):
    """Formula text whose value times `scale` is the SI value.

    Cells hold L/s or kW. Carrying their scales along, instead of converting at each reference,
    leaves at most one conversion factor in most formulas.
    """

    text: str
    scale: float = 1.0
    binding: int = _ATOM

    def at_least(self, binding: int) -> str:
        return self.text if self.binding >= binding else f"({self.text})"

    def rescaled(self, scale: float) -> "_Piece":
        factor = self.scale / scale
        if math.isclose(factor, 1, rel_tol=1e-14) or self.text == "0":
            return self._replace(scale=scale)
        times, over = _number(factor), _number(1 / factor)
        divide = over.isdecimal() or (len(over) < len(times) and not times.isdecimal())
        suffix = f"/{over}" if divide else f"*{times}"
        return _Piece(self.at_least(_PRODUCT) + suffix, scale, _PRODUCT)

    def shifted(self, offset: float) -> "_Piece":
        if not offset:
            return self
        return _Piece(f"{self.at_least(_SUM)}{offset / self.scale:+.15g}", self.scale, _SUM)


def formula(expression: Traced, unit: Unit, cells: Cells) -> str:
    """The formula, with its leading "=", that gives `expression` in `unit`."""
    return "=" + _Writer(cells).in_unit(expression, unit).text


def _number(value: float) -> str:
    return f"{value:.15g}".upper()


class _Writer:
    def __init__(self, cells: Cells) -> None:
        self.cells = cells

    def in_unit(self, node: Traced, unit: Unit) -> _Piece:
        if isinstance(node, Entry):
            text, held_in = self.cells.entry(node)
            if (held_in.scale, held_in.offset) == (unit.scale, unit.offset):
                return _Piece(text)
        return self.at(node, unit.scale).shifted(-unit.offset)._replace(scale=1.0)

    def at(self, node: Traced, scale: float = 1.0) -> _Piece:
        if is_literal(node) and node.value != math.pi:
            return self.literal(node.value / scale)._replace(scale=scale)
        return self.write(node).rescaled(scale)

    def literal(self, value: float) -> _Piece:
        if value == math.pi:
            return _Piece("PI()")
        return _Piece(_number(value), binding=_SUM if value < 0 else _ATOM)

    def alike(self, nodes: Sequence[Traced]) -> list[_Piece]:
        """The operands in one scale: the commonest among them, and SI if that does as well."""
        written = [None if is_literal(node) else self.write(node) for node in nodes]
        scales = [piece.scale for piece in written if piece] or [1.0]
        scale = max(scales, key=lambda scale: (scales.count(scale), scale == 1))
        if any(is_literal(node) and node.value for node in nodes):
            scale = 1.0
        return [
            piece.rescaled(scale) if piece else self.at(node, scale)
            for node, piece in zip(nodes, written, strict=True)
        ]

    def write(self, node: Traced) -> _Piece:
        if isinstance(node, Entry) or isinstance(node.detail, Constant):
            cells = self.cells
            text, unit = (
                cells.entry(node) if isinstance(node, Entry) else cells.constant(node.detail)
            )
            return _Piece(text, unit.scale).shifted(unit.offset)
        if node.operation is None:
            return self.literal(node.value)
        if node.operation in op.LOOK_UPS:
            return self.look_up(node.operation, *node.operands)
        if node.operation in op.CONDITIONS:
            return _Piece(f"IF({self.condition(node)},1,0)")
        return self.operation(node, node.operation)

    def condition(self, node: Traced) -> str:
        if node.operation is op.CITE:
            return self.condition(node.operands[0])
        if node.operation is None or node.operation not in op.CONDITIONS:
            return self.at(node).text
        if node.operation in op.COMPARISONS:
            return node.operation.name.join(piece.text for piece in self.alike(node.operands))
        return f"{node.operation.spreadsheet}({','.join(map(self.condition, node.operands))})"

    def operation(self, node: Traced, operation: op.Operation) -> _Piece:
        operands = node.operands
        match operation.name:
            case "cite" | "printed_as":
                return self.write(operands[0])
            case "add" | "subtract":
                left, right = self.alike(operands)
                sign = "+" if operation is op.ADD else "-"
                text = left.at_least(_SUM) + sign + right.at_least(_PRODUCT)
                return _Piece(text, left.scale, _SUM)
            case "multiply":
                left, right = map(self.write, operands)
                text = f"{left.at_least(_PRODUCT)}*{right.at_least(_PRODUCT)}"
                return _Piece(text, left.scale * right.scale, _PRODUCT)
            case "divide":
                left, right = map(self.write, operands)
                text = f"{left.at_least(_PRODUCT)}/{right.at_least(_POWER)}"
                return _Piece(text, left.scale / right.scale, _PRODUCT)
            case "power":
                return self.power(*operands)
            case "negate":
                # Excel reads -A1^2 as (-A1)^2, so anything but a plain name is bracketed.
                inner = self.write(operands[0])
                return _Piece("-" + inner.at_least(_ATOM), inner.scale, _SUM)
            case "in_units":
                return self.in_unit(operands[0], node.detail)
            case "with_units":
                number = self.at(operands[0])._replace(scale=node.detail.scale)
                return number.shifted(node.detail.offset)
            case "where":
                yes, no = self.alike(operands[1:])
                return _Piece(f"IF({self.condition(operands[0])},{yes.text},{no.text})", yes.scale)
            case "require":
                value = self.write(operands[1])
                return _Piece(f"IF({self.condition(operands[0])},{value.text},NA())", value.scale)
            case "round":
                return _Piece(f"ROUND({self.at(operands[0]).text},0)")
            case "ceil":
                return _Piece(f"-INT(-{self.at(operands[0]).at_least(_ATOM)})", binding=_SUM)
            case "sum" | "max" | "min" | "abs":
                return self.aggregate(operation.spreadsheet, operands)
            case "column":
                return self.span(operands) or _Piece(self.cells.gather(operands))
        arguments = ",".join(self.argument(operand) for operand in operands)
        return _Piece(f"{operation.spreadsheet}({arguments})")

    def argument(self, node: Traced) -> str:
        if node.operation is not op.COLUMN:
            return self.at(node).text
        span = self.span(node.operands)
        return span.text if span and span.scale == 1 else self.cells.gather(node.operands)

    def power(self, base: Traced, exponent: Traced) -> _Piece:
        whole = is_literal(exponent) and exponent.value == round(exponent.value)
        piece = self.write(base) if whole else self.at(base)
        text = f"{piece.at_least(_ATOM)}^{self.at(exponent).at_least(_ATOM)}"
        return _Piece(text, piece.scale**exponent.value if whole else 1.0, _POWER)

    def span(self, nodes: Sequence[Traced]) -> _Piece | None:
        entries = [node for node in nodes if isinstance(node, Entry)]
        found = self.cells.span(entries) if len(entries) == len(nodes) else None
        return _Piece(found[0], found[1].scale) if found and not found[1].offset else None

    def aggregate(self, function: str, nodes: Sequence[Traced]) -> _Piece:
        if len(nodes) > 2 and (span := self.span(nodes)):
            return _Piece(f"{function}({span.text})", span.scale)
        if len(nodes) > _MOST_TERMS:
            return _Piece(f"{function}({self.cells.gather(nodes)})")
        pieces = self.alike(nodes)
        if function == "SUM":
            return _Piece("+".join(p.at_least(_PRODUCT) for p in pieces), pieces[0].scale, _SUM)
        return _Piece(f"{function}({','.join(piece.text for piece in pieces)})", pieces[0].scale)

    def look_up(self, kind: op.Operation, value: Traced, keys: Traced, results: Traced) -> _Piece:
        key_span, result_span = self.write(keys), self.write(results)
        x, xs, ys = self.at(value, key_span.scale).text, key_span.text, result_span.text
        last = len(keys.operands)
        if kind is op.MATCHING:
            return _Piece(f"INDEX({ys},MATCH({x},{xs},0))", result_span.scale)
        if kind is op.AT_OR_ABOVE:
            row = f"MIN(1+SUMPRODUCT(--({xs}<{x})),{last})"
            return _Piece(f"INDEX({ys},{row})", result_span.scale)
        row = f"MATCH(MAX({x},MIN({xs})),{xs},1)"
        if kind is op.AT_OR_BELOW:
            return _Piece(f"INDEX({ys},{row})", result_span.scale)
        row = f"MIN({row},{last - 1})"
        x0, x1, y0, y1 = (f"INDEX({s},{row}{n})" for s in (xs, ys) for n in ("", "+1"))
        share = f"(MEDIAN({x},MIN({xs}),MAX({xs}))-{x0})/({x1}-{x0})"
        return _Piece(f"{y0}+({y1}-{y0})*{share}", result_span.scale, _SUM)
