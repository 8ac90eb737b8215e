"""Life-cycle cost and returns, against identities, closed forms and other programs."""

import numpy as np
import numpy_financial as npf
import pytest
from pytest import approx

from designkit.equations import finance
from tests.economics.projects import (
    calculated,
    costing,
    refused,
    status,
    stored,
    two_pumps,
    value,
    winner,
    with_flows,
)
from tests.spreadsheets import ENGINES, assert_live


def percent(share):
    return f"{100 * share:.8f} %"


@pytest.mark.parametrize("seed", range(12))
def test_indicators_equal_numpy_financial_and_npv_is_zero_at_the_irr(seed):
    random = np.random.default_rng(seed)
    flows = [-random.uniform(500, 2000), *random.uniform(-50, 400, random.integers(3, 30)), 300]
    study = calculated(with_flows(flows, reinvestment_rate="6 %"))
    assert value(study, "alt.a.npv") == approx(npf.npv(0.1, flows))
    assert value(study, "alt.a.mirr") == approx(npf.mirr(flows, 0.1, 0.06))
    assert npf.npv(value(study, "alt.a.irr"), flows) == approx(0, abs=1e-7)


@pytest.mark.parametrize("seed", range(12))
def test_real_and_nominal_analyses_agree(seed):
    """In constant money of year 0, the prices of year 1 are lower by one year's inflation."""
    random = np.random.default_rng(seed)
    rate, inflation, rise = random.uniform(0, 0.15, 3).round(4)
    years = int(random.integers(2, 40))

    def analysis(deflator, **terms):
        terms |= {"years": years, "energy_price": f"{0.2 / deflator:.14f} USD/kWh"}
        yearly = {"upkeep": 50 / deflator, "annual_benefit": 900 / deflator}
        plant = costing(1500, id="a", annual_energy="1000 kWh", **yearly)
        return calculated({"economics": terms, "alternatives": [plant]})

    def nominal(real):
        return percent((1 + real) * (1 + inflation) - 1)

    rising = {"inflation": percent(inflation)}
    current = analysis(1, discount_rate=nominal(rate), energy_escalation=nominal(rise), **rising)
    converted = analysis(
        1, real_discount_rate=percent(rate), real_energy_escalation=percent(rise), **rising
    )
    constant = analysis(1 + inflation, discount_rate=percent(rate), energy_escalation=percent(rise))
    for key in ("alt.a.life_cycle_cost", "alt.a.npv", "alt.a.benefit_cost"):
        assert value(current, key) == approx(value(constant, key), rel=1e-8)
        assert value(converted, key) == approx(value(constant, key), rel=1e-8)


def test_annuity_closed_forms():
    plant = costing(1000, id="a", annual_benefit=300)
    study = calculated(
        {"economics": {"years": 5, "discount_rate": "10 %"}, "alternatives": [plant]}
    )
    annuity = (1 - 1.1**-5) / 0.1
    assert value(study, "alt.a.equivalent_annual_cost") == approx(1000 / annuity)
    assert value(study, "alt.a.benefit_cost") == approx(0.3 * annuity)
    assert value(study, "alt.a.payback") == approx(10 / 3)
    owed = 1000 - 300 * (1 - 1.1**-4) / 0.1
    assert value(study, "alt.a.discounted_payback") == approx(4 + owed / (300 / 1.1**5))


def test_payback_is_the_last_recovery():
    study = calculated(with_flows([-100, 150, -150, 50, 100]))
    assert value(study, "alt.a.payback") == approx(3.5)


@pytest.mark.parametrize(
    ("flows", "irr", "verdict"),
    [
        ([-100, 230, -132], 0.1, "warn"),  # −100 (x − 1.1)(x − 1.2)
        ([-100, 90], -0.1, "pass"),
        ([100, -120], 0.2, "warn"),
        ([0, -100, 110, 0], 0.1, "pass"),
        ([-100, 150, -100], None, "skipped"),
        ([100, 100], None, "skipped"),
        ([-100, -100], None, "skipped"),
    ],
)
def test_irr_says_when_it_misleads_or_does_not_exist(flows, irr, verdict):
    study = calculated(with_flows(flows))
    assert status(study, "alt.a.irr") == verdict
    found = study.ledger.values.get("alt.a.irr")
    assert found is None if irr is None else found.si == approx(irr)


def test_irr_on_arrays_is_nan_without_a_root():
    with np.errstate(all="ignore"):
        rates = finance.internal_rate([-100.0, np.array([110.0, 400.0, 20.0, -5.0])], 0.1)
    assert rates == approx([0.1, 3, -0.8, np.nan], nan_ok=True)


def test_returns_against_a_baseline_are_those_of_the_difference():
    raw = two_pumps()
    raw["economics"] |= {"baseline": "cheap", "discount_rate": "4 %"}
    study = calculated(raw)
    flows = [-600, *[80] * 10]
    assert value(study, "alt.lean.npv") == approx(npf.npv(0.04, flows))
    assert value(study, "alt.lean.irr") == approx(npf.irr(flows))
    assert value(study, "alt.lean.payback") == approx(7.5)
    assert value(study, "alt.lean.benefit_cost") == approx(npf.pv(0.04, 10, -80) / 600)


@pytest.mark.parametrize(
    ("life", "bought_in", "left"), [(4, [4, 8], 0.5), (5, [5], 0), (10, [], 0), (40, [], 0.75)]
)
def test_replacements_and_residual_value(life, bought_in, left):
    plant = {"id": "a", "costs": [{"item": "pump", "unit_price": 1000, "life": life}]}
    terms = {"years": 10, "discount_rate": "10 %", "inflation": "3 %"}
    study = calculated({"economics": terms, "alternatives": [plant]})
    worth = {year: 1000 * 1.03 ** (year - 1) / 1.1**year for year in range(1, 11)}
    expected = 1000 + sum(worth[year] for year in bought_in) - left * worth[10]
    assert value(study, "alt.a.life_cycle_cost") == approx(expected)


@pytest.mark.parametrize(("period", "written_off"), [(2, [450, 450, 0]), (9, [100, 100, 700])])
def test_income_tax_after_straight_line_depreciation(period, written_off):
    terms = {"years": 3, "income_tax": "30 %", "depreciation_years": period}
    study = calculated(
        {"economics": terms, "alternatives": [costing(900, id="a", annual_benefit=500)]}
    )
    flows = [-900, *(500 - 0.3 * (500 - amount) for amount in written_off)]
    assert value(study, "alt.a.npv") == approx(npf.npv(0.09, flows))


def test_components_equal_the_cash_flow_and_the_levelised_cost_breaks_even():
    raw = stored("concession")
    del raw["economics"]["income_tax"], raw["economics"]["depreciation_years"]
    study = calculated(raw)
    for key in (design.key for design in study.designs):
        net = value(study, f"{key}.present_income") - value(study, f"{key}.life_cycle_cost")
        assert value(study, f"{key}.own.npv") == approx(net)
    raw["economics"]["revenue"] = f"{value(study, 'alt.standard.unit_cost'):.14f} USD/m3"
    assert value(calculated(raw), "alt.standard.own.npv") == approx(0, abs=1e-5)


def test_no_life_cycle_cost_leaves_out_the_energy():
    raw = two_pumps()
    del raw["economics"]["energy_price"]
    study = calculated(raw)
    assert status(study, "alt.cheap.life_cycle_cost") == "skipped"
    assert "alt.cheap.life_cycle_cost" not in study.ledger.values
    assert winner(study) == "lean"


@pytest.mark.parametrize("engine", ENGINES)
def test_a_spreadsheet_engine_gives_the_same_indicators_before_and_after_an_edit(engine, tmp_path):
    scale = {"economics.inflation": 1.2, "alternatives.3.costs.1.unit_price": 1.02}
    assert_live(calculated(stored("concession")), tmp_path, scale, engine)


@pytest.mark.parametrize(
    ("terms", "place"),
    [
        ({"real_discount_rate": "9 %"}, "discount_rate"),
        ({"energy_escalation": "5 %", "real_energy_escalation": "1 %"}, "energy_escalation"),
        ({"carbon_price": "30 USD/t"}, "carbon_price"),
        ({"baseline": "nobody"}, "baseline"),
        ({"lives": {"pump": 10}}, "lives.pump"),
        ({"revenue": "1 USD/m3"}, "revenue"),
    ],
)
def test_contradictory_terms_are_refused(terms, place):
    raw = two_pumps()
    raw["economics"] |= terms
    assert refused(raw) == [f"economics.{place}"]


def test_flows_that_would_be_lost_are_refused():
    assert refused(with_flows([-1, 1, 1], years=1)) == ["alternatives.1.other_cash_flows.3.year"]
    assert refused({"alternatives": [{"id": "a", "salvage": 5}]}) == ["alternatives.1.salvage"]
    assert refused(two_pumps(alternatives=[{"id": "a", "upkeep": 0.27}])) == [
        "alternatives.1.upkeep"
    ]
