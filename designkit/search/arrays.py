"""Small tools for code that works on many candidates at once."""

import dataclasses
from collections.abc import Callable
from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Indices = NDArray[np.intp]
Flags = NDArray[np.bool_]
T = TypeVar("T")

_MOST_STEPS = 80
# The secant method converges so fast that a step this small leaves an error near 1e-10.
_SETTLED = 1e-6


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
        return np.concatenate(parts)  # type: ignore[return-value, arg-type]
    columns = {name: joined([getattr(part, name) for part in parts]) for name in vars(first)}
    return type(parts[0])(**columns)


def falling_root(
    miss: Callable[[Floats], Floats], guess: Floats, slope: Floats, low: Any, high: Any
) -> Floats:
    """Where `miss`, positive at `low` and negative at `high`, is zero.

    A Newton step from `guess`, where `miss` has about this `slope`, and then secant steps. One that
    would leave the bracket halves it instead.
    """
    last = np.fmin(np.fmax(guess, low), high)
    last_miss = miss(last)
    step, settled = last_miss / np.fmin(slope, -1e-9), _SETTLED**2
    for _ in range(_MOST_STEPS):
        trial, moving = last - step, abs(step) > settled * last
        if not moving.any():
            break
        astray = ((trial < low) | (trial > high)) & moving
        if astray.any():
            above = last_miss > 0
            low, high = np.where(above, last, low), np.where(above, high, last)
            trial = np.where(astray, (low + high) / 2, trial)
        trial_miss = miss(trial)
        rise = trial_miss - last_miss
        # Where two trials agree the root has been found, and the step is none.
        rise[rise == 0] = np.inf
        step, settled = trial_miss * (trial - last) / rise, _SETTLED
        last, last_miss = trial, trial_miss
    return np.minimum(np.maximum(trial, low), high)
