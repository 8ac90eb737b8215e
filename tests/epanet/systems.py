"""Seeded random pumped lines, each solved by designkit and by EPANET."""

import math
import random
from typing import NamedTuple

from designkit.pipeline import calculate
from designkit.project.load import validate
from designkit.stages.study import Study


class Comparison(NamedTuple):
    """`gap` is EPANET's flow over ours, less 1."""

    seed: int
    gap: float
    study: Study


def random_project(seed):
    """Water or a light oil, 2 to 500 L/s, one to three sections and any control."""
    rng = random.Random(seed)

    def spread(low, high):
        return math.exp(rng.uniform(math.log(low), math.log(high)))

    flow, hazen_williams = spread(0.002, 0.5), seed % 4 == 0
    fluid = {"temperature": f"{rng.randint(5, 40)} °C"}
    if not hazen_williams and seed % 5 == 0:
        viscosity = f"{spread(0.6, 4):.2f} cSt"
        fluid = {
            "kind": "liquid",
            "density": f"{rng.randint(720, 880)} kg/m³",
            "viscosity": viscosity,
        }

    def section(length):
        bore = math.sqrt(4 * flow / (math.pi * rng.uniform(0.7, 2.5)))
        sizes = {"length": f"{length:.1f} m", "inner_diameter": f"{1000 * bore:.1f} mm"}
        wall = {"roughness": f"{spread(0.0015, 1):.4f} mm"}
        wall = {"hazen_williams_c": rng.randint(90, 150)} if hazen_williams else wall
        return sizes | wall | {"k": rng.randint(0, 12)}

    line = {
        "fluid": fluid,
        "demand": {"flow": f"{flow:.6f} m³/s"},
        "source": {"level": "100 m"},
        "delivery": {"level": f"{100 + spread(3, 150):.1f} m"},
        "line": {"friction": "hazen-williams" if hazen_williams else "darcy"},
        "suction": [section(rng.uniform(2, 20)) for _ in range(rng.randint(0, 1))],
        "discharge": [section(spread(50, 3000)) for _ in range(rng.randint(1, 3))],
    }
    needed = solved(line).state.head.si
    series, parallel = rng.randint(1, 3), rng.randint(1, 3)
    best_flow, best_head = flow / parallel, needed / series * rng.uniform(1.02, 1.25)
    shutoff = rng.uniform(1.1, 1.4)
    curve = [
        {
            "flow": f"{share * best_flow:.8f} m³/s",
            "head": f"{best_head * (shutoff - (shutoff - 1) * share**2.2):.4f} m",
        }
        for share in (0, 0.4, 0.8, 1, 1.2, 1.5)
    ]
    control = rng.choice(["fixed", "fixed", "vfd", "throttle", "trim"])
    design = {"id": "a", "pump": "p", "series": series, "parallel": parallel, "control": control}
    return line | {
        "pumps": [{"id": "p", "speed": "1750 rpm", "curve": curve}],
        "alternatives": [design],
    }


def solved(tables):
    return calculate(Study(validate(tables)))


def compare(seed):
    study = solved(random_project(seed))
    return Comparison(seed, study.ledger.values["epanet.theirs.flow_gap"].si, study)
