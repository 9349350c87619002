"""Brings one schema into OpenAPI 3.1 form, with every keyword of the right type."""

import re
from collections.abc import Callable
from typing import Any

from wirewright.document.grammar import OBJECTS
from wirewright.document.normalize import coercion
from wirewright.document.source.source_map import Node, Report, did_you_mean, shown

# A pattern with its slashes left on, which no text could match.
JAVASCRIPT_LITERAL = re.compile(r"/\^.*/[a-z]*|/.*\$/[a-z]*", re.DOTALL)
_TYPES = ("string", "number", "integer", "boolean", "array", "object", "null")
# What authors write for a type, as the type and format that they mean.
_MEANT: dict[str, tuple[str, str | None]] = {
    **{name: (name, None) for name in _TYPES},
    **dict.fromkeys(("str", "text"), ("string", None)),
    **dict.fromkeys(("dict", "map"), ("object", None)),
    **{name: ("integer", name) for name in ("int32", "int64")},
    **{name: ("number", name) for name in ("float", "double", "decimal")},
    **{
        name: ("string", name)
        for name in ("date", "date-time", "uuid", "binary", "byte")
    },
    "int": ("integer", None),
    "long": ("integer", "int64"),
    "bool": ("boolean", None),
    "list": ("array", None),
    "datetime": ("string", "date-time"),
    "file": ("string", "binary"),
}
_ANNOTATIONS = {"title", "description", "default", "example", "examples", "deprecated"}
_ANNOTATIONS |= {"readOnly", "writeOnly", "xml", "externalDocs", "$comment"}
# These extensions describe the value's type, so they are needed beside it too.
_OF_THE_TYPE = ("epoch", "unwrap", "xsi-type", "xml-values")
_COMPOSITIONS = ("$ref", "allOf", "oneOf", "anyOf")


def is_annotation(keyword: str) -> bool:
    return keyword in _ANNOTATIONS or keyword.startswith("x-")


def normalise_schema(schema: Node, report: Report) -> None:
    """Repair this schema's own keywords. The schemas inside it each have their turn later."""
    for keyword in list(schema):
        if (repair := _KEYWORDS.get(keyword)) and keyword in schema:
            repair(schema, keyword, report)
    if "enum" in schema:
        _move_enum_to_items(schema, report)
    if "enum" in schema:
        _match_enum_to_type(schema, report)
    for member in filter(_only_says_nullable, schema.get("allOf", ())):
        schema["nullable"] = member.pop("nullable")
    if "nullable" in schema or "x-nullable" in schema:
        flags = [schema.pop(keyword, False) for keyword in ("nullable", "x-nullable")]
        if any(flags):
            _allow_null(schema, report)


def _only_says_nullable(schema: object) -> bool:
    return (
        type(schema) is dict
        and schema.get("nullable") is True
        and all(key in ("nullable", "type") or is_annotation(key) for key in schema)
    )


def _type(schema: Node, key: str, report: Report) -> None:
    written = schema[key]
    if written in _TYPES:
        return
    names = []
    for name in written if type(written) is list else [written]:
        if name is None and type(written) is list:
            name = "null"
        meant = _MEANT.get(name.strip().lower()) if type(name) is str else None
        if meant is None:
            hint = did_you_mean(str(name), _TYPES, f"Use one of {', '.join(_TYPES)}.")
            message = f"{shown(name)} is not a type; any value is accepted"
            report.warning(schema, key, message, hint, "unknown-type")
            del schema[key]
            return
        if name not in (*_TYPES, "file"):
            message = f"{shown(name)} is not a type; it is read as `{meant[0]}`"
            report.warning(
                schema, key, message, f"Write `{meant[0]}`.", "misspelt-type"
            )
        if meant[1] and (name == "file" or "format" not in schema):
            schema["format"] = meant[1]
        names.append(meant[0])
    if not names:
        coercion.drop(schema, key, "at least one type", report)
    elif type(written) is list:
        written[:] = dict.fromkeys(names)
    else:
        schema[key] = names[0]


def _subschema(schema: Node, key: str, report: Report) -> None:
    value = schema[key]
    if type(value) is dict or type(value) is bool:
        return
    if type(value) is str and value.lower() in ("true", "false"):
        coercion.flag(schema, key, report)
    elif type(value) is str and value in _TYPES:
        coercion.replace(schema, key, {"type": value}, "a schema", report)
    else:
        coercion.drop(schema, key, "a schema", report)


def _items(schema: Node, key: str, report: Report) -> None:
    members = schema[key]
    if type(members) is not list or not members:
        _subschema(schema, key, report)
        return
    del schema[key]
    is_tuple = "additionalItems" in schema or schema.get("maxItems") == len(members)
    if len(members) == 1 and not is_tuple:
        reading, schema[key] = "its one member", members[0]
        _subschema(schema, key, report)
    elif not is_tuple:
        # Mostly a choice is meant, and a choice also accepts what a tuple would.
        choice = report.places.made({"anyOf": members}, schema, key)
        reading, schema[key] = "`anyOf`", choice
    else:
        reading, schema["prefixItems"] = "`prefixItems`", members
        _schema_list(schema, "prefixItems", report)
        if "additionalItems" in schema:
            schema[key] = schema.pop("additionalItems")
            _subschema(schema, key, report)
    report.warning(
        schema,
        key,
        f"`items` must be a schema, not a list; it is read as {reading}",
        "Give one schema, with `oneOf` for a choice; use `prefixItems` for a tuple.",
        "items-list",
    )


def _schema_list(schema: Node, key: str, report: Report) -> None:
    if type(schema[key]) is dict:
        coercion.replace(schema, key, [schema[key]], "a list", report)
    if type(schema[key]) is list:
        coercion.keep_items(schema[key], key, (dict, bool), "a schema", report)
    if type(schema[key]) is not list or not schema[key]:
        coercion.drop(schema, key, "one or more schemas", report)


def _schema_map(schema: Node, key: str, report: Report) -> None:
    members = schema[key]
    if type(members) is not dict:
        coercion.drop(schema, key, "an object", report)
        return
    for name in members:
        ensure_schema(members, name, report)


def ensure_schema(members: Node, name: str, report: Report) -> None:
    """A named schema is never dropped: its name may be all that a caller needs."""
    value = members[name]
    if type(value) is not dict and type(value) is not bool:
        meant = {"type": value} if value in _TYPES else {}
        reading = f"`type: {value}`" if meant else "any value"
        message = (
            f"`{name}` must be a schema, not {shown(value)}; it is read as {reading}"
        )
        hint = "Write a schema, such as `{type: string}`, or check the indentation."
        report.warning(members, name, message, hint, "not-a-schema")
        members[name] = report.places.made(meant, members, name)


def _properties(schema: Node, key: str, report: Report) -> None:
    _schema_map(schema, key, report)
    for name, member in schema.get(key, {}).items():
        if type(member) is dict and member.get("required") is True:
            report.warning(
                member,
                "required",
                f"`required: true` stands on the property `{name}`; it is read as required",
                "List the name under the object's own `required`.",
                "required-flag",
            )
            del member["required"]
            if "required" in schema:
                _required(schema, "required", report)
            if name not in schema.setdefault("required", []):
                schema["required"].append(name)


def _required(schema: Node, key: str, report: Report) -> None:
    if type(schema[key]) is bool:
        coercion.drop(schema, key, "a list of names", report)
    else:
        coercion.texts(schema, key, report)
    if key in schema:
        schema[key][:] = dict.fromkeys(schema[key])


def _dependencies(schema: Node, key: str, report: Report) -> None:
    """Older drafts kept `dependentRequired` and `dependentSchemas` under one keyword."""
    if type(schema[key]) is not dict:
        coercion.drop(schema, key, "an object", report)
        return
    old = schema.pop(key)
    for new, is_list in (("dependentRequired", True), ("dependentSchemas", False)):
        part = {k: v for k, v in old.items() if (type(v) is list) == is_list}
        if part and new not in schema:
            schema[new] = report.places.like(part, old)
            _KEYWORDS[new](schema, new, report)


def _object_of(
    fields: dict[str, Callable[[Node, str, Report], None]],
) -> Callable[[Node, str, Report], None]:
    def repair(schema: Node, key: str, report: Report) -> None:
        if type(schema[key]) is not dict:
            coercion.drop(schema, key, "an object", report)
            return
        for name in list(schema[key]):
            if repair_field := fields.get(name, fields.get("*")):
                repair_field(schema[key], name, report)

    return repair


def _discriminator(schema: Node, key: str, report: Report) -> None:
    if type(schema[key]) is str:
        schema[key] = report.places.made({"propertyName": schema[key]}, schema, key)
    _DISCRIMINATOR(schema, key, report)
    if key in schema and "propertyName" not in schema[key]:
        message = "the discriminator has no `propertyName`; it is ignored"
        report.warning(schema, key, message, "Name the property that tells the type.")
        del schema[key]


def _exclusive(schema: Node, key: str, report: Report) -> None:
    if type(schema[key]) is not bool:
        coercion.number(schema, key, report)
        return
    bound = key.removeprefix("exclusive").lower()
    if bound in schema:
        coercion.number(schema, bound, report)
    if schema[key] and bound in schema:
        schema[key] = schema.pop(bound)
    else:
        del schema[key]


def _enum(schema: Node, key: str, report: Report) -> None:
    if coercion.is_scalar(schema[key]):
        coercion.replace(schema, key, [schema[key]], "a list", report)
    elif type(schema[key]) is not list or not schema[key]:
        coercion.drop(schema, key, "one or more values", report)


def _examples(schema: Node, key: str, report: Report) -> None:
    value = schema[key]
    if type(value) is not list:
        named = type(value) is dict and all(
            type(item) is dict and "value" in item for item in value.values()
        )
        values = [item["value"] for item in value.values()] if named else [value]
        coercion.replace(schema, key, values, "a list", report)


def _move_enum_to_items(schema: Node, report: Report) -> None:
    """No list could equal a scalar, so such members are meant for its items."""
    members, items = schema["enum"], schema.get("items")
    if schema.get("type") != "array" or not all(map(coercion.is_scalar, members)):
        return
    message = "the `enum` of this list holds no lists; it is read as that of its items"
    report.warning(schema, "enum", message, "Move it under `items`.", "enum-of-items")
    del schema["enum"]
    # The items' schema may be shared, so it is not changed in place.
    if type(items) is not dict:
        schema["items"] = report.places.made({"enum": members}, schema)
    elif not items.keys() & {"enum", "$ref"}:
        schema["items"] = report.places.like({**items, "enum": members}, items)


def _match_enum_to_type(schema: Node, report: Report) -> None:
    """Members of the wrong type, mostly from YAML's quoting, could never be sent."""
    members, declared = schema["enum"], schema.get("type")
    types = set(declared if type(declared) is list else [declared]) - {"null"}
    for index, member in enumerate(members):
        meant: Any = None
        if types == {"string"} and type(member) in (int, float, bool):
            meant = report.places.text(members, index)
        elif types in ({"integer"}, {"number"}) and type(member) is str:
            meant = coercion.as_number(member)
        elif types == {"boolean"} and member in ("true", "false"):
            meant = member == "true"
        if meant is not None:
            report.warning(
                members,
                index,
                f"the member {shown(member)} is not of the enum's type; "
                f"it is read as {shown(meant)}",
                "Quote text, and only text; or correct `type`.",
                "enum-type",
            )
            members[index] = meant


def _allow_null(schema: Node, report: Report) -> None:
    places = report.places
    is_composed = "const" in schema or any(each in schema for each in _COMPOSITIONS)
    if not (is_composed or "type" in schema or "enum" in schema):
        if "properties" in schema or "additionalProperties" in schema:
            schema["type"] = "object"
        elif "items" in schema:
            schema["type"] = "array"
        else:
            is_composed = not all(map(is_annotation, schema))
    if is_composed:
        inner = places.like(
            {k: v for k, v in schema.items() if not is_annotation(k)}, schema
        )
        for keyword in inner:
            del schema[keyword]
        if "$ref" not in inner:
            shared = (f"x-wirewright-{name}" for name in _OF_THE_TYPE)
            inner.update({key: schema[key] for key in shared if key in schema})
        null = places.made({"type": "null"}, schema)
        schema["anyOf"] = places.made([inner, null], schema)
        return
    if "type" in schema:
        types = schema["type"] if type(schema["type"]) is list else [schema["type"]]
        if "null" not in types:
            schema["type"] = [*types, "null"]
    if "enum" in schema and None not in schema["enum"]:
        schema["enum"] = places.like([*schema["enum"], None], schema["enum"])


_DISCRIMINATOR = _object_of({"propertyName": coercion.text, "mapping": _object_of({})})
_BY_SHAPE = {"schema": _subschema, "[schema]": _schema_list, "{schema}": _schema_map}
_KEYWORDS: dict[str, Callable[[Node, str, Report], None]] = {
    **{keyword: _BY_SHAPE[shape] for keyword, shape in OBJECTS["schema"].items()},
    **dict.fromkeys(("title", "description", "format", "pattern"), coercion.text),
    **dict.fromkeys(("contentMediaType", "contentEncoding", "$comment"), coercion.text),
    **dict.fromkeys(("nullable", "x-nullable", "uniqueItems"), coercion.flag),
    **dict.fromkeys(("readOnly", "writeOnly", "deprecated"), coercion.flag),
    **dict.fromkeys(("minimum", "maximum", "multipleOf"), coercion.number),
    **dict.fromkeys(("exclusiveMinimum", "exclusiveMaximum"), _exclusive),
    **{
        end + measure: coercion.count
        for end in ("min", "max")
        for measure in ("Length", "Items", "Properties", "Contains")
    },
    "type": _type,
    "items": _items,
    "properties": _properties,
    "required": _required,
    "enum": _enum,
    "examples": _examples,
    "discriminator": _discriminator,
    "dependencies": _dependencies,
    "dependentRequired": _object_of({"*": coercion.texts}),
    "externalDocs": _object_of(dict.fromkeys(("url", "description"), coercion.text)),
    "xml": _object_of(
        {
            **dict.fromkeys(("name", "namespace", "prefix", "nodeType"), coercion.text),
            **dict.fromkeys(("attribute", "wrapped"), coercion.flag),
        }
    ),
}
