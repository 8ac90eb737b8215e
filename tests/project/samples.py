"""A small project, and ways to spoil it."""

import shutil
from pathlib import Path

import pytest

from designkit.errors import InputError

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
