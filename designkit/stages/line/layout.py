"""The discharge divided into reaches by its offtakes and stations, with its valves in place."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from itertools import pairwise
from string import ascii_lowercase

from designkit.errors import refuse
from designkit.ledger.entries import Entry
from designkit.ledger.functions import total
from designkit.ledger.scope import Scope
from designkit.ledger.traced import Num, value_of
from designkit.project.schema.route import IntermediateStation, Offtake, Valve
from designkit.stages.line.ends import SAME_PLACE, Survey
from designkit.stages.line.pipework import Reach
from designkit.stages.study import Study
from designkit.text import Text, Words
from designkit.units import measures as m

_LEAST_SHARE = 1e-4
# Gives the scope of a reach from its section and its own letter.
Cases = Callable[[Reach, str], Scope]


@dataclass(frozen=True)
class Stop:
    """An intermediate station. One that the program placed has no `table`."""

    chainage: Entry
    title: Words
    suction_pressure: Entry
    table: IntermediateStation | None = None


@dataclass(frozen=True)
class PlacedValve:
    """`share` is the part of its reach's valve losses spent once past this valve."""

    chainage: Entry
    title: Words
    share: Num


@dataclass
class Boundary:
    """Where one reach ends and the next begins."""

    chainage: Num
    title: Words
    offtakes: list[Offtake] = field(default_factory=list)
    stop: Stop | None = None


@dataclass(frozen=True)
class Stretch:
    """A reach, and where it lies."""

    reach: Reach
    start: Boundary
    end: Boundary
    valves: tuple[PlacedValve, ...] = ()


def lay_out(
    study: Study, survey: Survey, sections: Sequence[Reach], stops: Sequence[Stop], cases: Cases
) -> list[list[Stretch]]:
    """The stretches of each leg: from the first pumps to the next station, and so on."""
    boundaries = _boundaries(study, survey, stops)
    valves = sorted(study.project.valves, key=lambda valve: survey.locate(valve).si)
    legs: list[list[Stretch]] = [[]]
    flows: dict[str, Num] = {"carried": 1, "drawn": 0}
    for section, (first, last) in zip(sections, pairwise(survey.joints), strict=True):
        low, high = value_of(first) - SAME_PLACE, value_of(last) + SAME_PLACE
        ends = [b for b in boundaries if low <= value_of(b.chainage) <= high]
        for number, (start, end) in enumerate(pairwise(ends)):
            scope = cases(section, _letter(number))
            flows = _past_offtakes(study, start.offtakes, flows, scope)
            reach = replace(section, name=scope.prefix, tag=scope.tag, **flows)
            if len(ends) > 2:
                reach = _part_of(reach, (end.chainage - start.chainage) / (last - first), scope)
            limit = value_of(end.chainage) - SAME_PLACE
            own = [v for v in valves if v.chainage.si < limit or end is boundaries[-1]]
            valves = valves[len(own) :]
            if start.stop:
                legs.append([])
            legs[-1].append(_with_valves(study, Stretch(reach, start, end), own, scope))
    return legs


def _letter(number: int) -> str:
    """Nothing for a section's first reach, and then b, c, … z, ba, bb."""
    rounds, letter = divmod(number, len(ascii_lowercase))
    return _letter(rounds) + ascii_lowercase[letter] if number else ""


def _boundaries(study: Study, survey: Survey, stops: Sequence[Stop]) -> list[Boundary]:
    first, *joints, last = survey.joints
    found = [Boundary(first, Text("place.inlet")), Boundary(last, Text("place.delivery"))]
    found += [Boundary(joint, Text("place.change_of_pipe")) for joint in joints]

    def at(chainage: Entry, title: Words) -> Boundary:
        near = (b for b in found if abs(value_of(b.chainage) - chainage.si) <= SAME_PLACE)
        boundary = next(near, None)
        if boundary is None:
            found.append(boundary := Boundary(chainage, title))
        boundary.title = title
        return boundary

    for number, offtake in enumerate(study.project.offtakes, 1):
        title = offtake.name or Text("row.offtakes", number=number)
        at(survey.locate(offtake, inside=True), title).offtakes.append(offtake)
    for stop in stops:
        at(stop.chainage, stop.title).stop = stop
    return sorted(found, key=lambda boundary: value_of(boundary.chainage))


def _past_offtakes(
    study: Study, offtakes: list[Offtake], before: dict[str, Num], scope: Scope
) -> dict[str, Num]:
    taken = [study.inputs(offtake, "flow") for offtake in offtakes]
    shares = [entry for entry in taken if entry.measure is m.SHARE]
    flows = [entry for entry in taken if entry.measure is m.FLOW]
    carried, drawn = before["carried"], before["drawn"]
    if shares:
        carried = scope.add("carried", carried - total(shares), m.SHARE)
    if flows:
        drawn = scope.add("drawn", drawn + total(flows), m.FLOW)
    if value_of(carried) - value_of(drawn) / study.service.flow.si < _LEAST_SHARE:
        raise refuse(study.inputs.place(offtakes[-1], "flow"), "route_schema.nothing_left")
    return {"carried": carried, "drawn": drawn}


def _part_of(section: Reach, share: Num, scope: Scope) -> Reach:
    share = scope.add("part", share, m.SHARE)
    return replace(
        section,
        length=scope.add("part_length", share * section.length, m.LENGTH, headline=True),
        k=share * section.k,
        length_ratio=share * section.length_ratio,
        fittings=section.fittings if scope.prefix[-1].isdigit() else (),
    )


def _with_valves(study: Study, stretch: Stretch, valves: list[Valve], scope: Scope) -> Stretch:
    if not valves:
        return stretch
    inputs = study.inputs
    in_valves = scope.add("valve_k", total([inputs(valve, "k") for valve in valves]), m.NUMBER)
    k = scope.add("k_with_valves", stretch.reach.k + in_valves, m.NUMBER)
    placed = []
    share: Num = 0
    for number, valve in enumerate(valves, 1):
        row = scope.within(topic="valve").working_row(f"valve.{number}")
        share = row.add("passed", share + inputs(valve, "k") / in_valves, m.SHARE)
        title = valve.name or Text(f"choice.valve.kind.{valve.kind}")
        placed.append(PlacedValve(inputs(valve, "chainage"), title, share))
    reach = replace(stretch.reach, k=k, valve_k=in_valves)
    return replace(stretch, reach=reach, valves=tuple(placed))
