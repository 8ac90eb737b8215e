"""Duty points of awkward curves, by the identity that the two heads are equal there."""

import numpy as np
import pytest
from pytest import approx

from designkit.equations.pump_banks import Bank, RatedCurves
from designkit.search.columns import taken
from designkit.search.duty import crossing, scaled

COUNT = 20_000


class SquareLaw:
    def head(self, pipe, flow):
        return 20 + 3000 * flow**2


def awkward_bank(viscous):
    """Cubics through four random heads: drooping, dipping and steep, and some starting late."""
    random = np.random.default_rng(3)
    heads = random.uniform(25, 90, COUNT) * np.vstack(
        [np.ones(COUNT), *(random.uniform(low, low + 0.4, COUNT) for low in (0.8, 0.6, 0.1))]
    )
    terms = list(np.linalg.solve(np.vander(np.linspace(0, 1, 4), increasing=True), heads))
    last = random.uniform(0.04, 0.3, COUNT)
    first = last * random.choice([0, 0.4], COUNT)
    parameter = random.uniform(0.5, 30, COUNT) if viscous else None
    return Bank(RatedCurves(30.0, first, last, 0.7 * last, terms, None, None, parameter), 1.0, 1.0)


@pytest.mark.parametrize("viscous", [False, True])
def test_a_crossing_lies_on_both_curves(viscous):
    pipe = np.zeros(COUNT, dtype=int)
    duties = crossing(awkward_bank(viscous).at(1), SquareLaw(), pipe, 0.03)
    assert len(duties.rows) > COUNT / 4
    assert abs(duties.head / SquareLaw().head(pipe, duties.flow) - 1).max() < 1e-7
    assert duties.flow.min() >= 0.03
    assert duties.position.max() <= 1


@pytest.mark.parametrize("viscous", [False, True])
def test_the_speed_gives_the_flow_and_head_on_the_curve(viscous):
    bank = awkward_bank(viscous)
    duties = scaled(bank, 0.05, np.full(COUNT, 25.0), top=1.0)
    assert len(duties.rows) > COUNT / 4
    assert duties.head == approx(25.0, rel=1e-7)
    assert duties.running.ratio.max() <= 1
    assert duties.position.max() <= 1 + 1e-12
    assert (duties.position >= taken(bank.curves, duties.rows).first_position - 1e-12).all()
