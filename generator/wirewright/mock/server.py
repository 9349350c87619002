"""Starts and stops a mock."""

import errno
import os
import socket
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from importlib.util import find_spec
from pathlib import Path

from wirewright import pipeline
from wirewright.api import Api, describe
from wirewright.config import Target
from wirewright.diagnostics import Diagnostics, InputError
from wirewright.document import Document
from wirewright.mock.responder import Responder
from wirewright.mock.security import TOKEN_PATH

_HOST = "127.0.0.1"
_EXTRA = ("starlette", "uvicorn", "python_multipart")


@dataclass(frozen=True)
class MockServer:
    url: str
    """Replaces the document's server URL, path included: pass it as a client's `base_url`."""

    @property
    def token_url(self) -> str:
        return self.url + TOKEN_PATH


@contextmanager
def serve(
    spec: str | os.PathLike[str],
    *,
    port: int = 0,
    overlays: Iterable[str | os.PathLike[str]] = (),
    allow_remote_refs: bool = False,
    allow_outside_refs: bool = False,
) -> Iterator[MockServer]:
    """Serve a document on 127.0.0.1, by default on a free port, until the block ends.

    Raises `InputError` for an invalid document, a busy port or a missing extra.
    """
    require_extra()
    target = Target(
        Path(spec).absolute(),
        overlays=tuple(Path(overlay).absolute() for overlay in overlays),
        allow_remote=allow_remote_refs,
        allow_outside=allow_outside_refs,
    )
    diagnostics = Diagnostics()
    document = pipeline.read(target, diagnostics)
    with serve_api(document, describe(document, diagnostics), port) as server:
        yield server


@contextmanager
def serve_api(
    document: Document,
    api: Api,
    port: int,
    log: Callable[[str], None] = lambda line: None,
) -> Iterator[MockServer]:
    from wirewright.mock.app import Application, running

    responder = Responder(document, api, log)
    # Without the protocol, asyncio leaves Nagle's algorithm on, and each response is late.
    with socket.socket(
        socket.AF_INET, socket.SOCK_STREAM, socket.IPPROTO_TCP
    ) as listener:
        _listen(listener, port)
        url = f"http://{_HOST}:{listener.getsockname()[1]}"
        with running(Application(responder, url), listener):
            yield MockServer(url)


def require_extra() -> None:
    if missing := [name for name in _EXTRA if not find_spec(name)]:
        raise InputError.of(
            f"the mock server needs {' and '.join(missing)}",
            "Install the extra from wirewright's source: "
            "pip install 'path/to/wirewright[mock]'",
        )


def _listen(listener: socket.socket, port: int) -> None:
    # On Windows this option would let two servers share the port.
    if os.name == "posix":
        listener.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
    try:
        listener.bind((_HOST, port))
        listener.listen()
    except (OSError, OverflowError) as error:
        is_busy = isinstance(error, OSError) and error.errno == errno.EADDRINUSE
        raise InputError.of(
            (
                f"port {port} is in use"
                if is_busy
                else f"port {port} cannot be used: {error}"
            ),
            "Choose another port, or 0 for any that is free.",
        ) from None
