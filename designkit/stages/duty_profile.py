"""The duty profile: the flows that are needed, and for how long each day."""

from dataclasses import replace

from designkit.errors import refuse
from designkit.ledger.entries import within_limits
from designkit.ledger.functions import total
from designkit.stages.study import Load, Study
from designkit.units import measures as m


def run(study: Study) -> None:
    """The profile sets the volume that every design delivers."""
    steps, design = study.project.duty_profile, study.throughput
    if not (steps and design):
        return
    scope = study.ledger.section("demand").within("demand.load", "load")
    scope.heading("profile")
    scope.note("profile")
    grid, loads, volumes = scope.grid("profile"), [], []
    for number, step in enumerate(steps, 1):
        row = grid.row(f"{scope.prefix}.{number}", str(number), tag=str(number))
        typed = study.inputs(step, "flow")
        flow = row.add("flow", typed * design.flow if typed.measure is m.SHARE else typed, m.FLOW)
        if not within_limits(flow, None, design.flow):
            raise refuse(study.inputs.place(step, "flow"), "load.above_design", design=design.flow)
        time = row.add("time", study.inputs(step, "time") * design.hours, m.HOURS)
        loads.append(Load(flow, time))
        volumes.append(row.add("volume", flow * time, m.VOLUME))
    volume = scope.add("daily_volume", total(volumes), m.VOLUME)
    study.throughput = replace(design, daily_volume=volume, profile=tuple(loads))
