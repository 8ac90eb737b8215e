"""Many candidates at once, as arrays or dataclasses of arrays with a row for each."""

import dataclasses
from typing import Any, TypeVar, cast

import numpy as np

from designkit.arrays import Floats, Indices

T = TypeVar("T")

# So many candidates' columns stay in the processor's cache.
BLOCK = 16384


def taken(columns: T, rows: Any) -> T:
    """Some rows of an array, or of every array in a sequence or dataclass. The rest is kept."""
    found: Any = columns
    if isinstance(found, np.ndarray):
        found = found.take(rows) if found.ndim else found
    elif isinstance(found, list | tuple):
        found = type(found)(taken(column, rows) for column in found)
    elif dataclasses.is_dataclass(found) and not isinstance(found, type):
        found = type(found)(**{name: taken(old, rows) for name, old in vars(found).items()})
    return found


def kept(columns: T, rows: Indices, count: int) -> T:
    """As `taken`, for rising `rows` out of `count`. It costs nothing when all are kept."""
    return columns if len(rows) == count else taken(columns, rows)


def joined(parts: list[T]) -> T:
    """Dataclasses of arrays, end to end."""
    first: Any = parts[0]
    if not dataclasses.is_dataclass(first):
        return cast(T, np.concatenate(cast(list[Floats], parts)))
    columns = {name: joined([getattr(part, name) for part in parts]) for name in vars(first)}
    return type(parts[0])(**columns)
