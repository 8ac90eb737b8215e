"""The one reader of tables, from CSV and Excel files as people save them."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from pathlib import Path, PureWindowsPath
from typing import Any, TypeVar

from designkit.errors import InputError, Refusal
from designkit.project import files, profile
from designkit.project.places import Places
from designkit.project.schema.base import Table
from designkit.project.schema.fields import fields
from designkit.project.schema.line import ProfilePoint
from designkit.project.schema.table_file import TableFile
from designkit.project.tables import bulk
from designkit.project.tables.cells import rows_in
from designkit.project.tables.layout import find_table
from designkit.project.validation import Validator, nearest_key
from designkit.text import Text

T = TypeVar("T", bound=Table)


@dataclass
class TableReader:
    """Reads the tables that a project names, and remembers where each row came from."""

    folder: Path
    on_table: Callable[[Path], None] | None = None
    places: Places = field(default_factory=Places)
    paths: list[Path] = field(default_factory=list)
    notices: list[Text] = field(default_factory=list)

    def __call__(self, key: str, kind: type[Table], typed: Any, currency: str) -> list[Any]:
        options = _options(key, kind, typed)
        # A project written on Windows must also run elsewhere.
        path = self.folder / PureWindowsPath(options.file.strip()).as_posix()
        self.paths.append(path)
        if self.on_table:
            self.on_table(path)
        self.places.files[key] = (options.file, ())
        with bulk.uncollected():
            if kind is ProfilePoint and path.suffix.lower() in profile.SUFFIXES:
                return _route(path)
            layout = find_table(path, kind, options)
            rows = rows_in(layout, kind, options, currency)
        self.places.files[key] = (layout.place, [number for number, _ in layout.lines])
        could_be_misnamed = len(layout.columns) < len(fields(kind))
        if layout.ignored and could_be_misnamed:
            self._tell("reading.ignored_columns", layout.place, layout.ignored)
        if layout.left_out:
            self._tell("reading.left_out", layout.place, layout.left_out)
        return rows

    def _tell(self, key: str, file: str, items: Sequence[object]) -> None:
        self.notices.append(Text(key, file=file, items=", ".join(map(str, items))))


def read_rows(path: Path, kind: type[T], currency: str = "", **options: Any) -> list[T]:
    """The valid rows of one file. `options` are those of `TableFile`. Raises `InputError`."""
    reader = TableReader(path.parent)
    validator = Validator(currency, reader)
    rows = validator.rows(kind, {"file": path.name, **options}, kind.topic)
    if rows is None or validator.problems:
        raise InputError(reader.places.locate(validator.problems))
    return rows


def _options(key: str, kind: type[Table], typed: Any) -> TableFile:
    validator = Validator()
    options = validator.table(TableFile, {"file": typed} if isinstance(typed, str) else typed, key)
    if options is None or validator.problems:
        raise InputError(validator.problems)
    for name in (*options.columns, *options.units):
        if name not in fields(kind):
            raise Refusal("reading.unknown_key", typed=name, nearest=nearest_key(kind, name))
    return options


def _route(path: Path) -> list[ProfilePoint]:
    arrays = profile.read_route(path.name, files.read_bytes(path))
    columns = {
        name: bulk.amounts(array.tolist(), field.quantity, "m", None, "")
        for (name, field), array in zip(fields(ProfilePoint).items(), arrays, strict=False)
        if field.quantity
    }
    return bulk.rows_of(ProfilePoint, columns)
