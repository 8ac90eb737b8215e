"""A project is the same after it has been a workbook: an identity."""

import random

import pytest
from PIL import Image

import designkit
from designkit.cli.convert import convert
from designkit.errors import Refusal
from designkit.output.workbook import write_inputs
from designkit.project.load import load
from designkit.project.schema import Project
from designkit.project.schema.fields import fields
from designkit.project.workbook import read_workbook
from tests.spreadsheets import needs_libreoffice, saved_by_libreoffice
from tests.workbook.plant import Workbook, plant, typed

WORDS = [
    "=SUM(A1)",
    "<b>x</b>",
    "Ñandú & Cía",
    "007",
    "a;b",
    "1,5",
    "it's",
    "+57",
    "@x",
    "a|b",
    "%",
]


def random_table(kind, draw):
    """Any fields of the schema filled in at random; rules between fields are not kept."""
    chosen = (f for f in fields(kind).values() if f.required or draw.random() < 0.6)
    values = {f.name: random_value(f, draw) for f in chosen if f.name != "format"}
    return kind.model_construct(**{name: v for name, v in values.items() if v is not None})


def random_value(field, draw):
    def word():
        return draw.choice(field.choices) if field.choices else draw.choice(WORDS)

    match field.kind:
        case "table":
            return random_table(field.table, draw)
        case "rows":
            rows = [random_table(field.table, draw) for _ in range(draw.randint(1, 3))]
            for number, row in enumerate(rows if "id" in fields(field.table) else ()):
                row.id = f"{draw.choice(WORDS)}{number}"
            return [row for row in rows if typed(row)]
        case "quantity":
            return random_amount(field.quantity, draw)
        case "quantities":
            return {name: random_amount(field.quantity, draw) for name in draw.sample(WORDS, 2)}
        case "mapping":
            return {name: draw.choice([word(), ""]) for name in draw.sample(WORDS, 2)}
        case "list":
            return [word() for _ in range(draw.randint(1, 3))]
        case "flag":
            return draw.random() < 0.5
    return word()


def random_amount(rules, draw):
    while True:
        measure = draw.choice(rules.measures)
        number = float(f"{10 ** draw.uniform(-3, 7):.{draw.randint(1, 12)}g}")
        unit = draw.choice(measure.choices or ("",)).replace("money", "USD")
        try:
            return rules.read(f"{number!r} {unit}", "USD")
        except Refusal:
            continue


def stated(kind, raw):
    """What the reader's plain data says, with its quantities and flags parsed."""

    def value(field, found):
        match field.kind:
            case "table":
                return stated(field.table, found)
            case "rows":
                return [stated(field.table, row) for row in found]
            case "quantity":
                return field.quantity.read(found, "USD")
            case "quantities":
                return {name: field.quantity.read(one, "USD") for name, one in found.items()}
            case "flag":
                return found in ("Yes", "Sí")
        return found

    if isinstance(raw, kind):
        return typed(raw)
    return {name: value(fields(kind)[name], found) for name, found in raw.items()}


def random_project(seed):
    project = random_table(Project, random.Random(seed))
    about = {"language": ("en", "es")[seed % 2], "currency": "USD"}
    project.project = plant(project=about).project
    return project


@pytest.mark.parametrize("seed", range(8))
def test_any_project_is_read_back_as_it_was_written(tmp_path, seed):
    write_inputs(project := random_project(seed), tmp_path / "project.xlsx")
    assert stated(Project, read_workbook(tmp_path / "project.xlsx")[0]) == typed(project)


@needs_libreoffice
def test_any_project_survives_being_saved_by_libreoffice(tmp_path):
    projects = {tmp_path / f"{seed}.xlsx": random_project(seed) for seed in range(20, 24)}
    for path, project in projects.items():
        write_inputs(project, path)
    for path, project in zip(saved_by_libreoffice(*projects), projects.values(), strict=True):
        assert stated(Project, read_workbook(path)[0]) == typed(project)


def test_a_users_text_never_becomes_a_formula(tmp_path):
    alternatives = [{"id": "a", "name": "=SUM(A1)", "pump": "P1"}]
    sheets = Workbook(
        plant(project={"name": "=SUM(A1)", "currency": "USD"}, alternatives=alternatives), tmp_path
    )
    cells = [c for sheet in sheets.book for row in sheet for c in row if "SUM(A1)" in str(c.value)]
    assert len(cells) > 5
    assert {cell.data_type for cell in cells} == {"s"}


def test_a_long_profile_needs_no_other_file(tmp_path):
    profile = [{"chainage": f"{n / 2} m", "elevation": f"{2 + n * 0.014} m"} for n in range(2001)]
    project = plant(line={"profile": profile})
    read = load(Workbook(project, tmp_path).path).project.line.profile
    assert [p.elevation.si for p in read] == pytest.approx([2 + n * 0.014 for n in range(2001)])


def test_the_logo_and_templates_travel_inside_the_workbook(tmp_path):
    office, away = tmp_path / "office", tmp_path / "away"
    (office / "house").mkdir(parents=True)
    away.mkdir()
    Image.frombytes("RGB", (150, 150), random.Random(1).randbytes(67500)).save(office / "logo.png")
    (office / "house" / "style.css").write_text("h1 { color: teal }", encoding="utf-8")
    sheets = Workbook(plant(report={"logo": "logo.png", "templates": "house"}), office)
    sheets.book.save(away / "plant.xlsx")

    loaded = load(away / "plant.xlsx")
    assert (loaded.assets / "logo.png").read_bytes() == (office / "logo.png").read_bytes()
    page = designkit.run(away / "plant.xlsx", formats="html").files["html"]
    assert "color: teal" in page.read_text(encoding="utf-8")

    (away / "logo.png").write_bytes(b"newer")
    loaded = load(away / "plant.xlsx")
    assert (loaded.assets / "logo.png").read_bytes() == b"newer"
    convert(away / "plant.xlsx")
    assert (away / "logo.png").read_bytes() == b"newer"
    assert (away / "house" / "style.css").read_bytes() == b"h1 { color: teal }"


def test_a_file_outside_the_projects_folder_is_not_taken_in(tmp_path):
    (tmp_path / "project").mkdir()
    (tmp_path / "private.png").write_bytes(b"private")
    sheets = Workbook(plant(report={"logo": "../private.png"}), tmp_path / "project")
    assert "Files" not in sheets.book.sheetnames
