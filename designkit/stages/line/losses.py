"""The line at the design flow: losses, total head and NPSH available."""

from dataclasses import replace
from string import ascii_lowercase
from typing import cast

from designkit.equations.hydraulics import hydraulic_power
from designkit.equations.pumps import submergence
from designkit.ledger.blocks import Block, Case, walk
from designkit.ledger.entries import Entry, Status
from designkit.ledger.functions import largest, matching, total
from designkit.ledger.scope import Scope
from designkit.ledger.traced import Num
from designkit.project.schema.line import Section
from designkit.stages.line.calibration import calibrated
from designkit.stages.line.charts import draw_system_curve
from designkit.stages.line.course import Course, Leg
from designkit.stages.line.ends import Survey
from designkit.stages.line.layout import lay_out
from designkit.stages.line.legs import assemble, with_extremes
from designkit.stages.line.pipework import Line, LineState, Reach, ReachFlow
from designkit.stages.line.sections import read_reach
from designkit.stages.line.stations import find_stops
from designkit.stages.line.velocity import check_suction_velocity, check_velocity
from designkit.stages.study import Study
from designkit.text import Text
from designkit.units import measures as m

_HAZEN_WILLIAMS_VISCOSITY = (0.6e-6, 1.8e-6)
_COMPARED = ("velocity", "reynolds", "friction_factor", "friction_loss", "minor_loss")


def run(study: Study) -> None:
    project, liquid = study.project, study.liquid
    if liquid is None or study.throughput is None:
        return
    flow = study.throughput.flow
    calibration = study.ledger.section("calibration") if project.measurements else None
    scope = study.ledger.section("system")
    scope.note(project.line.friction)
    if project.optimize and project.optimize.pipes:
        scope.note("reference_line")
    cases = _Cases(study, scope)
    first_case = len(scope.blocks)
    sections = cases.read("discharge", project.discharge)
    survey = Survey(study, [section.length for section in sections], scope)
    stops = find_stops(study, survey, sections)
    courses = [Course(survey, leg) for leg in lay_out(study, survey, sections, stops, cases.part)]
    suction = cases.read("suction", project.suction)
    scope.blocks[first_case:] = sorted(scope.blocks[first_case:], key=cases.order)
    for course in courses:
        stop = course.stretches[0].start.stop
        if stop:
            own = study.ledger.section("stations")
            own = own.case(f"stations.{len(study.legs)}", stop.title, "system")
        else:
            own = scope
            own.heading("head")
            if stops:
                own.note("first_leg", station=stops[0].title)
        line = assemble(study, course, suction, own)
        if calibration:
            line = calibrated(study, line, calibration)
        line = with_extremes(line, course, flow)
        flows = [
            tuple(_through(study, line, reach, flow, cases.scopes[reach.name]) for reach in side)
            for side in (line.suction, line.discharge)
        ]
        state = _total_head(line, LineState(flow, flows[0], flows[1], None), own)
        study.legs.append(Leg(line, course, state))
    line, state = study.legs[0].line, study.legs[0].state
    if line.hazen_williams:
        low, high = _HAZEN_WILLIAMS_VISCOSITY
        if not low <= liquid.viscosity.si <= high:
            scope.flag("friction_formula", Status.WARN, source="hazen-williams")
    draw_system_curve(line, state, scope)
    if state.head.si > 0:
        _suction_side(line, state, scope)


class _Cases:
    """A case in the ledger for each reach."""

    def __init__(self, study: Study, scope: Scope) -> None:
        self.study, self.scope = study, scope
        self.scopes: dict[str, Scope] = {}

    def read(self, side: str, sections: list[Section]) -> tuple[Reach, ...]:
        reaches = []
        for number, section in enumerate(sections, 1):
            tag = ("s" if side == "suction" else "") + (str(number) if len(sections) > 1 else "")
            case = self._open(f"{side}.{number}", tag)
            reaches.append(read_reach(self.study, section, tag, case))
        return tuple(reaches)

    def part(self, section: Reach, letter: str) -> Scope:
        """The case of a section's first reach, or a new one for that with this letter."""
        if letter:
            return self._open(section.name + letter, section.tag + letter)
        return self.scopes[section.name]

    @staticmethod
    def order(case: Block) -> tuple[str, int]:
        side, _, number = cast(Case, case).key.partition(".")
        return side, int(number.rstrip(ascii_lowercase))

    def _open(self, name: str, tag: str) -> Scope:
        side, _, number = name.partition(".")
        case = self.scope.case(name, Text(f"row.{side}", number=number), "reach")
        self.scopes[name] = case.within(tag=tag)
        return self.scopes[name]


def _through(study: Study, line: Line, reach: Reach, flow: Entry, scope: Scope) -> ReachFlow:
    found = line.through(reach, flow, scope)
    for entry in walk(scope.blocks):
        if isinstance(entry, Entry) and entry.key.rpartition(".")[2] in _COMPARED:
            entry.headline = True
    if not reach.name.startswith("suction"):
        check_velocity(study, reach, found.velocity, scope)
    elif line.liquid.is_water:
        check_suction_velocity(study, reach, found.velocity, scope)
    return found


def _total_head(line: Line, state: LineState, scope: Scope) -> LineState:
    flows = (*state.suction, *state.discharge)
    friction = scope.add("friction_loss", total([flow.friction_loss for flow in flows]), m.HEAD)
    minor = scope.add("minor_loss", total([flow.minor_loss for flow in flows]), m.HEAD)
    head = line.static_head + friction + minor
    if line.crests or line.ground:
        head = _governing(line, state, head, scope)
    head = scope.add("total_head", head, m.HEAD, headline=True)
    if head.si > 0:
        power = hydraulic_power(line.liquid.density, line.discharge[0].flow(state.flow), head)
        scope.add("hydraulic_power", power, m.POWER)
    else:
        scope.note("gravity", spare=scope.add("spare_head", -head, m.HEAD))
    return replace(state, head=head)


def _governing(line: Line, state: LineState, to_deliver: Num, scope: Scope) -> Num:
    """The head that the worst of the crests and the delivery needs."""
    scope.note("crests")
    grid = scope.grid("crests")
    places = [(crest, line.head_over(crest, state)) for crest in line.crests]
    chainages, heads = [], []
    for number, (point, head) in enumerate([*places, (line.valleys[-1], to_deliver)], 1):
        row = grid.row(f"{scope.prefix}.crest.{number}", tag=str(number))
        chainages.append(row.add("chainage", point.chainage, m.CHAINAGE))
        row.add("elevation", point.elevation, m.LEVEL)
        heads.append(row.add("head_needed", head, m.HEAD))
    governing = matching(largest(heads), heads, chainages)
    named = scope.within("line") if scope.prefix == "system" else scope
    named.add("controlling_chainage", governing, m.CHAINAGE)
    return largest(heads)


def _suction_side(line: Line, state: LineState, scope: Scope) -> None:
    scope.heading("suction")
    available = line.npsh(state)
    if available is None:
        scope.note("no_vapor_pressure")
        return
    scope.note("npsh")
    available = scope.add("npsh_available", available, m.HEAD, headline=True)
    scope.check("npsh", available, low=0.0)
    if line.suction:
        depth = submergence(line.suction[0].bore, state.suction[0].velocity)
        scope.add("submergence", depth, m.HEAD)
