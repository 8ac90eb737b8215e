"""Units against scipy.constants and against their definitions."""

import pytest
from scipy import constants

from designkit.errors import Refusal
from designkit.units import measures
from designkit.units.registry import unit


@pytest.mark.parametrize(
    ("spelling", "si"),
    [
        ("bbl", constants.barrel),
        ("BPH", constants.barrel / 3600),
        ("bbl/d", constants.barrel / 86400),
        ("gpm", constants.gallon / 60),
        ("m3/h", 1 / 3600),
        ("m³/h", 1 / 3600),
        ("L/hab/d", 0.001 / 86400),
        ("L/hab·d", 0.001 / 86400),
        ("PSI", constants.psi),
        ("mca", 1000 * constants.g),
        ("kg/cm2", constants.kgf * 1e4),
        ("hp", constants.hp),
        ("CV", 735.49875),
        ("mt", 1),
        ("Km", 1000),
        ("rpm", 1 / 60),
        ("MPa", 1e6),
        ("mPa·s", 1e-3),
        ("slug/ft3", constants.slug / constants.foot**3),
        ("t/MWh", 1000 / 3.6e9),
    ],
)
def test_a_unit_means_what_the_trade_means(spelling, si):
    assert unit(spelling).scale == pytest.approx(si, rel=1e-12)


def test_temperatures_have_their_offsets():
    assert unit("°F").to_si(212) == pytest.approx(373.15)
    assert unit("degC").from_si(273.15) == pytest.approx(0)


def test_a_pressure_says_whether_it_is_gauge_or_absolute():
    spellings = ("psi", "psig", "psia", "bara", "kPa(a)")
    references = [unit(spelling).reference for spelling in spellings]
    assert references == [None, "gauge", "absolute", "absolute", "absolute"]


@pytest.mark.parametrize("spelling", ["ton", "Mbbl", "furlong", "m/s/2x"])
def test_what_is_not_defined_is_refused(spelling):
    with pytest.raises(Refusal, match="not a known unit"):
        unit(spelling)


def test_every_unit_offered_has_its_measures_dimension():
    offered = [m for m in vars(measures).values() if isinstance(m, measures.Measure)]
    misfits = [(m.name, u) for m in offered for u in m.choices if unit(u).dimension != m.dimension]
    assert offered
    assert not misfits
