"""Each body format in the table works in an SDK, its tests, the mock and `diff`."""

import json
import subprocess
import sys
from importlib import import_module
from typing import get_args

import pytest

from tests.support.sdks import api_of, import_sdk, write_document
from wirewright.api.formats import FORMATS, Format
from wirewright.mock import serve
from wirewright.runtime.serialization import content

KIT = {"$ref": "#/components/schemas/Kit"}
SCHEMAS = "Kit: {required: [id], properties: {id: {type: integer, enum: [7]}}}"
# A body to send, or None where only a response can have the format.
BODIES = {
    "json": {"id": 7},
    "form": {"id": 7},
    "multipart": {"id": 7},
    "xml": {"id": 7},
    "text": "seven",
    "json-lines": [{"id": 7}],
    "events": None,
    "binary": b"\x07",
}


def document(folder, media_type_of=lambda format: FORMATS[format].usual_media_type):
    paths = {}
    for format, traits in FORMATS.items():
        schema = {"type": "string"} if traits.is_opaque else KIT
        body = {"content": {media_type_of(format): {"schema": schema}}}
        operation = {"operationId": format, "responses": {"204": {"description": ""}}}
        if BODIES[format] is not None:
            operation["requestBody"] = {"required": True, **body}
        if not traits.has_fields:
            operation["responses"] = {"200": {"description": "", **body}}
        paths[f"/{format}"] = {"post": operation}
    return write_document(folder, json.dumps({"paths": paths}), schemas=SCHEMAS)


@pytest.fixture(scope="module")
def spec(tmp_path_factory):
    return document(tmp_path_factory.mktemp("formats"))


@pytest.fixture(scope="module")
def sdk(spec):
    return import_sdk(spec, spec.parent)


@pytest.fixture(scope="module")
def client(sdk, spec):
    with serve(spec) as mock, sdk.Client(base_url=mock.url) as client:
        yield client


def test_the_table_and_the_runtime_know_the_same_formats():
    assert [*FORMATS] == [*BODIES] == [*get_args(Format)] == [*get_args(content.Format)]
    for format, traits in FORMATS.items():
        module, name = traits.runtime_class
        cls = getattr(import_module(f"wirewright.runtime.{module}"), name)
        assert (cls.format, cls.is_streamed) == (format, traits.is_streamed)


def test_each_is_recognised(spec):
    operations = api_of(spec)[0].operations
    found = [{each.format for each in one.contents} for one in operations]
    assert found == [{format} for format in FORMATS]


@pytest.mark.parametrize("format", FORMATS)
def test_the_mock_serves_it(client, format):
    traits, body = FORMATS[format], BODIES[format]
    result = getattr(client, format.replace("-", "_"))(**{"body": body} if body else {})
    if traits.is_streamed:
        result = next(iter(list(result)))
        result = getattr(result, "data", result)
    if traits.has_fields:
        assert result is None
    elif traits.is_opaque:
        assert result and type(result) is type(body)
    else:
        assert result.id == 7


@pytest.mark.parametrize("format", [f for f in FORMATS if not FORMATS[f].is_opaque])
def test_the_mock_checks_it(sdk, client, format):
    body = json.loads(json.dumps(BODIES[format]).replace("7", "8"))
    if body is not None:
        with pytest.raises(sdk.errors.BadRequestError, match="id"):
            method = getattr(client, format.replace("-", "_"))
            method(body=body, options={"validate": False})


def run(*command, **details):
    command = [sys.executable, "-m", *command]
    return subprocess.run(
        command, capture_output=True, text=True, check=False, **details
    )


def test_the_generated_tests_cover_each(sdk, spec):
    done = run("pytest", "-v", cwd=spec.parent / sdk.__name__)
    assert done.returncode == 0 and "SKIPPED" not in done.stdout, done.stdout
    for format in FORMATS:
        assert f"test_{format.replace('-', '_')}[sync] PASSED" in done.stdout


def test_diff_notices_when_each_gives_way_to_another(spec, tmp_path):
    def another(format):
        return "text/plain" if format == "binary" else "application/pdf"

    done = run(
        "wirewright", "diff", spec, document(tmp_path, another), "--format", "json"
    )
    changes = json.loads(done.stdout)["targets"][0]["changes"]
    breaking = json.dumps([each for each in changes if each["level"] == "breaking"])
    assert [f for f in FORMATS if f'"{f.replace("-", "_")}' not in breaking] == []
