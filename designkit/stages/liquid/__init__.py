"""The liquid's properties and the air pressure at the site."""

from collections.abc import Callable

from designkit.equations import water
from designkit.ledger.entries import Entry
from designkit.ledger.scope import Scope
from designkit.ledger.traced import Num
from designkit.stages.line.ends import end_levels
from designkit.stages.line.pipework import Liquid
from designkit.stages.liquid.petroleum import describe
from designkit.stages.study import Study
from designkit.units import measures as m


def run(study: Study) -> None:
    project = study.project
    if not (project.discharge or project.existing):
        return
    scope = study.ledger.section("liquid")
    study.inputs.atmosphere = _atmosphere(study, scope)
    if project.fluid.kind == "water":
        study.liquid = _water(study, scope)
    else:
        scope.note("given")
        study.liquid = describe(study, scope, project.fluid)
    if any(product.has_properties for product in project.products):
        scope.heading("products")
    for number, product in enumerate(project.products, 1):
        study.products[product.id] = study.liquid
        if product.has_properties:
            case = scope.case(f"products.{number}", product.title)
            study.products[product.id] = describe(study, case, product)


def _water(study: Study, scope: Scope) -> Liquid:
    fluid, inputs = study.project.fluid, study.inputs
    scope.note("water")
    temperature = inputs(fluid, "temperature")

    def of_water(name: str, measure: m.Measure, correlation: Callable[[], Num]) -> Entry:
        """The property as typed, or by default its correlation."""
        if getattr(fluid, name):
            return inputs(fluid, name)
        found = scope.add(name, correlation(), measure)
        return inputs(fluid, name, found, source=found.source)

    density = of_water("density", m.DENSITY, lambda: water.water_density(temperature))

    def kinematic_viscosity() -> Num:
        dynamic = water.water_viscosity(temperature)
        return scope.add("dynamic_viscosity", dynamic, m.DYNAMIC_VISCOSITY) / density

    def bulk_modulus() -> Num:
        speed = scope.add("sound_speed", water.water_sound_speed(temperature), m.VELOCITY)
        return water.bulk_modulus(density, speed)

    viscosity = of_water("viscosity", m.KINEMATIC_VISCOSITY, kinematic_viscosity)
    if viscosity.measure is m.DYNAMIC_VISCOSITY:
        viscosity = scope.add("viscosity", viscosity / density, m.KINEMATIC_VISCOSITY)
    vapor_pressure = of_water(
        "vapor_pressure", m.ABSOLUTE_PRESSURE, lambda: water.water_vapor_pressure(temperature)
    )
    modulus = of_water("bulk_modulus", m.STRESS, bulk_modulus)
    return Liquid(
        is_water=True,
        temperature=temperature,
        density=density,
        viscosity=viscosity,
        vapor_pressure=vapor_pressure,
        bulk_modulus=modulus,
        atmosphere=inputs.atmosphere,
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
