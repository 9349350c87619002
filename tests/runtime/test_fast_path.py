"""Drift on pydantic's fast path: values are kept exactly, and a record costs a record."""

import copy
import json
import pickle
from importlib import import_module

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

SCHEMAS = """
Page: {type: object, required: [people], properties: {people: {type: array, items: ref(Person)}}}
Person:
  type: object
  required: [firstName]
  properties:
    firstName: {type: string, maxLength: 5}
    lastName: {type: string}
    status: {enum: [active, gone]}
    roles: {type: array, items: {enum: [chair]}}
"""
PERSON = '{"firstName":"Ines","status":"active"}'
COMMON = [
    '{"firstName":"Ines","status":"retired"}',
    '{"firstName":"Ines","degree":"PhD"}',
    '{"firstName":"Ines","more":[1,null,{"big":123456789012345678901234567890}]}',
    '{"firstName":"Ines","more":{"height":1.70}}',
]
RARE = [
    '{"firstName":"Anneliese","height":1.70}',
    '{"firstName":"Ines","roles":["clerk"]}',
    '{"firstName":"Ines","last_name":"Ash"}',
    '{"firstName":null}',
    "{}",
]


@pytest.fixture(scope="module", params=["private switch", "public interfaces"])
def sdk(make_sdk, request):
    sdk = make_sdk(schemas=SCHEMAS)
    if request.param == "public interfaces":
        module = runtime(sdk, "fast_path")
        validator = module.SchemaValidator
        module.SchemaValidator = lambda schema, config: validator(schema, config)
    return sdk


def runtime(sdk, name):
    return import_module(f"{sdk.__name__}._runtime.models.{name}")


def page_with(record):
    return f'{{"people":[{",".join([PERSON] * 120 + [record])}]}}'


def sent(sdk, model):
    data = runtime(sdk, "codec").Codec(type(model)).encode(model, "body")
    return import_module(f"{sdk.__name__}._runtime.text.json_text").dumps(data).decode()


@pytest.mark.parametrize("record", COMMON + RARE)
def test_drift_is_reported_and_goes_back_as_it_was_written(sdk, record):
    text = page_with(record)
    page, drift = (
        runtime(sdk, "codec").Codec(sdk.models.Page).decode_json(text.encode())
    )
    assert drift and all(fault.path.startswith("people[120].") for fault in drift)
    for each in page, copy.deepcopy(page), pickle.loads(pickle.dumps(page)):
        assert sent(sdk, each) == text


@pytest.mark.parametrize("record", [PERSON, *COMMON, *RARE])
def test_only_a_record_with_rare_drift_is_walked(sdk, monkeypatch, record):
    walked, adapter = [], runtime(sdk, "objects").Object
    load = adapter.load
    monkeypatch.setattr(
        adapter, "load", lambda *args: walked.append(args[1]) or load(*args)
    )
    runtime(sdk, "codec").Codec(sdk.models.Page).decode_json(page_with(record).encode())
    assert walked == ([json.loads(record)] if record in RARE else [])


def test_a_new_field_of_a_single_record_stays_where_it_stood(sdk):
    text = '{"firstName":"Ines","degree":"PhD","status":"active"}'
    assert sent(sdk, sdk.models.Person.from_json(text)) == text


def test_a_new_member_may_be_put_back_after_a_change(sdk):
    person = sdk.models.Person.from_json(COMMON[0])
    person.status = "gone"
    person.status = "retired"
    assert sent(sdk, person) == COMMON[0]
    with pytest.raises(ValueError, match="status"):
        person.status = "away"


@pytest.mark.parametrize("change", [{"status": "away"}, {"typo": 1}])
def test_unchecked_values_do_not_pass_for_the_servers(sdk, change):
    person = sdk.models.Person.from_json(COMMON[0])
    constructed = sdk.models.Person.model_construct(first_name="Ines", **change)
    with pytest.deprecated_call():
        copied = person.copy(update=change)
    # pydantic's deprecated `copy` makes no extra field of an unknown key.
    others = [copied] if "status" in change else []
    for model in person.model_copy(update=change), constructed, *others:
        with pytest.raises(sdk.errors.RequestValidationError, match=next(iter(change))):
            sent(sdk, model)
    assert "retired" in sent(sdk, person.model_copy(update={"first_name": "Ravi"}))


VALUES = st.sampled_from(["Ines", "Anneliese", "active", None, 1, 2.5, ["chair"], [{}]])
KEYS = st.sampled_from(["firstName", "last_name", "status", "roles", "degree"])


@settings(max_examples=60)
@given(st.lists(st.dictionaries(KEYS, VALUES) | VALUES, max_size=3))
def test_a_long_response_decodes_as_the_walk_alone_would(sdk, records):
    data = {"people": [json.loads(PERSON)] * 120 + records}
    codec, adapter = runtime(sdk, "codec").Codec(sdk.models.Page), runtime(
        sdk, "adapter"
    )
    page, drift = codec.decode_json(json.dumps(data).encode())
    walk = adapter.Walk(adapter.Mode.RECEIVE)
    assert page == codec.conversion.adapter.load(data, walk)
    assert len(drift) == len(walk.problems)
    assert json.loads(sent(sdk, page)) == data
