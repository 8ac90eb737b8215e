"""Pump curves as least-squares polynomials, with the error of each fit."""

from dataclasses import dataclass
from functools import lru_cache
from typing import Any

import numpy as np
from numpy.typing import NDArray

from designkit.catalog.items import Pump
from designkit.equations.pumps import cubic

MAX_DEGREE = 3


@dataclass(frozen=True)
class Polynomial:
    """A cubic in x = flow / the pump's largest flow. The error is in the curve's own SI unit."""

    coefficients: tuple[float, float, float, float]
    max_error: float

    def __call__(self, x: Any) -> Any:
        return cubic(self.coefficients, x)


@dataclass(frozen=True)
class PumpCurves:
    """The curves at rated speed, valid from `min_flow` to `max_flow`.

    Without efficiencies there is no `best_flow`. Makers often start the NPSH curve later than the
    others; before the position `npshr_start` it keeps its value there.
    """

    head: Polynomial
    efficiency: Polynomial | None
    npshr: Polynomial | None
    min_flow: float
    max_flow: float
    best_flow: float | None
    npshr_start: float


@lru_cache(maxsize=8192)
def fit(pump: Pump) -> PumpCurves:
    """Fit each curve on its own flows. The range ends where the shortest curve ends."""
    head, efficiency = pump.series("head"), pump.series("efficiency")
    # No pump needs zero NPSH: a zero is a placeholder, and it would bend the curve the wrong way.
    npshr = [(flow, value) for flow, value in pump.series("npshr") if value > 0]
    max_flow = min(series[-1][0] for series in (head, efficiency, npshr) if len(series) > 1)
    min_flow = max(series[0][0] for series in (head, efficiency) if len(series) > 1)
    start = min_flow / max_flow
    efficiency_curve = least_squares(efficiency, max_flow) if efficiency else None
    return PumpCurves(
        head=least_squares(head, max_flow),
        efficiency=efficiency_curve,
        npshr=least_squares(npshr, max_flow) if npshr else None,
        min_flow=min_flow,
        max_flow=max_flow,
        best_flow=max_flow * _peak(efficiency_curve, start) if efficiency_curve else None,
        npshr_start=npshr[0][0] / max_flow if npshr else 0.0,
    )


def least_squares(series: list[tuple[float, float]], max_flow: float) -> Polynomial:
    """The polynomial of the highest degree, up to 3, that the (flow, value) pairs determine."""
    powers, inverse = _design(tuple(round(flow / max_flow, 14) for flow, _ in series))
    values = np.array([value for _, value in series])
    coefficients = inverse @ values
    # Rounding leaves 1e-13 where a coefficient is zero, and the report would print it.
    coefficients[abs(coefficients) < 1e-11 * abs(coefficients).max()] = 0
    errors = (powers @ coefficients - values).tolist()
    c0, c1, c2, c3 = [*coefficients.tolist(), 0.0, 0.0, 0.0][:4]
    return Polynomial((c0, c1, c2, c3), max(map(abs, errors)))


@lru_cache(maxsize=64)
def _design(xs: tuple[float, ...]) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
    """The powers of x and their pseudo-inverse, which all generic pumps share."""
    powers = np.vander(np.array(xs), min(MAX_DEGREE + 1, len(set(xs))), increasing=True)
    return powers, np.linalg.pinv(powers)


def _peak(curve: Polynomial, start: float) -> float:
    """The x between `start` and 1 at which the curve is highest."""
    _, c1, c2, c3 = curve.coefficients
    candidates = [start, 1.0]
    discriminant = c2**2 - 3 * c3 * c1
    # This form of the slope's falling root also holds when the cubic is really a parabola.
    if discriminant > 0 and (divisor := discriminant**0.5 - c2):
        candidates.append(min(1.0, max(start, c1 / divisor)))
    return max(candidates, key=curve)
