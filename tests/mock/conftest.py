import json
from contextlib import ExitStack

import httpx2
import pytest

from wirewright.mock import serve


@pytest.fixture(scope="module")
def start(tmp_path_factory):
    """Serves the paths that it is given, and returns a plain HTTP client for them."""
    with ExitStack() as running:

        def started(paths, **rest):
            info = {"title": "Depot", "version": "1"}
            document = {"openapi": "3.1.0", "info": info, "paths": paths, **rest}
            spec = tmp_path_factory.mktemp("mock") / "api.json"
            spec.write_text(json.dumps(document), encoding="utf-8")
            mock = running.enter_context(serve(spec))
            client = httpx2.Client(base_url=mock.url, trust_env=False)
            return running.enter_context(client)

        yield started
