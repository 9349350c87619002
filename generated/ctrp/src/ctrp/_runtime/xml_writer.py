# Copied from wirewright's runtime. Change that, not this file.
"""Writes loaded values as XML. A null is left out, as is a field that was not set."""

import datetime as dt
from collections.abc import Mapping
from typing import Any

from lxml import etree

from .annotations import shape_of
from .container_shapes import ANYTHING, Entries, Items
from .errors import RequestValidationError
from .faults import Fault
from .json_text import scalar_text
from .markers import Xml
from .object_shape import Object
from .scalar_shapes import Choice
from .shape import Purpose, Shape
from .time_shapes import Counted
from .union_shapes import Discriminated
from .xml_reader import XSI, Element

_NOWHERE = Xml()


def write(
    value: object, shape: Shape, place: Xml, purpose: Purpose, name: str
) -> bytes:
    """Write a document, whose root element `place` describes. `name` starts a fault."""
    writer = _Writer(purpose, name)
    try:
        root = writer.element(None, place.wrapper or place, shape, value, place)
    except ValueError:
        # lxml's message would quote the name or the text.
        reason = "holds a name or a character that XML cannot carry"
    else:
        return etree.tostring(root, encoding="UTF-8", xml_declaration=True)
    raise RequestValidationError([Fault(".".join(filter(None, writer.path)), reason)])


class _Writer:
    def __init__(self, purpose: Purpose, name: str) -> None:
        self.purpose = purpose
        self.path = [name]

    def element(
        self, parent: Element | None, place: Xml, shape: Shape, value: Any, items: Xml
    ) -> Element:
        """Write one element. If the value is a list, `items` describes its children."""
        shape = shape.resolve(value)
        own = shape.wire.xml if isinstance(shape, Object) else _NOWHERE
        element = _new_element(parent, place, own)
        if isinstance(shape, Object):
            self._fields(element, shape, value)
        elif isinstance(value, Mapping):
            entry = shape.value if isinstance(shape, Entries) else ANYTHING
            for key, item in value.items():
                self._undeclared(element, key, entry, item)
        elif isinstance(value, list):
            self._repeat(element, items, shape, value)
        elif value is not None:
            element.text = self._text(shape, value)
        return element

    def _repeat(self, parent: Element, place: Xml, shape: Shape, value: Any) -> None:
        """Write one element for a value, or one for each item of a list."""
        if isinstance(value, list):
            items = shape.resolve(value)
            shape = items.item if isinstance(items, Items) else ANYTHING
        for item in value if isinstance(value, list) else [value]:
            element = self.element(parent, place, shape, item, place)
            if item is None:
                element.set(f"{XSI}nil", "true")

    def _fields(self, element: Element, shape: Object, model: Any) -> None:
        xsi_tag = _xsi_tag(shape)
        if shape.wire.xsi_type:
            _set_xsi_type(element, shape.wire.xsi_type[1])
        for wire_name, member, value in shape.entries(model, self.purpose):
            self.path.append(member.name if member else wire_name)
            if wire_name == xsi_tag:
                if not shape.wire.xsi_type and value:
                    _set_xsi_type(element, str(value).rpartition(".")[2])
            elif member is None:
                self._undeclared(element, wire_name, shape.shape_of(None), value)
            elif value is not None:
                self._field(element, _named(member.xml, wire_name), member.shape, value)
            self.path.pop()

    def _field(self, element: Element, place: Xml, shape: Shape, value: Any) -> None:
        if place.text:
            element.text = self._text(shape, value)
        elif place.attribute:
            if place.namespace and place.prefix:
                _declare(element, place.prefix, place.namespace)
            element.set(
                _qualified(place.namespace, place.name), self._text(shape, value)
            )
        elif place.wrapper:
            self.element(element, place.wrapper, shape, value, place)
        else:
            self._repeat(element, place, shape, value)

    def _undeclared(self, element: Element, key: str, shape: Shape, value: Any) -> None:
        """Write the general form that `xml_reader` gives to what is not declared."""
        if value is None:
            return
        if key == "#text":
            element.text = self._text(shape, value)
        elif key.startswith("@"):
            element.set(key[1:], self._text(shape, value))
        elif key.startswith("{"):
            namespace, _, name = key[1:].partition("}")
            self._repeat(element, Xml(name, namespace), shape, value)
        else:
            around = etree.QName(element).namespace
            self._repeat(element, Xml(key, around, element.prefix), shape, value)

    def _text(self, shape: Shape, value: Any) -> str:
        shape = shape.resolve(value)
        if isinstance(value, list):
            return " ".join(self._text(part, item) for part, item in shape.parts(value))
        if isinstance(shape, Counted) and isinstance(value, dt.date):
            return shape.text(value)
        text = scalar_text(shape.dump(value, self.purpose))
        return shape.in_xml.get(text, text) if isinstance(shape, Choice) else text


def _named(place: Xml, default: str) -> Xml:
    return place if place.name else Xml(**{**vars(place), "name": default})


def _new_element(parent: Element | None, place: Xml, own: Xml) -> Element:
    """`own` is what the value's class says, which serves where its place says nothing."""
    scope = place if place.namespace is not None else own
    namespace, prefix = scope.namespace, scope.prefix
    known = parent.nsmap if parent is not None else {}
    if namespace is None:
        prefix = place.prefix if place.prefix in known else None
        namespace = known.get(prefix, "")
    tag = _qualified(namespace, place.name or own.name)
    declared = {prefix: namespace} if known.get(prefix, "") != namespace else None
    if parent is None:
        return etree.Element(tag, nsmap=declared)
    return etree.SubElement(parent, tag, nsmap=declared)


def _qualified(namespace: str | None, name: str | None) -> str:
    return f"{{{namespace}}}{name}" if namespace else name or ""


def _declare(element: Element, prefix: str, namespace: str) -> None:
    if element.nsmap.get(prefix) != namespace and prefix != "xml":
        kept = [known for known in (*element.nsmap, prefix) if known]
        etree.cleanup_namespaces(element, {prefix: namespace}, keep_ns_prefixes=kept)


def _xsi_tag(shape: Object) -> str | None:
    """Give the property for which `xsi:type` stands, in this class or its subclasses."""
    family = shape_of(shape.cls)
    relatives = family.objects if isinstance(family, Discriminated) else []
    types = (member.wire.xsi_type for member in [shape, *relatives])
    return next((xsi_type[0] for xsi_type in types if xsi_type), None)


def _set_xsi_type(element: Element, name: str) -> None:
    element.set(f"{XSI}type", f"{element.prefix}:{name}" if element.prefix else name)
