"""Short ways to write the parts of a document."""

TEXT = {"type": "string"}
INTEGER = {"type": "integer"}


def listing(items, **rest):
    return {"type": "array", "items": items, **rest}


def record(required=(), **properties):
    return {"type": "object", "properties": properties, "required": list(required)}


def parameter(name, where, schema, **rest):
    required = where == "path"
    return {"name": name, "in": where, "schema": schema, "required": required, **rest}


def response(schema, *media_types, **rest):
    listed = media_types or ["application/json"]
    content = {media_type: {"schema": schema, **rest} for media_type in listed}
    return {"description": "", "content": content}


def operation(*parameters, body=None, responses=None, **rest):
    node = {
        "parameters": list(parameters),
        "responses": responses or {"204": {"description": ""}},
        **rest,
    }
    if body:
        node["requestBody"] = {"required": True, "content": body["content"]}
    return node


def saying(text, *parameters, **rest):
    declared = response(TEXT, "text/plain", example=text)
    return operation(*parameters, responses={"200": declared}, **rest)
