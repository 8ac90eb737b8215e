"""Imports point down the table of packages in docs/architecture.md."""

import ast
import re
from pathlib import Path

ROOT = Path(__file__).parents[1]
PACKAGE = ROOT / "designkit"
ENTRY_POINTS = {"__init__", "__main__"}


def layers():
    """The table's names, row by row and from left to right."""
    page = (ROOT / "docs" / "architecture.md").read_text(encoding="utf-8")
    table = page[page.index("| Package |") :].partition("\n\n")[0]
    first_cells = (row.split("|")[1] for row in table.splitlines())
    return [name for cell in first_cells for name in re.findall(r"`(\w+)/?`", cell)]


def layer_of(path):
    return path.relative_to(PACKAGE).parts[0].removesuffix(".py")


def imported_layers(path):
    """Imports inside a function, and those only for type checking, count too."""
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import | ast.ImportFrom):
            start = f"{node.module}." if isinstance(node, ast.ImportFrom) else ""
            for alias in node.names:
                if found := re.match(r"designkit\.([a-z]\w*)", start + alias.name):
                    yield found[1]


def test_the_table_names_every_package_once():
    found = {layer_of(path) for path in PACKAGE.rglob("*.py")} - ENTRY_POINTS
    assert sorted(layers()) == sorted(found)


def test_no_import_points_up():
    depth = {name: number for number, name in enumerate(layers())}
    upward = [
        f"{path.relative_to(ROOT)} imports {imported}"
        for path in PACKAGE.rglob("*.py")
        if layer_of(path) not in ENTRY_POINTS
        for imported in imported_layers(path)
        if depth[imported] < depth[layer_of(path)]
    ]
    assert upward == []
