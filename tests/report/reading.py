"""Projects to report on, and reports read back as a person would read them."""

import base64
import html
import io
import re
import subprocess
import sys
from functools import cache

import pytest
from pypdf import PdfReader

from designkit import api, pipeline
from designkit.output.figures import Pictures
from designkit.output.report import write_report
from designkit.output.report.document import Document
from designkit.output.report.pdf import browsers
from designkit.output.report.writer import Writer
from designkit.project.load import load
from designkit.project.validation import validate
from designkit.resources import EXAMPLES
from designkit.stages.study import Study

EXAMPLE_NAMES = sorted(path.parent.name for path in EXAMPLES.glob("*/project.toml"))
CENSUS = {
    "population": {
        "census": [{"year": 2005, "population": 8000}, {"year": 2018, "population": 10000}],
        "design_year": 2045,
    }
}
MAIN = {
    "demand": {"flow": "64.6 L/s"},
    "source": {"level": "0 m"},
    "delivery": {"level": "10 m"},
    "discharge": [{"length": "400 m", "inner_diameter": "250 mm", "roughness": "0.046 mm"}],
}


def calculated(raw, folder=None):
    return pipeline.calculate(Study(validate(raw), folder))


@cache
def example(name, language="en", units=None):
    overrides = {"project.language": language} | ({"project.units": units} if units else {})
    return api.calculate(load(EXAMPLES / name, overrides))


def document(study, linked=False):
    pictures = Pictures(study.display, study.project.report.color)
    return Document(Writer(study, {}, pictures, linked))


@cache
def has_pango():
    trial = subprocess.run([sys.executable, "-c", "import weasyprint"], capture_output=True)
    return trial.returncode == 0


def printed(study, folder):
    if not (has_pango() or any(browsers())):
        pytest.skip("no Pango, Edge, Chrome or Chromium")
    assert write_report(study, folder, ["pdf"], {}) == []
    return PdfReader(io.BytesIO((folder / "report.pdf").read_bytes()))


@cache
def example_page(name, language="en"):
    return document(example(name, language), linked=True).html()


def words(markup):
    """The text of a page, that of its figures included."""
    pictures = re.findall(r'src="data:image/svg\+xml;base64,([^"]*)"', markup)
    markup += "".join(base64.b64decode(picture).decode() for picture in pictures)
    markup = re.sub(r"<(style|metadata)\b.*?</\1>", " ", markup, flags=re.DOTALL)
    return " ".join(html.unescape(re.sub(r"</?a\b[^>]*>|(<[^>]*>)", _gap, markup)).split())


def _gap(tag):
    return " " if tag[1] else ""


def chapter(study, name):
    page = document(study).html()
    return words(re.search(rf'<h1 id="chapter\.{name}".*?(?=<h1|</body>)', page, re.DOTALL)[0])
