"""The stages, in order. Each runs if the project has its inputs."""

from collections.abc import Callable

from designkit.errors import InputError
from designkit.stages import (
    alternatives,
    demand,
    duty_profile,
    electrical,
    energy,
    liquid,
    operation,
    optimize,
    plausibility,
    population,
    pumps,
    route,
    scenarios,
    studies,
    supply,
    surge,
    transients,
    uncertainty,
)
from designkit.stages.costing import appraisal
from designkit.stages.decision import recommendation
from designkit.stages.epanet import crosscheck
from designkit.stages.line import losses, sizing
from designkit.stages.study import Study


def compare_scenarios(study: Study) -> None:
    """A scenario goes as far as the decision, without the simulation of transients."""
    deciding = STAGES[: STAGES.index(recommendation.run) + 1]
    scenarios.run(study, [stage for stage in deciding if stage is not transients.run])


STAGES: tuple[Callable[[Study], None], ...] = (
    population.run,
    demand.run,
    duty_profile.run,
    liquid.run,
    sizing.run,
    losses.run,
    plausibility.run,
    alternatives.run,
    route.run,
    optimize.run,
    pumps.run,
    surge.run,
    transients.run,
    surge.judge,  # A simulation overrules the hand method.
    electrical.run,
    energy.run,
    appraisal.run,
    recommendation.run,
    supply.run,
    transients.conclude,
    studies.run,
    crosscheck.run,
    operation.run,
    compare_scenarios,
    uncertainty.run,  # Last, so that every input and check is known.
)


def calculate(study: Study) -> Study:
    """Fill the study's ledger. Raises `InputError` for a fault that only calculation reveals."""
    try:
        for stage in STAGES:
            stage(study)
    except InputError as error:
        error.language = study.display.language
        raise
    study.inputs.read_the_rest()
    return study
