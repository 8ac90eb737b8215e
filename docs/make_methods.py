"""Write the methods page from the equations: `python -m docs.make_methods`."""

import inspect
import pkgutil
from collections.abc import Iterator
from importlib import import_module
from pathlib import Path
from types import ModuleType

from designkit import equations
from designkit.ledger.display import Display
from designkit.ledger.equation import Equation
from designkit.text import Text

PAGE = Path(__file__).with_name("methods.md")
INTRODUCTION = """# Methods

Every equation, with its source and the range outside which a run warns.
`python -m docs.make_methods` writes this page from `designkit/equations/`.
A report prints the equations that it used in full, with their numbers.

Gravity is 9.80665 m/s² and a year has 365 days. Pressures are gauge, except vapour and atmospheric
pressure.
"""


def page() -> str:
    names = sorted(module.name for module in pkgutil.iter_modules(equations.__path__))
    modules = [import_module(f"{equations.__name__}.{name}") for name in names]
    lines = [line for module in modules for line in _topic(module)]
    cited = {found.source for module in modules for found in _equations(module) if found.source}
    works = sorted({source.partition(":")[0] for source in cited})
    references = sorted({Text(f"source.{work}").part("reference", "en") for work in works})
    return "\n".join([INTRODUCTION, *lines, "## Sources\n", *(f"- {r}" for r in references), ""])


def _equations(module: ModuleType) -> list[Equation]:
    members = (member for member in vars(module).values() if isinstance(member, Equation))
    return [member for member in members if member.function.__module__ == module.__name__]


def _topic(module: ModuleType) -> Iterator[str]:
    if not _equations(module):
        return
    name = module.__name__.rpartition(".")[2]
    yield f"## [{name.replace('_', ' ').capitalize()}](../designkit/equations/{name}.py)\n"
    yield f"{inspect.getdoc(module)}\n"
    yield "| Equation | Gives | Source | Range |\n|---|---|---|---|"
    for found in _equations(module):
        gives = " ".join((inspect.getdoc(found.function) or "").split()).replace("|", "\\|")
        ranges = " ".join(Text(f"range.{found.name}.{name}").render("en") for name in found.valid)
        yield f"| `{found.name}` | {gives} | {Display().source(found.source)} | {ranges} |"
    yield ""


if __name__ == "__main__":
    PAGE.write_text(page(), encoding="utf-8", newline="\n")
