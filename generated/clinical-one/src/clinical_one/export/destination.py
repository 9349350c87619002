# Copied by wirewright. Change the module beside the API's document instead.
"""Puts a file in place, or on a stream, only once it is complete."""

import os
import re
import shutil
import stat
import sys
import tempfile
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from typing import BinaryIO, NamedTuple

from ..toolkit import invalid_request

_PARTIAL = re.compile(r"\.export-[0-9a-f]{16}\.partial")
_OWNER_ONLY = 0o600


class Partial(NamedTuple):
    file: BinaryIO
    path: Path

    @property
    def scratch(self) -> Path:
        """Where a writer may make a folder. It is removed with the file."""
        return _scratch_of(self.path)


@contextmanager
def replacing(path: Path, before_commit: Callable[[], None]) -> Iterator[Partial]:
    """Give a file that becomes `path` on success, and is removed on anything else."""
    # A link keeps pointing at the file.
    target = Path(os.path.realpath(path))
    with ExitStack() as stack:
        try:
            # The rows are never more widely readable than those that they replace.
            rights = rights_of(target, path)
            partial = stack.enter_context(_partial(target.parent, rights))
        except OSError as error:
            raise unwritable(path, error.strerror) from None
        yield partial
        partial.file.flush()
        os.fsync(partial.file.fileno())
        partial.file.close()
        before_commit()
        os.replace(partial.path, target)


@contextmanager
def spooling(stream: BinaryIO) -> Iterator[Partial]:
    """Give a file that is copied to `stream` on success: a pipe takes nothing back."""
    with _partial(Path(tempfile.gettempdir()), _OWNER_ONLY) as partial:
        yield partial
        partial.file.seek(0)
        shutil.copyfileobj(partial.file, stream)
        stream.flush()


def rights_of(target: Path, shown: Path) -> int | None:
    """Give an existing file's permission bits, or None if there is no such file."""
    try:
        mode = target.stat().st_mode
    except FileNotFoundError:
        return None
    if not stat.S_ISREG(mode):
        raise invalid_request("path", f"{shown} exists, and is not a file")
    return stat.S_IMODE(mode)


def unwritable(path: Path, reason: object) -> Exception:
    return invalid_request("path", f"{path} cannot be written: {reason}")


@contextmanager
def _partial(folder: Path, rights: int | None) -> Iterator[Partial]:
    remove_abandoned(folder)
    path = folder / f".export-{os.urandom(8).hex()}.partial"
    flags = os.O_RDWR | os.O_CREAT | os.O_EXCL | getattr(os, "O_BINARY", 0)
    with ExitStack() as stack:
        stack.callback(_remove, path)
        while True:
            descriptor = os.open(path, flags, 0o666 if rights is None else rights)
            file = stack.enter_context(os.fdopen(descriptor, "w+b"))
            _hold(descriptor, stack)
            # Another export may have taken it for abandoned before it was locked.
            if path.exists():
                break
        if rights is not None:
            with suppress(OSError):
                path.chmod(rights)
        yield Partial(file, path)


def remove_abandoned(folder: Path) -> None:
    """Remove what killed runs left behind. A live run holds a lock on its file."""
    names = []
    with suppress(OSError):
        names = [name for name in os.listdir(folder) if _PARTIAL.fullmatch(name)]
    for path in (folder / name for name in names):
        with suppress(OSError):
            if stat.S_ISREG(path.lstat().st_mode):
                _remove_unless_held(path)


if sys.platform == "win32":

    def _hold(descriptor: int, stack: ExitStack) -> None:
        """Windows lets nobody remove an open file."""

    def _remove_unless_held(path: Path) -> None:
        path.unlink()
        _remove(path)

else:
    import fcntl

    def _hold(descriptor: int, stack: ExitStack) -> None:
        # The copy keeps the lock between closing the file and renaming it.
        stack.callback(os.close, os.dup(descriptor))
        with suppress(OSError):
            fcntl.flock(descriptor, fcntl.LOCK_EX)

    def _remove_unless_held(path: Path) -> None:
        with path.open("rb") as file:
            fcntl.flock(file, fcntl.LOCK_SH | fcntl.LOCK_NB)
            _remove(path)


def _scratch_of(path: Path) -> Path:
    return path.with_name(f"{path.name}.d")


def _remove(path: Path) -> None:
    shutil.rmtree(_scratch_of(path), ignore_errors=True)
    with suppress(OSError):
        path.unlink()
