"""All that the commands print. Printing never fails, whatever the locale or the reader."""

import io
import os
import re
import sys
import time
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TextIO

from wirewright.diagnostics import Diagnostic, github_annotations, render

SUCCESS, FINDING, UNUSABLE = 0, 1, 2

# A run that ends sooner than this leaves no progress lines in a log.
_QUIET_SECONDS = 2.0
_CONTROL = re.compile(r"[\x00-\x08\x0b-\x1f\x7f-\x9f]")


def prepare() -> None:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")


def say(text: str) -> None:
    """A result, on standard output."""
    _write(sys.stdout, _inert(text) + "\n")


def note(text: str) -> None:
    """Something about the run, on standard error."""
    _write(sys.stderr, _inert(text) + "\n")


def quote(text: str) -> None:
    """Text from files, on standard output, where GitHub Actions must not obey it."""
    if on_github() and re.search(r"^\s*::|##\[", text, re.MULTILINE):
        token = os.urandom(16).hex()
        text = f"::stop-commands::{token}\n{text}\n::{token}::"
    say(text)


def report(diagnostics: Iterable[Diagnostic]) -> None:
    found = list(diagnostics)
    _write(sys.stderr, render(found))
    annotate(found)


def annotate(diagnostics: Iterable[Diagnostic]) -> None:
    if on_github():
        _write(sys.stdout, github_annotations(diagnostics))


def on_github() -> bool:
    return os.environ.get("GITHUB_ACTIONS", "").lower() not in ("", "false", "0")


def flush() -> None:
    for stream in (sys.stdout, sys.stderr):
        _write(stream, "")


def shown(path: Path) -> str:
    here = Path.cwd()
    return (path.relative_to(here) if path.is_relative_to(here) else path).as_posix()


def waiting_for(folder: Path) -> None:
    note(f"Waiting for another run to finish with {shown(folder)}")


class Progress:
    """One line that rewrites itself on a terminal; elsewhere, plain lines once a run is long."""

    def __init__(self) -> None:
        self._start = time.monotonic()
        self._live = (
            bool(sys.stderr and sys.stderr.isatty())
            and os.environ.get("TERM") != "dumb"
        )
        self._width = 0

    def show(self, text: str) -> None:
        if self._live:
            self._rewrite(_inert(text)[:78])
        elif (seconds := time.monotonic() - self._start) >= _QUIET_SECONDS:
            note(f"[{seconds:.0f} s] {text}")

    @contextmanager
    def cleared(self) -> Iterator[None]:
        try:
            yield
        finally:
            if self._width:
                self._rewrite("")

    def _rewrite(self, line: str) -> None:
        _write(sys.stderr, f"\r{' ' * self._width}\r{line}")
        self._width = len(line)


def _inert(text: str) -> str:
    return _CONTROL.sub(lambda match: ascii(match[0])[1:-1], text)


def _write(stream: TextIO | None, text: str) -> None:
    if stream is None:
        return
    try:
        stream.write(text)
        stream.flush()
    except OSError:
        # The reader has gone, as `head` does. The work goes on, and its exit status stands.
        nowhere = os.open(os.devnull, os.O_WRONLY)
        os.dup2(nowhere, stream.fileno())
        os.close(nowhere)
