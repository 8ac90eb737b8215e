"""Symbols and formulas as a cell shows them, with real subscripts."""

from designkit.ledger.entries import Entry
from designkit.ledger.notation import ATOM, POWER, Notation, Written
from designkit.output.workbook.page import SUBSCRIPT

# The superscripts that every font has.
_RAISED = {"2": "²", "3": "³"}


def subscripted(symbol: str) -> str:
    base, _, subscript = symbol.partition("_")
    return f"{base}{SUBSCRIPT}{subscript}{SUBSCRIPT}" if base and subscript else symbol


class CellNotation(Notation):
    def symbol(self, symbol: str, entry: Entry | None = None) -> Written:
        return Written(subscripted(symbol))

    def raised(self, base: Written, exponent: Written) -> Written:
        if exponent.text in _RAISED:
            return Written(self.held(base, ATOM) + _RAISED[exponent.text], POWER)
        return super().raised(base, exponent)
