"""Duty flows against EPANET."""

from designkit.project.epanet import toolkit
from tests.epanet.systems import SEEDS, flows, gap
from tests.reference import Reference


def references():
    if not toolkit.installed():
        return
    ranked = sorted(SEEDS, key=lambda seed: abs(gap(seed)))
    for name, seed in (("median", ranked[len(ranked) // 2]), ("worst", ranked[-1])):
        theirs, ours = flows(seed)
        what = f"Duty flow, the {name} of {len(ranked)} random turbulent systems (L/s)"
        yield Reference(what, "EPANET 2.3", 1000 * theirs, 1000 * ours, 0.005)
