"""Demand standards and design rules, which are data files."""

import tomllib
from dataclasses import dataclass
from functools import cache
from typing import Any, NamedTuple

from designkit.resources import CATALOGS


@dataclass(frozen=True)
class DemandStandard:
    """A file of `catalogs/standards`, whose comments explain its fields."""

    binding: bool
    design_period: int
    max_losses: float
    altitude_bands: list[dict[str, float]]
    level_follows_year: bool
    levels: list[dict[str, Any]]
    sources: dict[str, str]


class Rule(NamedTuple):
    value: float
    source: str


class SuctionVelocities(NamedTuple):
    source: str
    diameters: list[float]
    limits: list[float]


@cache
def _read(name: str) -> dict[str, Any]:
    return tomllib.loads((CATALOGS / f"{name}.toml").read_text(encoding="utf-8"))


def demand_standard(id: str) -> DemandStandard:
    return DemandStandard(**_read(f"standards/{id}"))


def rule(group: str, name: str) -> Rule:
    return Rule(**_read("design-rules")[group][name])


def suction_velocities() -> SuctionVelocities:
    return SuctionVelocities(**_read("design-rules")["suction_velocity"])
