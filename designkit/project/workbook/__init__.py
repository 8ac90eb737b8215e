"""A workbook as a project."""
