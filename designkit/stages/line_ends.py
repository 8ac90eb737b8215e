"""The two ends of the line, and the points between them that decide head and pressure."""

import numpy as np
from numpy.typing import NDArray

from designkit.ledger.entries import Entry
from designkit.ledger.traced import Num, value_of
from designkit.stages.pipework import Point
from designkit.stages.study import Study
from designkit.units.measures import CHAINAGE

# Past this many in one section, the crests left out would add next to no head.
_MOST_CORNERS = 24


def end_levels(study: Study) -> tuple[Entry, Entry]:
    """The levels at the source and at the delivery."""
    project, inputs = study.project, study.inputs

    def level(end: Num, point: int) -> Entry:
        default = None if end.level else inputs(project.line.profile[point], "elevation")
        return inputs(end, "level", default)

    return level(project.source, 0), level(project.delivery, -1)


def key_points(
    study: Study, lengths: list[Num], station_level: Entry, delivery_level: Entry
) -> tuple[tuple[Point, ...], tuple[Point, ...]]:
    """The points that can govern the head, and those where the pressure can be highest.

    Losses grow steadily along a section, so at any flow both lie on the profile's convex hull.
    A profile whose length differs from the pipes' is stretched to fit them.
    """
    *starts, length = _running_lengths(study, lengths)
    if study.project.line.profile:
        return _on_profile(study, lengths, starts, length)
    rise = delivery_level - station_level
    levels = [station_level + rise * (start / length) for start in starts] + [delivery_level]
    chainages = [*starts, length]
    ends = (
        Point(chainages[reach + share], levels[reach + share], reach, share)
        for reach in range(len(lengths))
        for share in (0, 1)
    )
    return (), tuple(ends)


def _running_lengths(study: Study, lengths: list[Num]) -> list[Num]:
    """The length of pipe before each section, and after the last."""
    running = [0, lengths[0]]
    working = study.ledger.section("system").within(topic="reach")
    for number, length in enumerate(lengths[1:], 2):
        row = working.within(f"discharge.{number}", tag=str(number)).working_row("end")
        running.append(row.add("chainage", running[-1] + length, CHAINAGE))
    return running


def _on_profile(
    study: Study, lengths: list[Num], starts: list[Num], length: Num
) -> tuple[tuple[Point, ...], tuple[Point, ...]]:
    profile, inputs = study.project.line.profile, study.inputs
    xs = np.array([point.chainage.si for point in profile])
    zs = np.array([point.elevation.si for point in profile])
    first, last = inputs(profile[0], "chainage"), inputs(profile[-1], "chainage")

    def surveyed(index: int, reach: int) -> Point:
        chainage = inputs(profile[index], "chainage")
        share = (chainage - first) / (last - first)
        if len(lengths) > 1:
            share = (share * length - starts[reach]) / lengths[reach]
        return Point(chainage, inputs(profile[index], "elevation"), reach, share)

    def joint(reach: int) -> tuple[Num, Num]:
        """The chainage and the elevation at which a section starts."""
        if reach in (0, len(lengths)):
            end = profile[-1 if reach else 0]
            return inputs(end, "chainage"), inputs(end, "elevation")
        chainage = first + (last - first) * starts[reach] / length
        after = min(int(np.searchsorted(xs, value_of(chainage), side="right")), len(xs) - 1)
        a, b = surveyed(after - 1, reach), surveyed(after, reach)
        along = (chainage - a.chainage) / (b.chainage - a.chainage)
        return chainage, a.elevation + (b.elevation - a.elevation) * along

    joints = [joint(reach) for reach in range(len(lengths) + 1)]
    crests: list[Point] = []
    valleys: list[Point] = []
    for reach in range(len(lengths)):
        start, end = Point(*joints[reach], reach, 0), Point(*joints[reach + 1], reach, 1)
        inside = np.flatnonzero((xs > value_of(start.chainage)) & (xs < value_of(end.chainage)))
        high = inside[_corners(xs[inside], zs[inside])]
        low = inside[::-1][_corners(-xs[inside][::-1], -zs[inside][::-1])][::-1]
        crests += [surveyed(index, reach) for index in high]
        crests += [end] if reach < len(lengths) - 1 else []
        valleys += [start, *(surveyed(index, reach) for index in low), end]
    return tuple(crests), tuple(valleys)


def _corners(xs: NDArray[np.float64], zs: NDArray[np.float64]) -> NDArray[np.intp]:
    """The upper hull from the highest point on: where z + slope × x peaks for some slope ≥ 0."""
    if not len(xs):
        return np.array([], dtype=np.intp)
    top = int(zs.argmax())
    corners = sorted({top, len(xs) - 1})
    while len(corners) < _MOST_CORNERS:
        above = zs[top:] - np.interp(xs[top:], xs[corners], zs[corners])
        furthest = top + int(above.argmax())
        if above.max() <= 1e-9 or furthest in corners:
            break
        corners = sorted([*corners, furthest])
    return np.array(corners, dtype=np.intp)
