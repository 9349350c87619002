"""A document of any size, in which each resource has four operations and three schemas."""

from benchmarks.documents import Tree


def synthetic(resources: int) -> Tree:
    paths: Tree = {}
    schemas: Tree = {}
    for number in range(resources):
        paths |= _paths(number)
        schemas |= _schemas(number)
    return {
        "openapi": "3.1.0",
        "info": {"title": "Synthetic", "version": "1"},
        "servers": [{"url": "https://api.invalid"}],
        "paths": paths,
        "components": {"schemas": schemas},
    }


def _ref(name: str) -> Tree:
    return {"$ref": f"#/components/schemas/{name}"}


def _schemas(number: int) -> Tree:
    fields = {
        "id": {"type": "integer", "readOnly": True},
        "displayName": {"type": "string", "maxLength": 80, "description": "Its name."},
        "state": {"type": "string", "enum": ["open", "closed", f"stage{number}"]},
        "createdAt": {"type": "string", "format": "date-time"},
        "note": {"type": ["string", "null"]},
        "lines": {"type": "array", "items": _ref(f"Line{number}")},
        # Schemas form one connected graph, as they do in a real document.
        "parent": _ref(f"Item{number // 2}"),
    }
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

    def operation(verb: str, answer: str, **more: object) -> Tree:
        return {
            "operationId": f"{verb}Item{number}",
            "summary": f"{verb.title()} items of kind {number}.",
            "tags": [f"group{number // 2}"],
            "responses": {"200": carrying(answer), "404": {"description": "Unknown."}},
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
