"""The annotations of a method's body and of what it returns."""

from typing import assert_never

from wirewright.api.records import Content, Operation
from wirewright.api.types import ANY, FILE, NULL, STRING, Type, union_of
from wirewright.emit.accepted_types import AcceptedTypes
from wirewright.emit.type_rendering import TypeRenderer


def may_stream(operation: Operation) -> bool:
    return any(content.traits.is_streamed for content in operation.results)


def returned(operation: Operation, types: TypeRenderer, is_async: bool = False) -> str:
    """Render what the plain method returns."""
    if operation.has_undescribed_result:
        return types.plain(ANY)
    values: list[Type] = []
    others = []
    for content in operation.results:
        if other := _file_or_stream(content, types, is_async):
            others.append(other)
        else:
            values.append(content.type)
    values = [operation.unwrap[1]] if operation.unwrap else values
    if operation.may_return_undescribed and ANY not in values:
        # Apart from the union, which `Any` would swallow.
        others += [types.plain(union_of(*values))] if values else []
        others, values = [*others, types.plain(ANY)], []
    values += [NULL] if operation.may_return_nothing else []
    others += [types.plain(union_of(*values))] if values else []
    return " | ".join(dict.fromkeys(others))


def streamed(operation: Operation, types: TypeRenderer, is_async: bool = False) -> str:
    """Render what the `_stream` method returns."""
    if operation.messages:
        return _stream_of(types.plain(operation.messages.type), types, is_async)
    name = "AsyncDownload" if is_async else "Download"
    return types.scope.runtime("streaming.downloads", name)


def _file_or_stream(
    content: Content, types: TypeRenderer, is_async: bool
) -> str | None:
    match content.format:
        case "json" | "form" | "multipart" | "xml" | "text":
            return None
        case "binary":
            return types.scope.builtin("bytes")
        case "json-lines":
            return _stream_of(types.plain(content.type), types, is_async)
        case "events":
            event = types.scope.runtime("streaming.streams", "ServerSentEvent")
            return _stream_of(f"{event}[{types.plain(content.type)}]", types, is_async)
        case _:
            assert_never(content.format)


def _stream_of(item: str, types: TypeRenderer, is_async: bool) -> str:
    name = "AsyncStream" if is_async else "Stream"
    return f"{types.scope.runtime('streaming.streams', name)}[{item}]"


def body_type(
    operation: Operation, types: TypeRenderer, accepted: AcceptedTypes | None = None
) -> str:
    """Without `accepted`, any dict will do for a model."""
    assert operation.body
    contents = operation.body.contents
    # These take dicts that their schemas would not: with gaps and nulls, or with files.
    if not accepted or any(
        c.is_merge_patch or any(e.takes_file for e in c.encodings) for c in contents
    ):
        accepted = AcceptedTypes(types)
    values: list[Type] = [c.type for c in contents if not c.traits.is_streamed]
    # Free text may come from a file.
    values += [FILE for c in contents if c.traits.is_opaque and c.type == STRING]
    values += [] if operation.body.required else [NULL]
    rendered = [
        f"{types.scope.use('collections.abc', 'Iterable')}[{accepted.of(c.type)}]"
        for c in contents
        if c.traits.is_streamed
    ]
    rendered += [accepted.of(union_of(*values))] if values else []
    return " | ".join(dict.fromkeys(rendered))
