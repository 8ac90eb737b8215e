"""The recommended pumps under a drive, with a trimmed impeller, and behind a control valve."""

from dataclasses import replace

from designkit.ledger.blocks import Case
from designkit.ledger.functions import total
from designkit.ledger.ledger import Ledger
from designkit.ledger.scope import Scope
from designkit.project.schema.alternatives import Control
from designkit.stages.costing import quantities
from designkit.stages.costing.quantities import Purchase
from designkit.stages.design import Design, Duty
from designkit.stages.pumps.checks import check_npsh, record_duty
from designkit.stages.pumps.duty import meet
from designkit.stages.pumps.sets import PumpSet
from designkit.stages.pumps.staging import record_profile
from designkit.stages.studies.basis import Basis, open_study, yearly_energy
from designkit.stages.study import Study
from designkit.text import Text
from designkit.units import measures as m

_CONTROLS: tuple[Control, ...] = ("vfd", "trim", "throttle")


def record(study: Study, basis: Basis) -> None:
    scope = open_study(study, "controls", article=238)
    grid = scope.grid("controls")
    for control in _CONTROLS:
        name, key = Text(f"choice.alternative.control.{control}"), f"{scope.prefix}.{control}"
        # What an option fails is a finding of this study, not a check of the project.
        ledger = replace(study.ledger, checks={})
        working = ledger.section("iterations", in_report=False).case(f"{key}.step", name, "pump")
        design = _under(study, basis, control, working)
        _drop_checks(ledger)
        if failed := ledger.failures():
            scope.note("impossible", control=name, requirement=failed[0].requirement)
        elif design.duty:
            _compare(study, basis, design, design.duty, working.prefix, grid.row(key, name))


def _drop_checks(ledger: Ledger) -> None:
    own = set(ledger.checks.values())
    for case in ledger.sections["iterations"].blocks:
        if isinstance(case, Case):
            case.blocks[:] = [block for block in case.blocks if block not in own]


def _under(study: Study, basis: Basis, control: Control, scope: Scope) -> Design:
    """The design with another control, and its duty if it has one."""
    like, count = replace(basis.duty.arrangement, control=control), basis.duty.count
    design = Design(control, "", None, like, basis.line, count=count)
    pumps = PumpSet(like, count, basis.duty.running.bank.curves, basis.line)
    wanted = study.result(basis.design, "wanted_flow")
    wanted = study.service.flow if wanted is None else wanted
    if meeting := meet(study, pumps, basis.line, wanted, scope):
        hours = scope.add("hours", study.service.daily_volume / meeting.flow, m.HOURS)
        design.duty, train = record_duty(study, design, pumps, meeting, hours, scope)
        check_npsh(study, basis.line, meeting, scope)
        if train and study.service.profile:
            design.duty = record_profile(study, pumps, design.duty, train, scope)
    return design


def _compare(study: Study, basis: Basis, design: Design, duty: Duty, key: str, row: Scope) -> None:
    costs = basis.costs
    row.add("ratio", duty.speed_ratio, m.SHARE)
    row.add("pump_head", duty.head, m.HEAD)
    row.add("efficiency", duty.efficiency, m.SHARE)
    power = row.add("power", duty.electric_power, m.ELECTRIC_POWER)
    energy = row.add("energy", yearly_energy(study, key, duty), m.ENERGY)
    bought = list(quantities.purchases(costs.prices, design, with_line=False))
    (motors,) = duty.motors
    if study.project.electrical and not motors.has_drive:
        starter = costs.prices.of("starter", motors.rating)
        bought.append(Purchase("electrical", "", motors.installed, starter))
    working, investment, owning = row.working_row("step"), [], []
    for number, purchase in enumerate(bought, 1):
        cost, part = costs.bought([purchase]), working.part(str(number))
        investment.append(part.add("investment", cost.capex, m.MONEY))
        owning.append(part.add("owning", cost.life_cycle, m.MONEY))
    row.add("investment", working.add("investment", total(investment), m.MONEY), m.MONEY)
    running = costs.running(energy, power, duty.hours).life_cycle
    running = working.add("present_energy", running, m.MONEY)
    owned = working.add("owning", total(owning), m.MONEY)
    row.add("present_cost", owned + running, m.MONEY)
