"""The velocities that a pipe is held to."""

from designkit.catalog.standards import rule, suction_velocities
from designkit.ledger.entries import Entry, Origin, Status
from designkit.ledger.functions import at_or_below
from designkit.ledger.scope import Scope
from designkit.ledger.traced import Num
from designkit.stages.line.pipework import Reach
from designkit.stages.line.sections import material_data
from designkit.stages.study import Study
from designkit.text import Text
from designkit.units import measures as m


def velocity_limits(study: Study, reach: Reach) -> tuple[Num | None, Num]:
    """The least and the highest velocity advised in a discharge reach."""
    table, inputs = study.project.line, study.inputs
    low = inputs.optional(table, "min_velocity")
    if study.project.fluid.kind == "water":
        least = rule("water", "min_velocity")
        low = inputs(table, "min_velocity", least.value, Origin.STANDARD, least.source)
    if reach.material and not table.max_velocity:
        return low, material_data(study, reach.material)["max_velocity"]
    most = rule("any_liquid", "max_velocity")
    return low, inputs(table, "max_velocity", most.value, Origin.ESTIMATE, most.source)


def check_velocity(study: Study, reach: Reach, velocity: Entry, scope: Scope) -> None:
    low, high = velocity_limits(study, reach)
    if low is not None:
        scope.check("min_velocity", velocity, low=low, severity=Status.WARN, source=low.source)
    scope.check("max_velocity", velocity, high=high, severity=Status.WARN, source=high.source)


def check_suction_velocity(study: Study, reach: Reach, velocity: Entry, scope: Scope) -> None:
    table = suction_velocities()
    columns = {
        "bore": (table.diameters, m.DIAMETER),
        "max_velocity": (table.limits, m.VELOCITY),
    }
    title, details = Text("reach.suction_data"), (table.source, Origin.STANDARD, "reach")
    limits = study.ledger.reference_table("suction", title, columns, *details)
    low = rule("water", "min_suction_velocity").value
    high = at_or_below(reach.bore, limits["bore"], limits["max_velocity"])
    scope.check("velocity", velocity, low=low, high=high, severity=Status.WARN, source=table.source)
