"""Named variations of the project."""

from collections.abc import Iterator, Mapping
from typing import Any

from pydantic import field_validator

from designkit.errors import Problem
from designkit.project.schema.base import Table, problem


class Scenario(Table):
    """`set` maps the key of an input to its value, typed as in the project."""

    topic = "scenario"

    id: str
    name: str = ""
    set: dict[str, str] = {}

    @field_validator("set", mode="before")
    @classmethod
    def _with_dotted_keys(cls, changes: Any) -> Any:
        return dict(_flattened(changes, "")) if isinstance(changes, Mapping) else changes

    def problems(self) -> Iterator[Problem]:
        for key in self.set:
            if key.partition(".")[0] in ("scenarios", "project", "format"):
                yield problem(f"set.{key}", "route_schema.not_in_scenario")


def _flattened(changes: Mapping[str, Any], prefix: str) -> Iterator[tuple[str, Any]]:
    for name, value in changes.items():
        if isinstance(value, Mapping):
            yield from _flattened(value, f"{prefix}{name}.")
        else:
            yield prefix + name, str(value).lower() if isinstance(value, int | float) else value
