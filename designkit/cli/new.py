"""`designkit new`"""

from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

from designkit.cli.convert import save_as
from designkit.cli.terminal import say, show_files
from designkit.cli.wording import Language
from designkit.resources import EXAMPLES
from designkit.text import Text


class Example(StrEnum):
    WATER = "water"
    CRUDE = "crude"
    PRODUCTS = "products"


class Format(StrEnum):
    XLSX = "xlsx"
    TOML = "toml"


_FOLDERS = {
    Example.WATER: "town-supply",
    Example.CRUDE: "rio-ceibas-tello",
    Example.PRODUCTS: "libertad-manta",
}
# What says whose project the example was.
_NOT_INHERITED = ("project.client", "project.location", "report")


def new(
    name: Annotated[Path, typer.Argument(help="The folder to make, or an .xlsx or .toml file.")],
    example: Annotated[Example, typer.Option(help="What to start from.")] = Example.WATER,
    kind: Annotated[Format, typer.Option("--format", help="A workbook or TOML.")] = Format.XLSX,
    language: Annotated[Language, typer.Option(help="English or Spanish.")] = Language.EN,
) -> None:
    """Start a project from an example."""
    from designkit.project.load import PROJECT_FILE, load
    from designkit.project.overrides import changed

    if name.suffix.lower() in (".xlsx", ".toml"):
        title, target = name.stem, name
    else:
        title = name.resolve().name
        target = name / (PROJECT_FILE if kind is Format.TOML else f"{title}.xlsx")
    project = load(EXAMPLES / _FOLDERS[example]).project
    changes: dict[str, object] = dict.fromkeys(_NOT_INHERITED)
    changes |= {"project.name": title, "project.language": language.value}
    changes["assumed"] = dict.fromkeys(project.assumed, Text("cli.from_example").render(language))
    show_files(save_as(changed(project, changes), target), language)
    say()
    say(Text("cli.next_step", file=target).render(language))
