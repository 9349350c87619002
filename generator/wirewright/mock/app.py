"""The ASGI application, and the uvicorn server that runs it."""

import re
import socket
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from string import punctuation
from urllib.parse import quote

import uvicorn
from starlette.requests import ClientDisconnect, Request
from starlette.responses import Response, StreamingResponse
from starlette.types import Receive, Scope, Send

from wirewright.mock.errors import as_problem
from wirewright.mock.messages import Incoming, Outgoing, Refusal
from wirewright.mock.responder import Responder

_LARGEST_BODY = 64 * 2**20
_HEADER_NAME = re.compile(r"[A-Za-z0-9!#$%&'*+.^_`|~-]+")


class Application:
    def __init__(self, responder: Responder, origin: str) -> None:
        self._responder = responder
        self._origin = origin

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        try:
            answer = self._responder.answer(await self._read(Request(scope, receive)))
        except ClientDisconnect:
            return
        except Refusal as refusal:
            answer = as_problem(refusal)
        except Exception as error:  # noqa: BLE001 - the last resort before a traceback
            bug = f"this is a bug in wirewright: {type(error).__name__}: {error}"
            answer = as_problem(Refusal(500, bug))
        await _response(answer)(scope, receive, send)

    async def _read(self, request: Request) -> Incoming:
        body = bytearray()
        async for chunk in request.stream():
            # The rest is read and dropped, so that the client gets to see the answer.
            if len(body) <= _LARGEST_BODY:
                body += chunk
        if len(body) > _LARGEST_BODY:
            raise Refusal(
                413, f"the mock takes bodies of up to {_LARGEST_BODY >> 20} MiB"
            )
        headers = {
            name: ("; " if name == "cookie" else ", ").join(
                request.headers.getlist(name)
            )
            for name in request.headers
        }
        # A client sends its credentials after a link only if the host is spelt the same.
        host = "localhost" if headers.get("host", "").startswith("localhost:") else None
        return Incoming(
            method=request.method,
            origin=self._origin.replace("127.0.0.1", host) if host else self._origin,
            path=request.scope["raw_path"].decode("latin-1"),
            query=request.scope["query_string"].decode("latin-1"),
            headers=headers,
            body=bytes(body),
        )


def _response(answer: Outgoing) -> Response:
    headers = {
        name: quote(text.strip(), safe=f"{punctuation} ", errors="replace")
        for name, text in answer.headers.items()
        if _HEADER_NAME.fullmatch(name)
    }
    if isinstance(answer.body, bytes):
        return Response(answer.body, answer.status, headers, answer.media_type)
    return StreamingResponse(
        iter(answer.body), answer.status, headers, answer.media_type
    )


@contextmanager
def running(application: Application, listener: socket.socket) -> Iterator[None]:
    """The socket already listens, so a request that comes early waits its turn."""
    config = uvicorn.Config(
        application,
        interface="asgi3",
        http="h11",
        loop="asyncio",
        ws="none",
        lifespan="off",
        log_config=None,
        log_level="critical",
        access_log=False,
        proxy_headers=False,
        timeout_graceful_shutdown=1,
        # A client's idle connection must not be closed just as it is used again.
        timeout_keep_alive=3600,
    )
    server = uvicorn.Server(config)
    thread = threading.Thread(target=server.run, args=([listener],), daemon=True)
    thread.start()
    try:
        yield
    finally:
        server.should_exit = True
        thread.join()
