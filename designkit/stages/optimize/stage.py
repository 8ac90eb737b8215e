"""Run the search that the project asks for, and hand its shortlist to the later stages."""

from functools import partial

import numpy as np

from designkit.ledger.entries import Status
from designkit.ledger.scope import Scope
from designkit.project.schema.optimize import Optimize
from designkit.search.arrays import taken
from designkit.search.assess import Designs
from designkit.search.exact import exhaust
from designkit.search.findings import shortlist
from designkit.stages.design import Arrangement, Design
from designkit.stages.line_sections import on_pipe
from designkit.stages.optimize.brief import Brief, read_brief
from designkit.stages.study import Study
from designkit.text import Text


def run(study: Study) -> None:
    table = study.project.optimize
    if table is None or study.line is None or study.state is None:
        return
    scope = study.ledger.section("optimize")
    if study.state.head.si <= 0 and not table.pipes:
        scope.skip("feasible", "gravity")
        return
    brief = read_brief(study, table, scope)
    progress = study.progress and partial(study.progress, Text("optimize.progress"))
    findings = exhaust(brief.problem, progress)
    finalists = findings.finalists()
    if finalists is None:
        scope.flag("feasible", Status.FAIL)
        return
    scope.flag("feasible", Status.PASS)
    _nominate(study, table, brief, finalists, scope)


def _nominate(
    study: Study, table: Optimize, brief: Brief, finalists: Designs, scope: Scope
) -> Designs:
    assert study.line is not None
    materials = np.unique([pipe.material for pipe in brief.pipes] or [""], return_inverse=True)[1]
    picks = taken(finalists, shortlist(finalists, materials, len(table.ids)))
    for row, id in enumerate(table.ids[: len(picks)]):
        found = taken(picks.candidates, row)
        title = scope.text("option", rank=row + 1) if row else scope.text("best")
        counts = int(found.series), int(found.parallel), brief.problem.standby
        control = brief.problem.controls[found.control]
        arrangement = Arrangement(brief.pumps[found.pump], *counts, control)
        line = study.line
        if brief.pipes:
            case = scope.case(f"alt.{id}.discharge", title)
            line = on_pipe(study, line, brief.pipes[found.pipe], case)
        study.designs.append(Design(id, title, None, arrangement, line))
    return picks
