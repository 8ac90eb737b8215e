"""Generic pump families: specifications that any maker should be able to meet.

`catalogs/pump-families.csv` gives each family's range. A pump stands at every preferred flow and
head inside it whose specific speed suits the family.
"""

import math
from collections.abc import Iterator

from designkit.catalog import tables
from designkit.catalog.estimates import typical_points
from designkit.catalog.items import MAINS_FREQUENCIES, Pump

# Preferred numbers (ISO 3), in L/s and m. The steps are narrower than a pump's preferred region
# and than the range of its impeller trim, so neighbours overlap.
_FLOWS = (
    *(1, 1.4, 2, 2.8, 4, 5.6, 8, 11.2, 16, 22.4, 31.5),
    *(45, 63, 90, 125, 180, 250, 355, 500, 710, 1000),
)
_HEADS = (
    *(5, 6.3, 8, 10, 12.5, 16, 20, 25, 31.5, 40, 50, 63),
    *(80, 100, 125, 160, 200, 250, 315, 400, 500, 630, 800, 1000),
)

_STAGE_SPECIFIC_SPEED = 30.0
_SUCTION_SPECIFIC_SPEED = 175.0
_LEAST_NPSHR = 1.5
# The regulation's polynomial turns down for larger flows, which real pumps do not.
_LARGEST_CORRELATED_FLOW = 1000 / 3600


def specific_speed(speed: float, flow: float, stage_head: float) -> float:
    """The metric specific speed: rpm, m³/s and m."""
    return 60 * speed * math.sqrt(flow) / stage_head**0.75


def minimum_efficiency(ns: float, flow: float, constant: float) -> float:
    """The least best-point efficiency that EU 547/2012 allows, for a pump type's constant C."""
    x = math.log(ns)
    y = math.log(3600 * min(flow, _LARGEST_CORRELATED_FLOW))
    return (88.59 * x + 13.46 * y - 11.48 * x**2 - 0.85 * y**2 - 0.38 * x * y - constant) / 100


def generic_pumps() -> Iterator[Pump]:
    """Every pump of every family, for 60 Hz and for 50 Hz."""
    for family in tables.read("pump-families"):
        flows = [q for q in _FLOWS if _within(family, "flow", q / 1000)]
        heads = [h for h in _HEADS if _within(family, "head", h)]
        for frequency in MAINS_FREQUENCIES:
            for litres in flows:
                for head in heads:
                    if pump := _pump(family, frequency, litres, head):
                        yield pump


def _within(family: tables.Row, quantity: str, value: float) -> bool:
    return family[f"min_{quantity}"] <= round(value, 9) <= family[f"max_{quantity}"]


def _pump(family: tables.Row, frequency: float, litres: float, head: float) -> Pump | None:
    speed, flow = family[f"speed_{frequency:g}hz"], litres / 1000
    stages = _stages(specific_speed(speed, flow, head), int(family["max_stages"]))
    ns = specific_speed(speed, flow, head / stages)
    if not _within(family, "specific_speed", ns):
        return None
    eye_speed = specific_speed(speed, flow / family["eyes"], 1.0)
    npshr = max(_LEAST_NPSHR, (eye_speed / _SUCTION_SPECIFIC_SPEED) ** (4 / 3))
    # A double-suction impeller is two impellers back to back, each with half of the flow.
    efficiency = minimum_efficiency(
        ns / math.sqrt(family["eyes"]), flow, family["efficiency_constant"]
    )
    return Pump(
        id=f"GEN-{family['code']}-{litres:g}-{head:g}-{60 * speed:.0f}",
        speed=speed,
        points=typical_points(
            flow, head, round(efficiency, 3), round(npshr, 1), family["shutoff_ratio"]
        ),
        stages=stages,
        generic=True,
        estimated=True,
        family=family["family"],
        frequency=frequency,
        source=family["source"],
    )


def _stages(overall_specific_speed: float, most: int) -> int:
    wanted = round((_STAGE_SPECIFIC_SPEED / overall_specific_speed) ** (4 / 3))
    return min(most, max(2, wanted))
