"""A pump set over the duty profile, with its strings staged on and off."""

from designkit.errors import refuse
from designkit.ledger.traced import Num
from designkit.stages.study import Study
from designkit.units import measures as m


def profile_flows(study: Study) -> list[Num]:
    """The flow of each step, which may be typed as a share of the design flow."""
    assert study.throughput is not None
    design, flows = study.throughput.flow, []
    for step in study.project.duty_profile:
        typed = study.inputs(step, "flow")
        flows.append(typed * design if typed.measure is m.SHARE else typed)
        if flows[-1].value > design.si * (1 + 1e-9):
            raise refuse(study.inputs.place(step, "flow"), "load.above_design", design=design)
    return flows
