# Copied from wirewright's runtime. Change that, not this file.
"""Checks a call's arguments, and encodes them as the parts of a request."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any, get_origin

from ..errors import SKIP_VALIDATION, RequestValidationError, invalid_request
from ..faults import Fault
from ..models.files import is_file
from ..operations.operation import Body, Call, Operation
from ..options import Options
from ..serialization.content import Content, Payload, file_payload
from ..serialization.parameters import Parameter, Parts
from ..serialization.styles import escape_all
from ..text.headers import HeaderError, HeaderTable, header_table
from ..text.media_types import parse_media_type, without_charset
from ..transport.negotiation import choose_for_body, choose_to_accept


class _Items:
    """The items of an iterator. It is no list, so that it still picks a streamed format."""

    def __init__(self, items: Iterable[object]) -> None:
        self._items = list(items)

    def __iter__(self) -> Iterator[object]:
        return iter(self._items)


def rereadable(call: Call[Any]) -> Call[Any]:
    """Keep the items of a generator, since an error's message is masked against them."""
    value, body = call.body, call.operation.body
    if value is None or not body or not any(c.is_streamed for c in body.contents):
        return call
    is_whole = isinstance(value, Sequence | Mapping) or hasattr(value, "__wire__")
    if is_whole or is_file(value) or not isinstance(value, Iterable):
        return call
    return call if isinstance(value, set) else replace(call, body=_Items(value))


def accept_header(
    contents: Sequence[Content], wanted: str | None, is_download: bool = False
) -> tuple[Content | None, HeaderTable]:
    if not contents:
        return None, {}
    content, accept = choose_to_accept(contents, wanted, is_download)
    return content, header_table([("Accept", accept)])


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
    """Raise one RequestValidationError for all that is wrong with the call."""
    validate = options.get("validate", True)
    parts, payload, faults = _encode(call, options, media_type, validate)
    if faults:
        can_skip = validate and not _encode(call, options, media_type, False)[2]
        raise RequestValidationError(faults, SKIP_VALIDATION if can_skip else "")
    if options:
        _add_extras(options, parts)
    return parts, payload


def _encode(
    call: Call[Any], options: Options, media_type: str | None, validate: bool
) -> tuple[Parts, Payload | None, list[Fault]]:
    parts, payload = Parts(), None
    faults: list[Fault] = []
    for parameter in call.operation.parameters:
        try:
            parameter.write(call.arguments.get(parameter.argument), parts, validate)
        except RequestValidationError as error:
            faults += error.faults
    if body := call.operation.body:
        try:
            payload = _payload(body, call.body, options, media_type, validate)
        except RequestValidationError as error:
            faults += error.faults
    return parts, payload, faults


def _payload(
    body: Body, value: object, options: Options, wanted: str | None, validate: bool
) -> Payload | None:
    if not body.contents or (value is None and not (body.required and validate)):
        return None
    content, media_type = choose_for_body(body.contents, wanted, value)
    if value is None and content.family != "json":
        raise invalid_request("body", "is required")
    if content.takes_file() and is_file(value):
        return file_payload(value, content, media_type)
    if "*" in media_type:
        media_type = content.fallback_type
    if charset := _callers_charset(options):
        media_type = f"{without_charset(media_type)}; charset={charset}"
    try:
        return content.encode(value, media_type, validate)
    except UnicodeError:
        faults = [Fault("body", "is not valid Unicode")]
    except RequestValidationError as error:
        if not (content.is_sensitive and get_origin(content.annotation) is dict):
            raise
        # The keys in a path are part of the secret.
        faults = [fault._replace(path="body") for fault in error.faults]
    raise RequestValidationError(faults)


def _callers_charset(options: Options) -> str | None:
    """A Content-Type among the call's headers replaces ours, so its charset holds."""
    for name, value in (options.get("headers") or {}).items():
        if str(name).lower() == "content-type":
            return parse_media_type(str(value)).charset
    return None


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
