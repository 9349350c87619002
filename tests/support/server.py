"""A real HTTP server on 127.0.0.1 that records requests and responds from a script.

server.reply({"id": 1}, Reply(status=204))    # in turn; the last one stays
server.respond = lambda request: Reply(request.json)
server.last.target, server.requests, server.url
"""

import json
import socket
import socketserver
import threading
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from urllib.parse import parse_qsl

import h11
import httpx2


@dataclass
class Request:
    method: str
    target: str
    headers: httpx2.Headers
    content: bytes

    @property
    def path(self):
        return self.target.partition("?")[0]

    @property
    def query(self):
        return parse_qsl(self.target.partition("?")[2], keep_blank_values=True)

    @property
    def form(self):
        return parse_qsl(self.content.decode("utf-8"), keep_blank_values=True)

    @property
    def json(self):
        return json.loads(self.content)


@dataclass
class Reply:
    """`body` is bytes, text, an iterator of chunks, None for nothing, or data for JSON."""

    body: object = None
    status: int = 200
    media_type: str | None = "application/json"
    headers: dict = field(default_factory=dict)
    delay: float = 0
    """Seconds to stall before responding."""
    cut: bool = False
    """Drop the connection before the body is complete."""


HANG_UP = Reply(status=0)
"""Read the request, then close the connection without a word."""


class Server:
    def __init__(self, most_requests=500):
        self.requests = []
        self.respond = lambda request: Reply(status=204)
        self.most_requests = most_requests
        self._stopping = threading.Event()
        self._listener = _Listener(("127.0.0.1", 0), self._converse)
        self.url = f"http://127.0.0.1:{self._listener.server_address[1]}"

    def __enter__(self):
        serve = self._listener.serve_forever
        threading.Thread(target=serve, args=(0.005,), daemon=True).start()
        return self

    def __exit__(self, *exception):
        self._stopping.set()
        self._listener.shutdown()
        self._listener.server_close()

    @property
    def last(self):
        return self.requests[-1]

    def reply(self, *replies):
        """Script the next responses. Anything but a `Reply` is the body of a 200."""
        script = [each if isinstance(each, Reply) else Reply(each) for each in replies]
        upcoming = iter(script)
        self.respond = lambda request: next(upcoming, script[-1])

    def _converse(self, connection, *_):
        connection.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        with suppress(ConnectionError, h11.RemoteProtocolError):
            while request := _receive(connection):
                self.requests.append(request)
                if len(self.requests) > self.most_requests:
                    reply = Reply("The client does not stop.", 400, "text/plain")
                else:
                    reply = self.respond(request)
                if self._stopping.wait(reply.delay) or reply is HANG_UP:
                    return
                for piece in _wire_form(reply, request.method):
                    connection.sendall(piece)
                if reply.cut:
                    return


class _Listener(socketserver.ThreadingTCPServer):
    daemon_threads = True
    request_queue_size = 256


def _receive(connection):
    parser, head, chunks = h11.Connection(h11.SERVER), None, []
    while True:
        match event := parser.next_event():
            case h11.NEED_DATA:
                parser.receive_data(connection.recv(1 << 16))
            case h11.Request():
                head = event
            case h11.Data():
                chunks.append(event.data)
            case h11.EndOfMessage():
                headers = httpx2.Headers(head.headers.raw_items())
                method, target = head.method.decode(), head.target.decode()
                return Request(method, target, headers, b"".join(chunks))
            case _:
                return None


def _wire_form(reply, method):
    body, headers = reply.body, {}
    if body is not None and reply.media_type:
        headers["Content-Type"] = reply.media_type
    if isinstance(body, Iterator):
        yield _head(reply, headers | {"Transfer-Encoding": "chunked"})
        for chunk in body:
            yield b"%x\r\n%s\r\n" % (len(chunk), chunk)
        if not reply.cut:
            yield b"0\r\n\r\n"
        return
    if body is not None and not isinstance(body, bytes | str):
        body = json.dumps(body)
    content = body.encode("utf-8") if isinstance(body, str) else body or b""
    head = _head(reply, headers | {"Content-Length": len(content) + reply.cut})
    yield head if method == "HEAD" else head + content


def _head(reply, headers):
    lines = [f"{name}: {value}" for name, value in (headers | reply.headers).items()]
    return "\r\n".join([f"HTTP/1.1 {reply.status} ", *lines, "", ""]).encode("utf-8")
