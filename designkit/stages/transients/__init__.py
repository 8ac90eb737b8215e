"""Water hammer by simulation, and the protection that each design needs."""

from designkit.stages.design import Design
from designkit.stages.study import Study
from designkit.stages.transients.plan import events_for
from designkit.text import Text
from designkit.units import measures as m

SECTION = "transient"


def run(study: Study) -> None:
    """Simulate each feasible pumped design or, where there is none to simulate, the bare line."""
    pumped = [design for design in study.designs if design.duty and design.line]
    feasible = [design for design in pumped if study.is_feasible(design)]
    asked_for = [d for d in pumped if any(d.id == t.alternative for t in study.project.transients)]
    chosen = [design for design in pumped if design in feasible or design in asked_for]
    subjects: list[Design | None] = [*chosen] or [None]
    subjects = [design for design in subjects if events_for(study, design)]
    if not subjects:
        return
    from designkit.stages.transients.analysis import analyse

    scope = study.ledger.section(SECTION)
    scope.note("method")
    has_run = False
    for done, design in enumerate(subjects):
        if study.progress:
            study.progress(Text("transient.progress"), done, len(subjects))
        place = scope.case(f"{design.key}.{SECTION}", design.title) if design else scope
        has_run |= analyse(study, design, place)
    if has_run:
        scope.heading("limits")
        for limit in ("limits_friction", "limits_pumps", "limits_line"):
            scope.note(limit)
        if study.project.defects:
            scope.note("limits_defects")


def conclude(study: Study) -> None:
    """Give the recommended design's extremes the plain keys `transient.ID.*`."""
    values = study.ledger.values
    simulated = [d for d in study.designs if d.is_simulated]
    design = study.recommended or (simulated[0] if len(simulated) == 1 else None)
    if design is None or design not in simulated:
        return
    scope = study.ledger.section(SECTION)
    grid = scope.grid("design", scope.text("grid.design", design=design.title), in_report=False)
    for event in events_for(study, design):
        prefix = f"{design.key}.{SECTION}.{event.id}"
        if f"{prefix}.max_head" in values:
            row = grid.row(f"{SECTION}.{event.id}", event.title)
            for name in ("max_head", "min_head"):
                row.add(name, values[f"{prefix}.{name}"], m.LEVEL)
