"""A project as a new workbook or TOML file."""

from pathlib import Path

from designkit.errors import refuse, speaking
from designkit.output.publish import creating
from designkit.output.workbook import write_inputs
from designkit.project.attachments import Attachments, missing, unpack
from designkit.project.schema import Project
from designkit.project.writing import write_toml

SUFFIXES = (".xlsx", ".toml")


def save_as(project: Project, target: Path, attachments: Attachments) -> list[Path]:
    """Write the kind of file that the suffix says, and return all the files made."""
    suffix = target.suffix.lower()
    with speaking(project.project.language):
        if suffix not in SUFFIXES:
            raise refuse(str(target), "writing.needs_suffix")
        with creating(target) as staged:
            if suffix == ".xlsx":
                write_inputs(project, staged, attachments)
            else:
                write_toml(project, staged)
            written = [target.with_name(file.name) for file in sorted(staged.parent.iterdir())]
    if suffix == ".toml":
        written += unpack(missing(project, attachments, target.parent), target.parent)
    return written
