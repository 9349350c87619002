# Copied by wirewright. Change the module beside the API's document instead.
"""Treats a scheduler's stop like Ctrl-C, so that no partial file stays behind."""

import signal
import threading
from typing import Any, Self

_NAMES = ("SIGINT", "SIGTERM", "SIGHUP")


class Stopped(KeyboardInterrupt):
    """A signal, whose number is its argument."""


class StoppingSignals:
    def __init__(self) -> None:
        self._earlier: dict[int, Any] = {}
        self._is_too_late = False

    def __enter__(self) -> Self:
        if threading.current_thread() is threading.main_thread():
            for number in filter(None, (getattr(signal, n, None) for n in _NAMES)):
                # One that is ignored, as under nohup, stays ignored.
                usual = (signal.SIG_DFL, signal.default_int_handler)
                if signal.getsignal(number) in usual:
                    self._earlier[number] = signal.signal(number, self._stop)
        return self

    def __exit__(self, *exception: object) -> None:
        for number, handler in self._earlier.items():
            signal.signal(number, handler)

    def ignore(self) -> None:
        """The output is about to change, after which the status must say success."""
        self._is_too_late = True

    def _stop(self, number: int, frame: object) -> None:
        if not self._is_too_late:
            raise Stopped(number)
