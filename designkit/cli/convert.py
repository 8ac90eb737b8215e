"""`designkit convert`"""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from designkit.cli.terminal import ProjectArgument, SetOption, show_files, show_notices
from designkit.errors import InputError, refuse
from designkit.text import Text

if TYPE_CHECKING:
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
    from designkit.project.load import load

    loaded = load(project, changes or ())
    source, report = loaded.files[0], loaded.project.report
    target = target or source.with_suffix(".xlsx" if source.suffix.lower() == ".toml" else ".toml")
    language, notices = loaded.project.project.language, list(loaded.notices)
    written = save_as(loaded.project, target)
    if target.parent.resolve() != loaded.folder.resolve():
        left_behind = filter(None, (report.logo, report.templates))
        notices += [Text("writing.copy_too", name=name) for name in left_behind]
    show_notices([notice.render(language) for notice in notices], language)
    show_files(written, language)


def save_as(project: "Project", target: Path) -> list[Path]:
    """Write a project as a new file, of the kind that its suffix says."""
    from designkit.output.publish import creating
    from designkit.output.workbook import write_inputs
    from designkit.project.writing import write_toml

    write = {".xlsx": write_inputs, ".toml": write_toml}.get(target.suffix.lower())
    try:
        if write is None:
            raise refuse(str(target), "writing.needs_suffix")
        with creating(target.parent) as staging:
            write(project, staging / target.name)
            return [target.with_name(file.name) for file in sorted(staging.iterdir())]
    except InputError as error:
        raise InputError(error.problems, project.project.language) from None
