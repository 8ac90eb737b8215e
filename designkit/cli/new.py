"""`designkit new`"""

from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from designkit.cli.convert import save_as
from designkit.cli.terminal import say, show_files
from designkit.cli.wording import Language
from designkit.resources import EXAMPLES
from designkit.text import Text

if TYPE_CHECKING:
    from designkit.project.schema import Project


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
# What says whose project the example was.
_NOT_INHERITED = ("project.client", "project.location", "report")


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
    if currency:
        changes |= _in_currency(project, currency.value)
    changes["assumed"] = dict.fromkeys(project.assumed, Text("cli.from_example").render(language))
    show_files(save_as(changed(project, changes), target), language)
    say()
    say(Text("cli.next_step", file=target).render(language))


def _in_currency(project: "Project", currency: str) -> dict[str, object]:
    """The only money that an example states is its energy price."""
    from designkit.catalog.prices import assumed_exchange_rate
    from designkit.project.prices import exchange_rate
    from designkit.units.registry import unit

    price, rate = (
        project.economics and project.economics.energy_price,
        assumed_exchange_rate(currency),
    )
    assert price and rate
    converted = price.si * unit("kWh").scale * exchange_rate(project) / rate
    return {
        "project.currency": currency,
        "economics.energy_price": f"{converted:.3g} {currency}/kWh",
    }
