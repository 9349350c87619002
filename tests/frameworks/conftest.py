"""Serves an application in a process of its own, and generates an SDK from what it serves."""

import subprocess
import sys
from contextlib import ExitStack
from types import SimpleNamespace

import httpx2
import pytest

from tests.support.golden import ROOT
from tests.support.sdks import import_sdk

SERVE = """
import importlib, socket, sys, uvicorn
app = importlib.import_module(sys.argv[1]).app
listener = socket.create_server(("127.0.0.1", 0))
print(listener.getsockname()[1], flush=True)
uvicorn.Server(uvicorn.Config(app, log_level="error", lifespan="off")).run([listener])
"""


@pytest.fixture(scope="module")
def serve(tmp_path_factory):
    with ExitStack() as running:

        def serve(module, document_path):
            folder = tmp_path_factory.mktemp(module)
            command = [
                sys.executable,
                "-c",
                SERVE,
                f"tests.frameworks.{module}",
                folder,
            ]
            process = subprocess.Popen(command, cwd=ROOT, stdout=subprocess.PIPE)
            running.enter_context(process)
            running.callback(process.kill)
            url = f"http://127.0.0.1:{int(process.stdout.readline())}"
            document = httpx2.get(url + document_path, trust_env=False, timeout=60)
            spec = folder / "openapi.json"
            spec.write_bytes(document.raise_for_status().content)
            return SimpleNamespace(url=url, sdk=import_sdk(spec, folder))

        yield serve
