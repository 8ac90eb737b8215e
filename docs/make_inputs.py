"""Write the input reference from the schema: `python -m docs.make_inputs`."""

from collections.abc import Iterator
from pathlib import Path

from designkit.project.schema import Project
from designkit.project.schema.base import QuantitySpec, Table, join
from designkit.project.schema.fields import FieldSpec, fields
from designkit.units.parse import Amount

PAGE = Path(__file__).with_name("inputs.md")
INTRODUCTION = """# Input reference

Every key of a project. `python -m docs.make_inputs` writes this page from the input model.

A quantity is text with its unit, and any unit of the same kind will do. Money is a bare number in
the project's currency. A list of rows may also be the name of a CSV or Excel file beside the
project. A project runs the stages that it has inputs for.
"""


def page() -> str:
    return "\n".join([INTRODUCTION, *_table(Project, "", None, {})])


def _table(
    table: type[Table], place: str, owner: FieldSpec | None, seen: dict[type[Table], str]
) -> Iterator[str]:
    if owner is None:
        yield "## Top level\n"
    else:
        brackets = f"[[{place}]]" if owner.kind == "rows" else f"[{place}]"
        yield f"{'###' if '.' in place else '##'} `{brackets}`\n"
        yield f"{_meaning(owner)}\n"
        if table in seen:
            yield f"The keys are those of `{seen[table]}`.\n"
            return
        seen[table] = brackets
    yield "| Key | Meaning | Takes | Default |\n|---|---|---|---|"
    for field in fields(table).values():
        if field.table is None:
            yield f"| `{field.name}` | {_meaning(field)} | {_takes(field)} | {_default(field)} |"
    yield ""
    for field in fields(table).values():
        if field.table:
            yield from _table(field.table, join(place, field.name), field, seen)


def _meaning(field: FieldSpec) -> str:
    return f"{field.label.render('en')}. {field.label.part('help', 'en')}".strip()


def _takes(field: FieldSpec) -> str:
    if field.quantity:
        return _quantity(field.quantity) + (", by name" if field.kind == "quantities" else "")
    choices = ", ".join(f"`{choice}`" for choice in field.choices)
    kinds = {"flag": "`true`, `false`", "mapping": "text, by name", "list": f"a list {choices}"}
    return kinds.get(field.kind, choices or "text").strip()


def _quantity(rules: QuantitySpec) -> str:
    number = "whole number" if rules.whole else "number"
    units = " or ".join(dict.fromkeys(measure.si or number for measure in rules.measures))
    bounds = ((">", rules.above), ("≥", rules.at_least), ("≤", rules.at_most))
    return "; ".join([units, *(f"{sign} {limit}" for sign, limit in bounds if limit is not None)])


def _default(field: FieldSpec) -> str:
    default = field.default
    if field.required:
        return "required"
    if isinstance(default, Amount):
        return f"{default.number:g} {default.unit}".strip()
    if isinstance(default, list):
        return ", ".join(f"`{item}`" for item in default)
    if isinstance(default, bool):
        return f"`{str(default).lower()}`"
    return f"`{default}`" if default else ""


if __name__ == "__main__":
    PAGE.write_text(page(), encoding="utf-8", newline="\n")
