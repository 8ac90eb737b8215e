"""One run, from the project file to the files written."""

import os
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from designkit import pipeline
from designkit.errors import refuse
from designkit.output import FORMATS
from designkit.output.publish import is_output_folder, publishing
from designkit.output.results import results, write_results
from designkit.project.load import Loaded, load
from designkit.project.overrides import Overrides
from designkit.stages.study import Study
from designkit.text import Text

Progress = Callable[[Text, int, int], None]
Location = str | os.PathLike[str]


@dataclass(frozen=True)
class Result:
    """What a run found. `inputs`, `values`, `labels` and `checks` are as in results.json.

    `files` gives the path written for each format, and `notices` what the user should be told.
    """

    inputs: dict[str, dict[str, Any]] = field(repr=False)
    values: dict[str, dict[str, Any]] = field(repr=False)
    labels: dict[str, str]
    checks: list[dict[str, str]] = field(repr=False)
    files: dict[str, Path]
    notices: list[str]

    @property
    def failed(self) -> list[dict[str, str]]:
        """The checks that fail."""
        return [check for check in self.checks if check["status"] == "fail"]


def run(
    path: Location,
    out: Location | None = None,
    *,
    formats: str | Iterable[str] = FORMATS,
    overrides: Overrides = (),
) -> Result:
    """Calculate a project and write its report, workbook and results.

    `path` is a folder holding project.toml, a TOML file or a workbook. `out` is by default the
    folder `out` beside it. With `formats=()` nothing is written. `overrides` changes inputs for
    this run: `{"discharge.1.length": "450 m"}`. Raises `InputError` for bad input, and then
    writes nothing.
    """
    wanted = chosen_formats(formats)
    loaded = load(path, overrides)
    return deliver(loaded, calculate(loaded), out, wanted)


def chosen_formats(formats: str | Iterable[str]) -> list[str]:
    names = formats.split(",") if isinstance(formats, str) else formats
    wanted = [name.strip().lower().lstrip(".") for name in names if name.strip()]
    for name in wanted:
        if name not in FORMATS:
            raise refuse("formats", "reading.not_a_choice", typed=name, choices=", ".join(FORMATS))
    return wanted


def calculate(loaded: Loaded, progress: Progress | None = None) -> Study:
    with loaded.placing_problems():
        return pipeline.calculate(Study(loaded.project, loaded.assets, progress))


def deliver(loaded: Loaded, study: Study, out: Location | None, formats: list[str]) -> Result:
    """Write the study's files, all or none."""
    notices, files = list(loaded.notices), {}
    if not formats:
        contents = results(study, {})
    else:
        folder = _default_folder(loaded) if out is None else Path(out)
        with loaded.placing_problems(), publishing(folder, loaded.files) as publication:
            contents = _write(study, publication.staging, formats, notices)
        notices += publication.notices
        files = {Path(name).suffix[1:]: path for name, path in publication.files.items()}
    found = {name: contents[name] for name in ("inputs", "values", "labels", "checks")}
    return Result(**found, files=files, notices=list(map(study.display.text, notices)))


def _default_folder(loaded: Loaded) -> Path:
    """A workbook that lies among an earlier run's outputs gets the new ones beside it."""
    is_output = loaded.files[0].suffix.lower() != ".toml" and is_output_folder(loaded.folder)
    return loaded.folder if is_output else loaded.folder / "out"


def _write(study: Study, folder: Path, formats: list[str], notices: list[Text]) -> dict[str, Any]:
    workbook = None
    if "xlsx" in formats:
        from designkit.output.workbook import lay_out

        _announce(study, "workbook")
        workbook = lay_out(study)
    cells = workbook.cells if workbook else {}

    def save_workbook() -> None:
        if workbook:
            workbook.save(folder / "calculation.xlsx")

    if reports := [name for name in ("pdf", "html") if name in formats]:
        from designkit.output.report import write_report

        _announce(study, "report")
        notices += write_report(study, folder, reports, cells, meanwhile=save_workbook)
    else:
        save_workbook()
    contents = results(study, cells)
    if "json" in formats:
        write_results(contents, folder / "results.json")
    return contents


def _announce(study: Study, output: str) -> None:
    if study.progress:
        study.progress(Text(f"writing.{output}"), 0, 0)
