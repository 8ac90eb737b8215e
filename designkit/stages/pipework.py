"""The line and its hydraulics, for traced values and (through `plain`) for arrays alike."""

from dataclasses import dataclass

from designkit.catalog import Material, Pipe
from designkit.equations import friction
from designkit.equations.hydraulics import (
    flow_area,
    head_pressure,
    npsh_available,
    pressure_head,
    velocity,
)
from designkit.ledger.functions import largest, total
from designkit.ledger.scope import UNRECORDED, Recorder
from designkit.ledger.traced import Num
from designkit.units import measures as m


@dataclass(frozen=True)
class Liquid:
    """The liquid, and the air pressure at the site. Viscosity is kinematic."""

    is_water: bool
    temperature: Num
    density: Num
    viscosity: Num
    vapor_pressure: Num | None
    bulk_modulus: Num | None
    atmosphere: Num


@dataclass(frozen=True)
class FittingCount:
    """`id` is the catalogue's, or the user's own name."""

    id: str
    count: Num


@dataclass(frozen=True)
class Reach:
    """One section of pipe, with `name` such as "discharge.1" and `tag` for its symbols.

    `roughness` is the Hazen-Williams C where the line uses that formula. Its fittings add up to
    `k`, and `length_ratio` bores of pipe. `rating` is its pressure class at the temperature.
    """

    name: str
    tag: str
    length: Num
    bore: Num
    roughness: Num
    k: Num
    length_ratio: Num = 0
    fittings: tuple[FittingCount, ...] = ()
    wall: Num | None = None
    elastic_modulus: Num | None = None
    wave_speed: Num | None = None
    yield_strength: Num | None = None
    rating: Num | None = None
    pipe: Pipe | None = None
    material: Material | None = None


@dataclass(frozen=True)
class Point:
    """A point in discharge reach number `reach` (from 0), a `share` of the way along it."""

    chainage: Num
    elevation: Num
    reach: int
    share: Num


@dataclass(frozen=True)
class ReachFlow:
    velocity: Num
    friction_loss: Num
    minor_loss: Num

    @property
    def loss(self) -> Num:
        return self.friction_loss + self.minor_loss


@dataclass(frozen=True)
class LineState:
    """The line at one flow. `head` is what the pumps must add; below zero, gravity is enough."""

    flow: Num
    suction: tuple[ReachFlow, ...]
    discharge: tuple[ReachFlow, ...]
    head: Num

    @property
    def suction_loss(self) -> Num:
        return total([reach.loss for reach in self.suction])

    def loss_to(self, reach: int, share: Num) -> Num:
        """The head lost between the pumps and a point of the discharge."""
        before = [flow.loss for flow in self.discharge[:reach]]
        return total([*before, share * self.discharge[reach].loss])


@dataclass(frozen=True)
class Line:
    """From the source, through the station, to the delivery. Pressures are gauge.

    A grade is a level plus its pressure head. `crest_head` is the least pressure head allowed
    along the profile, whose `crests` may need more head than the delivery. The highest pressure
    is at one of the `valleys`, which include both ends of every reach.
    """

    liquid: Liquid
    hazen_williams: bool
    suction: tuple[Reach, ...]
    discharge: tuple[Reach, ...]
    source_level: Num
    source_pressure: Num
    station_level: Num
    delivery_level: Num
    delivery_pressure: Num
    source_grade: Num
    static_head: Num
    crests: tuple[Point, ...] = ()
    crest_head: Num = 0
    valleys: tuple[Point, ...] = ()

    def at(self, flow: Num, record: Recorder = UNRECORDED) -> LineState:
        """Velocities, losses and the head needed at `flow`, each recorded as it is worked out."""
        suction, discharge = (
            tuple(
                self.through(reach, flow, record.part(reach.name, "reach", tag=reach.tag))
                for reach in side
            )
            for side in (self.suction, self.discharge)
        )
        state = LineState(flow, suction, discharge, None)
        head = record.add("system_head", largest(self.heads_needed(state)), m.HEAD)
        return LineState(flow, suction, discharge, head)

    def heads_needed(self, state: LineState) -> list[Num]:
        """The pump head that the delivery needs, and then that which each crest needs."""
        losses = total([reach.loss for reach in (*state.suction, *state.discharge)])
        return [self.static_head + losses, *(self.head_over(c, state) for c in self.crests)]

    def head_over(self, crest: Point, state: LineState) -> Num:
        lift = crest.elevation + self.crest_head - self.source_grade
        return lift + state.suction_loss + state.loss_to(crest.reach, crest.share)

    def grade(self, state: LineState, pump_head: Num, point: Point) -> Num:
        """The height of the grade line over a point, with the pumps adding `pump_head`."""
        outlet = self.source_grade - state.suction_loss + pump_head
        return outlet - state.loss_to(point.reach, point.share)

    def pressure(self, state: LineState, pump_head: Num, point: Point) -> Num:
        head = self.grade(state, pump_head, point) - point.elevation
        return head_pressure(head, self.liquid.density)

    def through(self, reach: Reach, flow: Num, record: Recorder = UNRECORDED) -> ReachFlow:
        speed = record.add("velocity", velocity(flow, flow_area(reach.bore)), m.VELOCITY)
        if self.hazen_williams:
            loss = friction.hazen_williams(flow, reach.length, reach.bore, reach.roughness)
            loss = record.add("friction_loss", loss, m.HEAD)
            factor = friction.equivalent_factor(loss, reach.length, reach.bore, speed)
            factor = record.add("friction_factor", factor, m.NUMBER)
        else:
            reynolds = friction.reynolds_number(speed, reach.bore, self.liquid.viscosity)
            reynolds = record.add("reynolds", reynolds, m.COUNT)
            factor = friction.darcy_factor(reynolds, reach.roughness / reach.bore, record)
            loss = friction.darcy_weisbach(factor, reach.length, reach.bore, speed)
            loss = record.add("friction_loss", loss, m.HEAD)
        minor = friction.minor_loss(reach.k + factor * reach.length_ratio, speed)
        return ReachFlow(speed, loss, record.add("minor_loss", minor, m.HEAD))

    def npsh(self, state: LineState) -> Num | None:
        """The NPSH available at the first pump, where the vapour pressure is known."""
        liquid = self.liquid
        if liquid.vapor_pressure is None:
            return None
        surplus = liquid.atmosphere + self.source_pressure - liquid.vapor_pressure
        submergence = self.source_level - self.station_level
        head = pressure_head(surplus, liquid.density)
        return npsh_available(head, submergence, state.suction_loss)
