"""`designkit convert`"""

from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from designkit.cli.terminal import ProjectArgument, SetOption, show_files, show_notices
from designkit.errors import InputError, refuse

if TYPE_CHECKING:
    from designkit.project.attachments import Attachments
    from designkit.project.schema import Project


def convert(
    project: ProjectArgument,
    target: Annotated[
        Path | None,
        typer.Argument(
            help="The .xlsx or .toml file to write.", show_default="the other kind, beside it"
        ),
    ] = None,
    changes: SetOption = None,
) -> None:
    """Turn a TOML project into a workbook, or a workbook into TOML."""
    from designkit.project.attachments import collect, missing, unpack
    from designkit.project.load import load

    loaded = load(project, changes or ())
    source = loaded.files[0]
    target = target or source.with_suffix(".xlsx" if source.suffix.lower() == ".toml" else ".toml")
    language, attachments = loaded.project.project.language, collect(loaded.project, loaded.assets)
    written = save_as(loaded.project, target, attachments)
    if target.suffix.lower() == ".toml":
        written += unpack(missing(loaded.project, attachments, target.parent), target.parent)
    show_notices([notice.render(language) for notice in loaded.notices], language)
    show_files(written, language)


def save_as(
    project: "Project", target: Path, attachments: "Attachments | None" = None
) -> list[Path]:
    """Write a project as a new file, of the kind that its suffix says."""
    from designkit.output.publish import creating
    from designkit.output.workbook import write_inputs
    from designkit.project.writing import write_toml

    writers: dict[str, Callable[[Project, Path], object]] = {
        ".xlsx": partial(write_inputs, attachments=attachments),
        ".toml": write_toml,
    }
    write = writers.get(target.suffix.lower())
    try:
        if write is None:
            raise refuse(str(target), "writing.needs_suffix")
        with creating(target.parent) as staging:
            write(project, staging / target.name)
            return [target.with_name(file.name) for file in sorted(staging.iterdir())]
    except InputError as error:
        raise InputError(error.problems, project.project.language) from None
