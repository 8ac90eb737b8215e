"""Search the catalogues, and add what is found to the designs being compared."""

from designkit.stages.optimize.stage import run

__all__ = ["run"]
