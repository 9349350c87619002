# Copied by wirewright. Change the module beside the API's document instead.
"""Puts a file in place only once it is complete."""

import os
import stat
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

from .._runtime.errors import invalid_request


@contextmanager
def replacing(path: Path) -> Iterator[BinaryIO]:
    """Give a file that becomes `path` on success, and is removed on anything else."""
    # A link keeps pointing at the file.
    target = Path(os.path.realpath(path))
    partial = target.with_name(f".export-{os.urandom(8).hex()}.partial")
    try:
        with _create(partial, target, path) as file:
            yield file
            file.flush()
            os.fsync(file.fileno())
        os.replace(partial, target)
    finally:
        with suppress(OSError):
            partial.unlink()


def _create(partial: Path, target: Path, path: Path) -> BinaryIO:
    try:
        mode = _mode_of(target)
        if mode is not None and not stat.S_ISREG(mode):
            raise invalid_request("path", f"{path} exists, and is not a file")
        # The rows are never more widely readable than those that they replace.
        rights = 0o666 if mode is None else stat.S_IMODE(mode)
        flags = os.O_WRONLY | os.O_CREAT | os.O_EXCL | getattr(os, "O_BINARY", 0)
        file = os.fdopen(os.open(partial, flags, rights), "wb")
    except OSError as error:
        raise invalid_request(
            "path", f"{path} cannot be written: {error.strerror}"
        ) from None
    if mode is not None:
        with suppress(OSError):
            partial.chmod(rights)
    return file


def _mode_of(path: Path) -> int | None:
    try:
        return path.stat().st_mode
    except FileNotFoundError:
        return None
