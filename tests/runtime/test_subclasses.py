"""Models keep pydantic's contract: subclasses, JSON Schema, and any property name."""

import datetime as dt
import enum
import json
import pickle
import warnings
from functools import cached_property
from typing import Annotated

import jsonschema
import pydantic
import pytest

SCHEMAS = """
Kiln:
  description: A kiln.
  type: object
  required: [id, kilnName]
  properties:
    id: {type: integer, readOnly: true}
    kilnName: {type: string, maxLength: 8}
    state: {enum: [hot, cold]}
    peak: {type: number, minimum: 0}
    litAt: {type: string, format: date-time}
    cost: {type: string, format: decimal}
    recipe: {type: integer, x-wirewright-sensitive: true}
    twin: ref(Kiln)
    shelves: {type: array, items: ref(Shelf)}
Shelf:
  type: object
  properties: {kiln: ref(Kiln), span: {type: array, prefixItems: [{type: integer}]}}
Till: {type: object, properties: {register: {type: string}}}
NightTill:
  allOf: [ref(Till), {required: [from_model], properties: {from_model: {type: string}}}]
LateTill: {allOf: [ref(NightTill), {properties: {cls: {type: string}}}]}
Pot:
  type: object
  properties: {ownerId: {type: string, x-wirewright-name: owner_id}, owner_id: {type: integer}}
Ledger: {type: object, required: [register], properties: {register: {type: string}}}
"""
FULL = {
    "id": 1,
    "kilnName": "ash",
    "state": "hot",
    "peak": 1.5,
    "litAt": "2031-01-02T03:04:05Z",
    "cost": "1.10",
    "twin": {"id": 2, "kilnName": "elm"},
    "shelves": [{"span": [1, "a"]}],
}


@pytest.fixture(scope="module")
def sdk(make_sdk):
    return make_sdk(schemas=SCHEMAS)


@pytest.fixture
def Kiln(sdk):
    return sdk.models.Kiln


@pytest.fixture
def sent(sdk, server):
    def sent(model):
        server.reply(FULL)
        with sdk.Client(base_url=server.url) as client:
            client.echo_kiln(body=model)
        return server.last.json

    return sent


def test_a_default_factory_runs_for_each_model(Kiln, sent):
    class Logged(Kiln):
        log: list[str] = pydantic.Field(default_factory=list)
        label: str = pydantic.Field(default_factory=lambda data: data["kiln_name"])

    Logged(kiln_name="ash").log.append("lit")
    for model in Logged(kiln_name="elm"), Logged.from_dict({"kilnName": "elm"}):
        assert (model.log, model.label) == ([], "elm")
        assert model.model_fields_set == {"kiln_name"}
        assert sent(model) == {"kilnName": "elm", "label": "elm"}


def test_a_subclass_is_still_held_to_the_document(Kiln):
    class Mine(Kiln):
        pass

    assert Mine(kilnName="ash", twin={"kiln_name": "elm"}).twin == Kiln(kiln_name="elm")
    for wrong in {"kiln_name": "far too long"}, {"stat": "hot"}, {"peak": "1"}:
        with pytest.raises(pydantic.ValidationError, match=next(iter(wrong))):
            Mine(**{"kiln_name": "ash"} | wrong)
    with pytest.raises(pydantic.ValidationError, match="both"):
        Mine(kiln_name="ash", kilnName="elm")


def test_frozen_models_and_fields_cannot_change(Kiln):
    class Frozen(Kiln, frozen=True):
        pass

    class Badged(Kiln):
        badge: int = pydantic.Field(1, frozen=True)

    frozen, badged = Frozen(kiln_name="ash"), Badged(kiln_name="ash")
    assert len({frozen, Frozen(kiln_name="ash")}) == 1
    for model, name in (frozen, "kiln_name"), (frozen, "kilnName"), (badged, "badge"):
        with pytest.raises(pydantic.ValidationError, match="frozen"):
            setattr(model, name, "elm")
    with pytest.raises(pydantic.ValidationError, match="frozen"):
        del frozen.kiln_name
    badged.state = "hot"
    assert badged.state == "hot"


def test_repr_minds_pydantics_options_and_still_hides_secrets(Kiln):
    class Shown(Kiln):
        note: str = pydantic.Field("", repr=False)
        recipe: int | None = None

        @pydantic.computed_field
        def title(self) -> str:
            return self.kiln_name.title()

    model = Shown(kiln_name="ash", note="private", recipe=7)
    assert repr(model) == "Shown(kiln_name='ash', recipe=<hidden>, title='Ash')"
    assert model.model_dump()["title"] == "Ash"
    assert "title" not in model.to_dict()


def test_dumping_drifted_values_warns_of_nothing(Kiln):
    class Mine(Kiln):
        pass

    model = Mine.from_dict(FULL | {"recipe": "tenmoku"})
    with warnings.catch_warnings(action="error"):
        dumped = json.loads(model.model_dump_json(by_alias=True, exclude_unset=True))
    assert dumped == FULL | {"recipe": "tenmoku"}


def test_validators_and_serializers_run_around_the_documents_rules(Kiln):
    class Tidy(Kiln, validate_assignment=True):
        @pydantic.model_validator(mode="before")
        @classmethod
        def drop_comment(cls, data):
            return {k: v for k, v in data.items() if k != "comment"}

        @pydantic.field_validator("kiln_name", mode="before")
        @classmethod
        def shorten(cls, name):
            return str(name)[:3]

        @pydantic.field_validator("lit_at")
        @classmethod
        def on_the_hour(cls, time):
            return time.replace(minute=0, second=0)

        @pydantic.field_serializer("state")
        def shout(self, state):
            return state and state.upper()

    model = Tidy(kiln_name=1234567890, comment="x", state="hot", litAt=FULL["litAt"])
    assert (model.kiln_name, model.model_dump()["state"]) == ("123", "HOT")
    assert model.lit_at == dt.datetime(2031, 1, 2, 3, tzinfo=dt.UTC)
    model.kiln_name = "far too long"
    assert model.kiln_name == "far"
    with pytest.raises(pydantic.ValidationError, match="state"):
        model.state = "warm"


def test_own_fields_may_have_any_type_that_pydantic_knows(Kiln, sent):
    class Fuel(enum.Enum):
        WOOD = "wood"

    class Place(pydantic.BaseModel):
        town: str

    class Mine(Kiln):
        fuel: Fuel
        place: Place | None = None
        wait: dt.timedelta | None = None
        code: Annotated[str, pydantic.AfterValidator(str.upper)] = "A"
        scratch: object = pydantic.Field(None, exclude=True)

    model = Mine(
        kiln_name="ash", fuel="wood", place={"town": "Rye"}, wait=None, scratch=print
    )
    assert (model.fuel, model.place) == (Fuel.WOOD, Place(town="Rye"))
    assert Mine(kiln_name="ash", fuel="wood", code="b").code == "B"
    assert sent(model) == {
        "kilnName": "ash",
        "fuel": "wood",
        "place": {"town": "Rye"},
        "wait": None,
        "code": "A",
    }


def test_private_attributes_and_cached_properties_work(Kiln):
    class Counted(Kiln):
        _reads: int = 0

        @cached_property
        def title(self):
            return self.kiln_name.title()

    for model in Counted(kiln_name="ash"), Counted.from_dict(FULL | {"state": "warm"}):
        twin = model.model_copy()
        assert model.title == "Ash" and model == twin
        model._reads += 1
        assert model._reads == 1 and model != twin


@pytest.mark.parametrize("by_alias", [True, False])
def test_dumps_fit_the_schema_for_dumps(Kiln, by_alias):
    class Titled(Kiln):
        @pydantic.computed_field
        def title(self) -> str:
            return self.kiln_name.title()

    for cls in Kiln, Titled:
        schema = cls.model_json_schema(mode="serialization", by_alias=by_alias)
        for model in cls(kiln_name="ash"), cls.from_dict(FULL):
            dump = model.model_dump(mode="json", by_alias=by_alias)
            jsonschema.validate(dump, schema)
            with pytest.raises(jsonschema.ValidationError):
                jsonschema.validate(dump | {"peak": "high"}, schema)


def test_the_json_schema_has_the_documents_rules_through_cycles(sdk, Kiln):
    class Studio(pydantic.BaseModel):
        kiln: Kiln
        spare: sdk.models.Shelf

    schema = Kiln.model_json_schema()
    assert set(schema["$defs"]) == {"Kiln", "Shelf"}
    assert schema["$defs"]["Kiln"]["description"] == "A kiln."
    assert schema["$defs"]["Kiln"]["required"] == ["kilnName"]
    assert Studio.model_json_schema()["$defs"] == schema["$defs"]
    jsonschema.validate(FULL, schema)
    for wrong in {"peak": -1}, {"twin": {}}, {"shelves": [{"span": ["a"]}]}, {"x": 1}:
        with pytest.raises(jsonschema.ValidationError):
            jsonschema.validate(FULL | wrong, schema)


def test_a_python_name_may_be_another_fields_wire_name(sdk):
    class Mine(sdk.models.Pot):
        pass

    for cls in sdk.models.Pot, Mine:
        pot = cls(owner_id="a", owner_id_=1)
        pot.owner_id = "b"
        assert pot.to_dict() == {"ownerId": "b", "owner_id": 1}
        assert cls.model_validate(pot.to_dict()) == pot
        assert pot.model_dump(mode="json") == {"owner_id": "b", "owner_id_": 1}
        assert cls.model_json_schema()["properties"]["ownerId"]["type"] == "string"


def test_a_subclass_keeps_its_own_constructor_and_its_validation_context(Kiln):
    class Built(Kiln):
        def __init__(self, **data):
            super().__init__(**{"kiln_name": "ash"} | data)

    class Named(Kiln):
        @pydantic.field_validator("kiln_name")
        @classmethod
        def from_context(cls, name, info):
            return info.context

    assert Built.model_validate({}).kiln_name == "ash"
    assert Named.model_validate({"kilnName": "ash"}, context="elm").kiln_name == "elm"


def test_a_property_may_have_the_name_of_a_class_attribute(sdk):
    with warnings.catch_warnings(record=True) as given:
        Late, Ledger = sdk.models.LateTill, sdk.models.Ledger
    assert not given
    model = Late(from_model="a", cls="b")
    assert (model.register, model.from_model) == (None, "a")
    assert pickle.loads(pickle.dumps(model)).to_dict() == {
        "from_model": "a",
        "cls": "b",
    }
    for cls, name in (Late, "from_model"), (Ledger, "register"):
        with pytest.raises(pydantic.ValidationError, match=name):
            cls()
