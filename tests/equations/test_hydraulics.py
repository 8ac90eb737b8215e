"""Water, friction, growth and surge against fluids and identities."""

import fluids
import numpy as np
import pytest

from designkit.equations import friction, motors, pipelines, population, pumps, surge


def test_two_newton_steps_solve_colebrook_as_fluids_does():
    random = np.random.default_rng(1)
    reynolds, roughness = 10 ** random.uniform(3.61, 8, 200), 10 ** random.uniform(-7, -1.3, 200)
    theirs = [fluids.friction.Clamond(*pair) for pair in zip(reynolds, roughness, strict=True)]
    assert friction.darcy_factor(reynolds, roughness) == pytest.approx(theirs, rel=1e-10)


@pytest.mark.parametrize("edge", [friction.LAMINAR_LIMIT, friction.TURBULENT_LIMIT])
def test_the_friction_factor_is_continuous(edge):
    below, above = friction.darcy_factor(np.array([edge - 1e-6, edge + 1e-6]), 1e-3)
    assert below == pytest.approx(above, rel=1e-7)


def test_the_logistic_curve_passes_through_its_three_counts():
    ceiling = population.saturation(1000, 2000, 2600)
    rate = population.logistic_rate(1000, 2000, ceiling, 10)
    fitted = population.logistic(1000, ceiling, rate, np.array([0, 10, 20]))
    assert fitted == pytest.approx([1000, 2000, 2600])


def test_the_regression_slope_is_numpys():
    years, counts = [1985, 1993, 2005, 2018], [7851, 8496, 12626, 11023]
    slope = population.regression_slope(years, counts, population.mean(years))
    assert slope == pytest.approx(np.polyfit(years, counts, 1)[0])


def test_korteweg_tends_to_the_speed_of_sound_in_a_rigid_pipe():
    assert surge.korteweg(2.25e9, 1000, 0.3, 0.01, 1e20) == pytest.approx(1500)


def test_michaud_and_allievi_meet_at_the_critical_length():
    critical = surge.critical_length(1000, 4)
    short, long = surge.head_rise(critical + np.array([-1e-6, 1e-6]), critical, 1000, 1.5, 4)
    assert short == pytest.approx(long)


def test_mendiluces_k_follows_its_table():
    lengths = np.array([499, 500, 900, 1500, 1501])
    assert list(surge.mendiluce_k(lengths)) == [2, 1.75, 1.5, 1.25, 1]


def test_a_slowed_pump_obeys_the_affinity_laws():
    curve = [50, 2, -20, -3]
    rated = pumps.set_head(curve, pumps.curve_position(0.06, 1, 1, 0.1), 1, 1)
    halved = pumps.set_head(curve, pumps.curve_position(0.03, 1, 0.5, 0.1), 1, 0.5)
    assert halved == pytest.approx(rated / 4)


def test_a_motor_at_full_load_has_its_nameplate_efficiency():
    assert motors.part_load_efficiency(0.93, 1) == pytest.approx(0.93, rel=1e-4)


def test_a_valves_kv_is_that_of_fluids():
    theirs = fluids.size_control_valve_l(rho=850, Psat=1e3, Pc=2e6, mu=1e-3, P1=9e5, P2=7e5, Q=0.04)
    assert pipelines.flow_coefficient(0.04, 2e5, 850) == pytest.approx(theirs, rel=1e-4)
