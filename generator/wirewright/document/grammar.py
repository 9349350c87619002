"""Which fields each kind of object has, in Swagger 2.0 and OpenAPI 3.x together."""

from collections.abc import Iterator
from typing import Any

from wirewright.document.source.source_map import Node

METHODS = ("get", "put", "post", "delete", "options", "head", "patch", "trace", "query")


def _fields(**names_by_kind: str) -> dict[str, str]:
    return {
        name: kind for kind, names in names_by_kind.items() for name in names.split()
    }


_VALUE = {
    **_fields(text="description style collectionFormat", schema="schema items"),
    **_fields(flag="required deprecated allowEmptyValue explode allowReserved"),
    "content": "{media}",
    "examples": "{example}",
}
_ENCODINGS = {
    "encoding": "{encoding}",
    "prefixEncoding": "[encoding]",
    "itemEncoding": "encoding",
}
_SHARED = {
    **_fields(texts="consumes produces schemes", docs="externalDocs"),
    "servers": "[server]",
    "security": "[requirement]",
}
_FLOW_URLS = "authorizationUrl deviceAuthorizationUrl tokenUrl refreshUrl"

# A field holds a scalar kind, an object kind, "[a list]" of one or "{a map}" of one.
OBJECTS: dict[str, dict[str, str]] = {
    "root": {
        **_SHARED,
        **_fields(text="host basePath", info="info", components="components"),
        "paths": "{path}",
        "x-ms-paths": "{path}",
        "webhooks": "{path}",
        "tags": "[tag]",
        "definitions": "{schema}",
        "parameters": "{parameter}",
        "responses": "{response}",
        "securityDefinitions": "{scheme}",
    },
    "info": _fields(
        text="title version summary description termsOfService",
        contact="contact",
        license="license",
    ),
    "contact": _fields(text="name url email"),
    "license": _fields(text="name url identifier"),
    "docs": _fields(text="url description"),
    "tag": _fields(text="name summary description parent kind", docs="externalDocs"),
    "server": {**_fields(text="url name description"), "variables": "{variable}"},
    "variable": _fields(text="default description", texts="enum"),
    "requirement": {},
    "components": {
        "schemas": "{schema}",
        "responses": "{response}",
        "parameters": "{parameter}",
        "examples": "{example}",
        "requestBodies": "{body}",
        "headers": "{header}",
        "securitySchemes": "{scheme}",
        "links": "{link}",
        "callbacks": "{callback}",
        "pathItems": "{path}",
        "mediaTypes": "{media}",
    },
    "path": {
        **_fields(text="summary description", operation=" ".join(METHODS)),
        "additionalOperations": "{operation}",
        "parameters": "[parameter]",
        "servers": "[server]",
    },
    "operation": {
        **_SHARED,
        **_fields(text="operationId summary description", texts="tags"),
        **_fields(flag="deprecated", body="requestBody"),
        "parameters": "[parameter]",
        "responses": "{response}",
        "callbacks": "{callback}",
        "x-wirewright-envelope": "envelope",
    },
    "envelope": {"schema": "schema"},
    "callback": {},  # Every key is a path item.
    "parameter": {**_VALUE, **_fields(text="name in")},
    "header": _VALUE,
    "body": {**_fields(text="description", flag="required"), "content": "{media}"},
    "response": {
        **_fields(text="summary description", schema="schema"),
        "headers": "{header}",
        "content": "{media}",
        "links": "{link}",
    },
    "media": {
        **_ENCODINGS,
        **_fields(text="description", schema="schema itemSchema"),
        "examples": "{example}",
    },
    "encoding": {
        **_ENCODINGS,
        **_fields(text="contentType style", flag="explode allowReserved"),
        "headers": "{header}",
    },
    "example": _fields(text="summary description externalValue serializedValue"),
    "link": _fields(text="operationRef operationId description", server="server"),
    "scheme": _fields(
        text="type description name in scheme bearerFormat openIdConnectUrl "
        f"oauth2MetadataUrl flow {_FLOW_URLS}",
        flag="deprecated",
        flows="flows",
        scopes="scopes",
    ),
    "flows": _fields(
        flow="implicit password clientCredentials authorizationCode deviceAuthorization"
    ),
    "flow": _fields(text=_FLOW_URLS, scopes="scopes"),
    "scopes": {},
    "schema": {
        **_fields(
            schema="items additionalItems additionalProperties not if then else contains "
            "propertyNames unevaluatedItems unevaluatedProperties contentSchema"
        ),
        **dict.fromkeys(("allOf", "oneOf", "anyOf", "prefixItems"), "[schema]"),
        **dict.fromkeys(("properties", "patternProperties"), "{schema}"),
        **dict.fromkeys(("dependentSchemas", "dependencies"), "{schema}"),
    },
}
SCALARS = ("text", "texts", "flag")
# Maps whose `x-` keys are extensions. Elsewhere they are names, such as a header's.
EXTENSIBLE_MAPS = ("paths", "x-ms-paths", "responses")


def fields_of(kind: str, node: Node) -> dict[str, str]:
    if kind == "callback":
        return {key: "path" for key in node if not key.startswith("x-")}
    return OBJECTS[kind]


def is_extension(owner: str, field: str, key: str) -> bool:
    """Whether a key of the map in an object's field is an extension."""
    in_components = field == "responses" and owner != "operation"
    return key.startswith("x-") and field in EXTENSIBLE_MAPS and not in_components


def walk(root: Node, skip: str = "") -> Iterator[tuple[str, Node]]:
    """Each object once, with its kind. The caller may edit an object before it is entered."""
    seen: set[int] = set()
    stack: list[tuple[str, Any]] = [("root", root)]
    while stack:
        kind, node = stack.pop()
        if type(node) is not dict or kind == skip or id(node) in seen:
            continue
        seen.add(id(node))
        yield kind, node
        fields = fields_of(kind, node)
        for field, value in reversed(node.items()):
            inner = fields.get(field)
            if inner is None:
                continue
            if inner in OBJECTS:
                stack.append((inner, value))
            elif inner[0] == "[" and type(value) is list:
                stack += [(inner[1:-1], item) for item in reversed(value)]
            elif inner[0] == "{" and type(value) is dict:
                stack += [
                    (inner[1:-1], item)
                    for key, item in reversed(value.items())
                    if not is_extension(kind, field, key)
                ]


def operations(root: Node) -> Iterator[tuple[str, str, Node]]:
    """The path, upper-case method and object of each operation, in the document's order."""
    for path, item in root.get("paths", {}).items():
        if not path.startswith("x-"):
            for method, operation in operations_of(item):
                yield path, method, operation


def operations_of(item: Node) -> Iterator[tuple[str, Node]]:
    for key, value in item.items():
        if key in METHODS:
            yield key.upper(), value
        elif key == "additionalOperations":
            yield from ((method.upper(), found) for method, found in value.items())
