"""A small project, and ways to spoil it."""

import shutil
from pathlib import Path

import pytest

from designkit.errors import InputError
from designkit.project.schema.base import Table, join, tables
from designkit.units.parse import Amount

MAIN = Path(__file__).with_name("main.toml")


def main_in(folder):
    return Path(shutil.copy(MAIN, folder / "project.toml"))


def refusals(action, *args, **options):
    """Each problem's place, and the last part of its message's key. Both languages must render."""
    with pytest.raises(InputError) as caught:
        action(*args, **options)
    problems = caught.value.problems
    assert all(problem.render("es") != problem.render("en") for problem in problems)
    return {problem.place: problem.cause.key.rpartition(".")[2] for problem in problems}


def typed(project):
    """All that was typed, by key, to the 15 digits that a spreadsheet keeps."""

    def plain(value):
        if isinstance(value, dict):
            return {name: plain(member) for name, member in value.items()}
        return (f"{value.number:.15g}", value.unit) if isinstance(value, Amount) else value

    def is_leaf(value):
        return not isinstance(value[0] if isinstance(value, list) and value else value, Table)

    return {
        join(place, name): plain(value)
        for place, table in tables(project)
        for name, value in table
        if table.typed(name) and is_leaf(value) and value not in ("", [], {}) and name != "format"
    }
