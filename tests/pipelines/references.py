"""Petroleum liquids and corroded pipe."""

from designkit.equations import integrity, petroleum
from designkit.units.registry import unit
from tests.reference import Reference

FAHRENHEIT, PSI = unit("°F"), unit("psi").scale


def safe_pressure(strength, wall, outer, depth, length, factor):
    bulging = integrity.folias(integrity.defect_slenderness(length, outer, wall))
    sound = integrity.barlow(integrity.flow_stress(strength), wall, outer, factor)
    return sound * integrity.remaining_strength(depth, bulging)


def references():
    expansion = petroleum.crude_expansion(petroleum.density_from_api(17.785))
    yield Reference(
        "Volume correction of a 17.785 °API crude at −27.7 °F",
        "API MPMS 11.1, worked example",
        1.03301,
        float(petroleum.volume_correction(expansion, FAHRENHEIT.to_si(-27.7))),
        2e-5,
    )
    a, b = (rule(10 * PSI, 3) for rule in (petroleum.product_vapor_a, petroleum.product_vapor_b))
    yield Reference(
        "Vapour pressure of RVP 10 gasoline at 60 °F, psia",
        "EPA AP-42, table 7.1-2",
        5.2,
        float(petroleum.true_vapor_pressure(a, b, FAHRENHEIT.to_si(60)) / PSI),
        0.01,
    )
    yield Reference(
        "Safe pressure of a defect 72 % deep and 63 mm long, psi",
        "Libertad–Manta inspection, 2009",
        1412,
        float(safe_pressure(42000 * PSI, 0.0056, 0.1683, 0.72, 0.063, 0.72) / PSI),
        0.015,
    )
