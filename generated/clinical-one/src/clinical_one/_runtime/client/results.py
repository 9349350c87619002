# Copied from wirewright's runtime. Change that, not this file.
"""Turns a final answer into what the method returns, or into an error."""

import logging
from collections.abc import Mapping, Sequence
from typing import Any, Protocol, cast

from ..faults import Fault, UnreadableError
from ..models.codec import Decoded
from ..operations.operation import Operation
from ..serialization.content import (
    BinaryContent,
    Content,
    TextContent,
    as_utf8,
    parse_json,
)
from ..text.media_types import decode_text
from ..transport.error_responses import status_error
from ..transport.negotiation import content_for, stream_for
from ..transport.raw_response import RawResponse

_NOTHING = Decoded(None, ())
_BODILESS = (204, 205)
_MOST_FAULTS_SHOWN = 20


class EnvelopeUnwrapper(Protocol):
    """Takes the envelope off a success; see `Envelope`."""

    def open(self, response: RawResponse, content: Content | None) -> Decoded | None:
        """Give the result, or None if it came bare; raise StatusError for a failure."""


def contents_of(response: RawResponse) -> Sequence[Content]:
    """The contents that a success may have. An undeclared one is like the declared."""
    operation = response.prepared.call.operation
    if response.status_code in _BODILESS or response.prepared.method == "HEAD":
        return ()
    declared = operation.declared(response.status_code)
    return operation.success_contents if declared is None else declared


def is_stream(response: RawResponse) -> bool:
    """Tell whether a success is to be handed over while it arrives."""
    return stream_for(contents_of(response), response) is not None


def field_of(value: object, wire_name: str) -> Any:
    """Read a field of a model or a key of a dict; None if it has no such thing."""
    if isinstance(value, Mapping):
        return value.get(wire_name)
    from ..models.model import Model, field_by_wire_name

    return field_by_wire_name(value, wire_name) if isinstance(value, Model) else None


class Results:
    """Reads the answers of one client."""

    def __init__(self, log: logging.Logger, strict: bool, is_async: bool) -> None:
        self._log = log
        self._strict = strict
        self._is_async = is_async

    def read(self, response: RawResponse) -> Any:
        """Give the decoded body, or raise StatusError or ResponseDecodeError."""
        if not response.is_success:
            if _is_expected_redirect(response):
                return None
            raise status_error(response)
        contents = contents_of(response)
        if response.reader and (streamed := stream_for(contents, response)):
            return streamed.stream(response, self.report_drift, self._is_async)
        reason = response.incomplete
        if reason is None:
            try:
                value, drift = _decode(response, contents)
            except UnreadableError as error:
                reason = str(error)
            else:
                if drift:
                    self.report_drift(response, drift, response.content)
                return _unwrapped(value, response)
        raise response.unreadable(reason)

    @property
    def minds_drift(self) -> bool:
        """Whether drift would be raised or logged, and so is worth looking for."""
        return self._strict or self._log.isEnabledFor(logging.DEBUG)

    def report_drift(
        self, response: RawResponse, drift: Sequence[Fault], content: bytes
    ) -> None:
        """Log where an answer drifted, and raise if the client is strict."""
        if not self.minds_drift:
            return
        shown = "; ".join(map(str, drift[:_MOST_FAULTS_SHOWN]))
        if len(drift) > _MOST_FAULTS_SHOWN:
            shown += f"; and {len(drift) - _MOST_FAULTS_SHOWN} more"
        self._log.debug(
            "%s drifted at %s", response.prepared.call.operation.display_name, shown
        )
        if self._strict:
            raise response.unreadable(
                f"it departs from the document at {shown}", content
            )


def _is_expected_redirect(response: RawResponse) -> bool:
    status, prepared = response.status_code, response.prepared
    if status == 304:
        return True
    if not 300 <= status < 400 or prepared.call.operation.declared(status) is None:
        return False
    if "Location" not in response.headers:
        return True
    # After a form, 301 and 302 say that it was taken. The rest say that it was not.
    return status in (301, 302) and prepared.method not in ("GET", "HEAD")


def _decode(response: RawResponse, contents: Sequence[Content]) -> Decoded:
    envelope = cast(EnvelopeUnwrapper | None, response.prepared.call.operation.envelope)
    if not contents:
        if response.prepared.redirects and response.content_type.family == "html":
            raise UnreadableError(
                "it was redirected to a web page, perhaps a login page"
            )
        if envelope:
            envelope.open(response, None)
        elif response.content and _is_undescribed(response.prepared.call.operation):
            return Decoded(_by_its_label(response), ())
        return _NOTHING
    if not response.content:
        return _decode_empty(response, contents)
    content, label = content_for(contents, response), response.content_type
    if envelope and content.family == "json":
        opened = envelope.open(response, content)
        if opened is not None:
            return opened
    if content.family != label.family:
        is_quoted = response.content.startswith(b'"')
        if content.family == "text" and label.family == "json" and is_quoted:
            utf8 = as_utf8(response.content, label.charset)
            return content.codec.decode_json(utf8, response.max_depth)
        if content.family == "json" and content.annotation is str and not is_quoted:
            return Decoded(decode_text(response.content, label.charset), ())
    return content.decode(response.content, label.charset, response.max_depth)


def _is_undescribed(operation: Operation[Any]) -> bool:
    """A GET is made for its answer, even where the document leaves that out."""
    statuses = {status for status in operation.responses if status.startswith("2")}
    return (
        operation.method == "GET"
        and not operation.success_contents
        and statuses != {"204"}
    )


def _by_its_label(response: RawResponse) -> object:
    label = response.content_type
    if label.family == "json":
        return parse_json(response.content, label.charset, response.max_depth)
    if label.family in ("html", "text", "xml"):
        return decode_text(response.content, label.charset)
    return response.content


def _decode_empty(response: RawResponse, contents: Sequence[Content]) -> Decoded:
    """Nothing is a fine file or a fine text, but it is no model."""
    operation, label = response.prepared.call.operation, response.content_type
    content = content_for(contents, response)
    if isinstance(content, BinaryContent) and (label.essence or len(contents) == 1):
        return Decoded(b"", ())
    if isinstance(content, TextContent) and content.annotation is str and label.essence:
        return Decoded("", ())
    if operation.declared(response.status_code) is None and any(
        status.startswith("2") and not declared
        for status, declared in operation.responses.items()
    ):
        return _NOTHING
    raise UnreadableError("it is empty")


def _unwrapped(value: object, response: RawResponse) -> Any:
    operation = response.prepared.call.operation
    if operation.unwrap is None or isinstance(value, str | bytes):
        return value
    inner = field_of(value, operation.unwrap)
    return [] if inner is None and operation.unwrap_list else inner
