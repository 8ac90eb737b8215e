"""Changing inputs by key, for `--set` and for scenarios."""

import tomllib
from collections.abc import Iterable, Mapping
from typing import Any

from designkit.errors import InputError, Problem, Refusal
from designkit.project.schema import Project
from designkit.project.schema.base import Table
from designkit.project.schema.fields import FieldSpec, fields
from designkit.project.validation import language_of, nearest_key, validate

# Keys and their values, or texts such as "discharge.1.length=450 m". An empty value removes the
# input. A row is named by its number, from 1, or by its id.
Overrides = Mapping[str, object] | Iterable[str]


def changed(project: Project, overrides: Overrides) -> Project:
    """A valid copy of `project` with these changes. Raises `InputError`, placed by key."""
    return validate(override(_opened(project), overrides))


def override(raw: Mapping[str, Any], overrides: Overrides) -> dict[str, Any]:
    """A copy of a project file's data with these changes."""
    result, problems = dict(raw), []
    for key, value in _pairs(overrides):
        try:
            if value is ...:
                raise Refusal("reading.set_needs_equals")
            result = _in_table(Project, result, key.split("."), value)
        except Refusal as refusal:
            problems.append(Problem(key, refusal.cause))
    if problems:
        raise InputError(problems, language_of(raw))
    return result


def _pairs(overrides: Overrides) -> list[tuple[str, object]]:
    if isinstance(overrides, Mapping):
        return list(overrides.items())
    texts = [overrides] if isinstance(overrides, str) else overrides
    split = (text.partition("=") for text in texts)
    return [(key.strip(), _typed(value.strip()) if sign else ...) for key, sign, value in split]


def _typed(text: str) -> object:
    """Lists, tables and quoted text are read as TOML; anything else is taken as typed."""
    if text[:1] in ("[", "{", '"', "'"):
        try:
            return tomllib.loads(f"value = {text}")["value"]
        except tomllib.TOMLDecodeError:
            return text
    return text


def _opened(table: object) -> dict[str, Any]:
    if isinstance(table, Table):
        return {name: value for name, value in table if table.typed(name)}
    return dict(table) if isinstance(table, Mapping) else {}


def _in_table(kind: type[Table], table: object, steps: list[str], value: object) -> dict[str, Any]:
    name, *rest = steps
    if name not in fields(kind):
        raise Refusal("reading.unknown_key", typed=name, nearest=nearest_key(kind, name))
    data = _opened(table)
    if rest:
        data[name] = _in_field(fields(kind)[name], data.get(name), rest, value)
    elif value in ("", None):
        data.pop(name, None)
    else:
        data[name] = value
    return data


def _in_field(field: FieldSpec, current: object, steps: list[str], value: object) -> object:
    if field.kind in ("mapping", "quantities"):
        members = _opened(current) | {".".join(steps): value}
        return {name: member for name, member in members.items() if member not in ("", None)}
    if field.table is None:
        raise Refusal("reading.set_too_deep", name=field.name)
    if field.kind == "table":
        return _in_table(field.table, current, steps, value)
    if not isinstance(current, list | None):
        raise Refusal("reading.set_in_file", name=field.name)
    rows, (row, *rest) = list(current or []), steps
    index = _row_index(rows, row, field.name)
    if rest:
        rows[index : index + 1] = [_in_table(field.table, [*rows, {}][index], rest, value)]
    else:
        rows[index : index + 1] = [] if value in ("", None) else [value]
    return rows


def _row_index(rows: list[object], row: str, name: str) -> int:
    """The row after the last is a new one."""
    if row.isdecimal() and 1 <= int(row) <= len(rows) + 1:
        return int(row) - 1
    ids = [str(_opened(candidate).get("id")) for candidate in rows]
    if row not in ids:
        raise Refusal("reading.set_no_row", typed=row, name=name, count=len(rows))
    return ids.index(row)
