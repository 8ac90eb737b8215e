"""Inputs that are not known exactly, and what is studied of them."""

from collections.abc import Iterator
from typing import Literal

from designkit.errors import Problem
from designkit.project.schema.base import Table, problem, quantity
from designkit.units import measures as m
from designkit.units.parse import Amount

Distribution = Literal["triangular", "uniform", "pert", "normal", "lognormal"]
_WHOLE = {"at_least": 0, "whole": True, "structural": True}


class Uncertainty(Table):
    """`low` and `high` are read once the input, and so its kind of unit, is known."""

    topic = "uncertainty"

    input: str
    name: str = ""
    low: str | float = ""
    high: str | float = ""
    minus: Amount | None = quantity(m.SHARE, default=None, at_least=0, structural=True)
    plus: Amount | None = quantity(m.SHARE, default=None, at_least=0, structural=True)
    distribution: Distribution = "triangular"

    def problems(self) -> Iterator[Problem]:
        for value, share in (("low", "minus"), ("high", "plus")):
            if getattr(self, value) != "" and getattr(self, share):
                yield problem(value, "schema.one_of", other=share)
        if self.low == self.high == "" and not (self.minus or self.plus):
            yield problem("low", "uncertainty.refused.no_range")


class Sensitivity(Table):
    topic = "sensitivity"

    result: str = ""


class Risk(Table):
    topic = "risk"

    samples: Amount = quantity(m.COUNT, default=10_000, at_most=1_000_000, **_WHOLE)
    acceptable: Amount = quantity(m.SHARE, default="10 %", at_least=0, at_most="100 %")
    seed: Amount = quantity(m.COUNT, default=0, **_WHOLE)
