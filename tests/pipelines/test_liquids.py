import pytest
from pytest import approx

from designkit.equations import integrity, petroleum
from designkit.errors import InputError
from designkit.ledger.entries import Status
from tests.pipelines.lines import oil_line, study_of
from tests.pipelines.references import FAHRENHEIT, PSI, safe_pressure


def liquid_of(**fluid):
    return study_of(oil_line(fluid=fluid))


def measured(*points):
    return [{"temperature": f"{t} °C", "viscosity": f"{v} cSt"} for t, v in points]


def test_dead_oil_correlations_match_a_separate_calculation():
    heat = FAHRENHEIT.to_si(100)
    exponent = petroleum.beggs_robinson_exponent(30, heat)
    assert petroleum.beggs_robinson(exponent) == approx(17.09e-3, rel=1e-3)
    assert petroleum.glaso(30, heat) == approx(8.49e-3, rel=1e-3)


def test_bulk_modulus_matches_a_separate_calculation():
    modulus = petroleum.petroleum_bulk_modulus(petroleum.density_from_api(35), FAHRENHEIT.to_si(60))
    assert modulus / PSI == approx(199_700, rel=1e-3)


@pytest.mark.parametrize("edge", [770.352, 787.5195, 838.3127])
def test_the_product_groups_meet_at_their_boundaries(edge):
    below, above = (petroleum.product_expansion(edge + step) for step in (-1e-6, 1e-6))
    assert below == approx(above, rel=1e-4)


@pytest.mark.parametrize("points", [((20, 0.65), (40, 0.52)), ((50, 180), (20, 1500))])
def test_the_viscosity_line_passes_through_its_own_points(points):
    for temperature, viscosity in points:
        fluid = {"api": 30, "temperature": f"{temperature} °C"}
        liquid = liquid_of(kind="crude", viscosity_points=measured(*points), **fluid).liquid
        assert liquid.viscosity.si == approx(viscosity * 1e-6, rel=1e-3)


def test_ten_degrees_api_is_water_at_sixty_fahrenheit():
    study = liquid_of(kind="crude", api=10, temperature="60 °F", viscosity="5 cP")
    assert study.liquid.density.si == approx(999.016)
    assert study.liquid.viscosity.si == approx(5e-3 / 999.016)


def test_an_estimated_viscosity_warns_with_both_estimates():
    study = liquid_of(kind="crude", api=30, temperature="100 °F", correlation="glaso")
    check = study.ledger.checks["liquid.measured_viscosity"]
    assert check.status is Status.WARN
    assert "17.09" in study.display.message(check)
    assert study.liquid.viscosity.si * study.liquid.density.si == approx(8.49e-3, rel=1e-3)


def test_a_typed_property_overrides_the_typical_one():
    liquid = liquid_of(kind="liquid", typical="gasoline", density="700 kg/m3").liquid
    assert liquid.density.si == 700
    assert 0.55e-6 < liquid.viscosity.si < 0.7e-6


def test_a_volatile_liquid_is_held_above_its_vapour_pressure():
    study = liquid_of(kind="liquid", typical="gasoline", vapor_pressure="400 kPa")
    absolute = study.ledger.values["line.min_pressure"].si + study.liquid.atmosphere.si
    assert absolute == approx(400e3)


@pytest.mark.parametrize(
    ("fluid", "place"),
    [
        ({"kind": "crude"}, "fluid.density"),
        ({"kind": "liquid", "api": 40}, "fluid.viscosity"),
        ({"kind": "crude", "api": 1}, "fluid.viscosity"),
        ({"api": 30}, "fluid.api"),
        (
            {"kind": "crude", "api": 30, "viscosity_points": measured((20, 5), (40, 9))},
            "fluid.viscosity_points",
        ),
    ],
)
def test_an_incomplete_liquid_is_refused(fluid, place):
    with pytest.raises(InputError) as error:
        liquid_of(**fluid)
    assert place in [problem.place for problem in error.value.problems]


def test_b31g_matches_a_separate_calculation():
    assert safe_pressure(358e6, 0.0071, 0.508, 0.4, 0.2, 1) == approx(8.99e6, rel=1e-3)


def test_the_folias_factor_is_continuous_where_its_formula_changes():
    assert integrity.folias(50) == approx(integrity.folias(50.0001), rel=2e-3)


def test_the_tolerable_depth_undoes_the_remaining_strength():
    assert integrity.tolerable_depth(integrity.remaining_strength(0.55, 3), 3) == approx(0.55)


def test_an_open_tank_of_diesel_is_not_taken_to_boil():
    checks = liquid_of(kind="liquid", typical="diesel").ledger.checks
    assert "plausibility.fluid.vapor_pressure.boiling" not in checks
