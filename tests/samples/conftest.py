import pytest

from tests.support.sdks import write_document
from wirewright import pipeline
from wirewright.api import describe
from wirewright.config import Target
from wirewright.diagnostics import Diagnostics
from wirewright.samples import Samples


@pytest.fixture
def described(tmp_path):
    """Give the samples and the records of a document; see `write_document`."""

    def read(*text, **fragments):
        spec = write_document(tmp_path, *text, **fragments)
        document = pipeline.read(Target(spec=spec), Diagnostics())
        api = describe(document, Diagnostics())
        return Samples(document, api), api

    return read
