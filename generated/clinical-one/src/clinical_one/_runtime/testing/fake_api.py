# Copied from wirewright's runtime. Change that, not this file.
"""An API in this process, which real clients reach through an httpx2 transport."""

import threading
from collections.abc import Callable, Coroutine, Mapping
from importlib import import_module
from typing import Any, ClassVar, TypeVar, overload

import httpx2

from ..client.service import Service
from ..client.undeclared import UndeclaredOperation
from ..operations.operation import Operation
from ..settings import variable_name
from ..transport.in_process import InProcess, StubError
from ..transport.io import run_sync
from ..transport.prepared_request import PreparedRequest
from .calls import FakeCall
from .responses import ResponseWriter, XmlWriter
from .stubs import Paginate, Script, Stub

T = TypeVar("T")

_SDK = __name__.rsplit(".", 3)[0]
_URL = "https://fake.invalid"
_TOKEN = {"access_token": "fake-access-token", "token_type": "Bearer"}
_ANY_REQUEST = Operation[Any]("request", "POST", "/{path}")
"""Stands for every call of `client.request`, since they share one stub."""
_COPIED = ("auth", "base_url", "cookies", "event_hooks", "headers", "params", "timeout")


class _Client(InProcess, httpx2.Client):
    pass


class _AsyncClient(InProcess, httpx2.AsyncClient):
    pass


H = TypeVar("H", _Client, _AsyncClient)


class BaseFakeApi:
    """What the generated `FakeApi` is built on."""

    _ITERATORS: ClassVar[Mapping[str, str]] = {}
    _DOWNLOADS: ClassVar[Mapping[str, str]] = {}
    """Both map `module.method` to the operation in that module which it calls."""

    def __init__(
        self,
        service: Service,
        write_xml: XmlWriter | None = None,
        paginate: Paginate | None = None,
    ) -> None:
        self.calls: list[FakeCall] = []
        """Every attempt that arrived, at any stub, in order."""
        self.waits: list[float] = []
        """The seconds that each retry would have slept."""
        self.lock = threading.RLock()
        """Held while a function given to `by_default` runs."""
        self._service = service
        self._write_xml = write_xml
        self._paginate = paginate
        self._scripts: dict[Operation[Any], Script] = {}

    @overload
    def on(self, method: Callable[..., Coroutine[Any, Any, T]]) -> Stub[T]: ...
    @overload
    def on(self, method: Callable[..., T]) -> Stub[T]: ...
    def on(self, method: Callable[..., object]) -> Stub[Any]:
        """Give the stub of a method of any client, such as `client.kits.get_kit`.

        It serves all of this fake's clients, and the method's `_iter` and `_stream`.
        """
        owner, name = getattr(method, "__self__", None), getattr(method, "__name__", "")
        for module in _modules_of(type(owner)):
            key = f"{module}.{name}"
            record = self._ITERATORS.get(key) or self._DOWNLOADS.get(key, name)
            if operation := _operation(module, record):
                script = self._script(operation)
                return Stub(script, self._paginate, key in self._ITERATORS)
            if module == "client" and name.partition("_")[0] == _ANY_REQUEST.name:
                return Stub(self._script(_ANY_REQUEST), None, is_iterator=False)
        raise TypeError(
            f"on() takes a method of a {self._service.package} client, without calling "
            "it: api.on(client.group.method)."
        )

    def http_client(self) -> httpx2.Client:
        """Give an `http_client` that reaches this fake, for code that builds its own."""
        return self._http_like(None)

    def async_http_client(self) -> httpx2.AsyncClient:
        """As `http_client`, for an `AsyncClient`."""
        return self._async_http_like(None)

    def _http_like(self, given: httpx2.Client | None) -> httpx2.Client:
        def respond(request: httpx2.Request) -> httpx2.Response:
            return run_sync(self._respond(request, is_async=False))

        return self._connect(_Client, respond, given)

    def _async_http_like(self, given: httpx2.AsyncClient | None) -> httpx2.AsyncClient:
        return self._connect(_AsyncClient, self._respond, given)

    def _connect(self, kind: type[H], respond: Any, given: object) -> H:
        kept = _COPIED if given else ()
        settings = {name: getattr(given, name) for name in kept}
        http = kind(transport=httpx2.MockTransport(respond), **settings)
        package, schemes = self._service.package, self._service.schemes.values()
        urls = {"base_url": _URL} | {
            keyword: f"{_URL}/oauth/token"
            for scheme in schemes
            if (keyword := getattr(scheme, "token_url", None))
        }
        http.environment = {variable_name(package, k): url for k, url in urls.items()}
        http.waits = self.waits
        return http

    def _script(self, operation: Operation[Any]) -> Script:
        if isinstance(operation, UndeclaredOperation):
            operation = _ANY_REQUEST
        with self.lock:
            if operation not in self._scripts:
                writer = ResponseWriter(operation, self._write_xml)
                script = Script(operation, writer, self.lock, self.calls)
                self._scripts[operation] = script
            return self._scripts[operation]

    async def _respond(
        self, request: httpx2.Request, is_async: bool = True
    ) -> httpx2.Response:
        prepared: PreparedRequest | None = request.extensions.get("prepared")
        if prepared and prepared.for_token:
            return httpx2.Response(200, json=_TOKEN)
        try:
            if prepared is None:
                raise AssertionError(
                    f"The fake API got a {request.method} that no method of the SDK made."
                )
            script = self._script(prepared.call.operation)
            outcome = await script.respond(prepared.call, request, is_async)
        except Exception as error:  # noqa: BLE001 - the client raises it again
            raise StubError(error) from None
        if isinstance(outcome, Exception):
            raise outcome
        return outcome


def _modules_of(owner: type) -> list[str]:
    """Name the modules under `_operations` that describe a client's or group's methods."""
    homes = [each.__module__.removeprefix(f"{_SDK}.") for each in owner.__mro__]
    return [
        "client" if home == "_client" else home.removeprefix("resources.")
        for home in homes
        if home == "_client" or home.startswith("resources.")
    ]


def _operation(module: str, name: str) -> Operation[Any] | None:
    records = getattr(import_module(f"{_SDK}._operations"), module, None)
    record = getattr(records, name, None)
    return record() if record else None
