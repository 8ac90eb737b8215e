"""The data sheet of the chosen pump set, for vendors to fill in and quote."""

from designkit.ledger.entries import Entry, Shown
from designkit.ledger.traced import Num, value_of
from designkit.output.report.parts import Cell, Table
from designkit.output.report.writer import Writer
from designkit.stages.design import Design
from designkit.stages.study import Study
from designkit.text import Text
from designkit.units import measures as m
from designkit.units.registry import unit

_NEMA_MAINS = 60
_WIDTHS = [42.0, 34.0, 24.0]


def write_data_sheet(writer: Writer) -> None:
    design = writer.study.recommended
    if not (design and design.arrangement and design.duty and design.line):
        return
    writer.chapter("datasheet", writer.say("sheet.title"), appendix=True)
    writer.paragraph(Text("report.sheet.lead"))
    for part in design.parts:
        _write_table(writer, part)


def _write_table(writer: Writer, design: Design) -> None:
    assert design.arrangement is not None
    rows: list[list[Cell]] = []
    for group, values in _contents(writer, design).items():
        rows.append([Cell(writer.say(f"sheet.{group}"))])
        for name, value in values.items():
            if value is not None:
                text = writer.value(value) if isinstance(value, Entry) else writer.text(value)
                rows.append([Cell(writer.say(f"sheet.{name}")), Cell(text), Cell(style="blank")])
    head = [Cell(writer.say(f"sheet.{name}")) for name in ("item", "required", "offered")]
    caption = writer.caption("table", writer.text(design.title))
    pump = design.arrangement.pump
    note = writer.say("sheet.generic") if pump.generic or pump.estimated else ""
    writer.add(Table(caption, head, rows, _WIDTHS, note))


def motor_rating(study: Study, design: Design) -> Entry | Text | None:
    """Motors for 60 Hz are sold by the horsepower, so that is given too."""
    assert design.arrangement and design.duty
    rating, horsepower = design.duty.motor_rating, unit("hp")
    mains, _ = design.arrangement.pump.supply(study.project.station.mains)
    if rating is None or mains != _NEMA_MAINS or study.display.unit(m.POWER) == horsepower:
        return rating
    return Text("report.sheet.horsepower", rating=rating, size=horsepower.from_si(rating.si))


def _shown(value: Num | None, measure: m.Measure) -> Entry | Shown | None:
    if value is None or isinstance(value, Entry):
        return value
    return Shown(float(value_of(value)), measure)


def _contents(writer: Writer, design: Design) -> dict[str, dict[str, object]]:
    arrangement, duty, line = design.arrangement, design.duty, design.line
    assert arrangement and duty and line
    project, pump, liquid = writer.study.project, arrangement.pump, line.liquid
    running = arrangement.series * arrangement.parallel
    frequency, poles = pump.supply(project.station.mains)
    each, supply = design.each_pump, project.electrical
    return {
        "service": {
            "project": project.project.name or None,
            "liquid": project.fluid.name or Text(f"choice.fluid.kind.{project.fluid.kind}"),
            "temperature": _shown(liquid.temperature, m.TEMPERATURE),
            "density": _shown(liquid.density, m.DENSITY),
            "viscosity": _shown(liquid.viscosity, m.KINEMATIC_VISCOSITY),
            "vapor_pressure": _shown(liquid.vapor_pressure, m.ABSOLUTE_PRESSURE),
            "atmosphere": _shown(liquid.atmosphere, m.ABSOLUTE_PRESSURE),
            "hours": duty.hours,
        },
        "set": {
            "units": Text("report.sheet.count", running=running, standby=arrangement.standby),
            "arrangement": Text(
                "report.sheet.strings", parallel=arrangement.parallel, series=arrangement.series
            )
            if running > 1
            else None,
            "control": Text(f"choice.alternative.control.{arrangement.control}"),
            "model": pump.id,
            "type": Text.optional(f"pump_family.{pump.family}"),
        },
        "each": {
            "flow": Shown(each.flow, m.FLOW),
            "head": Shown(each.head, m.HEAD),
            "efficiency": duty.efficiency,
            "shaft_power": _shown(each.shaft_power, m.POWER),
            "npsh_available": _shown(line.npsh(duty.state), m.HEAD),
            "npsh_required": duty.npsh_required,
            "rated_speed": Shown(pump.speed, m.SPEED),
            "speed": Shown(each.speed, m.SPEED) if arrangement.control == "vfd" else None,
            "trim": Shown(duty.speed_ratio.si, m.SHARE) if arrangement.control == "trim" else None,
            "stages": pump.stages,
        },
        "motor": {
            "rating": motor_rating(writer.study, design),
            "supply": Text("report.sheet.poles", frequency=round(frequency), poles=poles),
            "voltage": Shown(supply.voltage.si, m.VOLTAGE) if supply else "",
        },
        "vendor": dict.fromkeys(("impeller", "shutoff", "materials", "seal", "flanges"), ""),
    }
