import pytest

from tests.cli.project import CONFIGURATION, DOCUMENT, Project


@pytest.fixture(scope="session")
def shared_cache(tmp_path_factory):
    return tmp_path_factory.mktemp("cache")


@pytest.fixture
def project(tmp_path, shared_cache):
    project = Project(tmp_path / "project", shared_cache)
    project.write("api.yaml", DOCUMENT)
    project.write("kit.yaml", "type: object\nproperties: {doses: {type: integer}}\n")
    project.write("pyproject.toml", CONFIGURATION)
    return project
