"""The two ends of the line, and the ground between them."""

import numpy as np

from designkit.arrays import Floats
from designkit.errors import refuse
from designkit.ledger.entries import Entry, Shown
from designkit.ledger.functions import on_line
from designkit.ledger.scope import Scope
from designkit.ledger.traced import Num, value_of
from designkit.project.schema.base import Table
from designkit.project.schema.line import Delivery, Source
from designkit.stages.study import Study
from designkit.units import measures as m

# Chainages this near, in metres, are one place.
SAME_PLACE = 1e-6


def end_levels(study: Study) -> tuple[Entry, Entry]:
    """The levels at the source and at the delivery."""
    project, inputs = study.project, study.inputs

    def level(end: Source | Delivery, point: int) -> Entry:
        default = None if end.level else inputs(project.line.profile[point], "elevation")
        return inputs(end, "level", default)

    return level(project.source, 0), level(project.delivery, -1)


def station_level(study: Study) -> Entry:
    return study.inputs(study.project.station, "elevation", end_levels(study)[0])


def bracket(chainages: Floats, chainage: float) -> tuple[int, int]:
    """The indices of the two neighbours, some way apart, between which a chainage lies."""
    after = np.searchsorted(chainages, max(chainage, chainages[0]), side="right")
    after = min(after, np.searchsorted(chainages, chainages[-1]))
    return int(after) - 1, int(after)


class Survey:
    """The profile; or, without one, a straight run from the station to the delivery.

    `xs` and `zs` hold every point as plain numbers; only those asked for enter the ledger.
    `joints` are the chainages at which each section starts and the last one ends. A profile whose
    length differs from the pipes' is stretched to fit them.
    """

    def __init__(self, study: Study, lengths: list[Num], scope: Scope) -> None:
        self.study, self.rows = study, study.project.line.profile
        self._working = scope.within("system", "place")
        self._elevations: dict[Num, Num] = {}
        running: list[Num] = [0, lengths[0]]
        for number, length in enumerate(lengths[1:], 2):
            row = self._working.working_row(f"laid.{number}")
            running.append(row.add("length", running[-1] + length, m.CHAINAGE))
        self.length = running[-1]
        if self.rows:
            self.xs = np.array([point.chainage.si for point in self.rows])
            self.zs = np.array([point.elevation.si for point in self.rows])
            self.joints = [self.chainage(0), *self._stretched(running[1:-1]), self.chainage(-1)]
        else:
            self.xs = np.array([0, self.length.si])
            self.zs = np.array([self.elevation(end).si for end in (0, 1)])
            self.joints = running

    def chainage(self, index: int) -> Num:
        if self.rows:
            return self.study.inputs(self.rows[index], "chainage")
        return self.length if index else 0

    def elevation(self, index: int) -> Entry:
        if self.rows:
            return self.study.inputs(self.rows[index], "elevation")
        return end_levels(self.study)[1] if index else station_level(self.study)

    def elevation_at(self, chainage: Num) -> Num:
        """The elevation between two surveyed points."""
        if chainage is self.joints[0] or chainage is self.joints[-1]:
            return self.elevation(0 if chainage is self.joints[0] else -1)
        if chainage not in self._elevations:
            around = bracket(self.xs, value_of(chainage))
            between = on_line(chainage, *((self.chainage(i), self.elevation(i)) for i in around))
            row = self._working.working_row(f"place.{len(self._elevations) + 1}")
            self._elevations[chainage] = row.add("elevation", between, m.LEVEL)
        return self._elevations[chainage]

    def locate(self, row: Table, *, inside: bool = False) -> Entry:
        """A row's chainage, which must lie on the line, and perhaps `inside` its ends."""
        chainage = self.study.inputs(row, "chainage")
        beyond = max(self.xs[0] - chainage.si, chainage.si - self.xs[-1])
        if beyond > (-SAME_PLACE if inside else SAME_PLACE):
            show = self.study.display.text
            first, last = (show(Shown(float(x), m.CHAINAGE)) for x in self.xs[[0, -1]])
            cause = "off_the_line" if beyond > SAME_PLACE else "at_an_end"
            place = self.study.inputs.place(row, "chainage")
            raise refuse(
                place, f"route_schema.{cause}", typed=show(chainage), first=first, last=last
            )
        return chainage

    def _stretched(self, distances: list[Num]) -> list[Entry]:
        first, last = self.chainage(0), self.chainage(-1)
        return [
            self._working.working_row(f"joint.{number}").add(
                "chainage", first + (last - first) * distance / self.length, m.CHAINAGE
            )
            for number, distance in enumerate(distances, 1)
        ]
