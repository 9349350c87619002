TEXT, WHOLE = {"type": "string"}, {"type": "integer"}


def record(*required, **properties):
    listed = {"required": list(required)} if required else {}
    return {"type": "object", "properties": properties, **listed}


def ref(name):
    return {"$ref": f"#/components/schemas/{name}"}


def array(items):
    return {"type": "array", "items": items}


def enum(*values):
    return {"type": "string", "enum": list(values)}
