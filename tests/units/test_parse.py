"""Quantities as typed. Expected values follow from the units' definitions (NIST SP 811)."""

import pytest
from babel.numbers import format_decimal
from hypothesis import given, settings
from hypothesis import strategies as st

from designkit.errors import Refusal
from designkit.units import measures as m
from designkit.units.parse import Cell, parse_amount
from designkit.units.registry import unit

BARREL, PSI = 0.158987294928, 6894.757293168
MEASURES = [value for value in vars(m).values() if isinstance(value, m.Measure)]
seeded = settings(derandomize=True, max_examples=200, deadline=None, database=None)


@pytest.mark.parametrize(
    ("typed", "measure", "si"),
    [
        ("64,6 lps", m.FLOW, 0.0646),
        ("400mts", m.LENGTH, 400),
        ("0,4 Km", m.LENGTH, 400),
        ("0,400 km", m.LENGTH, 400),
        ('2 1/2"', m.DIAMETER, 0.0635),
        ("2-1/2 in", m.DIAMETER, 0.0635),
        ("2½”", m.DIAMETER, 0.0635),
        ("3/4 pulg.", m.DIAMETER, 0.01905),
        ("13/16 in", m.DIAMETER, 0.0206375),
        ("12 pulg", m.DIAMETER, 0.3048),
        ("12'", m.LENGTH, 3.6576),
        ("36 m³/h", m.FLOW, 0.01),
        ("36m3/h", m.FLOW, 0.01),
        ("330 BPH", m.FLOW, 330 * BARREL / 3600),
        ("1300 PSI", m.PRESSURE, 1300 * PSI),
        ("28 °C", m.TEMPERATURE, 301.15),
        ("28ºC", m.TEMPERATURE, 301.15),
        ("25 CV", m.POWER, 25 * 735.49875),
        ("15 mca", m.PRESSURE, 15 * 9806.65),
        ("15 m.c.a.", m.HEAD, 15),
        ("$ 86'987.174", m.MONEY, 86_987_174),
        ("$1.086’987.174,50", m.MONEY, 1_086_987_174.5),
        ("$ 86.987.174 COP", m.MONEY, 86_987_174),
        ("COP 1,250,000", m.MONEY, 1_250_000),
        ("-$ 500", m.MONEY, -500),
        ("$ (1.200,50)", m.MONEY, -1200.5),
        ("$ 735,17/kWh", m.ENERGY_PRICE, 735.17 / 3.6e6),
        ("735.17 cop / kWh", m.ENERGY_PRICE, 735.17 / 3.6e6),
        ("1.234,56", m.NUMBER, 1234.56),
        ("1,234.56", m.NUMBER, 1234.56),
        ("1\N{NARROW NO-BREAK SPACE}234,56 m", m.LENGTH, 1234.56),
        ("1.500 m", m.LENGTH, 1.5),
        ("−3,5 m", m.LEVEL, -3.5),
        ("1,004E-6 m2/s", m.KINEMATIC_VISCOSITY, 1.004e-6),
        ("1.5×10⁻⁶ m²/s", m.KINEMATIC_VISCOSITY, 1.5e-6),
        ("2 x 10^5 MPa", m.STRESS, 2e11),
        ("170+644", m.CHAINAGE, 170_644),
        ("K0+250", m.CHAINAGE, 250),
        ("PK 1+050,5", m.CHAINAGE, 1050.5),
        ("12+50 ft", m.CHAINAGE, 381),
        ("25%", m.SHARE, 0.25),
        ("2 %/año", m.SHARE, 0.02),
        (0, m.SHARE, 0),
        ("15 años", m.YEARS, 15),
        (Cell("1.500", "m", ","), m.LENGTH, 1500),
        (Cell("1,500", "m", ","), m.LENGTH, 1.5),
        (Cell("2 km", "m"), m.LENGTH, 2000),
        (Cell("K2+100", "km"), m.CHAINAGE, 2100),
        (Cell("$ 720", "COP/kWh"), m.ENERGY_PRICE, 2e-4),
    ],
)
def test_reads(typed, measure, si):
    assert parse_amount(typed, [measure], "COP").si == pytest.approx(si, rel=1e-12)


@pytest.mark.parametrize(
    ("typed", "measure", "cause"),
    [
        ("1,500 m", m.LENGTH, "ambiguous"),
        (Cell("1.500", "m"), m.LENGTH, "ambiguous"),
        ("1,23,456 m", m.LENGTH, "badly_grouped"),
        ("1.5.2 m", m.LENGTH, "badly_grouped"),
        ('11/2"', m.DIAMETER, "bad_fraction"),
        ("1/0 in", m.DIAMETER, "bad_fraction"),
        ("12+50", m.CHAINAGE, "bad_chainage"),
        ("400 500,5 1 m", m.LENGTH, "not_a_number"),
        ("10 20 m", m.LENGTH, "not_a_number"),
        ("400 1", m.NUMBER, "not_a_number"),
        (True, m.NUMBER, "not_a_number"),
        ("", m.NUMBER, "not_a_number"),
        (float("nan"), m.NUMBER, "out_of_range"),
        ("1e999 m", m.LENGTH, "out_of_range"),
        (10**400, m.NUMBER, "out_of_range"),
        (64.6, m.FLOW, "no_unit"),
        (0.25, m.SHARE, "share_needs_sign"),
        ("400 L", m.LENGTH, "wrong_kind"),
        ("120 L/hab/d", m.FLOW, "wrong_kind"),
        ("60 Hz", m.SPEED, "wrong_kind"),
        ("25 hab", m.SHARE, "wrong_kind"),
        ("25 años", m.SHARE, "wrong_kind"),
        ("3 psig", m.ABSOLUTE_PRESSURE, "wrong_kind"),
        ("15 mca", m.LEVEL, "wrong_kind"),
        ("5 %", m.NUMBER, "takes_none"),
        ("400 furlongs", m.LENGTH, "unknown"),
        ("5 degC/m", m.LENGTH, "unknown"),
        ("10-20 m", m.LENGTH, "unknown"),
        ("500 USD", m.MONEY, "other_currency"),
        ("US$ 500", m.MONEY, "other_currency"),
        ("€500", m.MONEY, "other_currency"),
    ],
)
def test_refuses(typed, measure, cause):
    with pytest.raises(Refusal) as refusal:
        parse_amount(typed, [measure], "COP")
    assert refusal.value.cause.key == f"units.{cause}"


@pytest.mark.parametrize(
    ("typed", "measures", "meant"),
    [
        ("20 %", (m.PEOPLE, m.SHARE), m.SHARE),
        (300, (m.PEOPLE, m.SHARE), m.PEOPLE),
        (5e6, (m.SHARE, m.MONEY), m.MONEY),
        ("30 psia", (m.PRESSURE, m.ABSOLUTE_PRESSURE), m.ABSOLUTE_PRESSURE),
        ("3 cP", (m.KINEMATIC_VISCOSITY, m.DYNAMIC_VISCOSITY), m.DYNAMIC_VISCOSITY),
    ],
)
def test_the_unit_says_which_measure_is_meant(typed, measures, meant):
    assert parse_amount(typed, measures).measure is meant


def test_every_unit_on_offer_is_read_as_itself():
    for measure in MEASURES:
        for spelling in measure.choices:
            amount = parse_amount(f"7 {spelling}", [measure])
            assert amount.si == pytest.approx(unit(spelling).to_si(7), rel=1e-12), spelling


@seeded
@given(
    st.decimals(-(10**10), 10**10, places=4),
    st.sampled_from(["es_CO", "en_US", "fr_FR", "sv_SE"]),
    st.booleans(),
    st.sampled_from(["", " ", "\N{NO-BREAK SPACE}"]),
)
def test_a_number_as_babel_writes_it_is_read_right_or_refused_as_ambiguous(
    number, locale, grouped, gap
):
    text = format_decimal(
        number, locale=locale, decimal_quantization=False, group_separator=grouped
    )
    mark = "." if locale == "en_US" else ","
    assert parse_amount(Cell(f"{text}{gap}m", "", mark), [m.LEVEL]).si == float(number)
    try:
        assert parse_amount(Cell(text, "m"), [m.LEVEL]).si == float(number)
    except Refusal as refusal:
        assert refusal.cause.key == "units.ambiguous"
        assert text[-4] in ".,"


@seeded
@given(st.floats(1e-20, 1e17))
def test_a_float_as_python_writes_it_is_read_exactly(number):
    assert parse_amount(f"{number!r} m", [m.LENGTH]).number == number


@seeded
@given(
    st.text("0123456789 .,'+-/eEx×^½²K$%\"m()", max_size=14) | st.text(max_size=8),
    st.sampled_from(MEASURES),
)
def test_any_text_gives_a_finite_amount_or_a_refusal(text, measure):
    try:
        assert abs(parse_amount(text, [measure], "COP").si) < 1e30
    except Refusal as refusal:
        assert refusal.cause.render("es")
