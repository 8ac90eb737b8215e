"""`designkit new`"""

from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

from designkit.cli.terminal import Language, say, show_files
from designkit.text import Text


class Example(StrEnum):
    WATER = "water"
    CRUDE = "crude"
    PRODUCTS = "products"


class Format(StrEnum):
    XLSX = "xlsx"
    TOML = "toml"


class Currency(StrEnum):
    USD = "USD"
    COP = "COP"
    EUR = "EUR"


_FOLDERS = {
    Example.WATER: "town-supply",
    Example.CRUDE: "rio-ceibas-tello",
    Example.PRODUCTS: "libertad-manta",
}


def new(
    name: Annotated[Path, typer.Argument(help="The folder to make, or an .xlsx or .toml file.")],
    example: Annotated[Example, typer.Option(help="What to start from.")] = Example.WATER,
    kind: Annotated[Format, typer.Option("--format", help="A workbook or TOML.")] = Format.XLSX,
    language: Annotated[Language, typer.Option(help="English or Spanish.")] = Language.EN,
    currency: Annotated[
        Currency | None, typer.Option(help="Of all money.", show_default="the example's")
    ] = None,
) -> None:
    """Start a project from an example."""
    from designkit.output.project_file import SUFFIXES, save_as
    from designkit.project.examples import started_from
    from designkit.project.load import PROJECT_FILE

    if name.suffix.lower() in SUFFIXES:
        title, target = name.stem, name
    else:
        title = name.resolve().name
        target = name / (PROJECT_FILE if kind is Format.TOML else f"{title}.xlsx")
    project = started_from(_FOLDERS[example], title, language.value, currency and currency.value)
    show_files(save_as(project, target, {}), language)
    say()
    say(Text("cli.next_step", file=target).render(language))
