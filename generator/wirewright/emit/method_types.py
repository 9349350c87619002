"""The annotations of a method's body and of what it returns."""

from wirewright.api.records import Content, Operation
from wirewright.api.types import ANY, FILE, NULL, STRING, Type, union_of
from wirewright.emit.type_rendering import TypeRenderer

_STREAMED = ("events", "json-lines")


def may_stream(operation: Operation) -> bool:
    return any(content.format in _STREAMED for content in operation.results)


def returned(
    operation: Operation, type_renderer: TypeRenderer, is_async: bool = False
) -> str:
    """Render what the plain method returns."""
    if operation.has_undescribed_result:
        return type_renderer.plain(ANY)
    contents = operation.results
    types = [c.type for c in contents if c.format not in (*_STREAMED, "binary")]
    types = [operation.unwrap[1]] if operation.unwrap else types
    others = [
        _special(c, type_renderer, is_async)
        for c in contents
        if c.format in (*_STREAMED, "binary")
    ]
    if operation.may_return_nothing:
        types.append(NULL)
    if not types:
        return " | ".join(dict.fromkeys(others))
    union = union_of(*types)
    return " | ".join(dict.fromkeys([*others, type_renderer.plain(union)]))


def _special(content: Content, type_renderer: TypeRenderer, is_async: bool) -> str:
    scope = type_renderer.scope
    if content.format == "binary":
        return scope.builtin("bytes")
    item = type_renderer.plain(content.type)
    if content.format == "events":
        item = f"{scope.runtime('streaming.streams', 'ServerSentEvent')}[{item}]"
    return f"{scope.runtime('streaming.streams', 'AsyncStream' if is_async else 'Stream')}[{item}]"


def body_type(operation: Operation, type_renderer: TypeRenderer) -> str:
    assert operation.body
    contents = operation.body.contents
    types: list[Type] = [
        FILE if c.format == "binary" else c.type
        for c in contents
        if c.format != "json-lines"
    ]
    types += [FILE for c in contents if (c.format, c.type) == ("text", STRING)]
    lines = [
        f"{type_renderer.scope.use('collections.abc', 'Iterable')}[{type_renderer.accepted(c.type)}]"
        for c in contents
        if c.format == "json-lines"
    ]
    types += [] if operation.body.required else [NULL]
    rendered = [type_renderer.accepted(union_of(*types))] if types else []
    return " | ".join(dict.fromkeys([*lines, *rendered]))
