"""Where the intermediate stations stand: as given, or as few as the pipe allows."""

import numpy as np

from designkit.equations.hydraulics import pressure_head
from designkit.errors import refuse
from designkit.ledger.entries import Shown
from designkit.ledger.functions import plain
from designkit.ledger.iteration import bisect
from designkit.ledger.ledger import Ledger
from designkit.ledger.scope import Scope
from designkit.stages.line_course import Course
from designkit.stages.line_ends import Survey
from designkit.stages.line_layout import Stop, lay_out
from designkit.stages.line_legs import assemble
from designkit.stages.pipework import Floats, Line, Reach
from designkit.stages.study import Study
from designkit.text import Text
from designkit.units import measures as m

MOST_STATIONS = 30
# Stations stand on a round chainage, in metres, and so a little before they must.
_ROUND_TO = 10.0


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

    Within a leg the grade must stay over every point's `floor` and under every point's `ceiling`.
    """

    def __init__(
        self, study: Study, survey: Survey, sections: tuple[Reach, ...], suction_pressure: float
    ) -> None:
        assert study.throughput is not None
        self.study = study
        course, line = _undivided(study, survey, sections)
        limits = [line.allowable(reach) for reach in line.discharge]
        if None in limits:
            raise refuse("intermediate.place", "route_schema.needs_allowable")
        state, density = line.at(study.throughput.flow.si), line.liquid.density
        self.xs, self.ground = course.xs, course.zs + course.losses(state)
        self.allowed = pressure_head(np.array(limits)[course.reaches], density)
        self.suction = pressure_head(suction_pressure, density)
        self.floor = self.ground + line.crest_head
        for crest in line.crests:
            at = int(np.searchsorted(self.xs, crest.chainage))
            needed = line.head_over(crest, state) + line.source_grade
            self.floor[at] = max(self.floor[at], needed) if crest.pressure else self.floor[at]
        delivery = line.heads_needed(state)[0] + line.source_grade
        self.floor[-1] = max(self.floor[-1], delivery)

    def chainages(self) -> list[float]:
        """The fewest stations, using the least share of the allowable pressure that they can."""
        fewest, done = self._march(1.0)
        if not done:
            stuck = Shown(float([self.xs[0], *fewest][-1]), m.CHAINAGE)
            where = self.study.display.text(stuck)
            cause = "route_schema.cannot_place"
            raise refuse("intermediate.place", cause, most=MOST_STATIONS, chainage=where)
        if not fewest:
            return []

        def is_short(share: float) -> float:
            return -1.0 if self._march(float(share), len(fewest))[1] else 1.0

        balanced, done = self._march(min(1.0, 1.001 * float(bisect(is_short, 0, 1))), len(fewest))
        return balanced if done else fewest

    def _march(self, share: float, most: int = MOST_STATIONS) -> tuple[list[float], bool]:
        """Each station as far on as the last can pump. Also whether the delivery is reached."""
        ceiling, places = self.ground + share * self.allowed, [self.xs[0]]
        while True:
            first = int(np.searchsorted(self.xs, places[-1], side="right"))
            xs, ground, top, floor = (
                np.append(np.interp(places[-1], self.xs, values), values[first:])
                for values in (self.xs, self.ground, ceiling, self.floor)
            )
            top, floor = np.minimum.accumulate(top), np.maximum.accumulate(floor)
            if floor[-1] <= top[-1]:
                return places[1:], True
            place = _furthest(xs, top - floor, top - ground - self.suction)
            if len(places) > most or not places[-1] < place < self.xs[-1]:
                return places[1:], False
            places.append(place)


def _furthest(xs: Floats, room: Floats, intake: Floats) -> float:
    """The last round chainage that the leg reaches with `room` and a station's `intake` left."""
    spare = np.minimum(room, intake)
    good = np.flatnonzero(spare >= 0)
    if not len(good):
        return float(xs[0])
    last = good[-1]
    ahead = spare[last] / (spare[last] - spare[last + 1]) * (xs[last + 1] - xs[last])
    place = xs[last] + ahead
    rounded = np.floor(place / _ROUND_TO) * _ROUND_TO
    return float(rounded if rounded >= xs[last] else xs[last])


def _undivided(study: Study, survey: Survey, sections: tuple[Reach, ...]) -> tuple[Course, Line]:
    """The whole line with no station, as plain numbers. Its working is thrown away."""
    scratch = Ledger().section("system")

    def cases(section: Reach, letter: str) -> Scope:
        return scratch.within(section.name + letter, "reach")

    course = Course(survey, lay_out(study, survey, sections, (), cases)[0])
    return course, plain(assemble(study, course, (), scratch))
