"""Fewer points for a long line on a chart."""

import numpy as np

from designkit.arrays import Floats


def extremes(heights: Floats, most: int) -> list[int]:
    """Both ends, and the lowest and highest point of each stretch, so that no peak is lost."""
    if len(heights) <= most:
        return list(range(len(heights)))
    stretches = np.array_split(np.arange(len(heights)), most // 2)
    picked = (at[pick(heights[at])] for at in stretches for pick in (np.argmin, np.argmax))
    return sorted({0, len(heights) - 1, *map(int, picked)})


def thinned(x: Floats, y: Floats, most: int) -> tuple[list[float], list[float]]:
    """The finite points of a line; of more than `most`, only its extremes."""
    finite = np.flatnonzero(np.isfinite(y))
    kept = finite[extremes(y[finite], most)]
    return x[kept].tolist(), y[kept].tolist()
