# Copied from wirewright's runtime. Change that, not this file.
"""Turns a final response into what the method returns, or into an error."""

import logging
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

from ..faults import Fault, UnreadableError
from ..transport.error_responses import declared_body, status_error
from ..transport.negotiation import stream_for
from ..transport.raw_response import RawResponse
from .decoding import contents_of, decode, field_of

if TYPE_CHECKING:
    from .drift_log import DriftLog

__all__ = ["Results", "field_of", "is_stream"]

_MOST_FAULTS_SHOWN = 20


def is_stream(response: RawResponse) -> bool:
    """Tell whether a success is to be handed over while it arrives."""
    return stream_for(contents_of(response), response) is not None


class Results:
    """Reads the responses of one client."""

    def __init__(
        self,
        log: logging.Logger,
        strict: bool,
        is_async: bool,
        drift_log: "DriftLog | None" = None,
    ) -> None:
        self._drift_log = drift_log
        self._log = log
        self._strict = strict
        self._is_async = is_async

    def read(self, response: RawResponse) -> Any:
        """Give the decoded body, or raise StatusError or ResponseDecodeError."""
        if self._drift_log:
            drift = () if response.is_success else declared_body(response)[1].drift
            self._drift_log.record(response, drift)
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
                value, drift = decode(response, contents)
            except UnreadableError as error:
                if self._drift_log:
                    self._drift_log.record_unreadable(response)
                reason, operation = str(error), response.prepared.call.operation
                is_open = any(each.is_any_json for each in contents)
                if operation.messages or (is_open and not operation.envelope):
                    reason += "; to read several messages, use its `_stream` method"
            else:
                # Spares most responses a call, without making a lazy report search.
                if drift != ():
                    self.report_drift(response, drift, response.content)
                return value
        raise response.unreadable(reason)

    @property
    def minds_drift(self) -> bool:
        """Whether drift would be raised or logged, and so is worth looking for."""
        is_kept = self._strict or self._drift_log is not None
        return is_kept or self._log.isEnabledFor(logging.DEBUG)

    def report_drift(
        self, response: RawResponse, drift: Sequence[Fault], content: bytes
    ) -> None:
        """Log where a response drifted, and raise if the client is strict."""
        # Even asking whether there is drift may cost a second pass over the body.
        if not (self.minds_drift and drift):
            return
        if self._drift_log:
            self._drift_log.record(response, drift)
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
