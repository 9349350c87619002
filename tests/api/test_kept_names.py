"""Regenerating after an edit: what existed keeps its name."""

import copy
import json
import random

import pytest

from tests.support.sdks import api_of
from wirewright.api.naming.keeping import keep_names
from wirewright.api.naming.memory import remember
from wirewright.api.types import Model, Named, walk

TEXT, WHOLE = {"type": "string"}, {"type": "integer"}


def record(**properties):
    return {"type": "object", "properties": properties}


def ref(name):
    return {"$ref": f"#/components/schemas/{name}"}


def content(schema):
    return {"description": "", "content": {"application/json": {"schema": schema}}}


def operation(id="fire", takes=None, gives=None, **more):
    body = {"requestBody": content(takes)} if takes else {}
    responses = {"201": content(gives) if gives else {"description": ""}}
    named = {"operationId": id} if id else {}
    return {"post": {**named, **body, "responses": responses, **more}}


def document(*operations, schemes=None, **schemas):
    return {
        "openapi": "3.1.0",
        "info": {"title": "Kiln", "version": "1"},
        "paths": {f"/p{index}": one for index, one in enumerate(operations)},
        "components": {"schemas": schemas, "securitySchemes": schemes or {}},
    }


@pytest.fixture
def regenerate(tmp_path):
    """Give the API of the last document, after each of the others in turn."""

    def regenerate(*documents):
        memory = {}
        for one in documents:
            (tmp_path / "api.json").write_text(json.dumps(one))
            fresh, _ = api_of(tmp_path / "api.json")
            api, regenerate.kept = keep_names(fresh, memory)
            memory = remember(api)
            assert keep_names(fresh, memory) == (api, regenerate.kept)
        return api

    return regenerate


def fields(api, name):
    return {one.wire_name: one.name for one in api.definitions[name].fields}


def test_a_kept_name_is_reported_with_the_extension_that_makes_it_last(regenerate):
    old = document(Pot=record(ownerId=TEXT))
    api = regenerate(old, document(Pot=record(ownerId=TEXT, owner_id=WHOLE)))
    assert fields(api, "Pot") == {"ownerId": "owner_id", "owner_id": "owner_id_"}
    assert str(regenerate.kept[0]) == (
        "The property ownerId of Pot is named owner_id here, and would be owner_id_ in "
        "an empty folder. To make that permanent, give it `x-wirewright-name: owner_id`."
    )
    chosen = record(ownerId=TEXT | {"x-wirewright-name": "owner_id"}, owner_id=WHOLE)
    assert fields(regenerate(document(Pot=chosen)), "Pot") == fields(api, "Pot")


def test_a_new_field_of_a_base_gives_way_to_that_of_a_subclass(regenerate):
    jug = {"allOf": [ref("Pot"), record(owner_id=TEXT)]}
    api = regenerate(
        document(Pot=record(size=WHOLE), Jug=jug),
        document(Pot=record(size=WHOLE, ownerId=TEXT), Jug=jug),
    )
    assert fields(api, "Jug")["owner_id"] == "owner_id"
    assert fields(api, "Jug")["ownerId"] == fields(api, "Pot")["ownerId"] == "owner_id_"


def test_a_new_request_body_gives_way_to_a_parameter_called_body(regenerate):
    parameters = [{"name": "body", "in": "query", "schema": TEXT}]
    [fire] = regenerate(
        document(operation(parameters=parameters)),
        document(operation(takes=TEXT, parameters=parameters)),
    ).operations
    assert (fire.parameters[0].name, fire.body_argument) == ("body", "body_")


def test_a_second_scheme_does_not_rename_the_first_credential(regenerate):
    def key(name):
        return {"type": "apiKey", "in": "header", "name": name}

    api = regenerate(
        document(schemes={"site": key("A")}),
        document(schemes={"admin": key("B"), "site": key("A")}),
    )
    keywords = {scheme.name: scheme.keywords["api_key"] for scheme in api.schemes}
    assert keywords == {"site": "api_key", "admin": "admin"}


def test_a_new_group_gives_way_to_a_method_of_the_client(regenerate):
    status = operation("status")
    api = regenerate(document(status), document(status, operation(tags=["status"])))
    assert [one.call for one in api.operations] == ["status", "status_.fire"]


def test_a_short_name_is_not_taken_by_a_new_operation(regenerate):
    old = operation("pots_list", tags=["pots"])
    api = regenerate(document(old), document(old, operation("list", tags=["pots"])))
    assert [one.name for one in api.operations] == ["list", "list_"]
    assert api.operations[0].aliases == (("pots_list", "list"),)


def test_an_operation_that_gains_an_id_keeps_its_name_as_an_alias(regenerate):
    [fire] = regenerate(document(operation(None)), document(operation())).operations
    assert (fire.name, fire.aliases) == ("fire", (("post_p0", "fire"),))


@pytest.mark.parametrize(
    "edit", [{"operationId": "bake"}, {"x-wirewright-name": "bake"}]
)
def test_a_name_that_the_document_changes_is_changed(regenerate, edit):
    old, new = (document(operation(takes=record(heat=WHOLE), **e)) for e in ({}, edit))
    api = regenerate(old, new)
    assert (api.operations[0].name, api.operations[0].aliases) == ("bake", ())
    assert list(api.definitions) == ["BakeRequest"] and not regenerate.kept
    assert regenerate(old, new, old) == regenerate(old)


def test_a_new_status_does_not_take_the_model_of_another(regenerate):
    old = document(operation(gives=record(id=WHOLE)))
    new = copy.deepcopy(old)
    new["paths"]["/p0"]["post"]["responses"]["200"] = content(record(id=TEXT))
    api = regenerate(old, new)
    types = {r.status: r.contents[0].type.name for r in api.operations[0].responses}
    assert types == {"201": "FireResponse", "200": "FireResponse_"}


def test_a_new_schema_gives_way_and_keeps_its_xml_element(regenerate):
    pot = record(lid=record(colour=TEXT))
    api = regenerate(document(Pot=pot), document(Pot=pot, PotLid=record(size=WHOLE)))
    assert fields(api, "PotLid") == {"colour": "colour"}
    assert api.definitions["PotLid_"].xml.name == "PotLid"


def test_a_subclass_that_redefines_a_field_does_not_take_its_model(regenerate):
    pot = record(lid=record(colour=TEXT))
    jug = {"allOf": [ref("Pot"), record(size=WHOLE)]}
    lidded = {"allOf": [ref("Pot"), record(size=WHOLE, lid=record(spout=TEXT))]}
    api = regenerate(document(Jug=jug, Pot=pot), document(Jug=lidded, Pot=pot))
    assert fields(api, "PotLid") == {"colour": "colour"} and not regenerate.kept


def test_a_title_keeps_its_model_when_the_numbers_shift(regenerate):
    pot, jug = record(a=TEXT) | {"title": "Pot"}, record(b=TEXT) | {"title": "Jug"}
    api = regenerate(
        document(**{"def-0": pot}), document(**{"def-0": jug, "def-1": pot})
    )
    assert fields(api, "Pot") == {"a": "a"} and fields(api, "Jug") == {"b": "b"}
    assert api.definitions["Def0"].type == Named("Pot")


def test_a_remembered_name_that_is_no_python_name_is_ignored(tmp_path):
    (tmp_path / "api.json").write_text(json.dumps(document(Pot=record(size=WHOLE))))
    api, _ = api_of(tmp_path / "api.json")
    for name in ("x;import(os)", "class", "_private", "to_json"):
        memory = remember(api)
        memory["model Pot"]["field size"] = name
        assert keep_names(api, memory) == (api, [])


class Editor:
    """Adds to a document at random, from so few names that they often clash."""

    NAMES = ("lid", "Lid", "lidId", "lid_id", "Lid-Id", "id", "body")

    def __init__(self, seed):
        self.random = random.Random(seed)
        self.document = document()
        self.objects, self.unions, self.count = [], [], 0

    def name(self):
        return self.random.choice(self.NAMES)

    def schema(self):
        """Each object has a description of its own, by which the test knows it."""
        self.count += 1
        made = record(**{self.name(): TEXT, f"own{self.count}": TEXT})
        self.objects.append(made | {"description": str(self.count)})
        return self.objects[-1]

    def add_operation(self):
        tags, paths = self.random.choice([[], ["lid"], ["pot"]]), self.document["paths"]
        id = self.random.choice(["lid", "Lid", "pot_lid", "potLid", None])
        made = operation(id, self.schema(), tags=tags, parameters=[])
        paths[f"/{self.random.randrange(10**6)}"] = made

    def add_parameter(self):
        listed = self.random.choice([*self.document["paths"].values()])["post"][
            "parameters"
        ]
        one = {"name": self.name(), "in": self.random.choice(["query", "cookie"])}
        listed += [] if one in listed else [one]

    def add_component(self):
        key = self.random.choice(
            ["Lid", "lid", "LidRequest", "LidLid", "LidRequestLid"]
        )
        if key not in (schemas := self.document["components"]["schemas"]):
            schemas[key] = self.schema()

    def add_property(self):
        properties = self.random.choice(self.objects)["properties"]
        if (name := self.name()) not in properties:
            self.unions.append([self.schema()])
            properties[name] = {"oneOf": self.unions[-1]}

    def add_member(self):
        for members in self.random.sample(self.unions, min(1, len(self.unions))):
            members.append(self.schema())
            self.random.shuffle(members)

    def edit(self):
        for _ in range(4):
            edits = [
                getattr(self, name) for name in dir(self) if name.startswith("add_")
            ]
            self.random.choice(
                edits if self.document["paths"] else [self.add_operation]
            )()
        return copy.deepcopy(self.document)


def meanings(api):
    """Give every name that a program could use, with what it stands for."""
    found = set()
    for one in api.operations:
        for name in (one.name, *(alias for alias, _ in one.aliases)):
            found.add((one.group, name, one.path))
        found |= {(one.path, p.name, p.location, p.wire_name) for p in one.parameters}
    for name, model in api.definitions.items():
        assert isinstance(model, Model) and model.name == name
        assert len({f.name for f in model.fields}) == len(model.fields)
        for f in model.fields:
            found.add((name, model.docs.description, f.name, f.wire_name))
            assert all(
                t.name in api.definitions for t in walk(f.type) if isinstance(t, Named)
            )
    return found


@pytest.mark.parametrize("seed", range(15))
def test_no_addition_takes_a_name_away(regenerate, seed):
    editor = Editor(seed)
    editions = [editor.edit() for _ in range(6)]
    before = set()
    for count in (2, 4, 6):
        after = meanings(regenerate(*editions[:count]))
        assert before <= after
        before = after
    assert len({(o.group, o.name) for o in regenerate(*editions).operations}) == len(
        editor.document["paths"]
    )
