"""What a catalogue holds. Everything is in SI, with speeds in rev/s and shares as fractions."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import NamedTuple

from designkit.text import Text, Words

MAINS_FREQUENCIES = (60.0, 50.0)


@dataclass(frozen=True)
class Material:
    """A pipe material. `derating` pairs a temperature with the share of the class left at it."""

    id: str
    roughness: float
    aged_roughness: float
    hazen_williams_c: float
    elastic_modulus: float
    derating: tuple[tuple[float, float], ...]
    max_velocity: float
    source: str
    density: float
    yield_strength: float | None = None

    @property
    def label(self) -> Words:
        """A project's own material has no message, and goes by its id."""
        return Text.optional(f"material.{self.id}") or self.id


@dataclass(frozen=True)
class Pipe:
    """One size and class of pipe. `price` is the user's own, for a metre."""

    id: str
    family: str
    material: str
    nominal: float
    outer_diameter: float
    wall: float
    bore: float
    pressure_class: float
    price: float | None
    source: str
    name: str

    @property
    def label(self) -> Words:
        """Its name, in which the ratio of diameter to wall is RDE or SDR by the language."""
        size, is_rated, ratio = self.name.partition(" RDE ")
        return Text("catalog.by_wall_ratio", size=size, ratio=ratio) if is_rated else self.name


@dataclass(frozen=True)
class Fitting:
    """A local loss, as a coefficient or as an equivalent length in bores."""

    id: str
    k: float | None
    length_ratio: float | None
    source: str


class PumpPoint(NamedTuple):
    """What is known at one flow. Each curve may have its own flows, so any value may be absent."""

    flow: float
    head: float | None = None
    efficiency: float | None = None
    npshr: float | None = None
    power: float | None = None


@dataclass(frozen=True)
class Pump:
    """A pump on water at its rated speed, all stages together.

    A `generic` pump is a specification to send to vendors, not a product. An `estimated` one has
    points that its maker did not publish. `price` is the user's own.
    """

    id: str
    speed: float
    points: tuple[PumpPoint, ...]
    stages: int = 1
    impeller: float | None = None
    min_trim: float = 0.75
    generic: bool = False
    estimated: bool = False
    family: str = ""
    frequency: float | None = None
    price: float | None = None
    source: str = ""

    def series(self, curve: str) -> list[tuple[float, float]]:
        """The (flow, value) pairs of `head`, `efficiency`, `npshr` or `power`, by rising flow."""
        column = PumpPoint._fields.index(curve)
        return sorted((p.flow, value) for p in self.points if (value := p[column]) is not None)

    def supply(self, frequency: float | None = None) -> tuple[float, int]:
        """The mains frequency and the poles of the induction motor that turns this pump.

        Unless given, the frequency is the one whose synchronous speed lies nearest above the
        pump's: 1,750 rpm is a four-pole motor at 60 Hz, and 2,900 rpm a two-pole one at 50 Hz.
        """

        def pole_pairs(mains: float) -> int:
            return max(1, math.floor(mains / self.speed + 1e-9))

        known = frequency or self.frequency
        mains = known or min(MAINS_FREQUENCIES, key=lambda f: abs(f / pole_pairs(f) - self.speed))
        return mains, 2 * pole_pairs(mains)


@dataclass(frozen=True)
class MotorTable:
    """Standard ratings, rising, with the full-load efficiency of each."""

    ratings: tuple[float, ...]
    efficiencies: tuple[float, ...]
    source: str


@dataclass(frozen=True)
class DriveTable:
    """Drive efficiency: a row for each rating, a column for each share of the rating."""

    ratings: tuple[float, ...]
    loads: tuple[float, ...]
    efficiencies: tuple[tuple[float, ...], ...]
    source: str


@dataclass(frozen=True)
class Catalog:
    """Everything that a design may be built from, by id."""

    materials: Mapping[str, Material]
    pipes: Mapping[str, Pipe]
    fittings: Mapping[str, Fitting]
    pumps: Mapping[str, Pump]
    motor_tables: Mapping[tuple[float, int], MotorTable]
    drives: DriveTable

    def family(self, name: str) -> list[Pipe]:
        """The pipes of a family, or of every family of a material, by rising bore."""
        pipes = [pipe for pipe in self.pipes.values() if name in (pipe.family, pipe.material)]
        return sorted(pipes, key=lambda pipe: pipe.bore)

    def motors(self, frequency: float, poles: int) -> MotorTable:
        """Standard motors for 50 or 60 Hz. Those of six poles or more take four-pole figures."""
        return self.motor_tables[frequency, min(poles, 4)]
