"""A densely linked document of any size, with four operations and three schemas a resource.

As in Stripe's, a field holds an ID or the object itself, and every schema leads to all the others.
"""

from benchmarks.documents import Tree

LINKS = 6


def synthetic(resources: int) -> Tree:
    paths: Tree = {}
    schemas: Tree = {}
    for number in range(resources):
        paths |= _paths(number)
        schemas |= _schemas(number, resources)
    return {
        "openapi": "3.1.0",
        "info": {"title": "Synthetic", "version": "1"},
        "servers": [{"url": "https://api.invalid"}],
        "paths": paths,
        "components": {"schemas": schemas},
    }


def _ref(name: str) -> Tree:
    return {"$ref": f"#/components/schemas/{name}"}


def _schemas(number: int, resources: int) -> Tree:
    fields = {
        "id": {"type": "integer", "readOnly": True},
        "displayName": {"type": "string", "maxLength": 80, "description": "Its name."},
        "state": {"type": "string", "enum": ["open", "closed", f"stage{number}"]},
        "createdAt": {"type": "string", "format": "date-time"},
        "note": {"type": ["string", "null"]},
        "lines": {"type": "array", "items": _ref(f"Line{number}")},
    }
    for link in range(LINKS):
        other = _ref(f"Item{(number * LINKS + link) % resources}")
        fields[f"related{link}"] = {"anyOf": [{"type": "string"}, other]}
    line = {
        "code": {"type": "string", "pattern": "^[A-Z]{3}$"},
        "amount": {"type": "number", "minimum": 0},
        "labels": {"type": "object", "additionalProperties": {"type": "string"}},
    }
    page = {
        "items": {"type": "array", "items": _ref(f"Item{number}")},
        "total": {"type": "integer"},
    }
    return {
        f"{name}{number}": {
            "type": "object",
            "required": [required],
            "properties": properties,
        }
        for name, required, properties in [
            ("Item", "displayName", fields),
            ("Line", "code", line),
            ("Page", "items", page),
        ]
    }


def _paths(number: int) -> Tree:
    def carrying(name: str) -> Tree:
        content = {"application/json": {"schema": _ref(f"{name}{number}")}}
        return {"description": f"The {name.lower()}.", "content": content}

    def operation(verb: str, result: str, **more: object) -> Tree:
        return {
            "operationId": f"{verb}Item{number}",
            "summary": f"{verb.title()} items of kind {number}.",
            "tags": [f"group{number // 2}"],
            "responses": {"200": carrying(result), "404": {"description": "Unknown."}},
            **more,
        }

    integer, body = {"type": "integer"}, carrying("Item")
    key = {"name": "id", "in": "path", "required": True, "schema": integer}
    query = [
        {"name": name, "in": "query", "schema": integer} for name in ("limit", "offset")
    ]
    return {
        f"/items{number}": {
            "get": operation("list", "Page", parameters=query),
            "post": operation("create", "Item", requestBody=body),
        },
        f"/items{number}/{{id}}": {
            "get": operation("get", "Item", parameters=[key]),
            "put": operation("update", "Item", parameters=[key], requestBody=body),
        },
    }
