"""Run the search that the project asks for, and hand its shortlist to the later stages."""

from dataclasses import replace
from functools import partial
from string import ascii_uppercase

import numpy as np

from designkit.catalog import Pipe
from designkit.errors import refuse
from designkit.ledger.entries import Status
from designkit.ledger.scope import Scope
from designkit.project.schema.optimize import Optimize
from designkit.search.assess import Designs
from designkit.search.columns import joined, taken
from designkit.search.exact import exhaust
from designkit.search.findings import shortlist
from designkit.search.mixed import MixedBest, mixed_search
from designkit.search.problem import Candidates
from designkit.search.pso import swarm_search
from designkit.search.swarm import Settings
from designkit.stages.design import Arrangement, Design, Mix
from designkit.stages.line.sections import on_pipe
from designkit.stages.optimize import account, charts
from designkit.stages.optimize.brief import Brief, read_brief
from designkit.stages.optimize.weak_pipes import too_weak
from designkit.stages.pumps.checks import standby_binds
from designkit.stages.study import Study
from designkit.text import Text


def run(study: Study) -> None:
    table = study.project.optimize
    if table is None or study.line is None or study.state is None:
        return
    if standby_binds(study) and not table.standby.si:
        raise refuse("optimize.standby", "optimize.refuse.standby")
    scope = study.ledger.section("optimize")
    if study.state.head.si <= 0 and not table.pipes:
        scope.skip("feasible", "gravity")
        return
    brief = read_brief(study, table, scope)
    account.describe(table, brief, scope)
    if len(study.legs) > 1:
        scope.note("first_station", caution=True)
    progress = partial(study.progress, Text("optimize.progress")) if study.progress else None
    findings = exhaust(brief.problem, progress)
    account.count_removed(findings, scope)
    finalists, mixed = findings.finalists(), None
    ranked = finalists
    if table.method == "pso":
        ranked, mixed = _by_swarm(table, brief, finalists, scope)
    picks = [mixed.design] if mixed else []
    if ranked and len(picks) < len(table.ids):
        materials = [pipe.material for pipe in brief.pipes] or [""]
        kinds = np.unique(materials, return_inverse=True)[1]
        picks.append(taken(ranked, shortlist(ranked, kinds, len(table.ids) - len(picks))))
    if not picks:
        if weak := too_weak(study, brief):
            scope.flag("feasible", Status.FAIL, weak)
        else:
            account.explain_miss(brief, findings.nearest_miss(), scope)
        return
    scope.flag("feasible", Status.PASS)
    chosen = joined(picks)
    designs = [
        _design(study, brief, id, row, taken(chosen.candidates, row), None if row else mixed)
        for row, id in enumerate(table.ids[: len(chosen)])
    ]
    account.list_designs(brief, designs, chosen, scope)
    if brief.pipes:
        grid = scope.grid("pipes", in_report=False)
        for design, number in zip(designs, chosen.candidates.pipe, strict=True):
            cells = grid.row(f"{design.key}.discharge", design.title)
            line = on_pipe(study, study.line, brief.pipes[number], cells)
            for part in (design, *design.parts):
                part.line = line
    study.designs += designs
    if finalists:
        charts.draw(brief, findings, finalists, designs, chosen, scope)


def _by_swarm(
    table: Optimize, brief: Brief, exact: Designs | None, scope: Scope
) -> tuple[Designs | None, MixedBest | None]:
    """What the swarm finds with like pumps; and a station of unlike ones, if that is better."""
    problem, tolerance = brief.problem, table.tolerance.si
    settings = Settings(
        int(table.particles), int(table.iterations), tolerance, seed=int(table.seed)
    )
    findings, flight = swarm_search(problem, settings)
    found, histories, mixed = findings.finalists(), [flight.history], None
    account.compare_swarm(brief, settings, flight, findings.tried, found, exact, scope)
    if table.vary:
        mixed, second = mixed_search(problem, table.vary, settings, flight.position)
        histories.append(second.history)
        if mixed and exact and mixed.design.objective[0] >= exact.objective[0] * (1 - tolerance):
            mixed = None
        account.compare_mixed(mixed, exact, scope)
    if any(np.isfinite(history[-1]) for history in histories):
        scope.place(charts.convergence(problem, histories, exact))
    return found or exact, mixed


def _design(
    study: Study, brief: Brief, id: str, rank: int, found: Candidates, mixed: MixedBest | None
) -> Design:
    counts = int(found.series), int(found.parallel), brief.problem.standby
    control = brief.problem.controls[found.control]
    like = Arrangement(brief.pumps[found.pump], *counts, control)
    pipe = brief.pipes[found.pipe] if brief.pipes else None
    title = _title(ascii_uppercase[rank], like, "mixed" if mixed else control, pipe)
    design = Design(id, title, None, like, study.line, matches=brief.baseline)
    if mixed:
        design.mix = _mix(brief, design, like, mixed)
    return design


def _title(letter: str, like: Arrangement, control: str, pipe: Pipe | None) -> Text:
    """What the design is, short enough to head a column."""
    layouts = {(False, False): "one", (True, False): "series", (False, True): "parallel"}
    layout = layouts.get((like.series > 1, like.parallel > 1), "both")
    parts = [
        Text(f"optimize.title.{layout}", series=like.series, parallel=like.parallel),
        Text(f"optimize.title.{control}"),
    ]
    return Text(
        "optimize.title.whole", letter=letter, parts=[*parts, pipe.label] if pipe else parts
    )


def _mix(brief: Brief, whole: Design, like: Arrangement, best: MixedBest) -> Mix:
    station, parts = best.station, []
    in_series, count = bool(station.in_series[0]), int(station.parts[0])
    one = replace(like, series=1) if in_series else replace(like, parallel=1)
    for number in range(count):
        arrangement = replace(
            one,
            pump=brief.pumps[station.pump[0, number]],
            standby=one.standby if number == best.standby_part else 0,
            control="vfd" if station.driven[0, number] else "fixed",
        )
        title = Text("optimize.part", letter=ascii_uppercase[0], number=number + 1)
        parts.append(Design(f"{whole.id}.{number + 1}", title, None, arrangement, whole.line))
    shares = tuple(station.shares[0, :count].tolist())
    return Mix(in_series, tuple(parts), shares, float(station.valve_share[0]))
