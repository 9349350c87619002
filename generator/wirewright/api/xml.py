"""Reads the `xml` keywords."""

from collections import Counter
from dataclasses import replace
from typing import Any

from wirewright.api.catalogue import Catalogue
from wirewright.api.merging import Merged, Part
from wirewright.api.types import Field, Xml

_UNDECLARED = Xml()


def place_of(merged: Merged, name: str, catalogue: Catalogue) -> Xml:
    """Say where a value stands. `name` serves, and is left out, where none is given."""
    own = _declared(merged)
    # No element can lack a name. Jackson gives an element's own text this one.
    if not (name or own.name) and not {"object", "array"} & {*merged.types}:
        return Xml(text=True)
    if merged.types != ["array"] or own.attribute:
        return _unless_named(own, name)
    items = _declared(catalogue.merge(merged.inside("items")))
    keywords = _keywords(merged)
    if not (keywords.get("wrapped") or keywords.get("nodeType") == "element"):
        return _unless_named(items, name)
    wrapper = replace(own, name=own.name or name)
    return replace(items, name=items.name or wrapper.name, wrapper=wrapper)


def with_distinct_names(
    fields: list[Field], properties: dict[str, list[Part]], catalogue: Catalogue
) -> list[Field]:
    """Two fields that take one name from a schema they refer to keep their own names.

    Otherwise one would be read as the other.
    """
    if not any(field.xml.name for field in fields):
        return fields

    def place(field: Field) -> tuple[object, ...]:
        outer = field.xml.wrapper or field.xml
        return outer.name or field.wire_name, outer.namespace, outer.attribute

    counts = Counter(place(field) for field in fields if not field.xml.text)
    distinct = []
    for field in fields:
        if field.xml.name and not field.xml.wrapper and counts[place(field)] > 1:
            merged = catalogue.merge(properties[field.wire_name])
            items = catalogue.merge(merged.inside("items"))
            written = (items if items.parts else merged).written
            if named := [p for p in written if "name" in p.schema.get("xml", ())]:
                catalogue.warn(
                    named[-1].schema["xml"],
                    "name",
                    "another property has this name in XML, so only one is read",
                    "Give each property a name of its own.",
                    "repeated XML name",
                )
            else:
                field = replace(field, xml=replace(field.xml, name=None))
        distinct.append(field)
    return distinct


def root_of(merged: Merged, name: str, catalogue: Catalogue) -> Xml:
    """Describe a document's root. A list needs an element around it, wrapped or not."""
    own = _declared(merged)
    root = Xml(own.name or next(iter(merged.refs), name), own.namespace, own.prefix)
    if merged.types != ["array"]:
        return root
    items = catalogue.merge(merged.inside("items"))
    item = _declared(items)
    return replace(
        item, name=item.name or next(iter(items.refs), root.name), wrapper=root
    )


def _keywords(merged: Merged) -> dict[str, Any]:
    return {key: value for xml in merged.values("xml") for key, value in xml.items()}


def _declared(merged: Merged) -> Xml:
    if merged.keywords.keys().isdisjoint(("xml", "x-wirewright-xml-text")):
        return _UNDECLARED
    keywords = _keywords(merged)
    node = keywords.get("nodeType")
    # A model says its own namespace, so the fields that hold one need not repeat it.
    scope = (
        merged.written_keywords.get("xml", {})
        if merged.properties and merged.is_reference
        else keywords
    )
    return Xml(
        name=keywords.get("name"),
        namespace=scope.get("namespace"),
        prefix=scope.get("prefix"),
        # An object can only be an element, whatever its schema says.
        attribute=(keywords.get("attribute") or node == "attribute")
        and not merged.properties,
        text=bool(merged.keywords.get("x-wirewright-xml-text"))
        or node in ("text", "cdata"),
    )


def _unless_named(place: Xml, name: str) -> Xml:
    return replace(place, name=None) if place.name == name else place


def element_of(merged: Merged, key: str | None, name: str) -> Xml:
    """Describe a model's own root element. `name` is its class's."""
    keywords = _keywords(merged)
    own = Xml(
        keywords.get("name") or key, keywords.get("namespace"), keywords.get("prefix")
    )
    return _unless_named(own, name)
