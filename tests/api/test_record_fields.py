"""A field of the operation's records reaches all that is built from them, or says why not."""

import ast
import dataclasses
import inspect
import re
from functools import cache

import pytest

from tests.support.golden import ROOT
from wirewright.api import records
from wirewright.api.parameter_record import Parameter
from wirewright.runtime.operations.operation import Operation

CONSUMERS = {
    "sdk": ["emit/operation_records.py", "emit/method*.py", "operations.py.jinja"],
    "tests": ["emit/testing/*.py", "emit/sample_calls/*.py", "samples/*.py", "*tests*"],
    "mock": ["mock/*.py", "samples/*.py"],
    "diff": ["changes/*.py"],
}
CLIENT_SIDE = {"mock": "A server cannot tell."}
ONLY_A_NAME = dict.fromkeys(CONSUMERS, "It only helps to name the method.")
JUDGES_ONLY = dict.fromkeys(
    ["sdk", "diff"], "They go by the type that is made from it."
)
HIDDEN = CLIENT_SIDE | {"tests": "Masking is the runtime's, and is tested with it."}

# Every field, with the consumers that have a reason not to read it.
FIELDS = {
    records.Operation: {
        **{name: {} for name in ("name", "method", "path", "parameters", "body")},
        **{name: {} for name in ("responses", "security", "unwrap", "paging", "table")},
        "docs": {},
        "group": CLIENT_SIDE,
        "servers": {"tests": "They set `base_url`.", "mock": "It serves at the root."},
        "safe_to_repeat": CLIENT_SIDE,
        "idempotency_key": {"mock": "It keeps no state."},
        "outcome_check": CLIENT_SIDE | {"tests": "It is prose."},
        "envelope": {"mock": "A success may come bare, and it sends that."},
        "download": CLIENT_SIDE,
        "messages": {"mock": "One message is a whole stream."},
        "id": ONLY_A_NAME,
        "aliases": CLIENT_SIDE
        | {
            "tests": "An alias is the very same method.",
            "diff": "It reads them through `methods_of`.",
        },
    },
    Parameter: {
        **{name: {} for name in ("name", "wire_name", "location", "type", "required")},
        **{name: {} for name in ("style", "explode", "media_type", "docs")},
        "allow_reserved": {"mock": "Either spelling decodes to the same value."},
        "sensitive": HIDDEN,
        "constant": CLIENT_SIDE,
        "schema": JUDGES_ONLY,
    },
    records.Body: {"contents": {}, "required": {}, "docs": {}},
    records.Response: {"status": {}, "contents": {}, "is_success": {}, "docs": {}},
    records.Content: {
        **{name: {} for name in ("media_type", "format", "type", "encodings", "xml")},
        "examples": {"sdk": "They are never sent."},
        "sensitive": HIDDEN,
        "schema": JUDGES_ONLY,
    },
    records.Encoding: {
        **{name: {} for name in ("wire_name", "content_type", "style", "explode")},
        "allow_reserved": {"mock": "Either spelling decodes to the same value."},
        "takes_file": {
            "tests": "They send the URI that the schema describes.",
            "mock": "It takes any part, file or not, for a URI.",
        },
    },
    records.Envelope: {
        **{name: {} for name in ("error", "status", "type")},
        "result": {"mock": "A success may come bare, and it sends that."},
        "success": {"mock": "A success may come bare, and it sends that."},
    },
}


@cache
def read_by(consumer):
    """The attributes that a consumer's code names."""
    names = set()
    for pattern in CONSUMERS[consumer]:
        for folder in (ROOT / "generator/wirewright", ROOT / "templates"):
            for path in folder.glob(pattern):
                names.update(re.findall(r"\.(\w+)", path.read_text(encoding="utf-8")))
    return names


def through_properties(record, names):
    """Add the fields that the named properties of a record read."""
    names = set(names)
    body = ast.parse(inspect.getsource(record)).body[0].body
    properties = [node for node in body if isinstance(node, ast.FunctionDef)]
    for node in properties * len(properties):
        if node.name in names:
            names.update(n.attr for n in ast.walk(node) if isinstance(n, ast.Attribute))
    return names


@pytest.mark.parametrize("record", FIELDS)
def test_each_field_has_been_considered(record):
    assert {field.name for field in dataclasses.fields(record)} == set(FIELDS[record])


@pytest.mark.parametrize("consumer", CONSUMERS)
def test_each_field_is_read(consumer):
    unread = [
        f"{record.__name__}.{name}"
        for record, fields in FIELDS.items()
        for name in fields.keys() - through_properties(record, read_by(consumer))
        if consumer not in fields[name]
    ]
    assert unread == []


@pytest.mark.parametrize("key", [None, "Idempotency-Key"])
@pytest.mark.parametrize("safe", [None, True, False])
def test_the_record_and_the_runtime_agree_on_what_is_idempotent(safe, key):
    retry = {"safe_to_repeat": safe, "idempotency_key": key}
    for method in [
        "GET",
        "HEAD",
        "OPTIONS",
        "TRACE",
        "QUERY",
        "PUT",
        "DELETE",
        "POST",
        "PATCH",
    ]:
        record = records.Operation("a", None, method, "/", (), None, (), **retry)
        assert record.is_idempotent == Operation("a", method, "/", **retry).repeatable
