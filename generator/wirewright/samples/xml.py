"""JSON data as XML and back, worked out from the records and not by an SDK's codec."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from typing import Any, NamedTuple, NoReturn, TypeAlias
from xml.etree import ElementTree
from xml.etree.ElementTree import Element

from wirewright.api.records import Content
from wirewright.api.types import (
    ANY,
    Definitions,
    Discriminator,
    Field,
    ListOf,
    MapOf,
    Model,
    Type,
    Union,
    Xml,
    resolve,
)
from wirewright.samples.fitting import (
    Concrete,
    candidates,
    fits,
    narrow,
    type_inside,
)
from wirewright.samples.xml_text import from_text, to_text

Scope: TypeAlias = dict[str | None, str]
"""The namespace of each prefix. That of None is the default one."""

_XSI = "http://www.w3.org/2001/XMLSchema-instance"
_OUTERMOST: Scope = {None: "", "xml": "http://www.w3.org/XML/1998/namespace"}
_IN_TEXT = str.maketrans({"&": "&amp;", "<": "&lt;", ">": "&gt;", "\r": "&#13;"})
_IN_QUOTES = _IN_TEXT | str.maketrans({'"': "&quot;", "\n": "&#10;", "\t": "&#9;"})


class BadXml(ValueError):
    """Text is not XML, has a DOCTYPE, or has the wrong root element."""


def write_xml(
    data: Any,
    content: Content,
    definitions: Definitions,
    indent: str = "",
    *,
    plain_dates: bool = False,
) -> str:
    """With `indent`, each element stands on a line of its own.

    With `plain_dates`, a day in UTC has no zone, like a caller's `datetime.date`.
    """
    place = _root(content, narrow(content.type, data, definitions), definitions)
    writer = _Writer(definitions, indent, "" if plain_dates else "Z")
    lines = writer.element(
        data, content.type, place.wrapper or place, place, _OUTERMOST
    )
    return ("\n" if indent else "").join(lines)


def read_xml(text: str | bytes, content: Content, definitions: Definitions) -> Any:
    """Give JSON data, or raise `BadXml`.

    What is not declared is kept: an element by its name, or as `{namespace}name` where
    its name alone could be taken for a field; an attribute as `@name`; text as `#text`.
    """
    parser = ElementTree.XMLParser(target=_TreeWithoutDoctype())
    try:
        root = ElementTree.fromstring(text.lstrip(), parser)
        reader = _Reader(definitions)
        members = reader.members(root, content.type)
        tags = []
        for member in members:
            place = _root(content, member, definitions)
            tags.append(_name(place.wrapper or place, member, _OUTERMOST).tag)
        named = [m for m, tag in zip(members, tags, strict=True) if tag == root.tag]
        if not named:
            raise BadXml(f"the root element must be <{tags[0]}>")
        place = _root(content, named[0], definitions)
        outer = place.wrapper or place
        return reader.best(root, content.type, named, outer, place, _OUTERMOST)
    except BadXml:
        raise
    except (ElementTree.ParseError, LookupError, ValueError) as error:
        raise BadXml(f"it is not well-formed XML: {error}") from None
    except RecursionError:
        raise BadXml("the XML is nested too deeply") from None


class _TreeWithoutDoctype(ElementTree.TreeBuilder):
    def doctype(self, name: str, public: str | None, system: str | None) -> NoReturn:
        raise BadXml("XML with a DOCTYPE is rejected")


def _root(content: Content, member: Concrete, definitions: Definitions) -> Xml:
    if content.xml:
        return content.xml
    declared = resolve(content.type, definitions)
    model = declared if isinstance(declared, Model) else member
    if isinstance(model, Model):
        return replace(model.xml, name=model.xml.name or model.name)
    return Xml("root")


class _Name(NamedTuple):
    prefix: str | None
    namespace: str
    local: str

    @property
    def tag(self) -> str:
        return f"{{{self.namespace}}}{self.local}" if self.namespace else self.local

    def qualified(self, local: str) -> str:
        return f"{self.prefix}:{local}" if self.prefix else local


def _name(place: Xml, type: Concrete, scope: Scope) -> _Name:
    """An element's namespace is its place's, else its model's, else the default one."""
    for said in (place, type.xml) if isinstance(type, Model) else (place,):
        if said.namespace is not None:
            prefix = said.prefix if said.namespace else None
            return _Name(prefix, said.namespace, place.name or "")
    prefix = place.prefix if place.prefix in scope else None
    return _Name(prefix, scope[prefix], place.name or "")


def _place(field: Field) -> Xml:
    return replace(field.xml, name=field.xml.name or field.wire_name)


def _family(model: Model, definitions: Definitions) -> Iterator[tuple[Any, Model]]:
    return _tagged(model.subclasses, definitions)


def _tagged(
    tag: Discriminator | None, definitions: Definitions
) -> Iterator[tuple[Any, Model]]:
    for value, name in tag.members if tag else ():
        if isinstance(model := definitions[name], Model):
            yield value, model


class _Writer:
    """Each method gives lines."""

    def __init__(self, definitions: Definitions, indent: str, utc: str) -> None:
        self._definitions = definitions
        self._indent = indent
        self._text = partial(to_text, definitions=definitions, utc=utc)

    def element(
        self, value: Any, type: Type, place: Xml, items: Xml, around: Scope
    ) -> list[str]:
        """If the value is a list, `items` describes its elements."""
        found = narrow(type, value, self._definitions)
        name = _name(place, found, around)
        scope = around | {name.prefix: name.namespace}
        attributes: dict[str, str] = {}
        text, children = "", []
        if value is None:
            scope["xsi"], attributes["xsi:nil"] = _XSI, "true"
        elif isinstance(value, list):
            children = self._repeated(value, type, items, scope)
        elif not isinstance(value, dict):
            text = self._text(value, type)
        else:
            if isinstance(found, Model) and found.xsi_type:
                scope["xsi"] = _XSI
                attributes["xsi:type"] = name.qualified(found.xsi_type[1])
            for inner, kind, item in self._entries(value, found):
                if inner.text:
                    text = self._text(item, kind)
                elif inner.attribute:
                    key = _attribute(inner, scope)
                    attributes[key] = self._text(item, kind)
                elif inner.wrapper:
                    children += self.element(item, kind, inner.wrapper, inner, scope)
                else:
                    children += self._repeated(item, kind, inner, scope)
        declared = {
            f"xmlns:{prefix}" if prefix else "xmlns": namespace
            for prefix, namespace in scope.items()
            if around.get(prefix) != namespace
        }
        return self._lines(
            name.qualified(name.local), declared | attributes, text, children
        )

    def _lines(
        self, tag: str, attributes: dict[str, str], text: str, children: list[str]
    ) -> list[str]:
        said = (f' {key}="{v.translate(_IN_QUOTES)}"' for key, v in attributes.items())
        start, end = f"<{tag}{''.join(said)}>", f"</{tag}>"
        if children and not text:
            return [start, *(self._indent + line for line in children), end]
        return ["".join([start, text.translate(_IN_TEXT), *children, end])]

    def _repeated(self, value: Any, type: Type, place: Xml, scope: Scope) -> list[str]:
        if not isinstance(value, list):
            return self.element(value, type, place, place, scope)
        type = type_inside(narrow(type, value, self._definitions), 0)
        return [
            line
            for item in value
            for line in self.element(item, type, place, place, scope)
        ]

    def _entries(
        self, value: dict[str, Any], holder: Concrete
    ) -> Iterator[tuple[Xml, Type, Any]]:
        """Give the fields in the order of their declaration, and then the other keys."""
        left = {key: item for key, item in value.items() if item is not None}
        if isinstance(holder, Model):
            if holder.xsi_type and holder.xsi_type[0]:
                left.pop(holder.xsi_type[0], None)
            for field in holder.fields:
                if field.wire_name in left:
                    yield _place(field), field.type, left.pop(field.wire_name)
        for key, item in left.items():
            namespace, brace, name = key.removeprefix("@").rpartition("}")
            place = Xml(name, namespace[1:] if brace else None)
            place = replace(place, attribute=key[:1] == "@", text=key == "#text")
            yield place, type_inside(holder, key), item


def _attribute(place: Xml, scope: Scope) -> str:
    """Give an attribute's name, and add its prefix to `scope`."""
    if not place.namespace:
        return place.name or ""
    known = (p for p, namespace in scope.items() if p and namespace == place.namespace)
    prefix = next(known, place.prefix or f"ns{len(scope)}")
    while scope.setdefault(prefix, place.namespace) != place.namespace:
        prefix += "_"
    return f"{prefix}:{place.name}"


class _Reader:
    def __init__(self, definitions: Definitions) -> None:
        self._definitions = definitions

    def members(self, element: Element, type: Type) -> list[Concrete]:
        """Give what an element may be. An `xsi:type` decides between models."""
        found: list[Concrete] = []
        for one in candidates(type, None, self._definitions):
            family = _family(one, self._definitions) if isinstance(one, Model) else ()
            found += [*(model for _, model in family), one]
        said = _xsi_type(element)
        named: list[Concrete] = [
            one
            for one in found
            if isinstance(one, Model) and one.xsi_type and one.xsi_type[1] == said
        ]
        return (
            named[:1]
            or [one for one in found if not (isinstance(one, Model) and one.xsi_type)]
            or found
        )

    def best(
        self,
        element: Element,
        type: Type,
        members: list[Concrete],
        place: Xml,
        items: Xml,
        around: Scope,
    ) -> Any:
        """Read an element as each member in turn, until the result is of its type."""
        if element.get(f"{{{_XSI}}}nil") in ("true", "1"):
            return None
        readings = []
        for member in members:
            name = _name(place, member, around)
            scope = around | {name.prefix: name.namespace}
            value = self._read(element, type, member, items, scope)
            if len(members) == 1 or fits(type, value, self._definitions):
                return value
            readings.append((narrow(type, value, self._definitions) != member, value))
        return min(readings, key=lambda reading: reading[0])[1]

    def _child(
        self, element: Element, type: Type, place: Xml, items: Xml, scope: Scope
    ) -> tuple[Any] | None:
        """Read an element, if it has the name and the namespace of its place."""
        if element.tag.rpartition("}")[2] != place.name:
            return None
        members = self.members(element, type)
        members = [m for m in members if _name(place, m, scope).tag == element.tag]
        if not members:
            return None
        return (self.best(element, type, members, place, items, scope),)

    def _read(
        self, element: Element, type: Type, member: Concrete, items: Xml, scope: Scope
    ) -> Any:
        if isinstance(member, ListOf):
            return [
                (
                    self._child(child, member.item, items, items, scope)
                    or ({child.tag: self._unknown(child, ANY, scope)},)
                )[0]
                for child in element
            ]
        if isinstance(member, Model):
            return self._tag(element, type, member) | self._keys(element, member, scope)
        has_parts = len(element) or any(_XSI not in key for key in element.attrib)
        if has_parts or isinstance(member, MapOf):
            return self._keys(element, member, scope)
        return from_text(element.text or "", type, self._definitions)

    def _tag(self, element: Element, type: Type, model: Model) -> dict[str, Any]:
        """Give the discriminator for which an `xsi:type` stands."""
        if not (said := _xsi_type(element)):
            return {}
        declared = resolve(type, self._definitions)
        tag = declared.tag if isinstance(declared, Union) else None
        tag = declared.subclasses if isinstance(declared, Model) else tag
        if not (model.xsi_type and model.xsi_type[1] == said):
            family = _tagged(tag, self._definitions)
            uses_xsi = any(relative.xsi_type for _, relative in family)
            return {tag.property: said} if tag and uses_xsi else {}
        field = model.field(model.xsi_type[0])
        values = [v for v, name in (tag.members if tag else ()) if name == model.name]
        values += [field.constant] if field and field.constant is not None else []
        return {model.xsi_type[0]: values[0]} if values else {}

    def _keys(self, element: Element, holder: Concrete, scope: Scope) -> dict[str, Any]:
        fields = holder.fields if isinstance(holder, Model) else ()
        attributes = {k: v for k, v in element.items() if _XSI not in k}
        text, children = element.text or "", list(element)
        data: dict[str, Any] = {}
        for field in fields:
            place, key = _place(field), field.wire_name
            if place.attribute:
                name = _Name(None, place.namespace or "", place.name or "").tag
                if name in attributes:
                    said = attributes.pop(name)
                    data[key] = from_text(said, field.type, self._definitions)
            elif place.text:
                # Between elements, white space is only indentation.
                if (text.strip() if len(element) else text) or field.required:
                    data[key], text = from_text(text, field.type, self._definitions), ""
            else:
                data |= self._take(children, field, place, scope)
        data |= {f"@{name}": said for name, said in attributes.items()}
        if text.strip():
            data["#text"] = text
        others: dict[str, list[Any]] = {}
        for child in children:
            namespace, _, name = child.tag.removeprefix("{").rpartition("}")
            if namespace != scope[None] or any(f.wire_name == name for f in fields):
                name = f"{{{namespace}}}{name}"
            value = self._unknown(child, type_inside(holder, name), scope)
            others.setdefault(name, []).append(value)
        return data | {key: all if all[1:] else all[0] for key, all in others.items()}

    def _take(
        self, children: list[Element], field: Field, place: Xml, scope: Scope
    ) -> dict[str, Any]:
        """Read a field's elements, and remove them from `children`."""
        listed = None if place.wrapper else resolve(field.type, self._definitions)
        type = listed.item if isinstance(listed, ListOf) else field.type
        values: list[Any] = []
        others = []
        for child in children:
            if found := self._child(child, type, place.wrapper or place, place, scope):
                values += found
            else:
                others.append(child)
        children[:] = others
        if isinstance(listed, ListOf):
            return {field.wire_name: values} if values or field.required else {}
        return {field.wire_name: values if values[1:] else values[0]} if values else {}

    def _unknown(self, element: Element, type: Type, scope: Scope) -> Any:
        namespace, _, name = element.tag.removeprefix("{").rpartition("}")
        place = Xml(name, namespace)
        return self.best(
            element, type, self.members(element, type), place, place, scope
        )


def _xsi_type(element: Element) -> str:
    return element.get(f"{{{_XSI}}}type", "").rpartition(":")[2]
