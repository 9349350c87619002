# Copied by wirewright. Change the module beside the API's document instead.
"""Draws an export's progress on a terminal."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import TextIO

_WIDTH = 30


@contextmanager
def progress_bar(stream: TextIO) -> Iterator[Callable[[int, int | None], None]]:
    """Give what to call with the rows so far and the total. The bar is wiped at the end."""
    longest = 0

    def show(rows: int, total: int | None) -> None:
        nonlocal longest
        if stream.isatty():
            line = _line(rows, total)
            longest = max(longest, len(line))
            print(f"\r{line:{longest}}", end="", file=stream, flush=True)

    try:
        yield show
    finally:
        if longest:
            print(f"\r{'':{longest}}\r", end="", file=stream, flush=True)


def _line(rows: int, total: int | None) -> str:
    if not total:
        return f"{rows:,} rows"
    percent = min(100 * rows // total, 100)
    bar = "#" * (_WIDTH * percent // 100)
    return f"[{bar:-<{_WIDTH}}] {percent:3}%  {rows:,} of {total:,} rows"
