"""Files as earlier releases saved them still open whole. Add to these files; never remake them."""

from pathlib import Path

import pytest

import designkit
from designkit.project.load import load
from designkit.project.schema import Project
from designkit.project.schema.fields import fields
from tests.project.samples import typed

STORED = Path(__file__).parent


def stored(pattern):
    files = sorted(STORED.glob(f"format-*/{pattern}"))
    return pytest.mark.parametrize("path", files, ids=lambda path: str(path.relative_to(STORED)))


def vocabulary(table, prefix=""):
    """Every key, and every choice as `key=choice`."""
    for name, field in fields(table).items():
        yield prefix + name
        yield from (f"{prefix}{name}={choice}" for choice in field.choices)
        if field.table:
            yield from vocabulary(field.table, f"{prefix}{name}.")


@stored("keys.txt")
def test_no_key_or_choice_is_withdrawn(path):
    assert set(path.read_text(encoding="utf-8").splitlines()) <= set(vocabulary(Project))


@stored("*/*.xlsx")
def test_a_workbook_holds_all_that_its_toml_does(path):
    assert typed(load(path).project) == typed(load(path.with_name("project.toml")).project)


@stored("*/*.xlsx")
def test_a_workbook_calculates_with_nothing_to_remark(path):
    result = designkit.run(path, formats=())
    assert result.labels["decision.winner"]
    assert result.notices == []
