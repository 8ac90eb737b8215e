"""Write the validation page from real runs: `python -m docs.make_validation`."""

import inspect
import tomllib
from collections.abc import Iterable, Iterator
from pathlib import Path

import designkit
from tests.reference import TESTS, Reference, reference_modules

PAGE = Path(__file__).with_name("validation.md")
INTRODUCTION = """# Validation

Each outside figure beside ours. `python -m docs.make_validation` writes this page from real runs,
and the tests hold every row to its tolerance. The figures published for the three example systems,
with their errors, are in [Reference systems](reference-systems.md).
"""


def page() -> str:
    lines = [INTRODUCTION]
    for module in reference_modules():
        title = (inspect.getdoc(module) or "").partition(".")[0]
        lines += [f"## {title}\n", *_rows(module.references(), with_source=True)]
    lines += [
        "## Whole projects\n",
        "The projects are in `tests/acceptance/cases`. Values are SI.\n",
    ]
    for expected in sorted((TESTS / "acceptance" / "cases").rglob("expected.toml")):
        lines += _case(expected)
    return "\n".join(lines)


def _case(path: Path) -> Iterator[str]:
    text = path.read_text(encoding="utf-8")
    expected = tomllib.loads(text)
    if not expected.get("values"):
        return
    values = designkit.run(path.parent, formats=()).values
    references = []
    for key, wanted in expected["values"].items():
        theirs, tolerance = wanted if isinstance(wanted, list) else (wanted, expected["tolerance"])
        references.append(Reference(f"`{key}`", "", theirs, values[key]["si"], tolerance))
    yield f"### {path.parent.parent.name}/{path.parent.name}\n"
    yield " ".join(line[2:] for line in text.splitlines() if line.startswith("# ")) + "\n"
    yield from _rows(references, with_source=False)


def _rows(references: Iterable[Reference], with_source: bool) -> Iterator[str]:
    headings = ["Quantity", *["Reference"] * with_source, "Theirs", "Ours", "Gap", "Allowed"]
    yield f"| {' | '.join(headings)} |\n|{'---|' * len(headings)}"
    for what, source, theirs, ours, tolerance in references:
        gap = 100 * (ours - theirs) / abs(theirs or 1)
        figures = [f"{theirs:.6g}", f"{ours:.6g}", f"{gap:+z.3f} %", f"{100 * tolerance:.2g} %"]
        yield f"| {' | '.join([what, *[source] * with_source, *figures])} |"
    yield ""


if __name__ == "__main__":
    PAGE.write_text(page(), encoding="utf-8", newline="\n")
