"""The duty of the booster and of each intermediate station."""

from designkit.catalog.curves import fit
from designkit.equations.hydraulics import head_pressure, pressure_head
from designkit.equations.pipelines import pumping_power
from designkit.errors import refuse
from designkit.ledger.blocks import Case
from designkit.ledger.entries import Entry, Status
from designkit.ledger.functions import total
from designkit.ledger.scope import Scope
from designkit.ledger.traced import Num, value_of
from designkit.project.schema.route import Booster, Intermediate, IntermediateStation
from designkit.project.spelling import nearest
from designkit.stages.line.course import Leg
from designkit.stages.line.legs import booster_rise
from designkit.stages.study import Study
from designkit.units import measures as m


def record(study: Study) -> None:
    project = study.project
    if project.intermediate and len(study.legs) > 1:
        section = study.ledger.section("stations")
        cases = [block for block in section.blocks if isinstance(block, Case)]
        for leg, case in zip(study.legs[1:], cases, strict=True):
            scope = Scope(study.ledger, case.blocks, case.key, "stations", subject=case.title)
            _station(study, project.intermediate, leg, scope)
        section.note("control")
        places = [leg.line.valleys[0].chainage for leg in study.legs[1:]]
        power = section.add("total_power", total(study.other_pumping), m.ELECTRIC_POWER)
        study.conclusions.append(section.text("summary", chainages=places, power=power))
    if project.booster:
        _booster(study, project.booster, study.ledger.section("stations").within("booster"))
    if study.other_pumping and project.economics:
        study.ledger.section("stations").note("not_budgeted", caution=True)


def _booster(study: Study, table: Booster, scope: Scope) -> None:
    inputs, (first, *_) = study.inputs, study.legs
    scope = scope.within(subject=scope.text("booster"))
    scope.heading("booster")
    rise = booster_rise(study)
    head = scope.add("booster_head", pressure_head(rise, first.line.liquid.density), m.HEAD)
    power = pumping_power(first.state.flow, rise, inputs(table, "efficiency"))
    study.other_pumping.append(power := scope.add("power", power, m.ELECTRIC_POWER))
    if table.motor_power:
        scope.check("motor", power, high=inputs(table, "motor_power"), severity=Status.WARN)
    available = first.line.npsh(first.state)
    available = None if available is None else available - head
    _npsh(study, available, inputs.optional(table, "npsh_required"), scope)


def _station(study: Study, table: Intermediate, leg: Leg, scope: Scope) -> None:
    line, state, stop = leg.line, leg.state, leg.course.stretches[0].start.stop
    assert stop is not None
    flow = scope.add("flow", line.discharge[0].flow(state.flow), m.FLOW, headline=True)
    scope.add("outlet_pressure", line.inlet_pressure(state), m.PRESSURE, headline=True)
    rise = head_pressure(state.head, line.liquid.density)
    power = pumping_power(flow, rise, study.inputs(table, "efficiency"))
    study.other_pumping.append(scope.add("power", power, m.ELECTRIC_POWER, headline=True))
    if state.head.si <= 0:
        study.ledger.section("stations").note("no_pumps", station=stop.title)
        return
    required = study.inputs.optional(table, "npsh_required")
    if stop.table and stop.table.pump:
        from_curve = _named_pump(study, stop.table, flow, state.head, scope)
        required = required if from_curve is None else from_curve
    _npsh(study, line.npsh(state), required, scope)


def _named_pump(
    study: Study, table: IntermediateStation, flow: Entry, head: Entry, scope: Scope
) -> Entry | None:
    """Check the pump at rated speed, and give its NPSH required."""
    inputs, pumps = study.inputs, study.catalog.pumps
    if table.pump not in pumps:
        place, near = inputs.place(table, "pump"), nearest(table.pump, pumps)
        raise refuse(place, "schema.not_in_catalog", typed=table.pump, nearest=near)
    curves, method = fit(pumps[table.pump]), scope.text("from_curve", pump=table.pump)
    each = scope.add("flow_each", flow / inputs(table, "parallel"), m.FLOW)
    in_range = scope.check("curve_range", each, low=curves.min_flow, high=curves.max_flow)
    if in_range.status is not Status.PASS:
        return None
    position = each.si / curves.max_flow
    given = scope.solver("pump_head", curves.head(position), m.HEAD, method, simulated=True)
    scope.check("head", scope.add("set_head", inputs(table, "series") * given, m.HEAD), low=head)
    if curves.npshr is None:
        return None
    required = curves.npshr(max(position, curves.npshr_start))
    return scope.solver("npsh_required", required, m.HEAD, method, simulated=True)


def _npsh(study: Study, available: Num | None, required: Entry | None, scope: Scope) -> None:
    if available is None:
        scope.skip("npsh", "vapor_pressure")
        return
    available = scope.add("npsh_available", available, m.HEAD, headline=True)
    if required is None and value_of(available) > 0:
        scope.skip("npsh", "npsh_required")
        return
    margin = study.inputs(study.project.station, "npsh_margin")
    scope.check("npsh", available, low=margin if required is None else required + margin)
