"""datamodel-code-generator reads our two documents by itself, and must agree with us.

The generated tests are built from the same records as the SDK, so they cannot see a fault
in `api/`. This reader shares only the loading of the files.
"""

import importlib.util
import json
import sys

import pydantic
import pytest
from datamodel_code_generator import DataModelType, InputFileType, generate

from tests.support.golden import ROOT
from wirewright import pipeline
from wirewright.api import describe
from wirewright.api.types import Model
from wirewright.config import Target
from wirewright.diagnostics import Diagnostics


def without_extensions(node):
    if isinstance(node, dict):
        kept = {k: v for k, v in node.items() if not k.startswith("x-wirewright-")}
        return {key: without_extensions(value) for key, value in kept.items()}
    return list(map(without_extensions, node)) if isinstance(node, list) else node


@pytest.fixture(scope="module", params=["clinical-one", "ctrp"])
def readings(request, tmp_path_factory):
    """Give our records, and its plain models of the named schemas and of each body."""
    target = Target(spec=ROOT / "specs" / request.param / "openapi.yaml", project=ROOT)
    document = pipeline.read(target, Diagnostics())
    api = describe(document, Diagnostics())
    schemas, examples = dict(document.root["components"]["schemas"]), {}
    contents = (c for o in api.operations for c in o.contents if c.format == "json")
    for index, content in enumerate(c for c in contents if c.examples):
        schemas[f"Body{index}"] = {"type": "array", "items": content.schema}
        examples[f"Body{index}"] = [one.value for one in content.examples]
    tree = {**document.root, "paths": {}, "components": {"schemas": schemas}}
    path = tmp_path_factory.mktemp("plain") / "plain.py"
    generate(
        json.dumps(without_extensions(tree)),
        input_file_type=InputFileType.OpenAPI,
        output=path,
        output_model_type=DataModelType.PydanticV2BaseModel,
        formatters=[],
    )
    spec = importlib.util.spec_from_file_location(f"plain_{path.parent.name}", path)
    plain = sys.modules[spec.name] = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(plain)
    return api, plain, examples


def test_its_models_accept_every_example(readings):
    _, plain, examples = readings
    assert examples
    for name, values in examples.items():
        parsed = pydantic.TypeAdapter(getattr(plain, name)).validate_python(values)
        assert len(parsed.root) == len(values)


def test_it_finds_the_same_wire_names_and_required_fields(readings):
    api, plain, _ = readings
    models = [
        m for m in api.definitions.values() if isinstance(m, Model) and m.component
    ]
    ours = {m.name: {f.wire_name: f.required for f in m.fields} for m in models}
    theirs = {
        model.name: {
            info.alias or name: info.is_required()
            for name, info in getattr(plain, model.component).model_fields.items()
        }
        for model in models
    }
    assert len(ours) > 10 and ours == theirs
