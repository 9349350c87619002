"""Checks a call's arguments, and encodes them as the parts of a request."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

from ..errors import RequestValidationError, invalid_request
from ..faults import Fault
from ..models.files import is_file
from ..operations.operation import Body, Call, Operation
from ..options import Options
from ..serialization.content import Content, Payload
from ..serialization.parameters import Parameter, Parts
from ..serialization.styles import escape_all
from ..text.headers import HeaderError, HeaderTable, header_table
from ..text.media_types import without_charset
from ..transport.negotiation import choose, choose_for_body


def rereadable(call: Call[Any]) -> Call[Any]:
    """Keep the items of a generator, since an error's message is masked against them."""
    if call.body is None or not isinstance(call.body, Iterator) or is_file(call.body):
        return call
    body = call.operation.body
    if body and any(content.is_streamed for content in body.contents):
        return replace(call, body=list(call.body))
    return call


def accept_header(
    contents: Sequence[Content], wanted: str | None, is_download: bool = False
) -> tuple[Content | None, HeaderTable]:
    if not contents:
        return None, {}
    content, media_type = choose(contents, wanted)
    return content, header_table([("Accept", without_charset(media_type))])


def constant_headers(operation: Operation[Any]) -> HeaderTable:
    """The required headers that have one possible value. Any other source overrides them."""
    parts = Parts()
    for parameter in operation.parameters:
        if parameter.constant is not None:
            parameter.write(parameter.constant, parts, validate=False)
    return parts.headers


def encode(
    call: Call[Any], options: Options, media_type: str | None
) -> tuple[Parts, Payload | None]:
    validate = options.get("validate", True)
    parts, payload = Parts(), None
    faults: list[Fault] = []
    for parameter in call.operation.parameters:
        try:
            parameter.write(call.arguments.get(parameter.argument), parts, validate)
        except RequestValidationError as error:
            faults += error.faults
    if call.operation.body:
        try:
            payload = _payload(call.operation.body, call.body, media_type, validate)
        except RequestValidationError as error:
            faults += error.faults
    if faults:
        raise RequestValidationError(faults)
    if options:
        _add_extras(options, parts)
    return parts, payload


def _payload(
    body: Body, value: object, wanted: str | None, validate: bool
) -> Payload | None:
    if not body.contents or (value is None and not (body.required and validate)):
        return None
    content, media_type = choose_for_body(body.contents, wanted, value)
    if value is None and content.family != "json":
        raise invalid_request("body", "is required")
    if "*" in media_type:
        media_type = content.fallback_type
    try:
        return content.encode(value, media_type, validate)
    except UnicodeError:
        pass
    raise invalid_request("body", "is not valid Unicode")


def _add_extras(options: Options, parts: Parts) -> None:
    for name, value in (options.get("query") or {}).items():
        start = f"{escape_all(str(name))}="
        parts.query = [pair for pair in parts.query if not pair.startswith(start)]
        extra = Parameter(str(name), "query", Any, argument=f"options.query.{name}")
        extra.write(value, parts, validate=False)
    try:
        parts.headers |= header_table((options.get("headers") or {}).items())
    except HeaderError as error:
        raise invalid_request("options.headers", str(error)) from None
