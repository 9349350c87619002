# Copied from wirewright's runtime. Change that, not this file.
"""Writes loaded values as XML. A null is left out, as is a field that was not set."""

import datetime as dt
import re
from collections.abc import Mapping
from typing import Any

from lxml import etree

from ..errors import RequestValidationError
from ..faults import Fault
from ..models.adapter import Adapter, Purpose
from ..models.annotations import adapter_for
from ..models.containers import ANYTHING, ListAdapter, MapAdapter
from ..models.markers import Xml
from ..models.objects import Object
from ..models.scalars import EnumAdapter
from ..models.times import EpochAdapter
from ..models.unions import Discriminated
from ..text.json_text import scalar_text
from .reader import XSI, Element

_NOWHERE = Xml()


def write(
    value: object, adapter: Adapter, place: Xml, purpose: Purpose, name: str
) -> bytes:
    """Write a document, whose root element `place` describes. `name` starts an error."""
    writer = _Writer(purpose, name)
    try:
        root = writer.element(None, place.wrapper or place, adapter, value, place)
    except ValueError:
        # lxml's message would quote the name or the text.
        reason = "holds a name or a character that XML cannot carry"
    else:
        return etree.tostring(root, encoding="UTF-8", xml_declaration=True)
    raise RequestValidationError([Fault(".".join(filter(None, writer.path)), reason)])


def recode(utf8: bytes, charset: str) -> bytes:
    """Put a written document into another charset, or raise `ValueError`."""
    element = utf8.decode().partition("?>")[2]
    # A name cannot hold a character reference, as text and attribute values can.
    re.sub(r'>[^<]*|"[^"]*"', "", element).encode(charset)
    text = f"<?xml version='1.0' encoding='{charset}'?>{element}"
    return text.encode(charset, "xmlcharrefreplace")


class _Writer:
    def __init__(self, purpose: Purpose, name: str) -> None:
        self.purpose = purpose
        self.path = [name]

    def element(
        self,
        parent: Element | None,
        place: Xml,
        adapter: Adapter,
        value: Any,
        items: Xml,
    ) -> Element:
        """Write one element. If the value is a list, `items` describes its children."""
        adapter = adapter.resolve(value)
        own = adapter.meta.xml if isinstance(adapter, Object) else _NOWHERE
        element = _new_element(parent, place, own)
        if isinstance(adapter, Object):
            self._fields(element, adapter, value)
        elif isinstance(value, Mapping):
            entry = adapter.value if isinstance(adapter, MapAdapter) else ANYTHING
            for key, item in value.items():
                self._undeclared(element, key, entry, item)
        elif isinstance(value, list):
            self._repeat(element, items, adapter, value)
        elif value is not None:
            element.text = self._text(adapter, value)
        return element

    def _repeat(
        self, parent: Element, place: Xml, adapter: Adapter, value: Any
    ) -> None:
        """Write one element for a value, or one for each item of a list."""
        if isinstance(value, list):
            items = adapter.resolve(value)
            adapter = items.item if isinstance(items, ListAdapter) else ANYTHING
        for item in value if isinstance(value, list) else [value]:
            element = self.element(parent, place, adapter, item, place)
            if item is None:
                element.set(f"{XSI}nil", "true")

    def _fields(self, element: Element, adapter: Object, model: Any) -> None:
        xsi_tag = _xsi_tag(adapter)
        if adapter.meta.xsi_type:
            _set_xsi_type(element, adapter.meta.xsi_type[1])
        for wire_name, member, value in adapter.entries(model, self.purpose):
            self.path.append(member.name if member else wire_name)
            if wire_name == xsi_tag:
                if not adapter.meta.xsi_type and value:
                    _set_xsi_type(element, str(value).rpartition(".")[2])
            elif member is None:
                self._undeclared(element, wire_name, adapter.adapter_for(None), value)
            elif value is not None:
                self._field(
                    element, _named(member.xml, wire_name), member.adapter, value
                )
            self.path.pop()

    def _field(
        self, element: Element, place: Xml, adapter: Adapter, value: Any
    ) -> None:
        if place.text:
            element.text = self._text(adapter, value)
        elif place.attribute:
            if place.namespace and place.prefix:
                _declare(element, place.prefix, place.namespace)
            element.set(
                _qualified(place.namespace, place.name), self._text(adapter, value)
            )
        elif place.wrapper:
            self.element(element, place.wrapper, adapter, value, place)
        else:
            self._repeat(element, place, adapter, value)

    def _undeclared(
        self, element: Element, key: str, adapter: Adapter, value: Any
    ) -> None:
        """Write the general form that `xml_reader` gives to what is not declared."""
        if value is None:
            return
        if key == "#text":
            element.text = self._text(adapter, value)
        elif key.startswith("@"):
            element.set(key[1:], self._text(adapter, value))
        elif key.startswith("{"):
            namespace, _, name = key[1:].partition("}")
            self._repeat(element, Xml(name, namespace), adapter, value)
        else:
            around = etree.QName(element).namespace
            self._repeat(element, Xml(key, around, element.prefix), adapter, value)

    def _text(self, adapter: Adapter, value: Any) -> str:
        adapter = adapter.resolve(value)
        if isinstance(value, list):
            return " ".join(
                self._text(part, item) for part, item in adapter.parts(value)
            )
        if isinstance(adapter, EpochAdapter) and isinstance(value, dt.date):
            return adapter.text(value)
        text = scalar_text(adapter.dump(value, self.purpose))
        return (
            adapter.in_xml.get(text, text) if isinstance(adapter, EnumAdapter) else text
        )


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


def _xsi_tag(adapter: Object) -> str | None:
    """Give the property for which `xsi:type` stands, in this class or its subclasses."""
    family = adapter_for(adapter.cls)
    relatives = family.objects if isinstance(family, Discriminated) else []
    types = (member.meta.xsi_type for member in [adapter, *relatives])
    return next((xsi_type[0] for xsi_type in types if xsi_type), None)


def _set_xsi_type(element: Element, name: str) -> None:
    element.set(f"{XSI}type", f"{element.prefix}:{name}" if element.prefix else name)
