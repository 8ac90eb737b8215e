"""Standard sections of low-voltage copper cable."""

from functools import cache
from typing import NamedTuple

from designkit.catalog import tables


class CableTable(NamedTuple):
    """Sections, rising, with the current that each carries."""

    sections: tuple[float, ...]
    ampacities: tuple[float, ...]
    source: str


@cache
def cables() -> CableTable:
    rows = tables.read("cables")
    sections, ampacities = (tuple(row[name] for row in rows) for name in ("section", "ampacity"))
    return CableTable(sections, ampacities, rows[0]["source"])
