import pytest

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
