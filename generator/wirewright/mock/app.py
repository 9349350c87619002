"""The ASGI application, and the uvicorn server that runs it."""

import asyncio
import re
import socket
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from string import punctuation
from typing import cast
from urllib.parse import quote

import uvicorn
from starlette.requests import ClientDisconnect, Request
from starlette.responses import Response, StreamingResponse
from starlette.types import Message, Receive, Scope, Send
from uvicorn.protocols.http.h11_impl import H11Protocol

from wirewright.mock.errors import as_problem
from wirewright.mock.messages import ErrorResponse, Incoming, Outgoing
from wirewright.mock.responder import Responder

_LARGEST_BODY = 64 * 2**20
_HEADER_NAME = re.compile(r"[A-Za-z0-9!#$%&'*+.^_`|~-]+")


class Application:
    def __init__(self, responder: Responder, origin: str) -> None:
        self._responder = responder
        self._origin = origin
        # By the client's address. ASGI itself has no way to close a connection.
        self.connections: dict[object, asyncio.Transport] = {}

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        try:
            response = self._responder.respond(
                await self._read(Request(scope, receive))
            )
        except ClientDisconnect:
            return
        except ErrorResponse as error:
            response = as_problem(error)
        except Exception as error:  # noqa: BLE001 - the last resort before a traceback
            bug = f"this is a bug in wirewright: {type(error).__name__}: {error}"
            response = as_problem(ErrorResponse(500, bug))
        if response.delay:
            # With the request read, the only message left is that the client has gone.
            with suppress(TimeoutError):
                await asyncio.wait_for(receive(), response.delay)
        if not response.drop:
            await _as_asgi(response)(scope, receive, send)
            return
        if response.drop == "body":
            for message in _first_half(response):
                await send(message)
        if connection := self.connections.get(scope["client"]):
            connection.close()
        # To return before uvicorn has seen the close would make it send a 500.
        await receive()

    async def _read(self, request: Request) -> Incoming:
        body = bytearray()
        async for chunk in request.stream():
            # The rest is read and dropped, so that the client gets to see the response.
            if len(body) <= _LARGEST_BODY:
                body += chunk
        if len(body) > _LARGEST_BODY:
            raise ErrorResponse(
                413, f"the mock takes bodies of up to {_LARGEST_BODY >> 20} MiB"
            )
        headers = {
            name: ("; " if name == "cookie" else ", ").join(
                request.headers.getlist(name)
            )
            for name in request.headers
        }
        # A client sends its credentials after a link only if the host is written the same way.
        host = "localhost" if headers.get("host", "").startswith("localhost:") else None
        return Incoming(
            method=request.method,
            origin=self._origin.replace("127.0.0.1", host) if host else self._origin,
            path=request.scope["raw_path"].decode("latin-1"),
            query=request.scope["query_string"].decode("latin-1"),
            headers=headers,
            body=bytes(body),
        )


def _first_half(response: Outgoing) -> list[Message]:
    """The status, the headers, and half of the body that they announce."""
    body = (
        response.body if isinstance(response.body, bytes) else b"".join(response.body)
    )
    if not body:
        return []
    headers = _as_asgi(response).raw_headers
    half = body[: len(body) // 2]
    return [
        {"type": "http.response.start", "status": response.status, "headers": headers},
        {"type": "http.response.body", "body": half, "more_body": True},
    ]


def _protocol(connections: dict[object, asyncio.Transport]) -> type[asyncio.Protocol]:
    class Tracked(H11Protocol):
        def connection_made(self, transport: asyncio.BaseTransport) -> None:
            self._peer = transport.get_extra_info("peername")
            connections[self._peer] = cast(asyncio.Transport, transport)
            super().connection_made(connections[self._peer])

        def connection_lost(self, exc: Exception | None) -> None:
            connections.pop(self._peer, None)
            super().connection_lost(exc)

    return Tracked


def _as_asgi(response: Outgoing) -> Response:
    headers = {
        name: quote(text.strip(), safe=f"{punctuation} ", errors="replace")
        for name, text in response.headers.items()
        if _HEADER_NAME.fullmatch(name)
    }
    if isinstance(response.body, bytes):
        return Response(response.body, response.status, headers, response.media_type)
    return StreamingResponse(
        iter(response.body), response.status, headers, response.media_type
    )


@contextmanager
def running(application: Application, listener: socket.socket) -> Iterator[None]:
    """The socket already listens, so a request that comes early waits its turn."""
    config = uvicorn.Config(
        application,
        interface="asgi3",
        http=_protocol(application.connections),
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
