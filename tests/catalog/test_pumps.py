"""Curve fits, estimated curves, generic families and prices."""

from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

from designkit.catalog import Pump, PumpPoint, shipped
from designkit.catalog.curves import fit
from designkit.catalog.estimates import completed, efficiency_share
from designkit.catalog.generic import minimum_efficiency, specific_speed
from designkit.catalog.prices import assumed_exchange_rate, indicative_prices

PUMPS = shipped().pumps
GPM, FOOT = 6.30901964e-5, 0.3048


def test_the_fit_and_its_errors_equal_numpy_polyfit():
    pump = PUMPS["8x6-15"]
    flows, heads = np.array(pump.series("head")).T
    expected = np.polyfit(flows / flows.max(), heads, 3)
    errors = np.polyval(expected, flows / flows.max()) - heads
    head = fit(pump).head
    assert head.coefficients == approx(expected[::-1])
    assert head.max_error == approx(abs(errors).max())


def test_a_zero_npshr_at_shut_off_is_left_out():
    pump = PUMPS["8x6-15"]
    typed = replace(pump, points=(pump.points[0]._replace(npshr=0.0), *pump.points[1:]))
    assert fit(typed).npshr == fit(pump).npshr


def test_curves_on_their_own_flows_end_with_the_shortest():
    heads = [PumpPoint(q, head=50 - q**2) for q in (0, 2, 5)]
    efficiencies = [PumpPoint(q, efficiency=0.8 - 0.05 * (q - 3) ** 2) for q in (1, 2.5, 4)]
    curves = fit(Pump("p", 30, (*heads, *efficiencies)))
    assert (curves.min_flow, curves.max_flow, curves.best_flow) == approx((1, 4, 3))
    assert curves.head.coefficients == approx((50, 0, -16, 0), abs=1e-9)
    assert curves.npshr is None


def test_a_rated_point_gives_epanets_one_point_curve():
    pump = completed(Pump("p", 29, (PumpPoint(flow=0.05, head=30, efficiency=0.75, npshr=3),)))
    curves = fit(pump)
    rated = 0.05 / curves.max_flow
    assert pump.estimated
    assert [curves.head(x) for x in (0, rated, 2 * rated)] == approx([40, 30, 0], abs=1e-9)
    assert (curves.best_flow, curves.efficiency(rated), curves.npshr(rated)) == approx(
        (0.05, 0.75, 3)
    )


def test_a_printed_range_is_kept_and_a_misprinted_one_is_not():
    curves = fit(PUMPS["C-4B"])
    assert (curves.min_flow, curves.best_flow) == approx((460 * GPM, 900 * GPM))
    assert curves.head(1) == approx(152 * FOOT)
    assert fit(PUMPS["C-6N"]).head(0) == approx(4 / 3 * 180 * FOOT)
    assert fit(PUMPS["C-6BM"]).head(0) == approx(4 / 3 * 160 * FOOT)


def test_generic_efficiency_follows_eu_547_2012():
    # Worked from the regulation: 100 m³/h, 50 m and 2,900 rpm give ns 25.7 and 74.6 %.
    ns = specific_speed(2900 / 60, 100 / 3600, 50)
    assert ns == approx(25.7, abs=0.05)
    assert minimum_efficiency(ns, 100 / 3600, 130.27) == approx(0.746, abs=5e-4)
    assert efficiency_share(0.75) >= 0.947
    assert efficiency_share(1.1) >= 0.985


@pytest.mark.parametrize("frequency", [50, 60])
def test_one_trimmed_generic_pump_meets_nearly_any_duty_in_its_preferred_region(frequency):
    rng = np.random.default_rng(1)
    flow, head = np.exp(rng.uniform(np.log([1e-3, 5]), np.log([1, 1000]), (1000, 2))).T
    trim = np.linspace(0.75, 1, 26)[:, None]
    covered = np.zeros(flow.size, bool)
    for pump in PUMPS.values():
        if pump.generic and pump.frequency == frequency:
            curves = fit(pump)
            share = flow / trim / curves.best_flow
            excess = trim**2 * curves.head(flow / trim / curves.max_flow) / head
            covered |= ((share > 0.7) & (share < 1.2) & (excess >= 1) & (excess < 1.05)).any(axis=0)
    assert covered.mean() > 0.97


def test_prices_convert_and_scale_but_a_users_price_stands():
    pesos = indicative_prices()
    dollars = pesos.converted("USD", assumed_exchange_rate("USD"), factor=1.2)
    pump = PUMPS["C-4B"]
    assert dollars.pump(pump) == approx(pesos.pump(pump) * 1.2 / 4000)
    assert dollars.pump(replace(pump, price=900.0)) == 900
    assert assumed_exchange_rate("INR") is None


def test_pipe_is_priced_by_its_mass():
    # ASME B36.10M lists 28.26 kg/m for 6 in schedule 40.
    prices, catalog = indicative_prices(), shipped()
    price = prices.pipe(catalog.pipes["steel-sch40-6in"], catalog.materials["steel"])
    assert price == approx(28.26 * prices["pipe_steel"].reference_price, rel=1e-3)
