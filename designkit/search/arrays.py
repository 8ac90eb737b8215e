"""Small tools for code that works on many candidates at once."""

import dataclasses
from collections.abc import Callable
from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Indices = NDArray[np.intp]
T = TypeVar("T")

_MOST_STEPS = 80
_SETTLED = 1e-8


def taken(columns: T, rows: Any) -> T:
    """Some rows of an array, or of every array in a list or dataclass. The rest is kept."""
    found: Any = columns
    if isinstance(found, np.ndarray):
        found = found.take(rows) if found.ndim else found
    elif isinstance(found, list):
        found = [taken(column, rows) for column in found]
    elif dataclasses.is_dataclass(found) and not isinstance(found, type):
        found = type(found)(**{name: taken(old, rows) for name, old in vars(found).items()})
    return found


def joined(parts: list[T]) -> T:
    """Dataclasses of arrays, end to end."""
    first: Any = parts[0]
    if not dataclasses.is_dataclass(first):
        return np.concatenate(parts)  # type: ignore[return-value, arg-type]
    columns = {name: joined([getattr(part, name) for part in parts]) for name in vars(first)}
    return type(parts[0])(**columns)


def falling_root(miss: Callable[[Floats], Floats], guess: Floats, low: Any, high: Any) -> Floats:
    """Where `miss`, positive at `low` and negative at `high`, is zero.

    Secant steps from `guess`; one that would leave the bracket halves it instead.
    """
    earlier = np.fmin(np.fmax(guess, low), high)
    earlier_miss = miss(earlier)
    above = earlier_miss > 0
    low, high = np.where(above, earlier, low), np.where(above, high, earlier)
    last = earlier + 1e-3 * (low + high - 2 * earlier)
    for _ in range(_MOST_STEPS):
        last_miss = miss(last)
        rise = last_miss - earlier_miss
        # Where two trials agree the root has been found, and the step is none.
        step = last_miss * (last - earlier) / np.where(rise == 0, np.inf, rise)
        trial = last - step
        if not (abs(step) > _SETTLED * last).any():
            break
        astray = (trial < low) | (trial > high)
        if astray.any():
            above = last_miss > 0
            low, high = np.where(above, last, low), np.where(above, high, last)
            trial = np.where(astray, (low + high) / 2, trial)
        earlier, earlier_miss, last = last, last_miss, trial
    return np.clip(trial, low, high)
