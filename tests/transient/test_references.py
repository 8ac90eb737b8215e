"""Against another program (rthym-moc) and a measurement (the Adelaide rig)."""

import numpy as np
import pytest
from pytest import approx

from designkit.transient.simulation import simulate
from tests.transient import references as ref


@pytest.mark.parametrize("time", [0.0, 3.0, 8.0])
def test_a_closure_agrees_with_rthym_moc(time):
    valve = simulate(ref.closure_case(time)).trace(ref.LENGTH)
    times, heads = ref.rthym_heads(ref.rthym_closure(time), "valve", 10.0, 100)
    assert (valve.head.min(), valve.head.max()) == approx((heads.min(), heads.max()), rel=0.01)
    between_fronts = np.arange(0.5, 10)
    assert np.interp(between_fronts, valve.time, valve.head) == approx(
        np.interp(between_fronts, times, heads), rel=0.01
    )


# rthym-moc scales a pump's whole curve by the square of its speed, without moving its flows as the
# affinity laws do. That shows once a heavy rotor is still pumping when the wave returns.
@pytest.mark.parametrize(("inertia", "tolerance"), [(0.5, 0.005), (2.0, 0.005), (10.0, 0.025)])
def test_a_pump_trip_agrees_with_rthym_moc(inertia, tolerance):
    pumps = simulate(ref.trip_case(inertia)).trace(0)
    _, heads = ref.rthym_heads(ref.rthym_trip(inertia), "outlet", 20.0, 1000)
    assert (pumps.head.min(), pumps.head.max()) == approx((heads.min(), heads.max()), tolerance)


@pytest.mark.parametrize("reaches", [None, 16, 128])
def test_the_adelaide_rigs_first_peak_and_cavity(reaches):
    peak, cavity_time = ref.adelaide_rig(reaches)
    assert peak == approx(ref.ADELAIDE_FIRST_PEAK, rel=0.05)
    assert cavity_time == approx(ref.ADELAIDE_CAVITY_TIME, rel=0.05)
