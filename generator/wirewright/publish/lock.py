"""Keeps two runs out of one folder. The system lifts the lock when a process dies."""

import hashlib
import os
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path


@contextmanager
def locked(
    folder: Path, *, create: bool, on_wait: Callable[[Path], None]
) -> Iterator[None]:
    """Hold the folder's lock. A folder that was created for it and stays empty is removed."""
    from filelock import FileLock, Timeout

    # Any user who may write to the folder must be able to take its lock.
    lock = FileLock(_lock_file(folder), mode=0o666)
    try:
        lock.acquire(blocking=False)
    except Timeout:
        on_wait(folder)
        lock.acquire()
    created: list[Path] = []
    try:
        if create:
            created = [path for path in (folder, *folder.parents) if not path.exists()]
            folder.mkdir(parents=True, exist_ok=True)
        yield
    finally:
        for path in created:
            with suppress(OSError):
                path.rmdir()
        lock.release()


def _lock_file(folder: Path) -> Path:
    """It is outside the folder, which is committed, and to which `check` never writes."""
    import tempfile

    name = hashlib.sha256(os.fsencode(os.path.normcase(os.path.realpath(folder))))
    return Path(tempfile.gettempdir(), f"wirewright-{name.hexdigest()[:32]}.lock")
