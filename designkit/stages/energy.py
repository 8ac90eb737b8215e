"""Each design's energy in the design year, with its cost and its CO₂."""

from designkit.equations.constants import DAYS_IN_YEAR
from designkit.equations.energy import annual_demand_charge, annual_energy
from designkit.equations.hydraulics import hydraulic_power, pressure_head
from designkit.ledger.entries import Entry, Status
from designkit.ledger.functions import total
from designkit.ledger.scope import Scope
from designkit.ledger.traced import Num
from designkit.project.schema.economics import Existing
from designkit.stages.costing.tariff import Tariff, read_tariff
from designkit.stages.design import Design, EnergyUse
from designkit.stages.study import Study
from designkit.units import measures as m

# A typed energy this far below the calculated one is questioned.
_TYPED_ENERGY_FLOOR = 0.9
# No pump and motor do better; a reading that says so is wrong.
_BEST_WIRE_TO_WATER = 0.9
_SAVINGS = {
    "energy_saving": ("annual_energy",),
    "cost_saving": ("annual_energy_cost", "annual_demand_charge"),
    "co2_saving": ("annual_co2",),
}


def run(study: Study) -> None:
    designs = [design for design in study.designs if _has_energy(study, design)]
    if not designs:
        return
    section, tariff = study.ledger.section("energy"), read_tariff(study)
    volume = annual_volume(study, section)
    section.note("basis" if study.throughput else "as_given")
    if study.other_pumping:
        section.note("other_pumping")
    if len(tariff.prices) > 1:
        section.note("cheapest_hours" if tariff.cheapest_first else "even_hours")
    for design in sorted(designs, key=lambda design: design is not study.baseline):
        scope = study.case(section, design)
        use = design.energy = _use(study, design, scope)
        if volume is not None:
            scope.add("specific_energy", use.energy / volume, m.SPECIFIC_ENERGY, headline=True)
        _bill(scope, tariff, use)
        if study.baseline and design is not study.baseline:
            _savings(study, scope, design, study.baseline)


def _is_measured(study: Study, design: Design) -> bool:
    return bool(study.project.existing) and design is study.baseline


def _has_energy(study: Study, design: Design) -> bool:
    typed = bool(design.table and design.table.annual_energy)
    powered = design.duty is not None and design.duty.electric_power is not None
    return typed or powered or _is_measured(study, design)


def annual_volume(study: Study, scope: Scope) -> Entry | None:
    """What is pumped in the design year, recorded where it is first needed."""
    if "energy.annual_volume" in study.ledger.values:
        return study.ledger.values["energy.annual_volume"]
    daily: Num
    if study.throughput:
        daily = study.throughput.daily_volume
    elif existing := study.project.existing:
        daily = study.inputs(existing, "flow") * study.inputs(existing, "hours")
    else:
        return None
    return scope.within("energy", "energy").add("annual_volume", daily * DAYS_IN_YEAR, m.VOLUME)


def _use(study: Study, design: Design, scope: Scope) -> EnergyUse:
    if study.project.existing and study.liquid and _is_measured(study, design):
        return _measured(study, study.project.existing, study.liquid.density, scope)
    typed = study.inputs.optional(design.table, "annual_energy") if design.table else None
    duty = design.duty
    if duty is None or duty.electric_power is None:
        assert typed is not None
        return _typed(study, scope, typed)

    if duty.state.head.si > 0:
        useful = hydraulic_power(duty.line.liquid.density, duty.flow, duty.state.head)
        scope.add("wire_to_water", useful / duty.electric_power, m.SHARE, headline=True)
    drawn = study.result(design, "profile_energy")
    if drawn is None:
        drawn = annual_energy(duty.electric_power, duty.hours)
    power: Num = duty.electric_power
    if study.other_pumping and study.throughput:
        elsewhere = scope.add("other_power", total(study.other_pumping), m.ELECTRIC_POWER)
        drawn, power = drawn + annual_energy(elsewhere, study.throughput.hours), power + elsewhere
    if typed is None:
        energy = scope.add("annual_energy", drawn, m.ENERGY, headline=True)
    else:
        drawn = scope.add("calculated_energy", drawn, m.ENERGY)
        energy = scope.add("annual_energy", typed, m.ENERGY, headline=True)
        scope.check("typed_energy", energy, low=_TYPED_ENERGY_FLOOR * drawn, severity=Status.WARN)
    return EnergyUse(energy, power, duty.hours)


def _typed(study: Study, scope: Scope, typed: Entry) -> EnergyUse:
    energy = scope.add("annual_energy", typed, m.ENERGY, headline=True)
    if not study.throughput:
        return EnergyUse(energy)
    hours = study.throughput.hours
    if study.liquid and study.state and study.state.head.si > 0:
        useful = hydraulic_power(study.liquid.density, study.state.flow, study.state.head)
        least = scope.add("hydraulic_energy", annual_energy(useful, hours), m.ENERGY)
        scope.check("possible_energy", energy, low=least, severity=Status.WARN)
    return EnergyUse(energy, energy / annual_energy(1, hours), hours)


def _measured(study: Study, table: Existing, density: Num, scope: Scope) -> EnergyUse:
    inputs = study.inputs
    flow, power = inputs(table, "flow"), inputs(table, "power")
    rise = inputs(table, "discharge_pressure") - inputs(table, "suction_pressure")
    head = pressure_head(rise, density) + inputs(table, "gauge_rise")
    head = scope.add("measured_head", head, m.HEAD)
    efficiency = hydraulic_power(density, flow, head) / power
    efficiency = scope.add("wire_to_water", efficiency, m.SHARE, headline=True)
    scope.check("readings", efficiency, low=0, high=_BEST_WIRE_TO_WATER, severity=Status.WARN)
    if study.throughput:
        hours = scope.add("measured_hours", study.throughput.daily_volume / flow, m.HOURS)
        scope.check("keeps_up", hours, high=study.throughput.hours)
    else:
        hours = inputs(table, "hours")
    energy = scope.add("annual_energy", annual_energy(power, hours), m.ENERGY, headline=True)
    return EnergyUse(energy, power, hours)


def _bill(scope: Scope, tariff: Tariff, use: EnergyUse) -> None:
    if tariff.prices:
        cost = use.energy * tariff.mean_price(use.hours, scope)
        scope.add("annual_energy_cost", cost, m.MONEY, headline=True)
    if tariff.demand_charge is not None and use.power is None:
        scope.flag("demand_charge", Status.WARN, scope.text("lacks.power"))
    elif tariff.demand_charge is not None:
        charge = annual_demand_charge(use.power, tariff.demand_charge)
        scope.add("annual_demand_charge", charge, m.MONEY, headline=True)
    if tariff.emission_factor is not None:
        scope.add("annual_co2", use.energy * tariff.emission_factor, m.MASS, headline=True)


def _savings(study: Study, scope: Scope, design: Design, baseline: Design) -> None:
    for saving, names in _SAVINGS.items():
        pairs = [(study.result(baseline, name), study.result(design, name)) for name in names]
        both = [(old, new) for old, new in pairs if old is not None and new is not None]
        if both:
            saved = total([old - new for old, new in both])
            scope.add(saving, saved, both[0][0].measure, headline=True)
