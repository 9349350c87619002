import pytest

from tests.support.sdks import import_sdk, write_document
from tests.support.server import Server


@pytest.fixture
def server():
    with Server() as running:
        yield running


@pytest.fixture
def other_server():
    """A second origin: a token endpoint, or somewhere that credentials must not go."""
    with Server() as running:
        yield running


@pytest.fixture(scope="session")
def make_sdk(tmp_path_factory):
    """Generate and import an SDK; see `write_document` for the arguments."""

    def make(*text, **fragments):
        folder = tmp_path_factory.mktemp("sdk")
        return import_sdk(write_document(folder, *text, **fragments), folder)

    return make
