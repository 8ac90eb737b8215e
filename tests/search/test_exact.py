"""The search's arrays against the ledger, which works one design at a time."""

import numpy as np
import pytest
from pytest import approx

from designkit.search import exact
from designkit.search.exact import exhaust
from designkit.search.lines import TabulatedLines
from tests.search.problems import brief_of, every_design, naive_gap, random_project, searched

FIGURES = {
    "flow": "flow",
    "head": "head",
    "ratio": "speed_ratio",
    "efficiency": "efficiency",
    "shaft_power": "shaft_power",
    "energy": "annual_energy",
    "capex": "capex",
    "life_cycle_cost": "life_cycle_cost",
}


@pytest.mark.parametrize("seed", [0, 2, 3])
def test_every_candidate_is_judged_and_valued_as_the_ledger_does(seed):
    tables = random_project(seed, pump_count=2, pipe_count=2, max_series=2, max_parallel=2)
    assert exhaust(brief_of(tables).problem).feasible
    assert naive_gap(tables) < 1e-8


@pytest.mark.parametrize("seed", range(4))
def test_the_winners_reported_figures_are_the_searchs(seed):
    tables = random_project(seed, pump_count=30, pipe_count=12)
    study, finalists = searched(tables), exhaust(brief_of(tables).problem).finalists()
    best = study.designs[0]
    assert best.id == "best"
    assert all(map(study.is_feasible, study.designs))
    for ours, theirs in FIGURES.items():
        assert study.result(best, theirs).si == approx(getattr(finalists, ours)[0], rel=1e-9)


def test_blocks_and_shortcuts_change_neither_the_answer_nor_the_front(monkeypatch):
    problem = brief_of(random_project(5, 40, 20, require=["velocity"])).problem
    monkeypatch.setattr(exact, "BLOCK", 997)
    reports = []
    findings, designs = exhaust(problem, lambda *done: reports.append(done)), every_design(problem)

    assert findings.finalists().objective[0] == approx(designs.objective.min(), rel=1e-12)
    assert findings.feasible == len(designs)
    assert reports[-1] == (findings.tried,) * 2
    order = np.lexsort((designs.energy, designs.capex))
    least_so_far = np.minimum.accumulate(designs.energy[order])
    assert np.unique(findings.front[1]) == approx(np.unique(least_so_far), rel=1e-4)


def test_the_table_follows_the_line():
    problem = brief_of(random_project(1, 5, 10)).problem
    pipes = np.arange(10)
    table = TabulatedLines(problem.lines, pipes, problem.flow, 30 * problem.flow)
    pipe, flow = np.repeat(pipes, 50), np.tile(np.geomspace(0.06, 30, 50), 10) * problem.flow
    assert table.head(pipe, flow) == approx(problem.lines.head(pipe, flow), rel=3e-5)
    at_design = table.head(pipes, np.full(10, problem.flow))
    assert at_design == approx(problem.lines_at(problem.flow).head, rel=1e-12)
