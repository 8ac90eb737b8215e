"""The language of a command that has no project to take it from."""

from collections.abc import Iterator
from contextlib import contextmanager
from enum import StrEnum
from typing import Annotated

import typer

from designkit.errors import InputError


class Language(StrEnum):
    EN = "en"
    ES = "es"


LanguageOption = Annotated[Language, typer.Option(help="The language of the messages.")]


@contextmanager
def speaking(language: str) -> Iterator[None]:
    """Have any problem found inside told in `language`."""
    try:
        yield
    except InputError as error:
        raise InputError(error.problems, language) from None
