"""The stages, in order. Each runs if the project has its inputs."""

from collections.abc import Callable

from designkit.errors import InputError
from designkit.stages import (
    alternatives,
    demand,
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
from designkit.stages.pumps import profile
from designkit.stages.study import Study


def compare_scenarios(study: Study) -> None:
    """A scenario goes as far as the decision, without the simulation of transients."""
    deciding = STAGES[: STAGES.index(recommendation.run) + 1]
    scenarios.run(study, [stage for stage in deciding if stage is not transients.run])


STAGES: tuple[Callable[[Study], None], ...] = (
    # What is pumped, and through what
    population.run,
    demand.run,
    profile.run,
    liquid.run,
    sizing.run,
    losses.run,
    plausibility.run,
    alternatives.run,
    # Long lines
    route.run,
    # The search
    optimize.run,
    # Pumps and the hand check of surge
    pumps.run,
    surge.run,
    # Transients
    transients.run,
    surge.judge,
    # Electrical sizing
    electrical.run,
    # Energy, costs and the decision
    energy.run,
    appraisal.run,
    recommendation.run,
    supply.run,
    transients.conclude,
    # Studies of the recommended design
    studies.run,
    crosscheck.run,
    operation.run,
    compare_scenarios,
    # Last, so that every input and check is known
    uncertainty.run,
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
