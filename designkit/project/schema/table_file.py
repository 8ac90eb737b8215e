"""How to read a table that is kept in a file of its own."""

from typing import Literal

from designkit.project.schema.base import Table


class TableFile(Table):
    """`columns` and `units` give a field's heading and unit; `where` keeps the rows that match."""

    topic = "table_file"

    file: str
    sheet: str = ""
    columns: dict[str, str] = {}
    units: dict[str, str] = {}
    decimal: Literal["point", "comma"] | None = None
    where: dict[str, str] = {}
