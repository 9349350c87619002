# Copied from wirewright's runtime. Change that, not this file.
"""Makes an HTTP client of the caller's forget the connections of a parent process.

httpx2 has no public way: closing would also end them for the parent, or wait on a lock
that one of the parent's threads held. So this module uses httpcore2's private names.
"""

import os
import sys
from collections.abc import Iterator, Mapping
from typing import Any

import httpx2

from ..errors import ConfigurationError

_HOLDS_POOLS = (
    httpx2.Client,
    httpx2.AsyncClient,
    httpx2.BaseTransport,
    httpx2.AsyncBaseTransport,
)
_STATE = ("_connections", "_requests", "_optional_thread_lock")


def forget_connections(http: httpx2.Client | httpx2.AsyncClient) -> None:
    """Empty each pool, once in a process, however many clients share it."""
    for pool in _pools(http, set()):
        if not all(hasattr(pool, name) for name in _STATE):
            raise ConfigurationError(
                "This http_client was made before a fork. Make one in each process."
            )
        pid, state = os.getpid(), vars(pool)
        empty = {name: type(getattr(pool, name))() for name in _STATE}
        # In one step, or another thread could send on a pool that is not yet empty.
        if state.get("_emptied_in") != pid:
            state.update(empty, _emptied_in=pid)


def _pools(value: object, seen: set[int]) -> Iterator[Any]:
    """Look through mounts, and through transports that wrap others."""
    core = sys.modules.get("httpcore2")
    if core is None or id(value) in seen:
        return
    seen.add(id(value))
    if isinstance(value, core.ConnectionPool | core.AsyncConnectionPool):
        yield value
    elif isinstance(value, _HOLDS_POOLS):
        for part in list(getattr(value, "__dict__", {}).values()):
            inside = part.values() if isinstance(part, Mapping) else part
            is_many = isinstance(part, Mapping | list | tuple)
            for each in inside if is_many else [part]:
                yield from _pools(each, seen)
