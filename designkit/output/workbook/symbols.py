"""Symbols and formulas as a cell shows them, with real subscripts."""

from designkit.ledger.entries import Entry
from designkit.ledger.notation import Notation, Written
from designkit.output.workbook.page import SUBSCRIPT


def subscripted(symbol: str) -> str:
    base, _, subscript = symbol.partition("_")
    return f"{base}{SUBSCRIPT}{subscript}{SUBSCRIPT}" if base and subscript else symbol


class CellNotation(Notation):
    def symbol(self, symbol: str, entry: Entry | None = None) -> Written:
        return Written(subscripted(symbol))
