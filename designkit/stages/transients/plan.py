"""Which events a design must withstand."""

from dataclasses import dataclass

from designkit.project.schema.transient import DEFAULT_TRIP, Protection, Transient
from designkit.stages.design import Design
from designkit.stages.study import Study
from designkit.text import Text, Words


@dataclass(frozen=True, eq=False)
class Planned:
    """One of the project's transients or, with no `table`, the default pump trip."""

    id: str
    title: Words
    table: Transient | None = None


def applies(row: Transient | Protection, design: Design | None) -> bool:
    return not row.alternative or (design is not None and row.alternative == design.id)


def events_for(study: Study, design: Design | None) -> list[Planned]:
    rows = [row for row in study.project.transients if applies(row, design)]
    events = [
        Planned(row.id, row.name or Text(f"transient.event.{row.event}", id=row.id), row)
        for row in rows
    ]
    has_full_trip = any(row.event == "pump_trip" and not row.pumps_tripped for row in rows)
    is_possible = design is not None and design.surge is not None
    if is_possible and study.project.simulation.default_trip and not has_full_trip:
        events.insert(0, Planned(DEFAULT_TRIP, Text("transient.event.default")))
    return events
