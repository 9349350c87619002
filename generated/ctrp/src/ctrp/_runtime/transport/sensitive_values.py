# Copied from wirewright's runtime. Change that, not this file.
"""Gathers the values that an error's message must not show, should the server echo them."""

import re
from base64 import b64decode
from collections.abc import Iterator, Sequence
from contextlib import suppress
from functools import lru_cache
from typing import TYPE_CHECKING, Any
from urllib.parse import unquote

import httpx2

from ..models.files import is_file
from ..operations.operation import Operation
from ..serialization.content import texts_in
from ..serialization.uploads import Upload
from ..text.secret_names import is_secret_name
from .explanation import explains, is_message_list, without_cdata
from .prepared_request import PreparedRequest

if TYPE_CHECKING:
    from ..models.adapter import Adapter
    from ..models.objects import Member, Object

# In a densely linked document any result leads to all models, and each is an import.
_MOST_MODELS = 200
_MOST_BYTES = 65_536
_SECRET_HEADER = re.compile(
    r"authorization|auth\b|[-_i]key\b|token|secret|passw|session|signature",
    re.IGNORECASE,
)
_XML_PIECE = re.compile(r"<(/?)(?:[\w.-]+:)?([\w.-]+)([^<>]*)>|<[^<>]*>?|([^<]+)")
_XML_ATTRIBUTE = re.compile(r"""(?<![\w.-])([\w.-]+)\s*=\s*(?:"([^"]*)"|'([^']*)')""")
_TEXT = "#text"


def in_request(request: httpx2.Request) -> Iterator[str]:
    """What looks secret in a request, wherever it came from: auth, hooks or headers."""
    for name, value in [
        *request.headers.multi_items(),
        *request.url.params.multi_items(),
    ]:
        if name == "cookie":
            for each in value.split(";"):
                text = each.partition("=")[2]
                yield from (text, unquote(text))
        elif _SECRET_HEADER.search(name):
            scheme, _, credential = value.partition(" ")
            yield credential if name.endswith("authorization") and credential else value
            if scheme == "Basic":
                with suppress(ValueError):
                    yield b64decode(credential).decode("utf-8").partition(":")[2]


def in_arguments(prepared: PreparedRequest) -> Iterator[str]:
    call, body = prepared.call, prepared.call.body
    if is_file(body):
        # An open file no longer stands where it was read from.
        data = prepared.data
        body = data.peek(_MOST_BYTES) if isinstance(data, Upload) else data
        body = (body or b"")[:_MOST_BYTES]
    for parameter in call.operation.parameters:
        if (value := call.arguments.get(parameter.argument)) is not None:
            yield from parameter.sensitive_texts(value)
    if call.operation.body and call.body is not None:
        for content in call.operation.body.contents:
            yield from content.sensitive_texts(body)
        yield from _by_name(_objects(call.body), _models_of(call.operation))


def in_response(data: object, operation: Operation[Any]) -> Iterator[str]:
    """The sensitive fields of any record that an error response quotes."""
    objects = _objects(data)
    if not objects:
        return
    models = _models_of(operation)
    yield from _by_name(objects, models)
    for fields in models:
        sensitive = {key: each for key, each in fields.items() if each.sensitive}
        for found in objects if sensitive else ():
            for key in sensitive.keys() & found.keys():
                if _is_quoted(found, key, fields):
                    yield from texts_in(found[key])


def _is_quoted(found: dict[Any, Any], key: str, fields: dict[str, "Member"]) -> bool:
    if is_message_list(found[key]) and not fields[key].adapter.fits([]):
        # {"password": ["This password is too short."]}
        return False
    # An error's `description` alone does not make it a record.
    return any(
        name in fields and name != _TEXT and not explains(name) for name in found
    )


def _by_name(
    objects: Sequence[dict[Any, Any]], models: Sequence[dict[str, "Member"]]
) -> Iterator[str]:
    """Secrets under keys that no model declares, and so none could mark."""
    for found in objects:
        for key, value in found.items():
            if (
                isinstance(key, str)
                and is_secret_name(key)
                and not any(key in fields for fields in models)
                and not (isinstance(value, dict) or is_message_list(value))
            ):
                yield from texts_in(value)


def _objects(data: object) -> list[dict[Any, Any]]:
    found, waiting, seen = [], [data], set()
    while waiting:
        value = waiting.pop()
        if isinstance(value, dict | list) and id(value) not in seen:
            seen.add(id(value))
            found += [value] if isinstance(value, dict) else []
            waiting += value.values() if isinstance(value, dict) else value
    return found


@lru_cache(maxsize=256)
def _models_of(operation: Operation[Any]) -> list[dict[str, "Member"]]:
    """The fields of the models that a call sends or returns, by JSON and XML names."""
    from ..models.objects import Object

    contents = [
        *operation.success_contents,
        *(operation.body.contents if operation.body else ()),
    ]
    adapters = [each.codec.conversion.adapter for each in contents]
    seen, models = set(adapters), list[dict[str, "Member"]]()
    for adapter in adapters:
        if isinstance(adapter, Object):
            models.append(_fields_of(adapter))
            if len(models) == _MOST_MODELS:
                break
        inner = [each for each in dict.fromkeys(_inside(adapter)) if each not in seen]
        seen.update(inner)
        adapters += inner
    return models


def _fields_of(model: "Object") -> dict[str, "Member"]:
    fields = {}
    for member in model.members:
        element = (member.xml.wrapper or member.xml).name
        fields[_TEXT if member.xml.text else element or member.wire_name] = member
    return fields | model.by_wire_name


def _inside(adapter: "Adapter") -> Sequence["Adapter"]:
    from ..models import containers, objects, unions

    match adapter:
        case objects.Object():
            others = [adapter.additional] if adapter.additional else []
            return [*(member.adapter for member in adapter.members), *others]
        case containers.ListAdapter():
            return [adapter.item]
        case containers.MapAdapter():
            return [adapter.value]
        case unions.OrNull() | unions.Forward():
            return [adapter.inner]
        case unions.Alternatives():
            return adapter.members
        case unions.Discriminated():
            return [adapter.unknown, *adapter.objects]
    return ()


def xml_data(text: str) -> dict[str, Any]:
    """Read XML loosely, as nested dicts. It may be broken, and the SDK may lack lxml."""
    import html

    root: dict[str, Any] = {}
    open_elements = [root]
    for closing, name, rest, words in _XML_PIECE.findall(without_cdata(text)):
        parent = open_elements[-1]
        if words.strip():
            parent[_TEXT] = parent.get(_TEXT, "") + html.unescape(words).strip()
        elif closing and parent is not root:
            open_elements.pop()
        elif name and not closing:
            pairs = _XML_ATTRIBUTE.findall(rest)
            element = {key: html.unescape(one or other) for key, one, other in pairs}
            parent[name] = [parent[name], element] if name in parent else element
            open_elements += [] if rest.endswith("/") else [element]
    return root
