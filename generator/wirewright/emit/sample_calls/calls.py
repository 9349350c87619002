"""Renders a planned call as Python."""

from dataclasses import dataclass
from typing import assert_never

from wirewright.api.records import Operation
from wirewright.api.types import FILE
from wirewright.emit.escaping import literal
from wirewright.emit.sample_calls.planner import Call, Payload
from wirewright.emit.sample_calls.uploads import upload, uploads_in
from wirewright.emit.sample_calls.values import Values


@dataclass(frozen=True)
class CallView:
    operation: Operation
    # From the client: `kits.get_kit`.
    method: str
    # What stands between the parentheses.
    arguments: str


def call_view(call: Call, values: Values, name: str | None = None) -> CallView:
    """`name` is that of another method of the operation, such as its `_iter`."""
    operation = call.operation
    given = [(p, values.argument(p.type, value)) for p, value in call.arguments]
    arguments = [source for p, source in given if p.location == "path"]
    arguments += [f"{p.name}={source}" for p, source in given if p.location != "path"]
    if call.body:
        arguments.append(f"{operation.body_argument}={_body(call.body, values)}")
    if call.wanted:
        arguments.append(f"options={literal({'media_type': call.wanted})}")
    method = ".".join(filter(None, [operation.group, name or operation.name]))
    return CallView(operation, method, ", ".join(arguments))


def _body(body: Payload, values: Values) -> str:
    content, data = body.content, body.data
    match content.format:
        case "json" | "xml" | "form" | "text" | "events":
            return values.argument(content.type, data)
        case "json-lines":
            return f"[{values.argument(content.type, data)}]"
        case "binary":
            return values.file(data.encode())
        case "multipart" if content.type == FILE:
            return values.file(upload(data, None))
        case "multipart":
            files = uploads_in(content, data, values.definitions)
            return values.argument(content.type, data, files)
        case _:
            assert_never(content.format)
