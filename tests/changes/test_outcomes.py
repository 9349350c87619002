"""`diff` calls an edit breaking exactly when a program for the old SDK fails on the new one.

The program sends every kind of request that the old document allows, and relies on all that
it promises. The server enforces the new document, and sends every kind of kit that it allows.
"""

import importlib
import json
import os
import random
import re
import warnings

import jsonschema_rs
import pytest

from tests.changes.edits import EDITS, Editor, original, ref
from tests.support.server import Reply
from wirewright import pipeline
from wirewright.changes.report import read_version, report
from wirewright.config import Target
from wirewright.diagnostics import Diagnostics

SEEDS = range(int(os.environ.get("WIREWRIGHT_SEEDS", "1")))


class Contract:
    def __init__(self, document):
        self.components = document["components"]
        self.operation = document["paths"]["/orders"]["post"]

    def allows(self, schema, value):
        return jsonschema_rs.is_valid(schema | {"components": self.components}, value)

    def whole(self, schema):
        if "$ref" in schema:
            return self.whole(self.components["schemas"][schema["$ref"].split("/")[-1]])
        if parts := [self.whole(part) for part in schema.get("allOf", ())]:
            properties = {k: v for part in parts for k, v in part["properties"].items()}
            required = [name for part in parts for name in part["required"]]
            return {"type": "object", "properties": properties, "required": required}
        return schema

    def samples(self, schema):
        """The extremes of what a schema allows."""
        return [one for one in self._candidates(schema) if self.allows(schema, one)]

    def _candidates(self, schema):
        schema = self.whole(schema)
        if "oneOf" in schema:
            return [one for member in schema["oneOf"] for one in self.samples(member)]
        if "properties" in schema:
            each = {
                name: self.samples(one) for name, one in schema["properties"].items()
            }
            least = {name: each[name][0] for name in schema.get("required", ())}
            return [
                least,
                *(least | {k: v} for k, values in each.items() for v in values),
            ]
        if "items" in schema:
            return [self.samples(schema["items"]), None]
        low, high = schema.get("minimum", 0), schema.get("maximum", 0)
        text = "x" * schema.get("maxLength", 1)
        return [*schema.get("enum", ()), text, low, high, low + 0.5, {"any": 1}, None]

    def respond(self, request):
        given = {name.lower() for name in (*request.headers, *dict(request.query))}
        needed = {
            p["name"].lower() for p in self.operation["parameters"] if p.get("required")
        }
        if needed <= given and self.allows(ref("Order"), request.json):
            is_listing = "trace-id" in given
            return Reply(self.samples(ref("Kit")) if is_listing else [])
        return Reply({}, 400)


def old_program(client, old):
    orders = old.samples(ref("Order"))
    for order in orders:
        client.orders.place_order(body=order)
    kits = client.orders.place_order(body=orders[0], trace_id="xxxxx")
    if not kits:
        raise LookupError("the header was not sent")
    for kit in kits:
        _rely_on(kit, ref("Kit"), old)


def _rely_on(value, schema, old):
    schema = old.whole(schema)
    if "properties" not in schema:
        assert not hasattr(value, "to_dict") and old.allows(schema, value)
        return
    for wire_name, inner in schema["properties"].items():
        name = re.sub("(?=[A-Z])", "_", wire_name).lower()
        found = getattr(value, name)
        if wire_name in value.to_dict() or wire_name in schema["required"]:
            _rely_on(found, inner, old)
        else:
            assert found is None


def _target(folder, name, document):
    (folder / f"{name}.json").write_text(json.dumps(document))
    return Target(
        folder / f"{name}.json", package=name, package_only=True, typed_dicts=False
    )


@pytest.fixture(scope="module")
def old_version(tmp_path_factory):
    return read_version(_target(tmp_path_factory.mktemp("old"), "old", original()))


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("edit", EDITS)
def test_the_verdict_is_the_outcome(
    edit, seed, old_version, tmp_path, server, monkeypatch
):
    document = original()
    EDITS[edit](Editor(document, random.Random(f"{edit} {seed}")))
    target = _target(tmp_path, f"{edit}_{seed}", document)
    verdict = report(None, old_version, read_version(target, old_version.names))

    build = pipeline.build(target, Diagnostics(), remembered=old_version.names)
    for name, text in build.files.items():
        (tmp_path / build.package / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / build.package / name).write_text(text, encoding="utf-8")
    monkeypatch.syspath_prepend(tmp_path)
    sdk = importlib.import_module(build.package)
    server.respond = Contract(document).respond
    failure = None
    with sdk.Client(base_url=server.url) as client, warnings.catch_warnings():
        warnings.simplefilter("ignore", DeprecationWarning)
        try:
            old_program(client, Contract(original()))
        except (
            AssertionError,
            AttributeError,
            LookupError,
            TypeError,
            sdk.errors.ApiError,
        ) as error:
            failure = error

    assert verdict.changes
    assert verdict.is_breaking == (failure is not None), (verdict.changes, failure)
