"""Named variations of the project."""

from collections.abc import Iterator

from designkit.errors import Problem
from designkit.project.schema.base import Table, problem


class Scenario(Table):
    """`set` maps the key of an input to its value, typed as in the project."""

    topic = "scenario"

    id: str
    name: str = ""
    at_baseline_flow: bool = False
    set: dict[str, str] = {}

    def problems(self) -> Iterator[Problem]:
        for key in self.set:
            if key.partition(".")[0] in ("scenarios", "project", "format"):
                yield problem(f"set.{key}", "route_schema.not_in_scenario")
