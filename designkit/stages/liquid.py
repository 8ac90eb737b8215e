"""The liquid's properties and the air pressure at the site."""

from collections.abc import Callable

from designkit.equations import water
from designkit.ledger.entries import Entry
from designkit.ledger.scope import Scope
from designkit.ledger.traced import Num
from designkit.stages.line_ends import end_levels
from designkit.stages.pipework import Liquid
from designkit.stages.study import Study
from designkit.units import measures as m


def run(study: Study) -> None:
    if not (study.project.discharge or study.project.existing):
        return
    fluid, inputs = study.project.fluid, study.inputs
    scope = study.ledger.section("liquid")
    is_water = fluid.kind == "water"
    scope.note("water" if is_water else "given")
    temperature = inputs(fluid, "temperature")

    def of_water(name: str, measure: m.Measure, correlation: Callable[[], Num]) -> Entry | None:
        """The property as typed; for water, by default its correlation."""
        if not is_water or getattr(fluid, name):
            return inputs.optional(fluid, name)
        found = scope.add(name, correlation(), measure)
        return inputs(fluid, name, found, source=found.source)

    density = of_water("density", m.DENSITY, lambda: water.water_density(temperature))

    def kinematic_viscosity() -> Num:
        dynamic = water.water_viscosity(temperature)
        return scope.add("dynamic_viscosity", dynamic, m.DYNAMIC_VISCOSITY) / density

    def bulk_modulus() -> Num:
        speed = scope.add("sound_speed", water.water_sound_speed(temperature), m.VELOCITY)
        return density * speed**2

    viscosity = of_water("viscosity", m.KINEMATIC_VISCOSITY, kinematic_viscosity)
    if viscosity is not None and viscosity.measure is m.DYNAMIC_VISCOSITY:
        viscosity = scope.add("viscosity", viscosity / density, m.KINEMATIC_VISCOSITY)
    vapor_pressure = of_water(
        "vapor_pressure", m.ABSOLUTE_PRESSURE, lambda: water.water_vapor_pressure(temperature)
    )
    modulus = of_water("bulk_modulus", m.STRESS, bulk_modulus)
    inputs.atmosphere = _atmosphere(study, scope)
    study.liquid = Liquid(
        is_water, temperature, density, viscosity, vapor_pressure, modulus, inputs.atmosphere
    )


def _atmosphere(study: Study, scope: Scope) -> Entry:
    source, demand = study.project.source, study.project.demand
    if source.atmospheric_pressure:
        return study.inputs(source, "atmospheric_pressure")
    altitude = study.inputs.optional(demand, "altitude") if demand else None
    if altitude is None and not study.project.discharge:
        return study.inputs(source, "atmospheric_pressure", water.air_pressure(0.0))
    if altitude is None:
        altitude = end_levels(study)[0]
        scope.note("level_as_altitude", caution=True, level=altitude)
    air = scope.add("atmospheric_pressure", water.air_pressure(altitude), m.ABSOLUTE_PRESSURE)
    return study.inputs(source, "atmospheric_pressure", air, source=air.source)
