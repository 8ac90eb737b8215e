"""Sensitivity and risk: the recorded equations, worked out again on arrays of uncertain inputs."""

from designkit.stages.study import Study
from designkit.stages.uncertainty.outcomes import outcomes_of
from designkit.stages.uncertainty.risk import record_risk
from designkit.stages.uncertainty.sensitivity import record_sensitivity
from designkit.stages.uncertainty.variables import read_variables


def run(study: Study) -> None:
    if not study.project.uncertainties:
        return
    variables = read_variables(study)
    outcomes = outcomes_of(study)
    if outcomes is None:
        study.ledger.section("sensitivity").skip("studied", "result")
        return
    record_sensitivity(study, variables, outcomes)
    if int(study.project.risk.samples):
        record_risk(study, variables, outcomes)
