"""`calculation.xlsx`: the inputs, and the ledger as live formulas."""

from designkit.output.workbook.writer import write_inputs, write_workbook

__all__ = ["write_inputs", "write_workbook"]
