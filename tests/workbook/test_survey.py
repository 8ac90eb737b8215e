"""A profile inside a workbook is read by column, and must come out as it would row by row."""

import pytest

from designkit.errors import InputError
from tests.workbook.plant import Workbook, plant

POINTS = 201


@pytest.fixture(scope="module")
def surveyed(tmp_path_factory):
    rows = [{"chainage": f"{5 * n} m", "elevation": f"{2 + n * 0.14} m"} for n in range(POINTS)]
    return Workbook(plant(line={"profile": rows}), tmp_path_factory.mktemp("survey"))


def edited(surveyed, name, value):
    """The workbook with the hundredth point changed, and that cell."""
    sheets = surveyed.reopened()
    cell = sheets.cell("line.profile.1.chainage").offset(99, name == "elevation")
    cell.value = value
    return sheets, f"{cell.parent.title}!{cell.coordinate}"


def test_one_cell_of_text_changes_nothing_but_the_way_it_is_read(surveyed):
    by_row = edited(surveyed, "elevation", "16 m")[0].load().project.line.profile
    by_column = edited(surveyed, "elevation", 16)[0].load().project.line.profile
    assert len(by_column) == POINTS
    assert by_column == by_row


@pytest.mark.parametrize(
    ("name", "value"), [("chainage", 1), ("elevation", True), ("elevation", "#N/A")]
)
def test_a_wrong_point_is_refused_at_its_cell(surveyed, name, value):
    sheets, cell = edited(surveyed, name, value)
    with pytest.raises(InputError) as raised:
        sheets.load()
    assert cell in str(raised.value)
