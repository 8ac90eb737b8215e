"""The two worked examples of ANSI/HI 9.6.7."""

import numpy as np
from pytest import approx

from designkit.equations import viscous
from designkit.equations.hydraulics import hydraulic_power

VISCOSITY = 120e-6
DENSITY = 900.0


def test_first_example_derates_a_known_pump():
    flow, head, efficiency = 110 / 3600, 77.0, 0.68
    parameter = viscous.viscous_parameter(VISCOSITY, flow, head, 2950 / 60)
    flow_factor = viscous.viscous_flow_factor(parameter)
    head_factors = viscous.viscous_head_factor(flow_factor, np.array([0.6, 0.8, 1.0, 1.2]))
    efficiency *= viscous.viscous_efficiency_factor(parameter)

    assert parameter == approx(5.52, abs=0.005)
    assert flow_factor == approx(0.938, abs=0.0005)
    assert head_factors == approx([0.958, 0.947, 0.938, 0.929], abs=0.0006)
    assert efficiency == approx(0.502, abs=0.0005)
    power = hydraulic_power(DENSITY, flow * flow_factor, head * head_factors[2]) / efficiency
    assert power == approx(36.4e3, abs=50)


def test_second_example_finds_the_water_duty_for_a_viscous_one():
    flow, head = 100 / 3600, 70.0
    parameter = viscous.parameter_of_duty(VISCOSITY, flow, head)
    flow_factor = viscous.viscous_flow_factor(parameter)
    efficiency = 0.68 * viscous.viscous_efficiency_factor(parameter)

    assert parameter == approx(5.70, abs=0.005)
    assert 3600 * flow / flow_factor == approx(107.1, abs=0.06)
    assert head / viscous.viscous_head_factor(flow_factor, 1.0) == approx(74.9, abs=0.06)
    assert efficiency == approx(0.496, abs=0.0006)
    assert hydraulic_power(DENSITY, flow, head) / efficiency == approx(34.6e3, abs=50)


def test_nothing_is_derated_up_to_a_parameter_of_one():
    parameters = np.array([0.2, 1.0])
    assert viscous.viscous_flow_factor(parameters) == approx(1)
    assert viscous.viscous_efficiency_factor(parameters) == approx(1)


def test_the_parameter_at_another_speed_follows_the_affinity_laws():
    rated = viscous.viscous_parameter(VISCOSITY, 0.03, 77.0, 50.0)
    slowed = viscous.viscous_parameter(VISCOSITY, 0.03 * 0.6, 77.0 * 0.6**2, 50.0 * 0.6)
    assert viscous.parameter_at_speed(rated, 0.6) == approx(slowed)
