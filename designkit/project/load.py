"""Reading a project from a folder, a TOML file or a workbook."""

import os
import tomllib
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from designkit.errors import InputError
from designkit.project.overrides import Overrides, override
from designkit.project.places import Places
from designkit.project.schema import Project
from designkit.project.schema.base import Table
from designkit.project.validation import validate
from designkit.text import Text

__all__ = ["Loaded", "load", "validate"]

PROJECT_FILE = "project.toml"


@dataclass
class Loaded:
    """A valid project. `files` are all that it was read from, its own file first."""

    project: Project
    files: list[Path]
    places: Places = field(default_factory=Places)
    notices: list[Text] = field(default_factory=list)

    @property
    def folder(self) -> Path:
        return self.files[0].parent


def load(path: str | os.PathLike[str], overrides: Overrides = ()) -> Loaded:
    """Read and validate a project. Raises `InputError` with every problem and its place."""
    file = Path(path) / PROJECT_FILE if Path(path).is_dir() else Path(path)
    notices: list[Text] = []
    places = Places()
    if file.suffix == ".xlsx":
        from designkit.project.workbook import read_workbook

        raw, places.cells, notices = read_workbook(file)
    else:
        raw = tomllib.loads(file.read_text(encoding="utf-8"))

    def table_files(key: str, kind: type[Table], name: Any, currency: str) -> list[Any]:
        import csv

        header, *lines = csv.reader((file.parent / name).read_text(encoding="utf-8").splitlines())
        titles = [title.rstrip(")").partition(" (")[::2] for title in header]
        return [
            {n: f"{c} {u}".strip() for (n, u), c in zip(titles, line, strict=True) if c}
            for line in lines
        ]

    try:
        project = validate(override(raw, overrides), table_files)
    except InputError as error:
        raise InputError(places.locate(error.problems), error.language) from None
    return Loaded(project, [file], places, notices)
