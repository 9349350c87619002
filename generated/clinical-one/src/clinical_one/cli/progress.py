# Copied by wirewright. Change the module beside the API's document instead.
"""Shows an export's progress on a terminal, and says why it waits."""

import os
import sys
from contextlib import suppress
from typing import Any, Self

from .. import errors
from ..toolkit import ShiftError
from .console import explained, say


class Progress:
    """The bar needs tqdm, of the extra `export`. It is wiped at the end."""

    def __init__(self) -> None:
        self._bar: Any = None

    def __enter__(self) -> Self:
        if sys.stderr and sys.stderr.isatty():
            with suppress(ImportError):
                from tqdm import tqdm  # type: ignore[import-untyped, unused-ignore]

                # Pages are few, so each is drawn.
                self._bar = tqdm(
                    unit=" rows",
                    leave=False,
                    ncols=_width(),
                    nrows=2,
                    mininterval=0,
                    miniters=0,
                )
        return self

    def __exit__(self, *exception: object) -> None:
        if self._bar is not None:
            with suppress(OSError):
                self._bar.close()

    def show(self, rows: int, total: int | None) -> None:
        if (bar := self._bar) is not None:
            if rows < bar.n:
                bar.reset()
            bar.ncols = _width()
            bar.total = total and max(total, rows)
            bar.update(rows - bar.n)

    def explain_wait(self, reason: errors.ApiError, seconds: float) -> None:
        if self._bar is not None:
            self._bar.clear()
        if isinstance(reason, ShiftError):
            say(f"rows shifted between two pages; reading again in {seconds:g} s")
        else:
            cause = explained(reason).partition("\n")[0].rstrip(".")
            say(f"{cause}; trying again in {seconds:g} s")


def _width() -> int:
    """Some terminals report 0, at which tqdm would draw nothing."""
    with suppress(OSError):
        return (os.get_terminal_size(sys.stderr.fileno()).columns or 80) - 1
    return 79
