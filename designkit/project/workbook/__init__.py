"""A workbook as a project."""

from designkit.project.workbook.reading import read_workbook

__all__ = ["read_workbook"]
