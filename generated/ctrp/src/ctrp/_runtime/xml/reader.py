# Copied from wirewright's runtime. Change that, not this file.
"""Reads XML as the data that JSON would have carried, so that one set of models serves.

What no model declares is kept in a general form: an element's key is its name, or
`{namespace}name` outside its parent's namespace; an attribute's is `@name`; and the
text beside them is `#text`.
"""

from collections.abc import Callable, Sequence
from functools import cache, partial
from typing import Any, TypeAlias

from lxml import etree

from ..faults import UnreadableError
from ..models.adapter import Adapter, Mode, Walk
from ..models.containers import Anything, ListAdapter, MapAdapter
from ..models.markers import Xml
from ..models.objects import Member, Object
from ..models.scalars import EnumAdapter, Text
from ..models.unions import Alternatives, Discriminated, Forward, OrNull

Element: TypeAlias = etree._Element
Reader: TypeAlias = Callable[[Element, int], Any]
"""Takes an element, and the number of levels that may still lie beneath it."""

TextReader: TypeAlias = Callable[[str], object]
_Data: TypeAlias = dict[str, Any]

_STRUCTURED = (Object, Discriminated, Anything, ListAdapter, MapAdapter, Alternatives)
XSI = "{http://www.w3.org/2001/XMLSchema-instance}"
_BOUND: dict[str | None, str] = {
    "xml": "http://www.w3.org/XML/1998/namespace",
    "xsi": XSI[1:-1],
}


class _TooDeepError(Exception):
    """An element has children where no level is left."""


def read(root: Element, adapter: Adapter, place: Xml, max_depth: int) -> Any:
    """Give the wire data of a document, whose root element `place` describes."""
    try:
        data = _reader(adapter)(root, max_depth - 1)
    except _TooDeepError:
        reason = f"the XML nests deeper than the limit of {max_depth} levels"
        raise UnreadableError(reason) from None
    expected = (place.wrapper or place).name or ""
    if local_name(root.tag).lower() != expected.lower() and not _is_known(
        data, adapter
    ):
        raise UnreadableError(f"the root element is not <{expected}>")
    return data


def _is_known(data: object, adapter: Adapter) -> bool:
    """A root by another name is still read if it holds something that is declared."""
    walk = Walk(Mode.RECEIVE)
    loaded = adapter.load(data, walk)
    found = adapter.resolve(loaded)
    if isinstance(found, Object) and isinstance(data, dict):
        return any(key in found.by_wire_name and data[key] != [] for key in data)
    return not walk.problems


def local_name(tag: object) -> str:
    """Take the namespace off a tag."""
    return str(tag).rpartition("}")[2]


def unwrapped(adapter: Adapter) -> Adapter:
    """Look through null and aliases."""
    while isinstance(adapter, OrNull | Forward):
        adapter = adapter.inner
    return adapter


@cache
def _reader(adapter: Adapter) -> Reader:
    adapter = unwrapped(adapter)
    if isinstance(adapter, Object):
        return _ObjectReader(adapter).read
    if isinstance(adapter, Discriminated):
        return _discriminated_reader(adapter)
    if isinstance(adapter, Anything):
        return _read_anything
    if isinstance(adapter, ListAdapter):
        item_at = adapter.item_at
        return lambda element, levels: [
            _reader(item_at(index))(child, levels - 1)
            for index, child in enumerate(_children(element, levels))
        ]
    if isinstance(adapter, MapAdapter):
        value = adapter.value
        return lambda element, levels: {
            _key(child, element): _reader(value)(child, levels - 1)
            for child in _children(element, levels)
        }
    if isinstance(adapter, Alternatives):
        return partial(_read_best, adapter.members)
    return _scalar_reader(adapter)


def _children(element: Element, levels: int) -> Sequence[Element]:
    if levels < 1 and len(element):
        raise _TooDeepError
    # A slice is quicker than lxml's iterator.
    return element[:]


def _scalar_reader(adapter: Adapter) -> Reader:
    from_text = adapter.from_text

    def read_scalar(element: Element, levels: int) -> Any:
        if len(element):
            return _read_anything(element, levels)
        if (text := element.text) is None:
            return None if _is_nil(element) else from_text("")
        return from_text(text)

    return read_scalar


def _is_nil(element: Element) -> bool:
    return element.get(f"{XSI}nil") in ("true", "1")


def _xsi_type(element: Element) -> str:
    return element.get(f"{XSI}type", "").rpartition(":")[2]


def _read_best(members: list[Adapter], element: Element, levels: int) -> Any:
    def attempt(member: Adapter) -> tuple[int, Any]:
        walk, data = Walk(Mode.RECEIVE), _reader(member)(element, levels)
        member.load(data, walk)
        return len(walk.problems), data

    return min(map(attempt, members), key=lambda found: found[0])[1]


def _discriminated_reader(adapter: Discriminated) -> Reader:
    by_xsi_type = {o.meta.xsi_type[1]: o for o in adapter.objects if o.meta.xsi_type}
    tags = {member: tag for tag, member in reversed(adapter.members.items())}

    def read_by_xsi_type(element: Element, levels: int) -> Any:
        name = _xsi_type(element)
        member = by_xsi_type.get(name, adapter.unknown)
        data = _reader(member)(element, levels)
        return (
            {adapter.tag: tags.get(member, name), **data}
            if name and data is not None
            else data
        )

    def read_by_property(element: Element, levels: int) -> Any:
        for member in adapter.objects:
            data = _reader(member)(element, levels)
            tag = data.get(adapter.tag) if data else None
            if isinstance(tag, str | int) and tag in adapter.members:
                chosen = adapter.members[tag]
                return data if chosen is member else _reader(chosen)(element, levels)
        return _reader(adapter.unknown)(element, levels)

    return read_by_xsi_type if by_xsi_type else read_by_property


_Plan: TypeAlias = tuple[str, Reader, bool, TextReader | None]
"""For the children with one tag: their key, their reader, whether they repeat, and for
a scalar the reader of its text."""


class _ObjectReader:
    """Reads the elements of one model. Children are matched by their local names."""

    def __init__(self, adapter: Object) -> None:
        self.attributes: dict[str, tuple[str, TextReader]] = {}
        self.children: dict[str, list[Member]] = {}
        self.text: tuple[str, TextReader, bool] | None = None
        self.required_lists: list[str] = []
        self.additional = adapter.additional
        tag, self.xsi_type = adapter.meta.xsi_type or ("", "")
        self.tag = adapter.by_wire_name.get(tag)
        self.plans: dict[object, _Plan] = {}
        self.text_keys: dict[object, str] = {}
        """The keys of the commonest children, which are single strings, by tag."""

        for member in adapter.members:
            name = (member.xml.wrapper or member.xml).name or member.wire_name
            if member.xml.text:
                from_text = _text_reader(member.adapter)
                self.text = member.wire_name, from_text, member.required
            elif member.xml.attribute:
                namespace = member.xml.namespace or _BOUND.get(member.xml.prefix)
                name = f"{{{namespace}}}{name}" if namespace else name
                self.attributes[name] = member.wire_name, _text_reader(member.adapter)
            else:
                self.children.setdefault(name, []).append(member)
                if member.required and _repeats(member):
                    self.required_lists.append(member.wire_name)
        self.has_defaults = bool(self.required_lists or self.tag)

    def read(self, element: Element, levels: int) -> Any:
        """This runs for every element, so it makes as few calls as it can."""
        data: _Data = {}
        for name, value in element.items():
            if known := self.attributes.get(name) or self._namesake(name, element):
                data[known[0]] = known[1](value)
            elif not name.startswith(XSI):
                data[f"@{name}"] = value
            elif _is_nil(element):
                return None
        text, has_children = element.text, len(element)
        if self.text:
            key, from_text, is_required = self.text
            if is_required or (text and not (has_children and text.isspace())):
                data[key] = from_text(text or "")
        elif text and not text.isspace():
            data["#text"] = text
        if has_children:
            self._read_children(element, levels, data)
        if self.has_defaults:
            self._add_defaults(element, data)
        return data

    def _read_children(self, element: Element, levels: int, data: _Data) -> None:
        text_keys, plans = self.text_keys, self.plans
        item: Any
        for child in _children(element, levels):
            key = text_keys.get(tag := child.tag)
            if key and (item := child.text) and not (len(child) or key in data):
                data[key] = item
                continue
            if not (plan := plans.get(tag) or self._plan(tag)):
                read = _reader(self.additional) if self.additional else _read_anything
                _add(data, _key(child, element), read(child, levels - 1))
                continue
            key, read, repeats, convert = plan
            if convert is None or (item := child.text) is None or len(child):
                item = read(child, levels - 1)
            else:
                item = convert(item)
            if key not in data:
                data[key] = [item] if repeats else item
            elif repeats:
                data[key].append(item)
            else:
                _add(data, key, item)

    def _add_defaults(self, element: Element, data: _Data) -> None:
        for key in self.required_lists:
            data.setdefault(key, [])
        if self.tag and self.tag.constant is not None:
            # An element of its declared type need not name it.
            is_own = (name := _xsi_type(element)) in ("", self.xsi_type)
            data.setdefault(self.tag.wire_name, self.tag.constant if is_own else name)

    def _namesake(self, name: str, element: Element) -> tuple[str, TextReader] | None:
        """A document may have an attribute's namespace wrong, but `xsi:` is XML's own."""
        if name.startswith(XSI):
            return None
        for declared, known in self.attributes.items():
            if (
                local_name(declared) == local_name(name)
                and element.get(declared) is None
            ):
                return known
        return None

    def _plan(self, tag: object) -> _Plan | None:
        if not (members := self.children.get(local_name(tag))):
            return None
        member = max(
            members, key=lambda m: str(tag).startswith(f"{{{m.xml.namespace}}}")
        )
        adapter = unwrapped(member.adapter)
        if isinstance(adapter, ListAdapter) and _repeats(member):
            adapter = unwrapped(adapter.item)
        is_scalar = not isinstance(adapter, _STRUCTURED)
        from_text = _text_reader(adapter) if is_scalar else None
        plan = (member.wire_name, _reader(adapter), _repeats(member), from_text)
        # A server could send a new namespace in each response.
        if len(self.plans) < 10 * len(self.children):
            self.plans[tag] = plan
            if from_text is str and not _repeats(member):
                self.text_keys[tag] = member.wire_name
        return plan


def _repeats(member: Member) -> bool:
    return member.xml.wrapper is None and isinstance(
        unwrapped(member.adapter), ListAdapter
    )


def _text_reader(adapter: Adapter) -> TextReader:
    adapter = unwrapped(adapter)
    if isinstance(adapter, ListAdapter):
        from_text = adapter.item.from_text
        return lambda text: [from_text(word) for word in text.split()]
    if isinstance(adapter, EnumAdapter):
        return _Spellings(adapter).__getitem__
    return str if isinstance(adapter, Text) else adapter.from_text


class _Spellings(dict[str, object]):
    """Reads an enum's own members with no call of Python's."""

    def __init__(self, adapter: EnumAdapter) -> None:
        super().__init__(adapter.by_text)
        self._from_text = adapter.from_text

    def __missing__(self, text: str) -> object:
        return self._from_text(text)


def _read_anything(element: Element, levels: int) -> Any:
    if _is_nil(element):
        return None
    text = element.text or ""
    data: _Data = {f"@{name}": value for name, value in element.items()}
    if not data and not len(element):
        return text
    if text.strip():
        data["#text"] = text
    for child in _children(element, levels):
        _add(data, _key(child, element), _read_anything(child, levels - 1))
    return data


def _key(child: Element, parent: Element) -> str:
    name, around = etree.QName(child), etree.QName(parent)
    if name.namespace == around.namespace:
        return name.localname
    return f"{{{name.namespace or ''}}}{name.localname}"


def _add(data: _Data, key: str, item: object) -> None:
    if key not in data:
        data[key] = item
    elif isinstance(data[key], list):
        data[key].append(item)
    else:
        data[key] = [data[key], item]
