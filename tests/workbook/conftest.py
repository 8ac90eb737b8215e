import pytest

from tests.workbook.plant import Workbook, plant


@pytest.fixture(scope="session")
def written(tmp_path_factory):
    return Workbook(plant(), tmp_path_factory.mktemp("plant"))
