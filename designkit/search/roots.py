"""Many roots at once, in as few trials as may be."""

from collections.abc import Callable

import numpy as np

from designkit.arrays import Floats
from designkit.ledger.traced import Num

_MOST_STEPS = 80
# The secant method converges so fast that a step this small leaves an error near 1e-10.
_SETTLED = 1e-6


def falling_root(
    miss: Callable[[Floats], Floats], guess: Floats, slope: Floats, low: Num, high: Num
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
