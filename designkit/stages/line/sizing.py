"""The economic diameter, and the commercial pipes for sections that have no bore."""

from typing import NamedTuple

import numpy as np

from designkit.catalog import Pipe
from designkit.catalog.standards import rule, suction_velocities
from designkit.equations import demand, surge
from designkit.equations.hydraulics import flow_area, head_pressure, true_bore, velocity
from designkit.ledger.entries import Entry
from designkit.ledger.functions import at_or_below, interpolate, plain
from designkit.project.schema.line import Section
from designkit.stages.catalog_names import pipes_named
from designkit.stages.line.ends import end_levels
from designkit.stages.line.pipework import Line, Reach
from designkit.stages.study import Study
from designkit.units import measures as m

DEFAULT_FAMILY = "steel-sch40"
_SIZES_TRIED = 3
_TYPICAL_BULK_MODULUS = 2.2e9


class _Laid(NamedTuple):
    """A discharge section on trial. With a typed bore, `pipe` only gives its material."""

    section: Section
    pipe: Pipe
    bore: float


def run(study: Study) -> None:
    project, throughput = study.project, study.throughput
    sections = [*project.discharge, *project.suction]
    unsized = [s for s in sections if not s.has_bore and len(family_of(study, s)) > 1]
    if throughput is None or not (unsized or project.fluid.kind == "water"):
        return
    scope = study.ledger.section("sizing")
    scope.note("method")
    coefficient = study.inputs(project.line, "bresse_coefficient")
    diameter = scope.add("continuous", demand.bresse(coefficient, throughput.flow), m.DIAMETER)
    diameter = demand.bresse_discontinuous(diameter, throughput.hours)
    diameter = scope.add("bresse_diameter", diameter, m.DIAMETER, headline=True)
    scope.add("velocity", velocity(throughput.flow, flow_area(diameter)), m.VELOCITY)

    if not sections:
        family, flow = study.catalog.family(DEFAULT_FAMILY), throughput.flow.si
        discharge = _nearest(study, family, diameter)
        scope.label("discharge_pipe", discharge.name, discharge.id)
        suction = _suction_pipe(family, flow, discharge.bore)
        scope.label("suction_pipe", suction.name, suction.id)
    if unsized or not sections:
        scope.note("rule")
    _choose_pipes(study, unsized, diameter, throughput.flow.si)


def _choose_pipes(study: Study, unsized: list[Section], diameter: Entry, flow: float) -> None:
    waiting = {study.inputs.place(section): section for section in unsized}
    discharge = {place: s for place, s in waiting.items() if place.startswith("discharge")}
    # A section's pressure depends on the others: guess them all, then size from the delivery back.
    for place, section in discharge.items():
        strongest = _families(family_of(study, section))[-1]
        study.sized_pipes[place] = _nearest(study, strongest, diameter)
    for place, section in reversed(discharge.items()):
        study.sized_pipes[place] = _discharge_pipe(study, section, diameter)
    for place in (place for place in waiting if place not in discharge):
        family = _middle_family(family_of(study, waiting[place]))
        bore = _bore(study, study.project.discharge[0])
        study.sized_pipes[place] = _suction_pipe(family, flow, bore)


def family_of(study: Study, section: Section) -> list[Pipe]:
    """The pipes that a section's `pipe` names: one, a family, or a material's."""
    place = study.inputs.place(section, "pipe")
    return pipes_named(study.catalog, section.pipe or DEFAULT_FAMILY, place)


def _pipe_of(study: Study, section: Section) -> Pipe:
    return study.sized_pipes.get(study.inputs.place(section)) or family_of(study, section)[0]


def _bore(study: Study, section: Section) -> float:
    if section.outer_diameter and section.wall:
        return float(true_bore(section.outer_diameter.si, section.wall.si))
    return section.inner_diameter.si if section.inner_diameter else _pipe_of(study, section).bore


def _families(pipes: list[Pipe]) -> list[list[Pipe]]:
    """The pipes family by family, the lowest class first."""
    names = dict.fromkeys(pipe.family for pipe in pipes)
    families = [[pipe for pipe in pipes if pipe.family == name] for name in names]
    return sorted(families, key=lambda family: family[-1].wall / family[-1].outer_diameter)


def _middle_family(pipes: list[Pipe]) -> list[Pipe]:
    """A suction pipe holds little pressure but may see a vacuum: take the middle class."""
    families = _families(pipes)
    return families[len(families) // 2]


def _suction_pipe(family: list[Pipe], flow: float, discharge_bore: float) -> Pipe:
    """The smallest pipe, no narrower than the discharge, that keeps within the velocity table."""
    table = suction_velocities()

    def serves(pipe: Pipe) -> bool:
        limit = at_or_below(pipe.bore, table.diameters, table.limits)
        return bool(velocity(flow, flow_area(pipe.bore)) <= limit)

    wide_enough = [pipe for pipe in family if pipe.bore >= discharge_bore and serves(pipe)]
    wider = [pipe for pipe in wide_enough if pipe.bore > discharge_bore * 1.02]
    least = rule("water", "min_suction_velocity").value
    if wider and velocity(flow, flow_area(wider[0].bore)) >= least:
        return wider[0]
    return (wide_enough or family[-1:])[0]


def _nearest(study: Study, family: list[Pipe], diameter: Entry) -> Pipe:
    """The true bore nearest the economic one, among those that keep the least velocity."""
    assert study.throughput is not None
    flow, typed = study.throughput.flow.si, study.project.line.min_velocity
    least = typed.si if typed else rule("water", "min_velocity").value
    brisk = [pipe for pipe in family if velocity(flow, flow_area(pipe.bore)) >= least]
    return min(brisk or family, key=lambda pipe: abs(pipe.bore - diameter.si))


def _discharge_pipe(study: Study, section: Section, diameter: Entry) -> Pipe:
    """The lowest class that holds a full surge; failing that, a larger size, which loses less."""
    choices = []
    for family in _families(family_of(study, section)):
        by_gravity = (
            pipe
            for pipe in family
            if _head(study, [_Laid(s, pipe, pipe.bore) for s in study.project.discharge]) <= 0
        )
        first = family.index(next(by_gravity, None) or _nearest(study, family, diameter))
        choices.append(family[first : first + _SIZES_TRIED])
    by_size = (sizes[n] for n in range(_SIZES_TRIED) for sizes in choices if n < len(sizes))
    holding = (pipe for pipe in by_size if _class_used(study, section, pipe) <= 1)
    return next(holding, choices[-1][0])


def _grades(study: Study) -> tuple[float, float]:
    """The piezometric level at the source, and that needed at the delivery."""
    assert study.liquid is not None
    weight = head_pressure(1.0, plain(study.liquid).density)
    ends = zip(end_levels(study), (study.project.source, study.project.delivery), strict=True)
    grade, needed = (level.si + study.inputs(end, "pressure").si / weight for level, end in ends)
    return grade, needed


def _head(study: Study, laid: list[_Laid]) -> float:
    """Roughly, the whole lift and the losses of these sections."""
    assert study.throughput is not None and study.liquid is not None
    materials, (grade, needed) = study.catalog.materials, _grades(study)
    source, delivery = (level.si for level in end_levels(study))
    reaches = tuple(
        Reach("", "", section.length.si, bore, materials[pipe.material].roughness, section.k.si)
        for section, pipe, bore in laid
    )
    liquid = plain(study.liquid)
    line = Line(liquid, False, (), reaches, source, 0, source, delivery, 0, grade, needed - grade)
    return float(line.at(study.throughput.flow.si).head)


def _class_used(study: Study, section: Section, pipe: Pipe) -> float:
    """Roughly, the share of its class that this pipe uses in this section, with a full surge."""
    assert study.liquid is not None
    project, liquid = study.project, plain(study.liquid)
    number = next(n for n, other in enumerate(project.discharge) if other is section)
    laid = [_Laid(s, _pipe_of(study, s), _bore(study, s)) for s in project.discharge]
    laid[number] = _Laid(section, pipe, pipe.bore)
    grade = _grades(study)[0]
    highest = grade + max(_head(study, laid[number:]), 0)
    highest = max([highest, *(point.elevation.si for point in project.line.profile)])
    steady = head_pressure(highest - _lowest_level(study, number), liquid.density)
    listed = [part for part in laid if not part.section.has_bore]
    rise = max(_full_surge(study, [laid[number]]), _full_surge(study, listed))
    material = study.catalog.materials[pipe.material]
    derating = interpolate(liquid.temperature, *zip(*material.derating, strict=True))
    factor = rule("water", "pumped_surge_factor").value
    return float(factor * (steady + rise) / (pipe.pressure_class * derating))


def _full_surge(study: Study, laid: list[_Laid]) -> float:
    """Joukowsky's rise, with the sections taken as one pipe."""
    assert study.throughput is not None and study.liquid is not None
    liquid = plain(study.liquid)
    modulus = liquid.bulk_modulus or _TYPICAL_BULK_MODULUS
    travel = momentum = 0.0
    for section, pipe, _ in laid:
        wall = pipe.wall, study.catalog.materials[pipe.material].elastic_modulus
        travel += section.length.si / surge.korteweg(modulus, liquid.density, pipe.bore, *wall)
        momentum += section.length.si * velocity(study.throughput.flow.si, flow_area(pipe.bore))
    length = sum(part.section.length.si for part in laid)
    return float(surge.joukowsky_pressure(liquid.density, length / travel, momentum / length))


def _lowest_level(study: Study, number: int) -> float:
    """The lowest point of a discharge section. The first and the last include the line's ends."""
    project = study.project
    source, delivery = (level.si for level in end_levels(study))
    points = [(point.chainage.si, point.elevation.si) for point in project.line.profile]
    xs, zs = np.array(points or [(0, source), (1, delivery)]).T
    joints = np.cumsum([0, *(section.length.si for section in project.discharge)])
    start, end = xs[0] + (xs[-1] - xs[0]) * joints[number : number + 2] / joints[-1]
    levels = [*np.interp([start, end], xs, zs), *zs[(start <= xs) & (xs <= end)]]
    ends = [(0, source), (len(project.discharge) - 1, delivery)]
    return float(min(levels + [level for place, level in ends if place == number]))
