"""Which protection a design gets: the project's own, or the least that it needs."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from designkit.ledger.scope import Scope
from designkit.project.schema.transient import DeviceKind, Protection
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
from designkit.transient.model import System
from designkit.transient.protection import Group, protect
from designkit.transient.simulation import simulate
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


@dataclass(frozen=True)
class Fitted:
    """Devices of one kind and size; `table` is None for those that the run chose itself."""

    devices: Group
    table: Protection | None

    @property
    def kind(self) -> DeviceKind:
        return _KINDS[type(self.devices[0])]

    @property
    def name(self) -> Text:
        return Text(f"choice.protection.kind.{self.kind}")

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
        scope.note("no_size", kinds=[item.name for item in wanted])
    for index, item in enumerate(wanted):
        if item.table and is_enough and index not in sized:
            scope.note("not_needed", kind=item.name)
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
