"""What the stages share: the project, the ledger, and each other's results."""

from collections.abc import Callable
from copy import copy
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING

from designkit.catalog import Catalog, Pipe
from designkit.catalog.prices import PriceList
from designkit.ledger.display import Display
from designkit.ledger.entries import Entry
from designkit.ledger.ledger import Ledger
from designkit.ledger.scope import Scope
from designkit.project.catalog import project_catalog
from designkit.project.prices import project_prices
from designkit.project.schema import Project
from designkit.stages.decision.ranking import Ranking
from designkit.stages.design import Design, HandSurge
from designkit.stages.inputs import Inputs
from designkit.stages.line.pipework import Line, LineState, Liquid
from designkit.text import Text

if TYPE_CHECKING:
    from designkit.stages.costing.model import CostModel
    from designkit.stages.line.course import Leg


@dataclass(frozen=True)
class Load:
    """A flow of the duty profile, and for how long it is needed each day."""

    flow: Entry
    time: Entry


@dataclass(frozen=True)
class Throughput:
    """What must be pumped in the design year.

    `daily_volume` is the design flow over the pumping hours. `shares` holds each year's demand
    as a share of the design year's, from the first year of operation; it is empty without a
    census, and later years stay at 1. With a duty `profile`, the volume is the profile's.
    """

    flow: Entry
    hours: Entry
    daily_volume: Entry
    shares: tuple[Entry, ...] = ()
    profile: tuple[Load, ...] = ()


@dataclass(frozen=True, kw_only=True)
class Service(Throughput):
    """What a line carries: the throughput, and the liquid."""

    liquid: Liquid


@dataclass(frozen=True)
class Projection:
    """People served now, in the design year, and in each year from now to then."""

    present: Entry
    design: Entry
    by_year: tuple[tuple[Entry, Entry], ...]


@dataclass
class Study:
    """One run. A result stays None when the project lacks the inputs for its stage.

    `folder` is where the project's own files (a logo, templates) are looked for.
    `progress` is told of long work: what it is, how much is done, and of how much.
    `legs` are the line from station to station, `other_pumping` the electric power of a booster and
    of each intermediate station, and `conclusions` sentences on the line's operation for a summary.
    """

    project: Project
    folder: Path | None = None
    progress: Callable[[Text, int, int], None] | None = None
    ledger: Ledger = field(default_factory=Ledger)

    projection: Projection | None = None
    throughput: Throughput | None = None
    liquid: Liquid | None = None
    products: dict[str, Liquid] = field(default_factory=dict)
    sized_pipes: dict[str, Pipe] = field(default_factory=dict)
    legs: "list[Leg]" = field(default_factory=list)
    conclusions: list[Text] = field(default_factory=list)
    other_pumping: list[Entry] = field(default_factory=list)
    surge: HandSurge | None = None
    designs: list[Design] = field(default_factory=list)
    costs: "CostModel | None" = None
    ranking: Ranking | None = None

    @cached_property
    def inputs(self) -> Inputs:
        return Inputs(self.project, self.ledger)

    @cached_property
    def catalog(self) -> Catalog:
        return project_catalog(self.project)

    @cached_property
    def prices(self) -> PriceList:
        return project_prices(self.project)

    @cached_property
    def display(self) -> Display:
        return self.project.project.display

    @property
    def keeps_the_line(self) -> bool:
        """The search may recommend another pipe, of which the project's own figures say nothing."""
        chosen = self.recommended
        return chosen is None or chosen.line is None or chosen.line is self.line

    @property
    def line(self) -> Line | None:
        """The project's own line, as far as the next station. A design may have another."""
        return self.legs[0].line if self.legs else None

    @property
    def state(self) -> LineState | None:
        """That line at the design flow."""
        return self.legs[0].state if self.legs else None

    @property
    def service(self) -> Service:
        """For the stages that run only on a line, which the schema gives a demand and a liquid."""
        if self.throughput is None or self.liquid is None:
            raise LookupError("the project has no line")
        return Service(**vars(self.throughput), liquid=self.liquid)

    def draft(self) -> "Study":
        """The study with a ledger of its own, for working that no one needs to read."""
        draft = copy(self)
        draft.ledger = Ledger()
        draft.inputs = Inputs(self.project, draft.ledger)
        draft.inputs.atmosphere = self.inputs.atmosphere
        return draft

    def design_of(self, key: str) -> Design | None:
        """The design that a result, a check or a case belongs to."""
        return next((d for d in self.designs if f"{key}.".startswith(f"{d.key}.")), None)

    def is_feasible(self, design: Design) -> bool:
        return not self.ledger.failures(f"{design.key}.")

    def result(self, design: Design, name: str) -> Entry | None:
        """A design's result, such as "capex", if it has it."""
        key = f"{design.key}.{name}"
        return self.ledger.values.get(key, self.ledger.inputs.get(key))

    def own_result(self, design: Design, name: str) -> Entry | None:
        """The same, but a return on the design's own cash flow before one against the baseline."""
        own = self.result(design, f"own.{name}")
        return self.result(design, name) if own is None else own

    def case(self, section: Scope, design: Design) -> Scope:
        """A design's place in a section. The baseline's symbols are marked, to tell them apart."""
        scope = section.case(design.key, design.title)
        return scope.within(tag="b") if design is self.baseline else scope

    @property
    def baseline(self) -> Design | None:
        economics = self.project.economics
        return next((d for d in self.designs if economics and d.id == economics.baseline), None)

    @property
    def recommended(self) -> Design | None:
        """The winner of the decision, once there is one."""
        winner = self.ledger.labels.get("decision.winner")
        return next((d for d in self.designs if winner and d.id == winner.id), None)
