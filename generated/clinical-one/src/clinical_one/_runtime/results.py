# Copied from wirewright's runtime. Change that, not this file.
"""Turns a final answer into what the method returns, or into an error."""

import logging
from collections.abc import Mapping, Sequence
from typing import Any

from .answer import Answer
from .codec import Decoded
from .content import BinaryContent, Content, TextContent, as_utf8, parse_json
from .faults import Fault, UnreadableError
from .media import decode_text
from .negotiation import content_for, stream_for
from .operation import Operation
from .refusals import status_error

_NOTHING = Decoded(None, ())
_BODILESS = (204, 205)
_MOST_FAULTS_SHOWN = 20


def contents_of(answer: Answer) -> Sequence[Content]:
    """The contents that a success may have. An undeclared one is like the declared."""
    operation = answer.draft.call.operation
    if answer.status_code in _BODILESS or answer.draft.method == "HEAD":
        return ()
    declared = operation.declared(answer.status_code)
    return operation.success_contents if declared is None else declared


def is_stream(answer: Answer) -> bool:
    """Tell whether a success is to be handed over while it arrives."""
    return stream_for(contents_of(answer), answer) is not None


def field_of(value: object, wire_name: str) -> Any:
    """Read a field of a model or a key of a dict; None if it has no such thing."""
    if isinstance(value, Mapping):
        return value.get(wire_name)
    from .model import Model, field_by_wire_name

    return field_by_wire_name(value, wire_name) if isinstance(value, Model) else None


class Results:
    """Reads the answers of one client."""

    def __init__(self, log: logging.Logger, strict: bool, is_async: bool) -> None:
        self._log = log
        self._strict = strict
        self._is_async = is_async

    def read(self, answer: Answer) -> Any:
        """Give the decoded body, or raise StatusError or ResponseDecodeError."""
        if not answer.is_success:
            if _is_expected_redirect(answer):
                return None
            raise status_error(answer)
        contents = contents_of(answer)
        if answer.reader and (streamed := stream_for(contents, answer)):
            return streamed.stream(answer, self.report_drift, self._is_async)
        reason = answer.flaw
        if reason is None:
            try:
                value, drift = _decode(answer, contents)
            except UnreadableError as error:
                reason = str(error)
            else:
                if drift:
                    self.report_drift(answer, drift, answer.content)
                return _unwrapped(value, answer)
        raise answer.unreadable(reason)

    @property
    def minds_drift(self) -> bool:
        """Whether drift would be raised or logged, and so is worth looking for."""
        return self._strict or self._log.isEnabledFor(logging.DEBUG)

    def report_drift(
        self, answer: Answer, drift: Sequence[Fault], content: bytes
    ) -> None:
        """Log where an answer drifted, and raise if the client is strict."""
        if not self.minds_drift:
            return
        shown = "; ".join(map(str, drift[:_MOST_FAULTS_SHOWN]))
        if len(drift) > _MOST_FAULTS_SHOWN:
            shown += f"; and {len(drift) - _MOST_FAULTS_SHOWN} more"
        self._log.debug("%s drifted at %s", answer.draft.call.operation.label, shown)
        if self._strict:
            raise answer.unreadable(f"it departs from the document at {shown}", content)


def _is_expected_redirect(answer: Answer) -> bool:
    status, draft = answer.status_code, answer.draft
    if status == 304:
        return True
    if not 300 <= status < 400 or draft.call.operation.declared(status) is None:
        return False
    if "Location" not in answer.headers:
        return True
    # After a form, 301 and 302 say that it was taken. The rest say that it was not.
    return status in (301, 302) and draft.method not in ("GET", "HEAD")


def _decode(answer: Answer, contents: Sequence[Content]) -> Decoded:
    envelope = answer.draft.call.operation.envelope
    if not contents:
        if answer.draft.redirects and answer.label.family == "html":
            raise UnreadableError(
                "it was redirected to a web page, perhaps a login page"
            )
        if envelope:
            envelope.open(answer, None)
        elif answer.content and _is_undescribed(answer.draft.call.operation):
            return Decoded(_by_its_label(answer), ())
        return _NOTHING
    if not answer.content:
        return _decode_empty(answer, contents)
    content, label = content_for(contents, answer), answer.label
    if envelope and content.family == "json":
        opened = envelope.open(answer, content)
        if opened is not None:
            return opened
    if content.family != label.family:
        is_quoted = answer.content.startswith(b'"')
        if content.family == "text" and label.family == "json" and is_quoted:
            utf8 = as_utf8(answer.content, label.charset)
            return content.codec.decode_json(utf8, answer.max_depth)
        if content.family == "json" and content.annotation is str and not is_quoted:
            return Decoded(decode_text(answer.content, label.charset), ())
    return content.decode(answer.content, label.charset, answer.max_depth)


def _is_undescribed(operation: Operation[Any]) -> bool:
    """A GET is made for its answer, even where the document leaves that out."""
    statuses = {status for status in operation.responses if status.startswith("2")}
    return (
        operation.method == "GET"
        and not operation.success_contents
        and statuses != {"204"}
    )


def _by_its_label(answer: Answer) -> object:
    label = answer.label
    if label.family == "json":
        return parse_json(answer.content, label.charset, answer.max_depth)
    if label.family in ("html", "text", "xml"):
        return decode_text(answer.content, label.charset)
    return answer.content


def _decode_empty(answer: Answer, contents: Sequence[Content]) -> Decoded:
    """Nothing is a fine file or a fine text, but it is no model."""
    operation, label = answer.draft.call.operation, answer.label
    content = content_for(contents, answer)
    if isinstance(content, BinaryContent) and (label.essence or len(contents) == 1):
        return Decoded(b"", ())
    if isinstance(content, TextContent) and content.annotation is str and label.essence:
        return Decoded("", ())
    if operation.declared(answer.status_code) is None and any(
        status.startswith("2") and not declared
        for status, declared in operation.responses.items()
    ):
        return _NOTHING
    raise UnreadableError("it is empty")


def _unwrapped(value: object, answer: Answer) -> Any:
    operation = answer.draft.call.operation
    if operation.unwrap is None or isinstance(value, str | bytes):
        return value
    inner = field_of(value, operation.unwrap)
    return [] if inner is None and operation.unwrap_list else inner
