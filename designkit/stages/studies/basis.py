"""What the studies start from."""

from dataclasses import dataclass

from designkit.equations.energy import annual_energy
from designkit.ledger.scope import Scope
from designkit.ledger.traced import Num
from designkit.project.schema.optimize import Optimize
from designkit.stages.costing.model import CostModel
from designkit.stages.design import Design, Duty
from designkit.stages.line.pipework import Line
from designkit.stages.study import Study


@dataclass(frozen=True)
class Basis:
    table: Optimize
    design: Design
    line: Line
    duty: Duty
    costs: CostModel


def read_basis(study: Study) -> Basis | None:
    """None unless the project searches, prices its energy, and has a pumped design to recommend."""
    table, design, costs = study.project.optimize, study.recommended, study.costs
    if not (table and design and design.line and design.duty and costs and costs.tariff.prices):
        return None
    if design.duty.electric_power is None or design.duty.state.head.value <= 0:
        return None
    return Basis(table, design, design.line, design.duty, costs)


def yearly_energy(study: Study, key: str, duty: Duty) -> Num:
    """What the pumps recorded under `key` draw in the design year."""
    over_profile = study.ledger.values.get(f"{key}.profile_energy")
    return annual_energy(duty.electric_power, duty.hours) if over_profile is None else over_profile


def open_study(study: Study, name: str, article: int) -> Scope:
    """The regulation asks for these studies of a water supply only."""
    scope = study.ledger.section("studies").part(name)
    scope.heading(name)
    is_water = study.project.fluid.kind == "water"
    scope.note(name, rule=scope.text("required", article=article) if is_water else "")
    return scope
