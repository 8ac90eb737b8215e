"""Each leg's ends and limits, put together as a line."""

from dataclasses import replace

import numpy as np

from designkit.equations.hydraulics import head_pressure, hydraulic_grade, pressure_head
from designkit.ledger.entries import Entry
from designkit.ledger.functions import largest, plain, smallest
from designkit.ledger.scope import Scope
from designkit.ledger.traced import Num, value_of
from designkit.stages.line.course import Course
from designkit.stages.line.ends import end_levels, station_level
from designkit.stages.line.pipework import Line, Point, Reach
from designkit.stages.study import Study
from designkit.units import measures as m


def assemble(study: Study, course: Course, suction: tuple[Reach, ...], scope: Scope) -> Line:
    project, inputs, liquid = study.project, study.inputs, study.service.liquid
    start, end = course.stretches[0].start, course.stretches[-1].end
    source_level, delivery_level = end_levels(study)
    if start.stop:
        source_level = pump_level = course.survey.elevation_at(start.chainage)
        source_pressure, suction = start.stop.suction_pressure, ()
    else:
        pump_level, source_pressure = station_level(study), _supply_pressure(study, scope)
    if end.stop:
        delivery_level = course.survey.elevation_at(end.chainage)
        delivery_pressure = end.stop.suction_pressure
    else:
        delivery_pressure = inputs(project.delivery, "pressure")
    grade = hydraulic_grade(source_level, source_pressure, liquid.density)
    grade = scope.add("source_grade", grade, m.LEVEL)
    needed = hydraulic_grade(delivery_level, delivery_pressure, liquid.density)
    needed = scope.add("delivery_grade", needed, m.LEVEL)
    crests = _crests(study, course, delivery_pressure)
    least = least_pressure(study)
    crest_head = pressure_head(least, liquid.density)
    return Line(
        liquid=liquid,
        hazen_williams=project.line.friction == "hazen-williams",
        suction=suction,
        discharge=tuple(stretch.reach for stretch in course.stretches),
        source_level=source_level,
        source_pressure=source_pressure,
        station_level=pump_level,
        delivery_level=delivery_level,
        delivery_pressure=delivery_pressure,
        source_grade=grade,
        crest_head=scope.add("crest_head", crest_head, m.HEAD) if crests else crest_head,
        static_head=scope.add("static_head", needed - grade, m.HEAD),
        crests=crests,
        valleys=tuple(map(course.point, course.valleys)),
        min_pressure=least,
        max_pressure=inputs.optional(project.line, "max_pressure"),
        ground=(course.distances(), course.zs) if project.line.profile else None,
    )


def with_extremes(line: Line, course: Course, flow: Entry) -> Line:
    """The line with the very points of least and greatest pressure at this flow among its own.

    A smooth survey has more corners than a line keeps, and the one that counts may be left out.
    """
    if line.ground is None:
        return line
    needed = course.zs + course.losses(plain(line).at(flow.si))

    def including(points: tuple[Point, ...], index: int, known: list[int]) -> tuple[Point, ...]:
        if index in known:
            return points
        added = (*points, course.point(index))
        return tuple(sorted(added, key=lambda point: (point.reach, value_of(point.share))))

    crests, valleys = line.crests, line.valleys
    for span in course.spans:
        inside = needed[span][1:-1]
        if len(inside) and inside.max() > needed[span.stop - 1]:
            crests = including(crests, span.start + 1 + int(inside.argmax()), course.crests)
        valleys = including(valleys, span.start + int(needed[span].argmin()), course.valleys)
    return replace(line, crests=crests, valleys=valleys)


def least_pressure(study: Study) -> Entry:
    """As typed; or that of the air or of a delivery under vacuum, unless the liquid boils."""
    liquid = study.service.liquid
    delivery = study.inputs(study.project.delivery, "pressure")
    default: Num = smallest([delivery, 0]) if delivery.si < 0 else 0.0
    if liquid.vapor_pressure is not None and liquid.boiling_pressure.value > value_of(default):
        default = np.maximum(liquid.boiling_pressure, default)
    return study.inputs(study.project.line, "min_pressure", default)


def booster_rise(study: Study) -> Num:
    """The pressure that the booster adds, or 0."""
    if study.project.booster is None:
        return 0
    rise = study.inputs(study.project.booster, "pressure_rise")
    return head_pressure(rise, study.service.liquid.density) if rise.measure is m.HEAD else rise


def _supply_pressure(study: Study, scope: Scope) -> Entry:
    pressure = study.inputs(study.project.source, "pressure")
    if study.project.booster is None:
        return pressure
    scope.note("boosted")
    return scope.add("boosted_pressure", pressure + booster_rise(study), m.PRESSURE)


def _crests(study: Study, course: Course, delivery_pressure: Entry) -> tuple[Point, ...]:
    """The points that can need more head than the leg's end does, offtakes included."""
    project = study.project
    indices = course.crests if project.has_route else []
    # The profile's last point asks for less than the delivery, unless the project says otherwise.
    is_stated = project.line.min_pressure or (project.delivery.level and project.line.profile)
    end_can_govern = is_stated and course.stretches[-1].end.stop is None
    if indices and not (end_can_govern or delivery_pressure.si < least_pressure(study).si):
        indices = [index for index in indices if index != len(course) - 1]
    crests = [course.point(index) for index in indices]
    for stretch, span in zip(course.stretches, course.spans, strict=True):
        wanted = [study.inputs(row, "pressure") for row in stretch.end.offtakes if row.pressure]
        if wanted:
            crests.append(replace(course.point(span.stop - 1), pressure=largest(wanted)))
    return tuple(sorted(crests, key=lambda crest: value_of(crest.chainage)))
