"""Generates SDKs from small documents, and imports them."""

import importlib
import itertools
import json
import re
import sys
import textwrap

import yaml

from wirewright import pipeline
from wirewright.api import describe
from wirewright.config import Target
from wirewright.diagnostics import Diagnostics

_numbers = itertools.count()


def write_document(folder, text="", *, schemas="", version="3.1.0"):
    """Write a document from fragments. `ref(X)` is short for a ref to the schema X.

    Each named schema gets an operation, `echo_<its name>`, that takes and returns it.
    """
    document = {"openapi": version, "info": {"title": "Test", "version": "1"}}
    document |= _parse(text)
    named = _parse(schemas) if isinstance(schemas, str) else schemas
    document.setdefault("components", {}).setdefault("schemas", {}).update(named)
    for name in () if "paths" in document else named:
        schema = {"schema": {"$ref": f"#/components/schemas/{name}"}}
        body = {"content": {"application/json": schema}}
        document.setdefault("paths", {})[f"/{name}"] = {
            "post": {
                "operationId": f"echo {name}",
                "requestBody": body,
                "responses": {"200": {"description": "", **body}},
            }
        }
    path = folder / f"api{next(_numbers)}.json"
    path.write_text(json.dumps(document, indent=1), encoding="utf-8")
    return path


def _parse(text):
    text = re.sub(r"\bref\(([^)]+)\)", r'{$ref: "#/components/schemas/\1"}', text)
    return yaml.safe_load(textwrap.dedent(text)) or {}


def api_of(path):
    """Give a document's records, and the warnings about it."""
    diagnostics = Diagnostics()
    api = describe(pipeline.read(Target(spec=path), diagnostics), diagnostics)
    return api, list(diagnostics)


def write_sdk(spec, folder, package):
    build = pipeline.build(Target(spec=spec, package=package), Diagnostics())
    for name, text in build.files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text(text, encoding="utf-8")


def import_sdk(spec, folder):
    package = f"sdk_under_test_{next(_numbers)}"
    write_sdk(spec, folder / package, package)
    sys.path.insert(0, str(folder / package / "src"))
    try:
        return importlib.import_module(package)
    finally:
        del sys.path[0]
