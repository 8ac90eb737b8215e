"""The transient kernel beside rthym-moc: speed, memory, and the gaps from outside answers.

Run it with `python -m benchmarks.transient`.
"""

import time
import tracemalloc
from collections.abc import Callable

from designkit.transient.simulation import simulate
from tests.transient import references as ref

REACHES = 1000
DURATION = 40.0
ROUNDS = 7


def seconds(run: Callable[[], object]) -> float:
    start = time.process_time()
    run()
    return time.process_time() - start


def speed() -> None:
    case = ref.closure_case(0.0, DURATION, REACHES)
    node_steps = REACHES * simulate(case).grid.steps
    step = ref.LENGTH / ref.WAVE_SPEED / REACHES
    ours, theirs = [], []
    for _ in range(ROUNDS):
        solver = ref.rthym_closure(0.0, REACHES)
        ours.append(seconds(lambda: simulate(case)))
        theirs.append(seconds(lambda s=solver: s.run(DURATION, step, usf_tau=step, k_bru=0.0)))
    print(f"Node-steps a second at {REACHES} reaches, best of {ROUNDS}:")
    print(f"  designkit {node_steps / min(ours):.2e}, rthym-moc {node_steps / min(theirs):.2e}")
    print(f"  ratio {min(theirs) / min(ours):.2f}")


def memory() -> None:
    for duration in (10.0, 1000.0):
        tracemalloc.start()
        steps = simulate(ref.closure_case(0.0, duration, REACHES)).grid.steps
        print(f"Peak memory over {steps} steps: {tracemalloc.get_traced_memory()[1] / 1e3:.0f} kB")
        tracemalloc.stop()


def gap(name: str, ours: float, theirs: float) -> None:
    print(f"  {name}: {ours:.5g} against {theirs:.5g} ({ours / theirs - 1:+.2%})")


def gaps() -> None:
    print("Heads in m against rthym-moc:")
    for closure in (0.0, 3.0, 8.0):
        ours = simulate(ref.closure_case(closure)).trace(ref.LENGTH).head
        _, theirs = ref.rthym_heads(ref.rthym_closure(closure), "valve", 10.0, 100)
        gap(f"closure in {closure} s, highest", ours.max(), theirs.max())
    for inertia in (0.5, 2.0, 10.0):
        ours = simulate(ref.trip_case(inertia)).trace(0).head
        _, theirs = ref.rthym_heads(ref.rthym_trip(inertia), "outlet", 20.0, 1000)
        gap(f"trip with {inertia} kg m2, lowest", ours.min(), theirs.min())
        gap(f"trip with {inertia} kg m2, highest", ours.max(), theirs.max())
    print("Against the Adelaide rig:")
    peak, cavity_time = ref.adelaide_rig()
    gap("first peak in kPa", peak / 1e3, ref.ADELAIDE_FIRST_PEAK / 1e3)
    gap("first cavity in s", cavity_time, ref.ADELAIDE_CAVITY_TIME)


def main() -> None:
    speed()
    memory()
    gaps()


if __name__ == "__main__":
    main()
