"""One of the designs being compared, as the stages build it up."""

from dataclasses import dataclass, field
from typing import NamedTuple

from designkit.catalog import Pump
from designkit.equations.pump_banks import Running
from designkit.ledger.entries import Entry
from designkit.ledger.scope import Scope
from designkit.ledger.traced import Num, Traced
from designkit.project.schema.alternatives import Alternative, Control
from designkit.stages.line.pipework import Line, LineState
from designkit.text import Text, Words


@dataclass(frozen=True)
class Arrangement:
    """`parallel` strings of `series` like pumps, and `standby` more pumps."""

    pump: Pump
    series: int = 1
    parallel: int = 1
    standby: int = 1
    control: Control = "fixed"


@dataclass(frozen=True)
class PumpCount:
    series: Entry
    parallel: Entry
    standby: Entry
    installed: Entry


@dataclass(frozen=True)
class Motors:
    """Like motors, those of the standby pumps included. `full_load` is their efficiency."""

    rating: Entry
    full_load: Entry
    installed: Entry
    has_drive: bool


@dataclass(frozen=True)
class Duty:
    """Where a pump set runs.

    Flow, head and the two powers are the whole set's; `motor_rating` is one pump's. `speed_ratio`
    is the trim ratio under `trim`. Without an efficiency curve there are no powers. `running`
    gives the curves that the set really runs on, and `position` is its place on them.
    """

    arrangement: Arrangement
    count: PumpCount
    line: Line
    flow: Entry
    head: Entry
    speed_ratio: Entry
    hours: Entry
    state: LineState
    running: Running
    position: Entry
    rated_speed: Entry
    efficiency: Entry | None = None
    shaft_power: Entry | None = None
    electric_power: Entry | None = None
    motor_rating: Entry | None = None
    npsh_required: Entry | None = None
    motors: tuple[Motors, ...] = ()


class PumpDuty(NamedTuple):
    flow: float
    head: float
    speed: float
    shaft_power: float | None


class SurgeLimit(NamedTuple):
    name: str
    value: Entry
    low: Num | None
    high: Num | None
    source: str | None


@dataclass(frozen=True)
class HandSurge:
    """The hand method's result, with a wave speed for each discharge reach.

    Its `limits` are checked in `scope` after the transients.
    """

    wave_speeds: tuple[Entry, ...]
    closure_time: Entry
    head_rise: Entry
    limits: tuple[SurgeLimit, ...]
    unlike_sections: Text | None
    scope: Scope


@dataclass(frozen=True)
class EnergyUse:
    """A year's energy, and the power and daily hours behind it where they are known."""

    energy: Entry
    power: Traced | None = None
    hours: Traced | None = None


@dataclass(frozen=True)
class BillItem:
    """Something to buy that a stage has sized. `price` is its id in the price list.

    `size` is what its price law goes by; `quantity` is a count, or a length for what is sold by
    the metre.
    """

    name: str
    description: Words
    price: str
    size: Traced
    quantity: Traced


@dataclass(frozen=True)
class Mix:
    """Unlike pumps, in parallel or `in_series`. Each of the `parts` is a design of like pumps.

    Parts with a drive divide what the others leave of the flow, or of the head in series, by their
    `shares`. A valve takes `valve_share` of the line's head on top of it.
    """

    in_series: bool
    parts: "tuple[Design, ...]"
    shares: tuple[float, ...]
    valve_share: float


@dataclass
class Design:
    """A user's alternative (which has its `table`), or one that the search found.

    Without an `arrangement` it is costs alone. Without a `duty` its pumps cannot run on its line.
    It must deliver the design flow, and also the flow of the design that it `matches`. With a
    `mix`, the arrangement has the whole station's counts but only its first part's pump.
    """

    id: str
    title: Words
    table: Alternative | None = None
    arrangement: Arrangement | None = None
    line: Line | None = None
    matches: "Design | None" = None
    mix: Mix | None = None
    count: PumpCount | None = None
    duty: Duty | None = None
    surge: HandSurge | None = None
    is_simulated: bool = False
    energy: EnergyUse | None = None
    extras: list[BillItem] = field(default_factory=list)

    @property
    def key(self) -> str:
        return f"alt.{self.id}"

    @property
    def each_pump(self) -> PumpDuty:
        """One running pump's part of the duty, for a design of like pumps that can run."""
        like, duty = self.arrangement, self.duty
        assert like and duty
        shaft = duty.shaft_power
        return PumpDuty(
            flow=duty.flow.si / like.parallel,
            head=duty.head.si / like.series,
            speed=like.pump.speed * (duty.speed_ratio.si if like.control == "vfd" else 1),
            shaft_power=None if shaft is None else shaft.si / (like.series * like.parallel),
        )

    @property
    def parts(self) -> "tuple[Design, ...]":
        """Its sets of like pumps: as a rule, just itself."""
        return self.mix.parts if self.mix else (self,)
