"""Traced quantities, the ledger that names them, and their renderings."""
