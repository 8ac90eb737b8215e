"""What the search tried, what it ruled out and what it found, in words and tables."""

from dataclasses import dataclass

from designkit.ledger.entries import Shown, Status
from designkit.ledger.scope import Scope
from designkit.project.schema.optimize import Optimize
from designkit.search.arrays import taken
from designkit.search.assess import CONSTRAINTS, Designs
from designkit.search.findings import Findings, Miss
from designkit.search.mixed import MixedBest
from designkit.search.swarm import Flight, Settings
from designkit.stages.design import Design
from designkit.stages.optimize.brief import Brief, objective_measure
from designkit.text import Text
from designkit.units import measures as m

_BY_SEARCH = Text("optimize.by_search")
_LARGEST_GAP = 0.01


@dataclass(frozen=True)
class Outcome:
    """The best pump for each pipe, arrangement and control, from the best down."""

    brief: Brief
    finalists: Designs


def _count(number: int) -> Shown:
    return Shown(number, m.COUNT)


def control_name(control: str) -> Text:
    return Text(f"choice.alternative.control.{control}")


def describe(table: Optimize, brief: Brief, scope: Scope) -> None:
    problem = brief.problem
    controls, series, parallel, pipes, pumps = problem.shape
    scope.note(
        "choices",
        pipes=scope.text("pipes", count=_count(pipes)) if brief.pipes else scope.text("own_line"),
        pumps=_count(pumps),
        series=series,
        parallel=parallel,
        controls=[scope.text(f"with.{control}") for control in problem.controls],
        total=_count(controls * series * parallel * pipes * pumps),
    )
    scope.note("by_cost" if problem.by_cost else "by_energy")
    if table.objective == "life_cycle_cost" and not problem.by_cost:
        scope.note("no_prices", caution=True)
    if brief.baseline:
        scope.note(
            "baseline",
            design=brief.baseline.title,
            flow=Shown(problem.flow, m.FLOW),
            efficiency=Shown(problem.limits.min_efficiency, m.SHARE),
            energy=Shown(problem.limits.max_energy, m.ENERGY),
        )


def count_removed(findings: Findings, scope: Scope) -> None:
    grid = scope.grid("removed")
    row = grid.row("optimize.constraint.none", scope.text("all_candidates"))
    row.add("removed", 0, m.COUNT)
    left = row.solver("left", findings.tried, m.COUNT, _BY_SEARCH)
    for name, count in findings.removed.items():
        row = grid.row(f"optimize.constraint.{name}", scope.text(f"constraint.{name}"))
        left = row.add("left", left - row.solver("removed", count, m.COUNT, _BY_SEARCH), m.COUNT)


def explain_miss(brief: Brief, miss: Miss | None, scope: Scope) -> None:
    """Nothing fits: say which candidate came nearest, and what to relax."""
    if miss is None:
        scope.flag("feasible", Status.FAIL)
        return
    found = taken(miss.candidate, 0)
    broken = [name for name in CONSTRAINTS if name in miss.shortfalls]
    reasons = [
        scope.text(f"relax.{name}", by=Shown(miss.shortfalls[name], m.SHARE)) for name in broken
    ]
    nearest = scope.text(
        "nearest",
        pump=brief.pumps[found.pump].id,
        series=int(found.series),
        parallel=int(found.parallel),
        control=scope.text(f"with.{brief.problem.controls[found.control]}"),
        pipe=scope.text("on_pipe", pipe=brief.pipes[found.pipe].name) if brief.pipes else "",
    )
    for reason in reasons:
        nearest = scope.text("and_then", first=nearest, second=reason)
    scope.flag("feasible", Status.FAIL, nearest)


def compare_swarm(
    brief: Brief,
    settings: Settings,
    flight: Flight,
    tried: int,
    found: Designs | None,
    exact: Designs | None,
    scope: Scope,
) -> None:
    scope = scope.part("swarm")
    scope.heading("swarm")
    details = {"particles": settings.particles, "seed": settings.seed, "tried": _count(tried)}
    scope.note("swarm", iterations=len(flight.history), **details)
    if exact and not found:
        scope.note("swarm_lost", caution=True)
    if not (found and exact):
        return
    measure = objective_measure(brief.problem)
    ours = scope.solver("swarm_best", found.objective[0], measure, _BY_SEARCH)
    least = scope.solver("exact_best", exact.objective[0], measure, _BY_SEARCH)
    gap = scope.add("gap", ours / least - 1, m.SHARE)
    scope.check("gap", gap, high=_LARGEST_GAP, severity=Status.WARN)


def compare_mixed(mixed: MixedBest | None, exact: Designs | None, scope: Scope) -> None:
    if mixed is None:
        scope.note("mix_loses")
    elif exact is None:
        scope.note("mix_alone")
    else:
        saving = 1 - mixed.design.objective[0] / exact.objective[0]
        scope.note("mix_wins", saving=Shown(saving, m.SHARE))


def list_designs(brief: Brief, designs: list[Design], figures: Designs, scope: Scope) -> None:
    scope.heading("shortlist")
    scope.note("shortlist")
    grid = scope.grid("shortlist")
    for number, design in enumerate(designs):
        row, like = grid.row(f"optimize.{design.id}", design.title), design.arrangement
        assert like is not None
        if brief.pipes:
            row.label("pipe", brief.pipes[figures.candidates.pipe[number]].name)
        pumps = dict.fromkeys(p.arrangement.pump.id for p in design.parts if p.arrangement)
        row.label("pump", " + ".join(pumps))
        row.label("layout", f"{like.series} × {like.parallel}")
        row.label("control", scope.text("mixed") if design.mix else control_name(like.control))
        row.solver("energy", figures.energy[number], m.ENERGY, _BY_SEARCH)
        if brief.problem.costs:
            row.solver("life_cycle_cost", figures.life_cycle_cost[number], m.MONEY, _BY_SEARCH)
