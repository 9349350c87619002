# Copied from wirewright's runtime. Change that, not this file.
"""Appends to a file each distinct way in which responses departed from the document."""

import json
import logging
import os
import sys
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from itertools import islice
from typing import IO

from ..faults import Fault, UnreadableError
from ..models.departures import Departure, DriftFault, structure_of
from ..serialization.content import parse_json
from ..transport.raw_response import RawResponse

# A server that invents a new key for each response must not fill the disk.
_MOST_LINES = 10_000
_LONGEST_WAIT = 0.5


class DriftLog:
    """A file of JSON lines, which `wirewright learn` reads. It holds no data."""

    def __init__(self, path: str | os.PathLike[str], log: logging.Logger) -> None:
        self.path = os.path.abspath(os.path.expanduser(path))
        self._log = log
        self._written: set[bytes] = set()
        self._has_warned = False

    def record(self, response: RawResponse, drift: Sequence[Fault] = ()) -> None:
        """Note a response's drift, and its status if that is not declared."""
        self._write(response, _departures(response, drift))

    def record_unreadable(self, response: RawResponse) -> None:
        """Note the structure of a success that could not be decoded at all."""
        self._write(response, _whole_body(response, "unreadable"))

    def _write(self, response: RawResponse, found: Iterator[Departure]) -> None:
        if not response.prepared.call.operation.responses:
            # The call is not in the document, so its path may hold data.
            return
        try:
            lines = [_line(response, departure) for departure in dict.fromkeys(found)]
            if len(self._written) < _MOST_LINES and not self._written.issuperset(lines):
                self._append(lines)
                self._written.update(lines)
        except Exception as error:  # noqa: BLE001 - a log must never fail a call
            if not self._has_warned:
                reason = getattr(error, "strerror", None) or type(error).__name__
                self._log.warning("cannot write to %s: %s", self.path, reason)
            self._has_warned = True

    def _append(self, lines: list[bytes]) -> None:
        with open(self.path, "a+b", buffering=0) as file, _locked(file):
            content = b""
            # A pipe or a terminal cannot be read back.
            if os.fstat(file.fileno()).st_size:
                file.seek(0)
                content = file.read()
            known = set(content.splitlines(keepends=True))
            new = [line for line in lines if line not in known]
            if new := new[: max(_MOST_LINES - len(known), 0)]:
                # A writer that was killed may have left half a line.
                start = b"" if content[-1:] in (b"", b"\n") else b"\n"
                file.write(start + b"".join(new))


@contextmanager
def _locked(file: IO[bytes]) -> Iterator[None]:
    """Without the lock, two writers may both add a line, which `learn` reads as one."""
    if sys.platform == "win32":
        yield
        return
    import fcntl

    deadline = time.monotonic() + _LONGEST_WAIT
    while time.monotonic() < deadline:
        try:
            fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            time.sleep(0.002)
        except OSError:
            break
        else:
            break
    try:
        yield
    finally:
        # Closing would not release it while a forked child has the file too.
        with suppress(OSError):
            fcntl.flock(file, fcntl.LOCK_UN)


def _departures(response: RawResponse, drift: Sequence[Fault]) -> Iterator[Departure]:
    if _is_undeclared(response):
        # An undeclared success is decoded as a declared one is, if there is any.
        is_decoded = response.prepared.call.operation.success_contents
        most = 1 if response.is_success and is_decoded else None
        yield from islice(_whole_body(response, "status"), most)
    for fault in drift:
        if isinstance(fault, DriftFault):
            yield from fault.departures
        elif fault.path:
            yield Departure((fault.path,), "cell", "string")
        else:
            yield Departure((), "unreadable", "string")


def _is_undeclared(response: RawResponse) -> bool:
    operation = response.prepared.call.operation
    return (
        operation.declared(response.status_code) is None
        and "default" not in operation.responses
    )


def _whole_body(response: RawResponse, rule: str) -> Iterator[Departure]:
    """What is not JSON counts as a string."""
    data: object = "" if response.content or response.reader else ...
    if response.content and response.content_type.family == "json":
        with suppress(UnreadableError):
            charset = response.content_type.charset
            data = parse_json(response.content, charset, response.max_depth)
    for place, seen in structure_of(data, capitals=False):
        yield Departure(place, rule, seen)


def _line(response: RawResponse, departure: Departure) -> bytes:
    entry: dict[str, object] = {
        "operation": response.prepared.call.operation.display_name,
        "status": response.status_code,
        "media_type": response.content_type.essence,
        "place": departure.place,
        "drift": departure.rule,
        "seen": departure.seen,
    }
    if departure.model:
        entry |= {"model": departure.model, "model_depth": departure.model_depth}
    if departure.member is not None:
        entry["member"] = departure.member
    return json.dumps(entry).encode("ascii") + b"\n"
