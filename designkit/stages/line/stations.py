"""Where the intermediate stations stand: as given, or as few as the pipe allows."""

import numpy as np

from designkit.arrays import Floats
from designkit.equations.hydraulics import hydraulic_grade, pressure_head
from designkit.errors import refuse
from designkit.ledger.entries import Shown
from designkit.ledger.functions import plain
from designkit.ledger.ledger import Ledger
from designkit.ledger.scope import Scope
from designkit.stages.line.course import Course
from designkit.stages.line.ends import Survey
from designkit.stages.line.layout import Stop, lay_out
from designkit.stages.line.legs import assemble
from designkit.stages.line.pipework import Line, Reach
from designkit.stages.study import Study
from designkit.text import Text
from designkit.units import measures as m

MOST_STATIONS = 30
# Stations stand on a round chainage, in metres, and so a little before they must.
_ROUND_TO = 10.0
_EVEN_ENOUGH = 1e-3


def find_stops(study: Study, survey: Survey, sections: tuple[Reach, ...]) -> list[Stop]:
    table, inputs = study.project.intermediate, study.inputs
    if table is None:
        return []
    suction = inputs(table, "suction_pressure")
    if not table.place:
        return [
            Stop(
                survey.locate(row, inside=True),
                row.name or Text("row.stations", number=number),
                inputs(row, "suction_pressure", suction),
                row,
            )
            for number, row in enumerate(table.stations, 1)
        ]
    scope = study.ledger.section("stations")
    chainages = _Placing(study, survey, sections, suction.si).chainages()
    scope.note("placed" if chainages else "none_needed")
    grid, stops = scope.grid("places"), []
    for number, place in enumerate(chainages, 1):
        title = Text("row.stations", number=number)
        row = grid.row(f"stations.{number}", title, tag=str(number))
        chainage = row.solver("chainage", place, m.CHAINAGE, scope.text("placing"), simulated=True)
        stops.append(Stop(chainage, title, suction))
    return stops


class _Placing:
    """Works in the grade that the inlet would need with no station, which a station only shifts.

    Within a leg that grade must stay over every point's `floor` and under its allowable head. At
    rest the same holds with no losses.
    """

    def __init__(
        self, study: Study, survey: Survey, sections: tuple[Reach, ...], suction_pressure: float
    ) -> None:
        self.study = study
        course, line = _undivided(study, survey, sections)
        limits = [line.allowable(reach) for reach in line.discharge]
        if None in limits:
            raise refuse("intermediate.place", "route_schema.needs_allowable")
        state, density = line.at(study.service.flow.si), line.liquid.density
        self.xs, self.zs, self.losses = course.xs, course.zs, course.losses(state)
        self.allowed = pressure_head(np.array(limits)[course.reaches], density)
        self.suction = pressure_head(suction_pressure, density)
        self.floor = self.zs + line.crest_head
        for crest in line.crests:
            if crest.pressure is not None:
                at = np.searchsorted(self.xs, crest.chainage)
                wanted = hydraulic_grade(crest.elevation, crest.pressure, density)
                self.floor[at] = max(self.floor[at], wanted)
        self.floor[0] = line.source_grade
        self.floor[-1] = max(self.floor[-1], line.delivery_grade)

    def chainages(self) -> list[float]:
        """The fewest stations, using the least share of the allowable pressure that they can."""
        fewest, done = self._march(1.0)
        if not done:
            stuck = self.study.display.text(Shown(float([self.xs[0], *fewest][-1]), m.CHAINAGE))
            cause = "route_schema.cannot_place"
            raise refuse("intermediate.place", cause, most=MOST_STATIONS, chainage=stuck)
        best, low, high = fewest, 0.0, 1.0
        while fewest and high - low > _EVEN_ENOUGH:
            share = (low + high) / 2
            places, done = self._march(share, len(fewest))
            best, low, high = (places, low, share) if done else (best, share, high)
        return best

    def _march(self, share: float, most: int = MOST_STATIONS) -> tuple[list[float], bool]:
        """Each station as far on as the last can pump. Also whether the delivery is reached."""
        places, ceiling = [self.xs[0]], self.zs + share * self.allowed
        while True:
            first = int(np.searchsorted(self.xs, places[-1], side="right"))
            xs, zs, losses, top, floor = (
                np.append(np.interp(places[-1], self.xs, values), values[first:])
                for values in (self.xs, self.zs, self.losses, ceiling, self.floor)
            )
            floor[0] = zs[0] + self.suction if len(places) > 1 else self.floor[0]
            room, intake = np.full((2, len(xs)), np.inf)
            for lost in (losses, 0):
                highest = np.minimum.accumulate(top + lost)
                room = np.minimum(room, highest - np.maximum.accumulate(floor + lost))
                intake = np.minimum(intake, highest - (zs + self.suction + lost))
            if room[-1] >= 0:
                return places[1:], True
            place = _furthest(xs, np.minimum(room, intake))
            if len(places) > most or not places[-1] < place < self.xs[-1]:
                return places[1:], False
            places.append(place)


def _furthest(xs: Floats, spare: Floats) -> float:
    """The last round chainage at which there is head to `spare`."""
    good = np.flatnonzero(spare >= 0)
    if not len(good):
        return float(xs[0])
    last = good[-1]
    ahead = spare[last] / (spare[last] - spare[last + 1]) * (xs[last + 1] - xs[last])
    return float(max(np.floor((xs[last] + ahead) / _ROUND_TO) * _ROUND_TO, xs[last]))


def _undivided(study: Study, survey: Survey, sections: tuple[Reach, ...]) -> tuple[Course, Line]:
    """The whole line with no station, as plain numbers. Its working is thrown away."""
    scratch = Ledger().section("system")

    def cases(section: Reach, letter: str) -> Scope:
        return scratch.within(section.name + letter, "reach")

    course = Course(survey, lay_out(study, survey, sections, (), cases)[0])
    return course, plain(assemble(study, course, (), scratch))
