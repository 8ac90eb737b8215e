"""The economic diameter, and the commercial pipes for sections that have no bore."""

from designkit.catalog import Pipe
from designkit.catalog.standards import rule, suction_velocities
from designkit.equations import demand
from designkit.equations.hydraulics import flow_area, velocity
from designkit.ledger.entries import Entry
from designkit.ledger.functions import at_or_below
from designkit.project.schema.line import Section
from designkit.stages.line.sections import DEFAULT_FAMILY, family_of
from designkit.stages.line.trials import Laid, bore_of, class_used, rough_head
from designkit.stages.study import Study
from designkit.units import measures as m

_SIZES_TRIED = 3
# A bore less than this many times another is the same size in another class.
_NEXT_SIZE = 1.02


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
        pipe = _nearest(study, family, flow, diameter)
        scope.label("discharge_pipe", pipe.label, pipe.id)
        suction = _suction_pipe(family, flow, pipe.bore)
        scope.label("suction_pipe", suction.label, suction.id)
    if unsized or not sections:
        scope.note("rule")
    _choose_pipes(study, unsized, diameter, throughput.flow.si)


def _choose_pipes(study: Study, unsized: list[Section], diameter: Entry, flow: float) -> None:
    waiting = {study.inputs.place(section): section for section in unsized}
    discharge = {place: s for place, s in waiting.items() if place.startswith("discharge")}
    # A section's pressure depends on the others: guess them all, then size from the delivery back.
    for place, section in discharge.items():
        strongest = _families(family_of(study, section))[-1]
        study.sized_pipes[place] = _nearest(study, strongest, flow, diameter)
    for place, section in reversed(discharge.items()):
        study.sized_pipes[place] = _discharge_pipe(study, section, diameter)
    for place in (place for place in waiting if place not in discharge):
        family = _middle_family(family_of(study, waiting[place]))
        bore = bore_of(study, study.project.discharge[0])
        study.sized_pipes[place] = _suction_pipe(family, flow, bore)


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
    wider = [pipe for pipe in wide_enough if pipe.bore > discharge_bore * _NEXT_SIZE]
    least = rule("water", "min_suction_velocity").value
    if wider and velocity(flow, flow_area(wider[0].bore)) >= least:
        return wider[0]
    return (wide_enough or family[-1:])[0]


def _nearest(study: Study, family: list[Pipe], flow: float, diameter: Entry) -> Pipe:
    """The true bore nearest the economic one, among those that keep the least velocity."""
    typed = study.project.line.min_velocity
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
            if rough_head(study, [Laid(s, pipe, pipe.bore) for s in study.project.discharge]) <= 0
        )
        nearest = _nearest(study, family, study.service.flow.si, diameter)
        first = family.index(next(by_gravity, nearest))
        choices.append(family[first : first + _SIZES_TRIED])
    by_size = (sizes[n] for n in range(_SIZES_TRIED) for sizes in choices if n < len(sizes))
    holding = (pipe for pipe in by_size if class_used(study, section, pipe) <= 1)
    return next(holding, choices[-1][0])
