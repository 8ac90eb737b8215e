"""Population and demand against the standards' own tables and arithmetic."""

import pytest

from designkit import InputError
from tests.stages.projects import ledger_of, statuses_of, values_of

LITRES_A_DAY = 1e-3 / 86400


def town(people=10_000, population=None, **demand):
    census = [{"year": 2025, "population": people}]
    growth = {"census": census, "growth_rate": "0 %"} | (population or {})
    return {"population": growth, "demand": {"altitude": "500 m"} | demand}


def censuses(*counts):
    return [{"year": 1990 + 10 * n, "population": count} for n, count in enumerate(counts)]


@pytest.mark.parametrize(
    ("standard", "people", "altitude", "allowance"),
    [
        ("ras-2017", 10_000, 999, 140),
        ("ras-2017", 10_000, 1000, 130),
        ("ras-2017", 10_000, 2000, 130),
        ("ras-2017", 10_000, 2001, 120),
        ("ras-2000", 2500, 1000, 100),
        ("ras-2000", 2501, 1001, 115),
        ("ras-2000", 60_001, 0, 150),
    ],
)
def test_the_allowance_cap_follows_the_standards_table(standard, people, altitude, allowance):
    values = values_of(town(people, standard=standard, altitude=f"{altitude} m"))
    assert values["demand.mean_flow"] == pytest.approx(people * allowance * LITRES_A_DAY / 0.75)


@pytest.mark.parametrize(("people", "peak"), [(12_500, 1.3 * 1.6), (12_501, 1.2 * 1.5)])
def test_the_peak_factors_change_above_12500_people(people, peak):
    values = values_of(town(people))
    assert values["demand.max_hour_flow"] / values["demand.mean_flow"] == pytest.approx(peak)


def test_a_factor_above_its_cap_fails_only_under_the_standard_in_force():
    assert statuses_of(town(k1=1.5))["demand.k1"] == "fail"
    repealed = statuses_of(town(k1=1.5, standard="ras-2000"))
    assert (repealed["demand.k1"], repealed["demand.standard"]) == ("warn", "warn")


def test_defaults_from_the_standard_say_so():
    inputs = ledger_of(town(k1=1.1)).inputs
    assert (inputs["demand.k1"].origin, inputs["demand.k2"].origin) == ("typed", "standard")


@pytest.mark.parametrize(("hours", "share_of_a_day"), [("24 h", 1 / 3), ("8 h", 2 / 3)])
def test_the_tank_covers_a_third_of_the_day_or_the_pumps_rest(hours, share_of_a_day):
    values = values_of(town(pumping_hours=hours))
    day = values["demand.max_day_flow"] * 86400
    assert values["demand.storage_volume"] == pytest.approx(day * share_of_a_day * 1.15)


@pytest.mark.parametrize("floating", [1500, "15 %"])
def test_visitors_count_as_people_or_as_a_share(floating):
    assert values_of(town(population={"floating": floating}))["population.design"] == 11_500


@pytest.mark.parametrize(
    "method", ["arithmetic", "geometric", "exponential", "wappaus", "regression"]
)
def test_every_method_passes_through_two_censuses(method):
    values = values_of({"population": {"census": censuses(1000, 1200), "method": method}})
    assert values["population.present"] == 1200
    assert values[f"population.fit.{method}.error"] == pytest.approx(0, abs=1e-6)


def test_a_rate_that_contradicts_the_censuses_warns():
    growing = {"census": censuses(1000, 1219), "growth_rate": "2 %"}
    assert statuses_of({"population": growing})["population.rate"] == "pass"
    shrinking = growing | {"census": censuses(1219, 1000)}
    assert statuses_of({"population": shrinking})["population.rate"] == "warn"


def test_a_method_that_the_censuses_do_not_allow_is_refused():
    quickening = {"census": censuses(1000, 1100, 2000), "method": "logistic"}
    with pytest.raises(InputError, match=r"population\.method.*slowing"):
        ledger_of({"population": quickening})
