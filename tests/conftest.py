import pytest
from hypothesis import settings
from hypothesis.internal.conjecture import providers

from tests.support.sdks import import_sdk, write_document
from tests.support.server import Server

settings.register_profile("seeded", derandomize=True, deadline=None)
settings.load_profile("seeded")
# Hypothesis also draws constants from the modules imported so far, which differ with
# how tests fall to the workers. It has no setting to turn that off.
providers.is_local_module_file = lambda path: False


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
