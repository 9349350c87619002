import json
import textwrap

import pytest

from wirewright.diagnostics import Diagnostics, InputError
from wirewright.document import load


class Folder:
    """Writes a document's files, and loads them."""

    HEAD = 'openapi: {}\ninfo: {{title: Depot, version: "1"}}\n'

    def __init__(self, path):
        self.path = path
        self.warnings = []

    def write(self, name, content):
        path = self.path / name
        path.parent.mkdir(parents=True, exist_ok=True)
        if isinstance(content, dict):
            content = json.dumps(content, indent=1)
        if isinstance(content, str):
            content = textwrap.dedent(content).lstrip("\n").encode()
        path.write_bytes(content)
        return path

    def open(self, name="api.yaml", **options):
        diagnostics = Diagnostics()
        try:
            return load(self.path / name, diagnostics, **options)
        finally:
            self.warnings = list(diagnostics)

    def load(self, body, version="3.1.0", **options):
        """`body` follows two lines of heading, so its first line is line 3."""
        head = self.HEAD.format(version)
        if version == "2.0":
            head = head.replace("openapi", "swagger")
        self.write("api.yaml", head + textwrap.dedent(body).lstrip("\n"))
        return self.open(**options)

    def schemas(self, body, version="3.1.0", **options):
        """`body` is the named schemas, and its first line is line 6."""
        nested = textwrap.indent(textwrap.dedent(body).lstrip("\n"), "    ")
        return self.load(
            f"paths: {{}}\ncomponents:\n  schemas:\n{nested}", version, **options
        )

    def named(self, body, version="3.1.0", **options):
        return self.schemas(body, version, **options).root["components"]["schemas"]

    @staticmethod
    def errors(action, *arguments, **options):
        with pytest.raises(InputError) as raised:
            action(*arguments, **options)
        return raised.value.diagnostics


@pytest.fixture
def folder(tmp_path):
    return Folder(tmp_path / "spec")
