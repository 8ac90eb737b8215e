"""Putting a run's files in place: all of them or none, and never over a user's file."""

import hashlib
import json
import re
import secrets
import shutil
import time
from collections.abc import Iterable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import dataclass, field
from itertools import count, takewhile
from pathlib import Path

from designkit.errors import InputError, refuse
from designkit.text import Text

# The digest of each file as it was written: what tells our own files from a user's edits.
RECORD = ".designkit"
# Windows takes "aux.xlsx" for a device and "a:b.xlsx" for a hidden stream, and says nothing.
_NOT_ON_WINDOWS = re.compile(r'^(con|prn|aux|nul|(com|lpt)\d) *(\.|$)|[<>:"|?*\\]', re.IGNORECASE)
# A virus scanner or OneDrive holds a new file for a moment. These are the waits, in seconds.
_PAUSES = (0.05, 0.2, 0.5)


@dataclass
class Publication:
    """Files are written into `staging`. `files` then says where each went, by its name."""

    staging: Path
    files: dict[str, Path] = field(default_factory=dict)
    notices: list[Text] = field(default_factory=list)


def is_output_folder(folder: Path) -> bool:
    return (folder / RECORD).is_file()


@contextmanager
def publishing(folder: Path, inputs: Iterable[Path] = ()) -> Iterator[Publication]:
    """Move what is staged into `folder` if the block ends well. `inputs` are never touched."""
    with _workspace(folder) as workspace:
        publication = Publication(workspace / "new")
        yield publication
        record, written = _record(folder), sorted(publication.staging.iterdir())
        moves: list[tuple[Path, Path]] = []
        inputs = list(inputs)
        for file in written:
            target = _target(folder / file.name, inputs, record, publication.notices)
            if target.exists():
                aside = workspace / target.name
                if not _is_ours(target, record):
                    aside = next(path for path in _numbered(target, "kept-") if not path.exists())
                    notice = Text("writing.kept", name=target.name, kept=aside.name)
                    publication.notices.append(notice)
                moves.append((target, aside))
            moves.append((file, target))
            record[target.name] = _digest(file)
            publication.files[file.name] = target
        (workspace / RECORD).write_text(json.dumps(record, indent=1), encoding="utf-8")
        _move_all([*moves, (workspace / RECORD, folder / RECORD)])


@contextmanager
def creating(target: Path) -> Iterator[Path]:
    """Where to write `target`. It and any files beside it go in place only if none is there."""
    if _NOT_ON_WINDOWS.search(target.name):
        raise refuse(str(target), "writing.reserved_name")
    with _workspace(target.parent) as workspace:
        yield workspace / "new" / target.name
        moves = [
            (file, target.with_name(file.name)) for file in sorted((workspace / "new").iterdir())
        ]
        for _, path in moves:
            if path.exists():
                raise refuse(str(path), "writing.exists")
        _move_all(moves)


@contextmanager
def _workspace(folder: Path) -> Iterator[Path]:
    """A folder on the same disk as `folder`, so that moving a file out of it cannot half fail."""
    made: list[Path] = []
    workspace = None
    try:
        made += takewhile(lambda path: not path.exists(), (folder, *folder.parents))
        folder.mkdir(parents=True, exist_ok=True)
        # Not tempfile's: on Windows, files made in its folders stay closed to other users.
        workspace = folder / f".writing-{secrets.token_hex(6)}"
        (workspace / "new").mkdir(parents=True)
        yield workspace
    except (FileExistsError, NotADirectoryError):
        raise refuse(str(folder), "writing.not_a_folder") from None
    except OSError as error:
        raise refuse(str(folder), "writing.failed", reason=error.strerror or error) from error
    finally:
        if workspace:
            shutil.rmtree(workspace, ignore_errors=True)
        for path in made:
            with suppress(OSError):
                path.rmdir()


def _target(wanted: Path, inputs: list[Path], record: dict[str, str], notices: list[Text]) -> Path:
    def is_input(path: Path) -> bool:
        return path.exists() and any(file.exists() and path.samefile(file) for file in inputs)

    if not is_input(wanted):
        return wanted
    free = (
        p for p in _numbered(wanted) if not is_input(p) and (not p.exists() or _is_ours(p, record))
    )
    target = next(free)
    notices.append(Text("writing.beside_input", name=wanted.name, written=target.name))
    return target


def _numbered(path: Path, word: str = "") -> Iterator[Path]:
    return (path.with_stem(f"{path.stem}-{word}{number}") for number in count(1 if word else 2))


def _record(folder: Path) -> dict[str, str]:
    with suppress(OSError, ValueError, TypeError):
        return dict(json.loads((folder / RECORD).read_text(encoding="utf-8")))
    return {}


def _digest(path: Path) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def _is_ours(path: Path, record: dict[str, str]) -> bool:
    try:
        return path.is_file() and record.get(path.name) == _digest(path)
    except PermissionError:
        raise _held_open(path) from None


def _held_open(path: Path) -> InputError:
    return refuse(str(path), "writing.held_open")


def _move_all(moves: list[tuple[Path, Path]]) -> None:
    with ExitStack() as undo:
        for source, target in moves:
            _move(source, target)
            undo.callback(_move, target, source)
        undo.pop_all()


def _move(source: Path, target: Path) -> None:
    for pause in (*_PAUSES, 0):
        with suppress(PermissionError):
            source.replace(target)
            return
        time.sleep(pause)
    outside_workspace = min(source, target, key=lambda path: len(path.parts))
    raise _held_open(outside_workspace)
