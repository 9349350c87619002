"""Decodes the body of a success: as the document declares it, or else as it came."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from typing import Any, Protocol, cast, get_origin

from ..faults import Fault, UnreadableError
from ..models.codec import Decoded
from ..serialization.content import (
    BinaryContent,
    Content,
    TextContent,
    as_utf8,
    parse_json,
)
from ..text.media_types import decode_text, is_binary, looks_like_html
from ..transport.negotiation import content_for, matching
from ..transport.raw_response import RawResponse

_NOTHING = Decoded(None, ())
_BODILESS = (204, 205)
# Servers put these on JSON when nobody has told them its type.
_DEFAULT_TYPES = ("", "text/plain", "text/html")


class EnvelopeUnwrapper(Protocol):
    """Takes the envelope off a success; see `Envelope`."""

    def open(self, response: RawResponse, content: Content | None) -> Decoded | None:
        """Give the result, or None if it came bare; raise StatusError for a failure."""


def contents_of(response: RawResponse) -> Sequence[Content]:
    """The contents that a success may have. An undeclared one is like the declared."""
    prepared = response.prepared
    operation = prepared.call.operation
    if response.status_code in _BODILESS or prepared.method == "HEAD":
        return ()
    if (declared := operation.declared(response.status_code)) is not None:
        return declared
    if prepared.redirects and operation.succeeds_by_redirect:
        return ()
    return operation.success_contents


def field_of(value: object, wire_name: str) -> Any:
    """Read a field of a model or a key of a dict; None if it has no such thing."""
    if isinstance(value, Mapping):
        return value.get(wire_name)
    from ..models.model import Model, field_by_wire_name

    return field_by_wire_name(value, wire_name) if isinstance(value, Model) else None


def decode(response: RawResponse, contents: Sequence[Content]) -> Decoded:
    """Give what the method returns, or raise UnreadableError."""
    if not contents:
        return _undescribed(response)
    operation, content_type = response.prepared.call.operation, response.content_type
    body, first = response.content, contents[0]
    if not body:
        decoded = _empty(response, contents)
    elif content_type.family != "json":
        decoded = _by_content_type(response, contents)
    elif (
        # Most responses: JSON under the one declared type, with nothing to negotiate.
        len(contents) == 1
        and first.family == "json"
        and first.media.essence == content_type.essence
        and body[:1] in (b"{", b"[")
        and not operation.envelope
    ):
        decoded = first.decode(body, content_type.charset, response.max_depth)
    else:
        decoded = _as_declared(response, contents)
    if operation.unwrap is None or isinstance(decoded.value, str | bytes):
        return decoded
    inner = field_of(decoded.value, operation.unwrap)
    inner = [] if inner is None and operation.unwrap_list else inner
    return decoded._replace(value=inner)


def _as_declared(response: RawResponse, contents: Sequence[Content]) -> Decoded:
    content, content_type = content_for(contents, response), response.content_type
    envelope = cast(
        "EnvelopeUnwrapper | None", response.prepared.call.operation.envelope
    )
    if envelope and content.family == "json":
        opened = envelope.open(response, content)
        if opened is not None:
            return opened
    if content.family != content_type.family:
        is_quoted = response.content.startswith(b'"')
        if content.family == "text" and content_type.family == "json" and is_quoted:
            utf8 = as_utf8(response.content, content_type.charset)
            return content.codec.decode_json(utf8, response.max_depth)
        if content.family == "json" and content.annotation is str and not is_quoted:
            return Decoded(_text(response))
    return content.decode(response.content, content_type.charset, response.max_depth)


def _by_content_type(response: RawResponse, contents: Sequence[Content]) -> Decoded:
    """Where the document leaves the format open, the response's Content-Type decides."""
    content_type = response.content_type
    content = matching(contents, content_type) or _any_json(contents)
    if content is None or response.prepared.call.operation.envelope:
        return _as_declared(response, contents)
    if content.is_any_json:
        _reject_login_page(response)
        if content_type.essence in _DEFAULT_TYPES and _may_be_json(response):
            with suppress(UnreadableError):
                return _as_declared(response, [content])
        return Decoded(_as_it_came(response))
    is_page = content.media.family == "html" and looks_like_html(response.content)
    if is_page and content.family == "xml":
        return Decoded(_text(response), [Fault("", "is a web page")])
    is_range = content.media.is_range and content.family
    is_free_text = content.family == "text" and content.annotation is str
    may_be_a_file = is_range or (is_free_text and content_type.family)
    if may_be_a_file and is_binary(response.content, content_type):
        return Decoded(response.content, [Fault("", "is a file")])
    if is_range:
        is_text = content_type.family == "text" and not _may_be_json(response)
        if is_text and content.codec.conversion.adapter.fits(""):
            with suppress(UnreadableError):
                return _as_declared(response, contents)
            return content.codec.decode_data(_text(response))
        if is_text and get_origin(content.annotation) is dict:
            # Spring declares a result of any type so, and then sends a message or CSV.
            return Decoded(_text(response), [Fault("", "is text")])
    return _as_declared(response, contents)


def _any_json(contents: Sequence[Content]) -> Content | None:
    return next((each for each in contents if each.is_any_json), None)


def _may_be_json(response: RawResponse) -> bool:
    start = response.content[:64].lstrip(b"\xef\xbb\xbf \t\r\n")[:1]
    return start in (b"{", b"[") or not response.content_type.essence


def _undescribed(response: RawResponse) -> Decoded:
    operation = response.prepared.call.operation
    _reject_login_page(response)
    envelope = cast("EnvelopeUnwrapper | None", operation.envelope)
    if envelope and (opened := envelope.open(response, None)) is not None:
        return opened
    if not response.content:
        return _NOTHING
    # Documents often describe only the first of several successes that are alike.
    alike = [each for each in operation.success_contents if each.family == "json"]
    if alike and not operation.succeeds_by_redirect and _may_be_json(response):
        with suppress(UnreadableError):
            if not (decoded := decode(response, alike)).drift:
                return decoded
    try:
        return Decoded(_as_it_came(response))
    except UnreadableError:
        if operation.method == "GET" and not operation.success_contents:
            raise
    # The call took effect, and nothing was promised about its response.
    return Decoded(_text(response))


def _reject_login_page(response: RawResponse) -> None:
    if response.prepared.redirects and response.content_type.family == "html":
        raise UnreadableError("it was redirected to a web page, perhaps a login page")


def _as_it_came(response: RawResponse) -> object:
    content_type = response.content_type
    if content_type.family == "json":
        return parse_json(response.content, content_type.charset, response.max_depth)
    is_text = content_type.family and not is_binary(response.content, content_type)
    return _text(response) if is_text else response.content


def _text(response: RawResponse) -> str:
    return decode_text(response.content, response.content_type.charset)


def _empty(response: RawResponse, contents: Sequence[Content]) -> Decoded:
    """A file or a text may be empty, but a model cannot."""
    operation, content_type = response.prepared.call.operation, response.content_type
    content = content_for(contents, response)
    is_typed = bool(content_type.essence)
    if isinstance(content, BinaryContent) and (is_typed or len(contents) == 1):
        return Decoded(b"")
    if isinstance(content, TextContent) and content.annotation is str and is_typed:
        return Decoded("")
    if _any_json(contents) and not (operation.paging or operation.envelope):
        is_file = is_typed and content_type.family != "json"
        return Decoded(_as_it_came(response)) if is_file else _NOTHING
    if operation.declared(response.status_code) is None and any(
        status.startswith("2") and not declared
        for status, declared in operation.responses.items()
    ):
        return _NOTHING
    raise UnreadableError("it is empty")
