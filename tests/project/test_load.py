"""Loading a project: every fault at once, each with its place."""

import pytest

from designkit.errors import InputError
from designkit.project import limits
from designkit.project.load import load
from designkit.project.overrides import changed
from tests.project.samples import MAIN, main_in, refusals


def test_every_fault_is_listed_at_once():
    changes = {
        "demand.flow": 64.6,
        "line.friction": "manning",
        "line.profile": "survey.csv",
        "discharge.2": {"lenght": "5 m", "k": -1},
        "discharge.3": {"length": "5 m", "outer_diameter": "1 m"},
        "source": [{"level": "1 m"}],
        "suction": {"length": "1 m"},
    }
    assert refusals(load, MAIN, changes) == {
        "demand.flow": "no_unit",
        "line.friction": "not_a_choice",
        "survey.csv (line.profile)": "not_found",
        "discharge.2.lenght": "unknown_key",
        "discharge.2.k": "at_least",
        "discharge.3.wall": "wall_needed",
        "source": "needs_table",
        "suction": "needs_rows",
    }


def test_a_faulty_input_hides_no_fault_between_the_others_and_causes_none():
    changes = {
        "demand.flow": "65 kg",
        "delivery.level": None,
        "source.level": 1,
        "discharge.1.length": 400,
        "discharge.1.outer_diameter": "1 m",
    }
    assert refusals(load, MAIN, changes) == {
        "demand.flow": "wrong_kind",
        "source.level": "no_unit",
        "delivery.level": "level_or_profile",
        "discharge.1.length": "no_unit",
        "discharge.1.inner_diameter": "one_of",
    }
    assert refusals(load, MAIN, {"source": {"levl": "1 m"}}) == {"source.levl": "unknown_key"}


def test_a_key_typed_in_spanish_is_answered_in_spanish_with_the_key_meant():
    with pytest.raises(InputError, match=r"«longitud».*«length»"):
        load(MAIN, {"project.language": "Español", "discharge.1": {"longitud": "5 m"}})


@pytest.mark.parametrize(
    ("change", "place", "cause"),
    [
        ({"format": 2}, "format", "format_newer"),
        ({"format": "one"}, "format", "format_bad"),
        ({"assumed.source.levl": "x"}, "assumed.source.levl", "assumed_unknown"),
        ({"assumed.discharge.2": "x"}, "assumed.discharge.2", "assumed_unknown"),
        ({"project.unit_overrides.flow": "m"}, "project.unit_overrides.flow", "bad_override"),
        ({"project.unit_overrides.flo": "gpm"}, "project.unit_overrides.flo", "unknown_key"),
        ({"project.name": "a\x07"}, "project.name", "control_character"),
        ({"project.name": "a" * 10_001}, "project.name", "text_too_long"),
        ({"alternatives": [{}] * 101}, "alternatives", "too_many_rows"),
        ({"discharge.7.k": 1}, "discharge.7.k", "set_no_row"),
        ({"demand.flow.unit": 1}, "demand.flow.unit", "set_too_deep"),
        (["demand.flow"], "demand.flow", "set_needs_equals"),
    ],
)
def test_refusals(change, place, cause):
    assert refusals(load, MAIN, change) == {place: cause}


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("wall = 5 mm", "toml_unquoted"),
        ("k = 1,5", "toml_unquoted"),
        ("wall = “5 mm”", "toml_curly"),
        ('pipe = "C:\\data"', "toml_backslash"),
        ('length = "5 m"', "toml_repeated"),
        ("[surge", "toml_syntax"),
    ],
)
def test_a_slip_in_toml_is_named_with_its_line(tmp_path, line, cause):
    text = MAIN.read_text(encoding="utf-8")
    (tmp_path / "p.toml").write_text(f"{text}{line}\n", encoding="utf-16")
    assert refusals(load, tmp_path / "p.toml") == {f"p.toml:{len(text.splitlines()) + 1}": cause}


@pytest.mark.parametrize(
    ("name", "content", "cause"),
    [
        ("p.toml", b"", "empty"),
        ("p.toml", "# Tolotá, río".encode() + b"\xf1", "mixed_encodings"),
        ("p.pdf", b"%PDF", "not_a_project"),
        ("p.xlsx", b"text", "damaged_workbook"),
        ("p.xlsx", b"\xd0\xcf\x11\xe0", "password"),
        ("p.xls", b"\xd0\xcf\x11\xe0", "save_as_xlsx"),
        ("p.toml", b"#" * 2000, "too_large"),
    ],
)
def test_what_is_no_project(tmp_path, monkeypatch, name, content, cause):
    monkeypatch.setattr(limits, "TOML_BYTES", 1000)
    (tmp_path / name).write_bytes(content)
    ((place, found),) = refusals(load, tmp_path / name).items()
    assert (place.endswith(name), found) == (True, cause)


def test_a_missing_project(tmp_path):
    assert refusals(load, tmp_path) == {str(tmp_path): "no_project"}
    main_in(tmp_path)
    assert list(refusals(load, tmp_path / "projet.toml").values()) == ["not_found_near"]


def test_an_assumption_may_be_an_unquoted_dotted_key(tmp_path):
    with main_in(tmp_path).open("a", encoding="utf-8") as file:
        file.write('[assumed]\ndischarge.1.length = "From the map"')
    assert load(tmp_path).project.assumed == {"discharge.1.length": "From the map"}


def test_money_with_a_lone_point_is_read_as_decimal_and_told(tmp_path):
    with main_in(tmp_path).open("a", encoding="utf-8") as file:
        file.write('[[alternatives]]\nid = 1\ncosts = [{item = "a", unit_price = "$ 850.000"}]')
    loaded = load(tmp_path)
    assert loaded.project.alternatives[0].costs[0].unit_price.si == 850
    assert "850000" in loaded.notices[0].render("en")


def test_a_changed_project_leaves_the_original_alone():
    project = load(MAIN, ['alternatives=[{id="a"}, {id="b"}]']).project
    other = changed(project, ["alternatives.b.parallel=3", "alternatives.a=", "discharge.1.k=1,5"])
    assert [(row.id, int(row.parallel)) for row in other.alternatives] == [("b", 3)]
    assert (other.discharge[0].k.si, other.discharge[0].length.si) == (1.5, 400)
    assert (len(project.alternatives), project.discharge[0].k.si) == (2, 0)
