"""Duty points of a parabolic pump on a line without friction, which have closed forms."""

import numpy as np
import pytest

from designkit.ledger.replay import replay
from tests.stages.projects import PARABOLA, ledger_of, main, statuses_of, values_of

WIDE = [{"length": "1 m", "inner_diameter": "5 m", "roughness": "0 mm"}]


def station(lift=40, tables=None, **alternative):
    design = {"id": "a", "pump": "p"} | alternative
    line = {"discharge": WIDE, "delivery": {"level": f"{lift} m"}}
    return main(pumps=[PARABOLA], alternatives=[design], **line) | (tables or {})


@pytest.mark.parametrize(("series", "parallel"), [(1, 1), (2, 1), (1, 3)])
def test_at_fixed_speed_the_set_runs_where_the_curves_cross(series, parallel):
    values = values_of(station(series=series, parallel=parallel))
    assert values["alt.a.flow"] == pytest.approx(parallel * ((60 - 40 / series) / 2000) ** 0.5)
    assert values["alt.a.flow"] * values["alt.a.hours"] == pytest.approx(0.08 * 86400)


@pytest.mark.parametrize("control", ["vfd", "trim"])
def test_a_drive_or_a_trim_gives_the_design_flow(control):
    values = values_of(station(control=control))
    ratio = ((40 + 2000 * 0.08**2) / 60) ** 0.5
    like_point = 0.8 * (1 - (0.08 / ratio / 0.1 - 1) ** 2)
    assert values["alt.a.speed_ratio"] == pytest.approx(ratio)
    assert values["alt.a.efficiency"] == pytest.approx(1 - (1 - like_point) / ratio**0.1)
    npshr = 3 * ratio**2 if control == "vfd" else 3
    assert values["alt.a.npsh_required"] == pytest.approx(npshr)


def test_a_valve_burns_the_head_left_over():
    values = values_of(station(control="throttle"))
    assert values["alt.a.head_reserve"] == pytest.approx(60 - 2000 * 0.08**2 - 40)


@pytest.mark.parametrize("control", ["fixed", "vfd", "throttle", "trim"])
def test_a_pump_too_weak_has_no_duty_point_and_no_figures(control):
    ledger = ledger_of(station(lift=61, control=control))
    assert ledger.checks["alt.a.duty_point"].status == "fail"
    assert not {"alt.a.flow", "alt.a.shaft_power"} & ledger.values.keys()


@pytest.mark.parametrize("control", ["fixed", "vfd"])
def test_a_curve_is_never_used_past_its_last_point(control):
    check = ledger_of(station(lift=2, control=control)).checks["alt.a.duty_point"]
    assert (check.status, check.finding.key) == ("fail", "pump.past_the_end")


def test_too_little_flow_fails_and_a_poor_duty_only_warns():
    statuses = statuses_of(station(lift=55))
    assert (statuses["alt.a.flow"], statuses["alt.a.preferred_region"]) == ("fail", "warn")


def test_the_highest_safe_position_is_where_the_npsh_check_turns():
    highest = values_of(station())["alt.a.highest_position"]
    for step, status in ((-0.01, "pass"), (0.01, "fail")):
        placed = station(tables={"station": {"elevation": f"{highest + step} m"}})
        assert statuses_of(placed)["alt.a.npsh"] == status


def test_the_motor_is_the_next_standard_size_and_a_smaller_one_fails():
    # 100 L/s at 40 m and 80 % take 65.6 hp, or 72.2 hp with the reserve.
    assert values_of(station())["alt.a.motor_rating"] == pytest.approx(75 * 745.7, rel=1e-4)
    assert statuses_of(station(motor_power="60 hp"))["alt.a.motor_load"] == "fail"


def test_the_recorded_duty_point_follows_a_changed_level():
    ledger = ledger_of(station())
    lifts = np.array([25.0, 40, 50, 70])
    (flows,) = replay([ledger.values["alt.a.flow"]], {ledger.inputs["delivery.level"]: lifts})
    assert flows[:3] == pytest.approx(((60 - lifts[:3]) / 2000) ** 0.5)
    assert np.isnan(flows[3])


def test_the_hand_method_rules_a_design_out_only_when_nothing_is_simulated():
    weak = {"length": "3 km", "pipe": "steel", "inner_diameter": "300 mm", "wall": "6 mm"}
    project = station(25, tables={"discharge": [weak | {"pressure_class": "7 bar"}]}, control="vfd")
    simulated = statuses_of(project)
    assert "alt.a.surge.pipe_class" not in simulated
    assert "fail" not in simulated.values()
    by_hand = statuses_of(project | {"simulation": {"default_trip": False}})
    assert by_hand["alt.a.surge.pipe_class"] == "fail"
