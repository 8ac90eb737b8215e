"""Water, friction, growth and surge by hand."""

import math

import fluids

from designkit.equations import friction, population, surge, water
from tests.reference import Reference


def _water():
    iapws = {
        5: (999.967, 1.5182, 0.87258),
        20: (998.207, 1.0016, 2.3393),
        50: (988.035, 0.54652, 12.352),
        80: (971.790, 0.35405, 47.414),
    }
    for celsius, (density, viscosity, vapor) in iapws.items():
        t, at = celsius + 273.15, f"of water at {celsius} °C"
        yield Reference(f"Density {at}, kg/m³", "IAPWS-95", density, water.water_density(t), 2e-5)
        ours = water.water_viscosity(t) * 1e3
        yield Reference(f"Viscosity {at}, cP", "IAPWS 2008", viscosity, ours, 1e-3)
        ours = water.water_vapor_pressure(t) / 1e3
        yield Reference(f"Vapour pressure {at}, kPa", "IAPWS-95", vapor, ours, 1e-3)
    ours = water.water_sound_speed(293.15)
    yield Reference("Speed of sound in water at 20 °C, m/s", "IAPWS-95", 1482.35, ours, 1e-4)
    theirs, ours = fluids.ATMOSPHERE_1976(1668).P, water.air_pressure(1668)
    yield Reference("Air pressure at 1,668 m, Pa", "fluids", theirs, ours, 1e-4)


def _friction():
    for reynolds, roughness in ((4000, 0.05), (1e5, 1e-4), (1e8, 0)):
        what = f"Darcy factor at Re = {reynolds:g}, ε/D = {roughness:g}"
        theirs = fluids.friction.Colebrook(reynolds, roughness)
        yield Reference(what, "fluids", theirs, friction.darcy_factor(reynolds, roughness), 1e-10)
    loss = friction.hazen_williams(0.17227, 80.52, 10.02 * 0.0254, 100) * 998.2 * 9.80665 / 1e3
    yield Reference("Hazen-Williams loss, kPa", "HYDROFLO, in the Suaita study", 50.28, loss, 5e-3)


def _worked_examples():
    source, start = "Colombian worked example", 100_000
    for name, theirs, ours in (
        ("Arithmetic", 147_400, population.arithmetic(start, 0.0237 * start, 20)),
        ("Geometric", 159_755, population.geometric(start, 0.0237, 20)),
        ("Wappaus", 162_123, population.wappaus(start, 0.0237, 20)),
    ):
        yield Reference(f"{name} growth, people", source, theirs, ours, 1e-5)

    source = "Worked example of a PE main (g = 9.8)"
    speed = surge.allievi(0.141, 0.0095, 9000 * 98066.5)
    velocity = 0.0125 / (math.pi * 0.141**2 / 4)
    critical = surge.critical_length(speed, 10)
    yield Reference("Allievi's wave speed, m/s", source, 240.29, speed, 1e-4)
    yield Reference("Critical length, m", source, 1201.5, critical, 1e-4)
    for name, theirs, length in (("Michaud's", 6.208, 380), ("Allievi's", 19.63, 2000)):
        ours = surge.head_rise(length, critical, speed, velocity, 10)
        yield Reference(f"{name} surge, m", source, theirs, float(ours), 1e-3)


def references():
    return [*_water(), *_friction(), *_worked_examples()]
