# Copied from wirewright's runtime. Change that, not this file.
"""What one operation of the fake API does when it is called."""

import inspect
from collections import deque
from collections.abc import (
    AsyncIterable,
    Callable,
    Iterable,
    Iterator,
    Mapping,
)
from contextlib import AbstractContextManager
from typing import (
    Any,
    Generic,
    NamedTuple,
    Protocol,
    Self,
    TypeAlias,
    TypeVar,
    overload,
)

import httpx2

from ..operations.operation import Call, Operation
from .calls import FakeCall, decode_call
from .replies import ErrorResponse, Reply
from .responses import ResponseWriter

T_co = TypeVar("T_co", covariant=True)
R = TypeVar("R")

Data: TypeAlias = Mapping[str, Any]
Outcome: TypeAlias = R | Data | Reply | ErrorResponse
Handler: TypeAlias = Callable[[FakeCall], object]


class PageServer(Protocol):
    """See `Pages`, which only an SDK with pagination has."""

    def __call__(self, call: FakeCall) -> Reply: ...

    def whole(self) -> Reply: ...


Paginate: TypeAlias = Callable[[Operation[Any], list[Any], int | None], PageServer]


class _Fault(NamedTuple):
    """What an attempt gets instead of its response."""

    outcome: ErrorResponse | type[httpx2.TransportError]
    carried_out: bool = False


class Script:
    """The state of one operation: its handlers, its faults, and the calls so far."""

    def __init__(
        self,
        operation: Operation[Any],
        writer: ResponseWriter,
        lock: AbstractContextManager[object],
        all_calls: list[FakeCall],
    ) -> None:
        self.operation = operation
        self.writer = writer
        self.calls: list[FakeCall] = []
        self.default: Handler | None = None
        self.handler: Handler | None = None
        self.next_faults: deque[_Fault] = deque()
        self.lasting_fault: _Fault | None = None
        self._lock = lock
        self._all_calls = all_calls

    async def respond(
        self, call: Call[Any], request: httpx2.Request, is_async: bool
    ) -> httpx2.Response | httpx2.TransportError:
        """Play one attempt. A network failure is returned, for the caller to raise."""
        with self._lock:
            waiting = self.next_faults
            fault = waiting.popleft() if waiting else self.lasting_fault
        if fault and fault.outcome is httpx2.ConnectError:
            return httpx2.ConnectError("the stub refused the connection")
        seen = decode_call(call, request)
        self.calls.append(seen)
        self._all_calls.append(seen)
        accept = request.headers.get("Accept", "")
        if fault is None or (fault.carried_out and (self.handler or self.default)):
            # A handler may change what it is given, so the record is another copy.
            result = await self._carry_out(decode_call(call, request), is_async)
        if fault is None:
            return self.writer.write(result, accept)
        if isinstance(fault.outcome, ErrorResponse):
            return self.writer.write(fault.outcome, accept)
        return fault.outcome("the stub sent no response")

    async def _carry_out(self, seen: FakeCall, is_async: bool) -> object:
        try:
            if self.handler:
                result = self.handler(seen)
            elif self.default:
                with self._lock:
                    result = self.default(seen)
            else:
                name = self.operation.name
                raise AssertionError(
                    f"{name} was called, but has no stub. "
                    f"Give it one with api.on(client.{name}).returns(...)."
                )
            if inspect.iscoroutine(result) and not is_async:
                result.close()
                raise TypeError("A stub's async function needs api.async_client().")
            return await result if inspect.isawaitable(result) else result
        except ErrorResponse as error:
            return error


class Stub(Generic[T_co]):
    """Decides what a method gets from the fake API. Each setter returns the stub.

    `times` counts attempts, so a retry uses one up. Such faults are played in the order
    given. With `times=None` a fault lasts until the next `returns`, `runs` or `reset`.
    """

    def __init__(
        self, script: Script, paginate: Paginate | None, is_iterator: bool
    ) -> None:
        self._script = script
        self._paginate = paginate
        self._is_iterator = is_iterator

    def __repr__(self) -> str:
        return f"<Stub of {self._script.operation.name}>"

    @property
    def calls(self) -> list[FakeCall]:
        """Each attempt that arrived. One whose connection was refused did not."""
        return self._script.calls

    @overload
    def returns(
        self: "Stub[list[R] | Iterator[R] | AsyncIterable[R]]",
        first: Iterable[R | Data] | Reply | ErrorResponse,
        /,
        *later: Iterable[R | Data] | Reply | ErrorResponse,
    ) -> "Stub[T_co]": ...
    @overload
    def returns(
        self, first: Outcome[T_co], /, *later: Outcome[T_co]
    ) -> "Stub[T_co]": ...
    def returns(self, first: Any, /, *later: Any) -> "Stub[T_co]":
        """Give these in turn, and the last from then on. Each is checked now.

        For an `_iter` method, give the list of all items: it is served as pages.

        Raises:
            ValueError: A result departs from the document.
        """
        if self._is_iterator and not isinstance(first, Reply | ErrorResponse):
            if later:
                raise TypeError("The stub of an iterator takes one list of items.")
            return self.returns_pages(first)
        upcoming = deque(map(_kept, (first, *later)))
        for outcome in upcoming:
            self._script.writer.write(outcome)
        last = upcoming[-1]

        def in_turn(call: FakeCall) -> object:
            try:
                return upcoming.popleft()
            except IndexError:
                return last

        return self._use(in_turn)

    def returns_pages(
        self, items: Iterable[object], *, page_size: int | None = None
    ) -> Self:
        """Serve a list in the operation's own style of pagination.

        A page holds as many items as the call asks for, and at most `page_size`.
        """
        operation = self._script.operation
        if not (operation.paging and self._paginate):
            raise TypeError(f"{operation.name} is not paginated.")
        if page_size is not None and page_size < 1:
            raise ValueError("page_size must be 1 or more.")
        pages = self._paginate(operation, list(items), page_size)
        self._script.writer.write(pages.whole())
        return self._use(pages)

    def runs(self, function: Callable[[FakeCall], object]) -> Self:
        """Call a function for each result. It may raise `ErrorResponse`."""
        return self._use(function)

    def by_default(self, function: Callable[[FakeCall], object]) -> Self:
        """As `runs`, but under all else that is set: for a subclass that keeps state.

        Such functions run one at a time, holding the fake's `lock`.
        """
        self._script.default = function
        return self

    def fails(
        self,
        status: int,
        body: object = None,
        *,
        headers: Mapping[str, str] | None = None,
        times: int | None = None,
        carried_out: bool = False,
    ) -> Self:
        """Respond with any status. `body` is a message, a model or plain data."""
        error = ErrorResponse(status, body, headers=headers)
        self._script.writer.write(error)
        return self._add(_Fault(error, carried_out), times)

    def loses_response(self, *, times: int | None = 1) -> Self:
        """Carry the next call out, and then drop the connection."""
        return self._add(_Fault(httpx2.ReadError, carried_out=True), times)

    def times_out(self, *, times: int | None = None, carried_out: bool = False) -> Self:
        """Take the request and never respond. No time passes."""
        return self._add(_Fault(httpx2.ReadTimeout, carried_out), times)

    def refuses_connection(self, *, times: int | None = None) -> Self:
        """Let nothing arrive, so that even a write is safe to send again."""
        return self._add(_Fault(httpx2.ConnectError), times)

    def reset(self) -> Self:
        """Forget the results, faults and calls. What `by_default` set stays."""
        self._script.next_faults.clear()
        self._script.calls.clear()
        return self._use(None)

    def _use(self, handler: Handler | None) -> Self:
        self._script.handler, self._script.lasting_fault = handler, None
        return self

    def _add(self, fault: _Fault, times: int | None) -> Self:
        if times is None:
            self._script.lasting_fault = fault
        elif times < 0:
            raise ValueError("times must be 0 or more, or None.")
        else:
            self._script.next_faults += [fault] * times
        return self


def _kept(outcome: object) -> object:
    """A result is written more than once, so what can be read only once is read now."""
    if hasattr(outcome, "read"):
        return outcome.read()
    return list(outcome) if isinstance(outcome, Iterator) else outcome
