"""Checks on the inputs that name something else: an assumed input's key, a measure's unit."""

from collections.abc import Iterator

from designkit.errors import Problem, Refusal
from designkit.project.schema import Project
from designkit.project.schema.base import Table, problem
from designkit.project.schema.fields import fields
from designkit.project.spelling import nearest
from designkit.units import measures
from designkit.units.measures import Measure
from designkit.units.registry import unit
from designkit.units.spellings import resolve


def reference_problems(project: Project) -> Iterator[Problem]:
    for key, reason in project.assumed.items():
        if (meant := _nearest_key(project, key.split("."))) != key:
            yield problem(f"assumed.{key}", "reading.assumed_unknown", nearest=meant)
        elif not reason.strip():
            yield problem(f"assumed.{key}", "reading.assumed_why")
    known = {kind.name: kind for kind in vars(measures).values() if isinstance(kind, Measure)}
    for name, spelling in project.project.unit_overrides.items():
        place = f"project.unit_overrides.{name}"
        if name not in known:
            yield problem(place, "reading.unknown_key", typed=name, nearest=nearest(name, known))
        elif not _is_unit_of(spelling, known[name]):
            examples = ", ".join(known[name].choices)
            yield problem(place, "reading.bad_override", typed=spelling, examples=examples)


def _nearest_key(holder: object, steps: list[str]) -> str:
    """The key in the project that is most like `steps`."""
    found = []
    for step in steps:
        if isinstance(holder, Table):
            step = step if step in fields(type(holder)) else nearest(step, fields(type(holder)))
            holder = getattr(holder, step)
        elif isinstance(holder, list) and holder:
            ids = [getattr(row, "id", None) for row in holder]
            number = int(step) if step.isdecimal() else ids.index(step) + 1 if step in ids else 1
            number = min(max(number, 1), len(holder))
            step, holder = str(number), holder[number - 1]
        elif isinstance(holder, dict) and holder:
            step, holder = step if step in holder else nearest(step, holder), None
        else:
            break
        found.append(step)
    return ".".join(found)


def _is_unit_of(spelling: str, measure: Measure) -> bool:
    try:
        return unit(spelling).dimension == measure.dimension and bool(
            resolve(spelling, (measure,), "")
        )
    except Refusal:
        return False
