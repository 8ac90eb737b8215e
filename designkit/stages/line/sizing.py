"""The economic diameter, and the commercial pipes for sections that have no bore."""

from difflib import get_close_matches

from designkit.catalog import Pipe
from designkit.catalog.standards import rule, suction_velocities
from designkit.equations import demand, surge
from designkit.equations.hydraulics import flow_area, head_pressure, true_bore, velocity
from designkit.errors import refuse
from designkit.ledger.entries import Entry
from designkit.ledger.functions import at_or_below, interpolate, plain
from designkit.project.schema.line import Section
from designkit.stages.line.ends import end_levels
from designkit.stages.line.pipework import Line, Reach
from designkit.stages.study import Study
from designkit.units import measures as m

DEFAULT_FAMILY = "steel-sch40"
_SIZES_TRIED = 3
_TYPICAL_BULK_MODULUS = 2.2e9


def run(study: Study) -> None:
    project, throughput = study.project, study.throughput
    sections = [*project.discharge, *project.suction]
    unsized = [s for s in sections if not s.has_bore and s.pipe not in study.catalog.pipes]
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
    for section in unsized:
        place, pipes = study.inputs.place(section), family_of(study, section)
        if place.startswith("discharge"):
            pipe = _discharge_pipe(study, pipes, diameter)
        else:
            bore = _bore(study, project.discharge[0])
            pipe = _suction_pipe(_middle_family(pipes), throughput.flow.si, bore)
        study.sized_pipes[place] = pipe


def family_of(study: Study, section: Section) -> list[Pipe]:
    """The pipes that a section's `pipe` names: one, a family, or a material's."""
    catalog, name = study.catalog, section.pipe or DEFAULT_FAMILY
    pipes = [catalog.pipes[name]] if name in catalog.pipes else catalog.family(name)
    if not pipes:
        names = {*catalog.pipes, *catalog.materials, *(p.family for p in catalog.pipes.values())}
        nearest = get_close_matches(name, sorted(names), n=1, cutoff=0)[0]
        place = study.inputs.place(section, "pipe")
        raise refuse(place, "schema.not_in_catalog", typed=name, nearest=nearest)
    return pipes


def _bore(study: Study, section: Section) -> float:
    if section.outer_diameter and section.wall:
        return float(true_bore(section.outer_diameter.si, section.wall.si))
    if section.inner_diameter:
        return section.inner_diameter.si
    sized = study.sized_pipes.get(study.inputs.place(section))
    return (sized or study.catalog.pipes[section.pipe]).bore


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


def _discharge_pipe(study: Study, pipes: list[Pipe], diameter: Entry) -> Pipe:
    """The lowest class that holds a full surge; failing that, a larger size, which loses less."""
    choices = []
    for family in _families(pipes):
        by_gravity = (pipe for pipe in family if _trial(study, pipe)[0] <= 0)
        first = family.index(next(by_gravity, None) or _nearest(study, family, diameter))
        choices.append(family[first : first + _SIZES_TRIED])
    by_size = (sizes[n] for n in range(_SIZES_TRIED) for sizes in choices if n < len(sizes))
    return next((pipe for pipe in by_size if _trial(study, pipe)[1] <= 1), choices[-1][0])


def _trial(study: Study, pipe: Pipe) -> tuple[float, float]:
    """Roughly, with the whole discharge in this pipe: the head, and the share of its class used."""
    assert study.throughput is not None and study.liquid is not None
    project, liquid = study.project, plain(study.liquid)
    material = study.catalog.materials[pipe.material]
    source, delivery = (level.si for level in end_levels(study))
    weight = head_pressure(1.0, liquid.density)
    grade = source + study.inputs(project.source, "pressure").si / weight
    needed = delivery + study.inputs(project.delivery, "pressure").si / weight
    length = sum(section.length.si for section in project.discharge)
    k = sum(section.k.si for section in project.discharge)
    reach = Reach("", "", length, pipe.bore, material.roughness, k)
    line = Line(liquid, False, (), (reach,), source, 0, source, delivery, 0, grade, needed - grade)
    state = line.at(study.throughput.flow.si)

    levels = [source, delivery, *(point.elevation.si for point in project.line.profile)]
    head = max(state.head, max(levels[1:]) - grade) if project.line.profile else state.head
    modulus = liquid.bulk_modulus or _TYPICAL_BULK_MODULUS
    speed = surge.korteweg(modulus, liquid.density, pipe.bore, pipe.wall, material.elastic_modulus)
    rise = surge.joukowsky_pressure(liquid.density, speed, state.discharge[0].velocity)
    highest = weight * (grade + max(head, 0) - min(levels)) + rise
    derating = interpolate(liquid.temperature, *zip(*material.derating, strict=True))
    factor = rule("water", "pumped_surge_factor").value
    return head, factor * highest / (pipe.pressure_class * derating)
