"""Keeps two runs out of one folder. The system lifts the lock when a process dies."""

import errno
import hashlib
import os
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

if sys.platform == "win32":
    import msvcrt

    def _lock(descriptor: int) -> None:
        msvcrt.locking(descriptor, msvcrt.LK_NBLCK, 1)

else:
    import fcntl

    def _lock(descriptor: int) -> None:
        fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)


@contextmanager
def locked(
    folder: Path, *, create: bool, on_wait: Callable[[Path], None]
) -> Iterator[None]:
    """Hold the folder's lock. A folder that was created for it and stays empty is removed."""
    created: list[Path] = []
    descriptor = None
    try:
        while descriptor is None:
            if create:
                created += [
                    path for path in (folder, *folder.parents) if not path.exists()
                ]
                folder.mkdir(parents=True, exist_ok=True)
            elif not folder.is_dir():
                break
            descriptor = _acquire(folder, on_wait)
        yield
    finally:
        for path in created:
            with suppress(OSError):
                path.rmdir()
        if descriptor is not None:
            os.close(descriptor)


def _acquire(folder: Path, on_wait: Callable[[Path], None]) -> int | None:
    """None if the run that held the lock has removed the folder meanwhile."""
    try:
        descriptor = _wait_for(os.open(folder, os.O_RDONLY), folder, on_wait)
        held = os.path.exists(folder) and os.path.samestat(
            os.fstat(descriptor), folder.stat()
        )
    except FileNotFoundError:
        return None
    except OSError:
        # Windows and NFS cannot lock a folder, so a file elsewhere stands for it.
        stand_in = os.open(_stand_in(folder), os.O_RDWR | os.O_CREAT, 0o666)
        descriptor = _wait_for(stand_in, folder, on_wait)
        held = folder.is_dir()
    if held:
        return descriptor
    os.close(descriptor)
    return None


def _wait_for(descriptor: int, folder: Path, on_wait: Callable[[Path], None]) -> int:
    try:
        if not _try_lock(descriptor):
            on_wait(folder)
            while not _try_lock(descriptor):
                time.sleep(0.05)
    except BaseException:
        os.close(descriptor)
        raise
    return descriptor


def _try_lock(descriptor: int) -> bool:
    try:
        _lock(descriptor)
    except OSError as error:
        if error.errno in (errno.EAGAIN, errno.EACCES):
            return False
        raise
    return True


def _stand_in(folder: Path) -> Path:
    import tempfile

    name = hashlib.sha256(os.fsencode(os.path.normcase(folder.resolve()))).hexdigest()
    return Path(tempfile.gettempdir(), f"wirewright-{name[:32]}.lock")
