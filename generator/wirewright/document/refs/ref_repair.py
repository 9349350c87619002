"""Refs that lead to the wrong kind of object, where it is clear what their author meant."""

from typing import Any

from wirewright.document.refs.references import Target
from wirewright.document.source.source_map import Node, Places

_OF_SCHEMAS = ("type", "properties", "allOf", "oneOf", "anyOf", "items", "enum")


def is_in_schema(target: Target) -> bool:
    return not {"schemas", "definitions", "schema"}.isdisjoint(target.pointer)


def holder_for(kind: str, ref: Node, schema: Any, places: Places) -> Node | None:
    """The response, body, header or media type that a ref to a schema stands for."""
    if kind not in ("response", "body", "header", "media") or type(schema) is not dict:
        return None
    if "content" in schema or "schema" in schema:
        return None
    if "$ref" not in schema and not any(key in schema for key in _OF_SCHEMAS):
        return None
    holder = {"schema": places.like({"$ref": ref["$ref"]}, ref)}
    if kind in ("response", "body"):
        holder = {"content": {"application/json": places.made(holder, ref)}}
    return places.merged(places.made(holder, ref), ref, (k for k in ref if k != "$ref"))


def schema_inside(target: Target, places: Places) -> Target | None:
    """The one schema of a parameter, header, body or response, or one misfiled as such."""
    holder, pointer = target.value, target.pointer
    content = holder.get("content")
    if type(content) is dict and len(content) == 1:
        ((media_type, holder),) = content.items()
        pointer += ("content", media_type)
    if type(holder) is dict and type(holder.get("schema")) is dict:
        return Target(holder["schema"], target.source, (*pointer, "schema"))
    if any(key in target.value for key in _OF_SCHEMAS):
        schema = places.merged(target.value, {}, ())
        if type(schema.get("required")) is bool:
            del schema["required"]
        return Target(schema, target.source, target.pointer)
    return None
