"""Turn the user's alternatives into designs."""

from designkit.errors import InputError, Problem
from designkit.project.spelling import nearest
from designkit.stages.design import Arrangement, Design
from designkit.stages.study import Study
from designkit.text import Text


def run(study: Study) -> None:
    problems = []
    for table in study.project.alternatives:
        design = Design(table.id, table.name or table.id, table)
        study.designs.append(design)
        if not table.pump:
            continue
        if table.pump not in study.catalog.pumps:
            alike = nearest(table.pump, study.catalog.pumps)
            cause = Text("schema.not_in_catalog", typed=table.pump, nearest=alike)
            problems.append(Problem(study.inputs.place(table, "pump"), cause))
            continue
        counts = (int(table.series), int(table.parallel), int(table.standby))
        design.arrangement = Arrangement(study.catalog.pumps[table.pump], *counts, table.control)
        design.line = study.line
    if problems:
        raise InputError(problems)
