"""What there is to buy for a pump set and for a line."""

from collections.abc import Iterator
from dataclasses import dataclass

from designkit.equations.hydraulics import wall_area
from designkit.ledger.functions import in_units
from designkit.ledger.traced import Num
from designkit.project.schema.alternatives import Control
from designkit.project.schema.economics import Part
from designkit.stages.costing.prices import Price, Prices
from designkit.stages.design import BillItem, Design
from designkit.stages.line.pipework import Line, Reach
from designkit.stages.study import Study
from designkit.text import Text, Words

# For a pipe given by its bore alone. It is about that of schedule 40 steel from 8 to 24 in.
WALL_SHARE = 0.035
_NOT_BOUGHT = ("entrance", "entrance_projecting", "exit")
_ELECTRICAL = ("cable", "starter")
EACH, METRE = Text("budget.unit.each"), Text("budget.unit.metre")


@dataclass(frozen=True)
class Purchase:
    """A line of the bill. `part` is None for a typed cost, which has its own `place` instead."""

    part: Part | None
    description: Words
    quantity: Num
    price: Price
    unit: Words = EACH
    place: str = ""


def pump_set(
    prices: Prices, pump: Price, rating: Num | None, installed: Num, name: Words = ""
) -> Iterator[Purchase]:
    """Pumps and their motors, the standby ones included."""
    yield Purchase("pumps", Text("budget.item.pump", name=name), installed, pump)
    if rating is not None:
        motor = Text("budget.item.motor", size=rating)
        yield Purchase("motors", motor, installed, prices.of("motor", rating))


def flow_control(
    prices: Prices, control: Control, rating: Num | None, installed: Num, bore: Num
) -> Iterator[Purchase]:
    """A drive for each pump, or one valve on the discharge. A trim costs nothing."""
    if control == "vfd" and rating is not None:
        drive = Text("budget.item.drive", size=rating)
        yield Purchase("control", drive, installed, prices.of("drive", rating))
    elif control == "throttle":
        yield Purchase("control", Text("price.control_valve"), 1, prices.of("control_valve", bore))


def pipework(prices: Prices, line: Line) -> Iterator[Purchase]:
    """Pipe, laying and fittings of each section, and the trench of the discharge."""
    for reach in line.suction:
        yield from _reach(prices, reach, buried=False)
    for reach in line.discharge:
        yield from _reach(prices, reach, buried=True)


def _reach(prices: Prices, reach: Reach, buried: bool) -> Iterator[Purchase]:
    side, _, number = reach.name.partition(".")
    section = Text(f"row.{side}", number=number)
    material = reach.material or prices.study.catalog.materials["steel"]
    wall = WALL_SHARE * reach.bore if reach.wall is None else reach.wall
    supply = prices.pipe(reach.pipe, material, wall_area(reach.bore, wall))
    laying = prices.study.prices.material_law("laying", material).id
    works = {"pipe": supply, "laying": prices.of(laying, reach.bore)}
    if buried:
        works["trench"] = prices.of("trench", reach.bore)
    pipe = reach.pipe.label if reach.pipe else Text("budget.item.as_steel", bore=reach.bore)
    for name, price in works.items():
        description = Text(f"budget.item.{name}", section=section, pipe=pipe)
        metres = in_units(reach.length, "m")
        yield Purchase("line", description, metres, price, METRE)
    for fitting in (fitting for fitting in reach.fittings if fitting.id not in _NOT_BOUGHT):
        words = Text.optional(f"fitting.{fitting.id}") or fitting.id
        is_valve = any(word in fitting.id.casefold() for word in ("valve", "válvula", "valvula"))
        price = prices.of("valve" if is_valve else "fitting", reach.bore)
        description = Text("budget.item.fitting", section=section, name=words)
        yield Purchase("line", description, fitting.count, price)


def _extra(prices: Prices, item: BillItem) -> Purchase:
    part: Part = "electrical" if item.price in _ELECTRICAL else "protection"
    price = prices.of(item.price, item.size)
    if prices.study.prices[item.price].per == "each":
        return Purchase(part, item.description, item.quantity, price)
    metres = in_units(item.quantity, "m")
    return Purchase(part, item.description, metres, price, METRE)


def purchases(prices: Prices, design: Design, with_line: bool) -> Iterator[Purchase]:
    """All that a design with pumps needs. Without a duty point its motors have no size."""
    line = design.line
    if not (design.count and line):
        return
    bore = line.discharge[0].bore
    for part in design.parts:
        assert part.arrangement and part.count
        pump, rating = part.arrangement.pump, motor_rating(prices.study, part)
        installed = part.count.installed
        yield from pump_set(prices, prices.pump(pump), rating, installed, pump.id)
        yield from flow_control(prices, part.arrangement.control, rating, installed, bore)
    if design.mix and design.mix.valve_share:
        yield from flow_control(prices, "throttle", None, 1, bore)
    if with_line:
        yield from pipework(prices, line)
    yield from (_extra(prices, item) for item in design.extras)


def motor_rating(study: Study, design: Design) -> Num | None:
    if design.duty and design.duty.motor_rating is not None:
        return design.duty.motor_rating
    return study.inputs.optional(design.table, "motor_power") if design.table else None


def line_is_priced(study: Study) -> bool:
    """Unless told: when a design has a line of its own, so that the pipe is being chosen."""
    told = study.project.budget.line
    if told != "auto":
        return told == "always"
    return any(design.line and design.line is not study.line for design in study.designs)
