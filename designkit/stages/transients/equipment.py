"""Protection: from the project's rows to the solver's devices, and on to the bill."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

from designkit.ledger.entries import Entry, Shown
from designkit.ledger.scope import Scope
from designkit.ledger.traced import lift
from designkit.project.schema.transient import DeviceKind, Protection
from designkit.stages.design import BillItem
from designkit.stages.study import Study
from designkit.stages.transients.allowed import Allowed
from designkit.stages.transients.plan import applies
from designkit.stages.transients.subject import Subject
from designkit.text import Text
from designkit.transient import sizing
from designkit.transient.case import Case
from designkit.transient.devices import (
    AirValve,
    AirVessel,
    Device,
    Flywheel,
    ReliefValve,
    SurgeTank,
)
from designkit.transient.model import System, circle_area
from designkit.transient.protection import Group, protect
from designkit.transient.results import Result
from designkit.transient.simulation import simulate
from designkit.units import measures as m
from designkit.units.measures import Measure
from designkit.units.parse import Amount

# Defaults. A vessel empties freely and refills through a throttle, which damps the swing; an air
# valve lets air out slowly, so that the columns meet gently.
GAS_SHARE = 0.5
VESSEL_OUTLET = 2 / 3
VESSEL_INLET = 0.3
AIR_INLET = 1 / 6
AIR_OUTLET = 1 / 60
RELIEF_SETTING = 1.1
LEAST_RELIEF_MARGIN = 50e3

_KINDS: dict[type, DeviceKind] = {
    AirVessel: "air_vessel",
    SurgeTank: "surge_tank",
    AirValve: "air_valve",
    ReliefValve: "relief_valve",
    Flywheel: "flywheel",
}
_FIELDS: dict[str, Measure] = {
    "chainage": m.CHAINAGE,
    "volume": m.VOLUME,
    "gas_volume": m.VOLUME,
    "diameter": m.DIAMETER,
    "outlet_diameter": m.DIAMETER,
    "inlet_diameter": m.DIAMETER,
    "set_pressure": m.PRESSURE,
    "inertia": m.INERTIA,
}
_SIZES = ("volume", "gas_volume", "diameter", "inertia")


@dataclass(frozen=True)
class Fitted:
    """Devices of one kind and size; `table` is None for those that the run chose itself."""

    devices: Group
    table: Protection | None

    @property
    def kind(self) -> DeviceKind:
        return _KINDS[type(self.devices[0])]

    @property
    def is_sized(self) -> bool:
        return self.table is None or not self.table.has_size


def fit_protection(
    study: Study, subject: Subject, cases: Sequence[Case], pressures: Allowed, scope: Scope
) -> list[Fitted]:
    """The project's devices, and the least of those left to be sized that the cases need."""
    rows = [row for row in study.project.protection if applies(row, subject.design)]
    is_water, is_unasked = subject.line.liquid.is_water, not rows
    goals = list(dict.fromkeys([pressures.limits, pressures.binding]))
    if is_unasked:
        cases = [case for case in cases if case.is_pump_event]
        if not (cases and study.project.simulation.protect):
            return []
        rows = [Protection(kind="air_vessel")]
        # A line of oil or fuel takes no air, and buys nothing that only removes a warning.
        rows += [Protection(kind="air_valve")] if is_water else []
        goals = goals if is_water else goals[-1:]
    envelopes = [simulate(case).envelope for case in cases]
    crests = sorted({at for found in envelopes for at in sizing.exposed_crests(found, goals[0])})
    offered = [
        Fitted(devices, None if is_unasked else row)
        for row in rows
        if (devices := _devices(row, subject.system, crests))
    ]
    if not is_unasked and len(offered) < len(rows):
        scope.note("no_crest")
    given = [item for item in offered if not item.is_sized]
    wanted = [item for item in offered if item.is_sized]
    if not (wanted and cases):
        return given
    cases = [case.adding(*devices_of(given)) for case in cases]
    for goal in goals:
        sized, is_enough = protect(cases, goal, [item.devices for item in wanted])
        if is_enough:
            break
    else:
        kinds = [Text(f"choice.protection.kind.{item.kind}") for item in wanted]
        scope.note("no_size", kinds=kinds)
    if not is_unasked:
        for item in (item for index, item in enumerate(wanted) if index not in sized and is_enough):
            scope.note("not_needed", kind=Text(f"choice.protection.kind.{item.kind}"))
    return given + [replace(wanted[index], devices=group) for index, group in sized.items()]


def devices_of(fitted: Sequence[Fitted]) -> list[Device]:
    return [device for item in fitted for device in item.devices]


def _devices(row: Protection, system: System, crests: Sequence[float]) -> Group:
    def given(amount: Amount | None, default: float) -> float:
        return default if amount is None else amount.si

    at = given(row.chainage, system.length if row.kind == "relief_valve" else 0.0)
    bore = system.discharge[int(system.section_index(at))].bore
    match row.kind:
        case "air_vessel":
            volume = given(row.volume, 0.0)
            outlet = given(row.outlet_diameter, VESSEL_OUTLET * bore)
            inlet = given(row.inlet_diameter, VESSEL_INLET * outlet)
            return (
                AirVessel(given(row.gas_volume, GAS_SHARE * volume), volume, at, outlet, inlet),
            )
        case "surge_tank":
            outlet = given(row.outlet_diameter, bore)
            inlet = given(row.inlet_diameter, outlet)
            return (SurgeTank(given(row.diameter, 0.0), at, outlet, inlet),)
        case "air_valve":
            usual = sizing.preferred_sizes(max(AIR_INLET * bore, sizing.SMALLEST_VALVE), 0)[0]
            outlet = given(row.outlet_diameter, sizing.preferred_sizes(AIR_OUTLET * bore, 0)[0])
            places = [at] if row.chainage else crests
            return tuple(AirValve(place, given(row.diameter, usual), outlet) for place in places)
        case "relief_valve":
            setting = given(row.set_pressure, _relief_setting(system, at))
            return (ReliefValve(at, given(row.diameter, 0.0), setting),)
    return (Flywheel(given(row.inertia, 0.0)),)


def _relief_setting(system: System, chainage: float) -> float:
    """A little above the pressure that the point has to hold, running or shut in."""
    static = max(system.source_head, system.delivery_head) - system.elevation(chainage)
    pressure = system.liquid.pressure(float(max(static, system.steady_pressure_head(chainage))))
    return max(RELIEF_SETTING * pressure, pressure + LEAST_RELIEF_MARGIN)


def record_protection(
    study: Study,
    subject: Subject,
    fitted: Sequence[Fitted],
    results: Sequence[Result],
    scope: Scope,
) -> None:
    """Specify each device, say what it had to do, and put it on the design's bill."""
    for number, item in enumerate(fitted, 1):
        device = item.devices[0]
        kind = Text(f"choice.protection.kind.{item.kind}")
        part = scope.within(f"{scope.prefix}.protection.{number}", "protection")
        part.heading("device", kind=kind)
        is_several = len(item.devices) > 1
        if is_several:
            places = [
                Shown(d.chainage, m.CHAINAGE) for d in item.devices if isinstance(d, AirValve)
            ]
            part.note("places", places=places)
        entries = {
            name: _field(study, item, name, part)
            for name in _FIELDS
            if hasattr(device, name) and not (name == "chainage" and is_several)
        }
        entries |= _duty(item, entries, results, part)
        if subject.design and not (item.table and item.table.existing):
            size = next(
                entries[name] for name in ("volume", "diameter", "inertia") if name in entries
            )
            count = subject.design.count
            is_on_each_pump = count and isinstance(device, Flywheel)
            quantity = count.installed if count and is_on_each_pump else lift(len(item.devices))
            description = Text("protection.bill", kind=kind, size=size)
            name = f"{item.kind}_{number}"
            subject.design.extras.append(BillItem(name, description, item.kind, size, quantity))
            own = subject.design.table
            if own and own.costs and not own.covers:
                part.note("not_priced", caution=True, design=subject.design.title, item=description)


def _field(study: Study, item: Fitted, name: str, scope: Scope) -> Entry:
    measure, value = _FIELDS[name], getattr(item.devices[0], name)
    term = Text.first(f"protection.{item.kind}.{name}", f"input.protection.{name}")
    if item.table and getattr(item.table, name):
        return scope.add(name, study.inputs(item.table, name), measure, term=term)
    is_sized = item.is_sized and name in _SIZES
    method = Text(f"protection.method.{'sized' if is_sized else 'default'}")
    return scope.solver(
        name, value, measure, method, simulated=is_sized, headline=name == "volume", term=term
    )


def _duty(
    item: Fitted, entries: dict[str, Entry], results: Sequence[Result], scope: Scope
) -> dict[str, Entry]:
    """The most that any event asked of the device. A surge tank's gives its volume."""
    duties = [duty for r in results for d, duty in r.duties.items() if d in item.devices]

    def simulated(name: str, value: float, measure: Measure) -> Entry:
        return scope.solver(name, value, measure, Text("transient.method.moc"), simulated=True)

    drawn = max((duty.drawn for duty in duties), default=0.0)
    match item.devices[0]:
        case AirVessel() as vessel:
            gas = simulated("most_gas", vessel.gas_volume + drawn, m.VOLUME)
            # The solver stops at empty, so a full vessel of gas must not pass by sitting on it.
            scope.check("keeps_liquid", gas, high=0.99 * entries["volume"])
        case SurgeTank() as tank:
            system = results[0].case.system
            depth = float(system.steady_pressure_head(tank.chainage))
            has_emptied = any(duty.has_emptied for duty in duties)
            area, stored = circle_area(tank.diameter), max(duty.stored for duty in duties)
            least = simulated("least_depth", 0.0 if has_emptied else depth - drawn / area, m.HEAD)
            scope.check("covered", least, low=0.01)
            most = simulated("most_depth", depth + stored / area, m.HEAD)
            volume = math.pi * entries["diameter"] ** 2 / 4 * most
            return {"volume": scope.add("tank_volume", volume, m.VOLUME)}
        case AirValve():
            simulated("most_air", max(duty.air for duty in duties), m.VOLUME)
        case ReliefValve():
            simulated("relieved", max(duty.relieved for duty in duties), m.VOLUME)
    return {}
