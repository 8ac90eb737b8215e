"""`calculation.xlsx`: the inputs, and the ledger as live formulas."""

from designkit.output.workbook.writer import lay_out, write_inputs, write_workbook

__all__ = ["lay_out", "write_inputs", "write_workbook"]
