"""Writes an error response in the schema that the operation declares for it."""

import html
import json
from collections.abc import Iterator
from contextlib import suppress
from http.client import responses
from typing import Any

from wirewright.api.records import Content, Operation
from wirewright.mock.choosing import declared_response
from wirewright.mock.data import Path, with_value, without, words_of
from wirewright.mock.media import negotiate_or_first
from wirewright.mock.messages import ErrorResponse, Outgoing
from wirewright.mock.shapes import Shape
from wirewright.mock.values import Values
from wirewright.samples import NoSample

# The last word of a property that holds an explanation, the likeliest first.
_EXPLANATIONS = (
    *("message", "msg", "detail", "description", "summary", "messages"),
    *("error", "errors", "reason", "details", "title", "text", "faultstring"),
)
_CLASSIFIERS = {"code", "status", "type", "version"}
_DEEPEST = 4


def as_problem(error: ErrorResponse) -> Outgoing:
    """RFC 9457, for when the document has no shape to offer."""
    status = error.status
    data = {
        "title": responses.get(status, "Error"),
        "status": status,
        "detail": str(error),
    }
    body = json.dumps(data).encode("ascii")
    return Outgoing(status, "application/problem+json", body, error.headers)


def undeclared_error(status: int) -> Outgoing:
    """An error that the document does not declare, such as a gateway's."""
    headers = {"Retry-After": "1"} if status in (429, 503) else {}
    return as_problem(
        ErrorResponse(status, f"Prefer asked for the status {status}", headers)
    )


def as_declared(
    error: ErrorResponse, operation: Operation, accept: str, values: Values
) -> Outgoing:
    response = declared_response(operation, error.status)
    if not response or response.is_success or not response.contents:
        return as_problem(error)
    content, media_type = negotiate_or_first(accept, response.contents)
    for data in _wordings(error, content, values):
        if content.format == "text" or values.fits(content, data):
            if content.format != "text":
                data = _true_to(error, data, content, values)
            body = values.written(content, data, media_type)
            return Outgoing(error.status, media_type, body, error.headers)
    return as_problem(error)


def _wordings(error: ErrorResponse, content: Content, values: Values) -> Iterator[Any]:
    message, shape = str(error), values.shape(content)
    if content.format == "text":
        if "xml" in content.media_type or "html" in content.media_type:
            message = f"<message>{html.escape(message, quote=False)}</message>"
        yield message
    elif content.format in ("json", "xml"):
        example = None
        with suppress(NoSample):
            example = values.data(content)
        for path in sorted(_texts_in(shape, ()), key=_unlikeliness):
            yield with_value(example, path, message)
        if content.format == "json" and (shape.is_open or "any" in shape.kinds):
            yield with_value(example, ["message"], message)


def _texts_in(shape: Shape, path: Path) -> Iterator[Path]:
    """The places that could hold an explanation."""
    if "string" in shape.kinds and _last_word(path) in ("", *_EXPLANATIONS):
        yield path
    if len(path) < _DEEPEST:
        for name in shape.names:
            yield from _texts_in(shape.at(name), (*path, name))
        if shape.is_list:
            yield from _texts_in(shape.item, (*path, 0))


def _last_word(path: Path) -> str:
    words = [word for step in path if isinstance(step, str) for word in words_of(step)]
    return words[-1] if words else ""


def _unlikeliness(path: Path) -> tuple[int, int]:
    return len(path), ("", *_EXPLANATIONS).index(_last_word(path))


def _true_to(error: ErrorResponse, data: Any, content: Content, values: Values) -> Any:
    """The example was about another error: drop its details, and correct its status."""
    for path, value in list(_leaves(data, (), str(error))):
        if _last_word(path) not in _CLASSIFIERS:
            changed = without(data, path)
        elif type(value) is int and _last_word(path) in ("code", "status"):
            changed = with_value(data, path, error.status)
        else:
            continue
        data = changed if values.fits(content, changed) else data
    return data


def _leaves(data: Any, path: Path, message: str) -> Iterator[tuple[Path, Any]]:
    """The properties that stand beside the way to the message."""
    if isinstance(data, list) and data:
        yield from _leaves(data[0], (*path, 0), message)
    for name, value in data.items() if isinstance(data, dict) else ():
        if json.dumps(message) in json.dumps(value):
            yield from _leaves(value, (*path, name), message)
        elif value is not None and not isinstance(value, bool):
            yield (*path, name), value
