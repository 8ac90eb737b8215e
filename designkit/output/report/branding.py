"""The firm's logo and templates, which must lie inside the project's folder."""

import io
from collections.abc import Callable
from pathlib import Path
from typing import TypeVar

from jinja2 import BaseLoader, Environment, StrictUndefined, TemplateNotFound
from jinja2.sandbox import ImmutableSandboxedEnvironment

from designkit.errors import Refusal, refuse
from designkit.output.figures import data_uri
from designkit.project.files import read_bytes, read_text
from designkit.project.limits import MEGABYTE
from designkit.resources import TEMPLATES
from designkit.stages.study import Study

Content = TypeVar("Content")
_LARGEST_FILE = 5 * MEGABYTE
_LOGO_PIXELS = (1200, 600)


def _own_path(study: Study, field: str, *inside: str) -> Path:
    typed = getattr(study.project.report, field)
    if study.folder is None:
        raise refuse(f"report.{field}", "report.error.no_folder")
    path = study.folder.joinpath(typed.replace("\\", "/"), *inside).resolve()
    if not path.is_relative_to(study.folder.resolve()):
        raise refuse(f"report.{field}", "report.error.outside", typed=typed)
    return path


def _read(reader: Callable[[Path, int], Content], path: Path, field: str) -> Content:
    try:
        return reader(path, _LARGEST_FILE)
    except Refusal as refusal:
        raise refuse(field, "report.error.file", typed=path.name, cause=refusal.cause) from None


def logo(study: Study) -> str:
    """The logo as a data address. A photograph is turned upright and scaled to print size."""
    if not study.project.report.logo:
        return ""
    path = _own_path(study, "logo")
    content = _read(read_bytes, path, "report.logo")
    found = _vector(content) if path.suffix.lower() == ".svg" else _raster(content)
    if not found:
        raise refuse("report.logo", "report.error.not_an_image", typed=path.name)
    return found


def _vector(content: bytes) -> str:
    from defusedxml import ElementTree

    try:
        is_svg = ElementTree.fromstring(content).tag.endswith("svg")
    except (SyntaxError, ValueError, LookupError):
        return ""
    return data_uri(content, "image/svg+xml") if is_svg else ""


def _raster(content: bytes) -> str:
    from PIL import Image, ImageOps

    try:
        with Image.open(io.BytesIO(content), formats=("PNG", "JPEG", "GIF", "BMP", "WEBP")) as read:
            image = ImageOps.exif_transpose(read).convert("RGBA")
    except (OSError, SyntaxError, ValueError, Image.DecompressionBombError):
        return ""
    image.thumbnail(_LOGO_PIXELS)
    image.save(saved := io.BytesIO(), "PNG")
    return data_uri(saved.getvalue(), "image/png")


class _Templates(BaseLoader):
    """The firm's template of a name, or else the shipped one; `shipped/NAME` is always ours."""

    def __init__(self, study: Study) -> None:
        self.study = study
        self.shipped = {path.name: path for path in TEMPLATES.iterdir()}

    def get_source(
        self, environment: Environment, template: str
    ) -> tuple[str, str, Callable[[], bool] | None]:
        name = template.removeprefix("shipped/")
        if name not in self.shipped:
            raise TemplateNotFound(template)
        if name == template and self.study.project.report.templates:
            path = _own_path(self.study, "templates", name)
            if path.is_file():
                return _read(read_text, path, "report.templates"), name, None
        return self.shipped[name].read_text(encoding="utf-8"), name, None


def environment(study: Study) -> Environment:
    loader, typed = _Templates(study), study.project.report.templates
    if typed and not any(_own_path(study, "templates", name).is_file() for name in loader.shipped):
        names = sorted(loader.shipped)
        raise refuse(
            "report.templates", "report.error.no_templates", typed=typed, names=", ".join(names)
        )
    return ImmutableSandboxedEnvironment(
        loader=loader,
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        auto_reload=False,
    )
