"""A document, and edits of it that land wherever chance puts them."""

import copy

TEXT = {"type": "string", "maxLength": 5}
WHOLE = {"type": "integer", "minimum": 2, "maximum": 8}
EDITS = {}


def ref(name):
    return {"$ref": f"#/components/schemas/{name}"}


def _record(prefix, **more):
    properties = {
        f"{prefix}Name": TEXT,
        f"{prefix}Count": WHOLE,
        f"{prefix}Grade": {"type": "string", "enum": ["a", "b", "c"]},
        f"{prefix}Tags": {"type": "array", "items": TEXT},
        f"{prefix}Notes": {"type": "object"},
    }
    properties = {name: copy.deepcopy(schema) for name, schema in properties.items()}
    return {
        "type": "object",
        "required": [f"{prefix}Name"],
        "properties": properties | more,
    }


def _json(schema):
    return {"content": {"application/json": {"schema": schema}}}


def original():
    """An order is sent and a kit is received, each with a base and a mixin. Both have a site."""
    order = _record("order", to=ref("Site"), speed=ref("Speed"))
    kit = _record("kit", at=ref("Site"), state=ref("State"), before=ref("State"))
    schemas = {
        name: _record(name.lower())
        for name in ("Site", "Form", "Signed", "Thing", "Dated")
    }
    schemas["Order"] = {"allOf": [ref("Form"), ref("Signed"), order]}
    schemas["Kit"] = {"allOf": [ref("Thing"), ref("Dated"), kit]}
    schemas["Speed"] = {"type": "string", "enum": ["slow", "fast", "urgent"]}
    schemas["State"] = {"type": "string", "enum": ["new", "used", "lost"]}
    place = {
        "operationId": "placeOrder",
        "tags": ["orders"],
        "parameters": [{"name": "Trace-Id", "in": "header", "schema": dict(TEXT)}],
        "requestBody": {"required": True, **_json(ref("Order"))},
        "responses": {
            "200": {"description": "", **_json({"type": "array", "items": ref("Kit")})}
        },
    }
    return {
        "openapi": "3.1.0",
        "info": {"title": "Depot", "version": "1"},
        "paths": {"/orders": {"post": place}},
        "components": {"schemas": schemas},
    }


class Editor:
    def __init__(self, document, chance):
        self.document, self.chance = document, chance
        self.operation = document["paths"]["/orders"]["post"]
        self.schemas = document["components"]["schemas"]

    def record(self):
        parts = [p for one in self.schemas.values() for p in one.get("allOf", [one])]
        return self.chance.choice([part for part in parts if "properties" in part])

    def field(self, suffix=""):
        """A record, and the name of one of its properties."""
        record = self.record()
        return record, self.chance.choice(
            [n for n in record["properties"] if n.endswith(suffix)]
        )

    def value(self, suffix):
        record, name = self.field(suffix)
        return record["properties"][name]

    def enum(self):
        named = [self.schemas["Speed"], self.schemas["State"]]
        return self.chance.choice([*named, self.value("Grade")])["enum"]


def edit(function):
    EDITS[function.__name__] = function


@edit
def a_new_optional_field(the):
    the.record()["properties"]["lot"] = dict(TEXT)


@edit
def a_new_required_field(the):
    record = the.record()
    record["properties"]["lot"] = dict(TEXT)
    record["required"].append("lot")


@edit
def a_new_field_that_wants_an_old_name(the):
    record, name = the.field("Count")
    record["properties"][name.replace("Count", "_count")] = dict(TEXT)


@edit
def a_field_removed(the):
    record, name = the.field()
    del record["properties"][name]
    record["required"] = [one for one in record["required"] if one != name]


@edit
def a_field_required(the):
    record, name = the.field("Count")
    record["required"].append(name)


@edit
def a_field_optional(the):
    the.record()["required"].clear()


@edit
def a_field_that_needs_another(the):
    record, name = the.field("Count")
    record["dependentRequired"] = {name: [name.replace("Count", "Grade")]}


@edit
def null_allowed(the):
    schema = the.value(the.chance.choice(["Name", "Count", "Tags"]))
    schema["type"] = [schema["type"], "null"]


@edit
def a_limit_moved(the):
    suffix, keyword = the.chance.choice(
        [("Name", "maxLength"), ("Count", "minimum"), ("Count", "maximum")]
    )
    the.value(suffix)[keyword] += the.chance.choice([-1, 1])


@edit
def a_limit_of_items_moved(the):
    the.value("Tags")["items"]["maxLength"] += the.chance.choice([-1, 1])


@edit
def fractions_allowed(the):
    the.value("Count")["type"] = "number"


@edit
def another_type(the):
    record, name = the.field("Count")
    record["properties"][name] = dict(TEXT)


@edit
def a_new_member_of_a_union(the):
    record, name = the.field("Count")
    record["properties"][name] = {"oneOf": [record["properties"][name], dict(TEXT)]}


@edit
def a_dict_becomes_a_model(the):
    the.value("Notes")["properties"] = {"text": dict(TEXT)}


@edit
def a_new_enum_value(the):
    the.enum().append("other")


@edit
def an_enum_value_removed(the):
    the.enum().pop()


@edit
def a_type_given_a_name(the):
    record, name = the.field(the.chance.choice(["Name", "Grade", "Tags"]))
    the.schemas["Extracted"] = record["properties"][name]
    record["properties"][name] = ref("Extracted")


@edit
def a_description(the):
    the.value("Name")["description"] = "What it is called."


@edit
def a_new_parameter(the):
    name, required = the.chance.choice(["site", "trace_id"]), the.chance.random() < 0.5
    parameter = {
        "name": name,
        "in": "query",
        "required": required,
        "schema": dict(TEXT),
    }
    the.operation["parameters"].insert(0, parameter)


@edit
def a_parameter_changed(the):
    change = the.chance.choice(
        [{"required": True}, {"deprecated": True}, {"schema": WHOLE}]
    )
    the.operation["parameters"][-1] |= change


@edit
def a_method_renamed(the):
    the.operation |= the.chance.choice([{"operationId": "order"}, {"tags": ["depot"]}])


@edit
def a_new_media_type(the):
    where = the.chance.choice(
        [the.operation["requestBody"], the.operation["responses"]["200"]]
    )
    where["content"] = {"text/plain": {"schema": {"type": "string"}}} | where["content"]


@edit
def a_new_operation_of_the_same_name(the):
    responses = {"204": {"description": ""}}
    twin = {"operationId": "place_order", "tags": ["orders"], "responses": responses}
    the.document["paths"] = {"/all": {"post": twin}} | the.document["paths"]
