"""All that the commands print. Printing never fails, whatever the locale or the reader."""

import io
import os
import re
import signal
import sys
import time
from collections.abc import Callable, Iterable, Iterator
from contextlib import ExitStack, contextmanager, nullcontext, suppress
from pathlib import Path
from typing import TextIO

from wirewright.diagnostics import Diagnostic, display_name, github_annotations, render

SUCCESS, FINDING, UNUSABLE = 0, 1, 2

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


def shown(path: Path | str) -> str:
    if isinstance(path, str):
        return display_name(path)
    here = Path.cwd()
    return (path.relative_to(here) if path.is_relative_to(here) else path).as_posix()


def waiting_for(folder: Path) -> None:
    note(f"Waiting for another run to finish with {shown(folder)}")


class Progress:
    """A line with a running clock on a terminal, and nothing anywhere else."""

    def __init__(self) -> None:
        self._start = time.monotonic()
        self._live = (
            bool(sys.stderr and sys.stderr.isatty())
            and os.environ.get("TERM") != "dumb"
        )
        self._text = ""
        self._width = 0

    def show(self, text: str) -> None:
        if self._live:
            self._text = _inert(text)
            self._refresh()

    @contextmanager
    def cleared(self) -> Iterator[None]:
        try:
            with _every_second(self._refresh) if self._live else nullcontext():
                yield
        finally:
            if self._width:
                self._rewrite("")

    def _refresh(self) -> None:
        import shutil

        if not self._text:
            return
        seconds = int(time.monotonic() - self._start)
        clock = f"[{seconds} s] " if seconds else ""
        # A line that wraps cannot be rewritten. The step, at its end, matters most.
        room = max(shutil.get_terminal_size().columns - 1 - len(clock), 1)
        self._rewrite(clock + self._text[-room:])

    def _rewrite(self, line: str) -> None:
        _write(sys.stderr, f"\r{' ' * self._width}\r{line}")
        self._width = len(line)


@contextmanager
def _every_second(action: Callable[[], None]) -> Iterator[None]:
    """A timer rather than a thread, since a process with threads cannot fork safely."""

    def tick(*_: object) -> None:
        # The timer may fire in the middle of another write to the stream.
        with suppress(RuntimeError):
            action()

    with ExitStack() as restore:
        # Windows has no such timer, and only the main thread may set one.
        with suppress(AttributeError, ValueError):
            before = signal.signal(signal.SIGALRM, tick)
            restore.callback(signal.signal, signal.SIGALRM, before)
            restore.callback(signal.setitimer, signal.ITIMER_REAL, 0)
            signal.setitimer(signal.ITIMER_REAL, 1, 1)
        yield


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
