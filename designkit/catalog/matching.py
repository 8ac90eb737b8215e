"""Which pumps suit a duty."""

from collections.abc import Iterable

from designkit.catalog.curves import fit
from designkit.catalog.items import Pump
from designkit.equations.pumps import PREFERRED_REGION


def pumps_for(pumps: Iterable[Pump], flow: float, head: float) -> list[Pump]:
    """Those whose trim range holds the duty, near their best point; the most efficient first."""
    low, high = PREFERRED_REGION
    suited = []
    for pump in pumps:
        curves = fit(pump)
        position = flow / curves.max_flow
        trimmed = min(1.0, position / pump.min_trim)
        least = (position / trimmed) ** 2 * curves.head(trimmed)
        near = curves.best_flow is None or low <= flow / curves.best_flow <= high
        if (
            near
            and curves.min_flow <= flow <= curves.max_flow
            and least <= head <= curves.head(position)
        ):
            suited.append((-curves.efficiency(position) if curves.efficiency else 0, pump.id, pump))
    return [pump for *_, pump in sorted(suited)]
