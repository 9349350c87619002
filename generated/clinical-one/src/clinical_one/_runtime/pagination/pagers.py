# Copied from wirewright's runtime. Change that, not this file.
"""What every style of pagination shares: the record, and the state of one iteration."""

import hashlib
import json
from abc import ABC, abstractmethod
from collections import deque
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

from ..client.core import BaseCore
from ..client.results import field_of
from ..errors import PagingError
from ..operations.operation import Call
from ..transport.raw_response import RawResponse


class Page(NamedTuple):
    """What the plain method would return, with the items and the total found in it."""

    result: Any
    items: list[Any]
    total: int | None


@dataclass(frozen=True, kw_only=True)
class Paging:
    """`parameter` and `size` name arguments. Each sequence is a path of wire names."""

    parameter: str = ""
    body: Sequence[str] = ()
    """Where the request body takes the position, if no parameter does."""
    inside: Sequence[str] = ()
    """Where the parameter takes it, if that is an object."""
    size: str | None = None
    default_size: int | None = None
    items: Sequence[str] = ()
    more: Sequence[str] | None = None
    total: Sequence[str] | None = None
    inferred: bool = False
    """The document does not spell the scheme out, so less is taken on trust."""


class History:
    """Notices a repeat in bounded memory: soon by a window, at last by a checkpoint."""

    def __init__(self) -> None:
        self._recent: deque[bytes] = deque(maxlen=256)
        self._checkpoint = b""
        self._count = 0

    def repeats(self, mark: bytes) -> bool:
        if mark == self._checkpoint or mark in self._recent:
            return True
        self._recent.append(mark)
        self._count += 1
        if self._count.bit_count() == 1:
            self._checkpoint = mark
        return False


class Pager(ABC):
    """The state of one iteration through the pages."""

    def __init__(self, paging: Paging, core: BaseCore, call: Call[Any]) -> None:
        self._paging = paging
        self._core = core
        if paging.size and call.arguments.get(paging.size) in (None, 0):
            call = _with_argument(call, paging.size, paging.default_size)
        self._call = call
        self._pages = History()
        self._done = False
        self._dead_end: str | None = None
        """Why there is no way on from the page that was handed over last."""

    async def next_page(self) -> Page | None:
        """Fetch the next page, or give None after the last."""
        if self._dead_end:
            raise self._stuck(self._dead_end)
        return None if self._done else await self._advance()

    @abstractmethod
    async def _advance(self) -> Page: ...

    def _given_position(self) -> Any:
        if path := self._paging.body:
            return value_at(self._body_data(), path)
        if path := self._paging.inside:
            return value_at(self._parameter_data(), path)
        return self._call.arguments.get(self._paging.parameter)

    def _at(self, position: object) -> Call[Any]:
        """The caller's call, for another page. The caller's body is not changed."""
        if path := self._paging.body:
            return replace(self._call, body=_with(self._body_data(), path, position))
        if path := self._paging.inside:
            position = _with(self._parameter_data(), path, position)
        return _with_argument(self._call, self._paging.parameter, position)

    def _parameter_data(self) -> Any:
        call, name = self._call, self._paging.parameter
        if (given := call.arguments.get(name)) is None:
            return {}
        [parameter] = (one for one in call.operation.parameters if one.argument == name)
        return parameter.codec.encode(given, name, self._validates)

    @property
    def _validates(self) -> bool:
        return field_of(self._call.options, "validate") is not False

    def _body_data(self) -> Any:
        call = self._call
        if call.body is None or call.operation.body is None:
            return {}
        codec = call.operation.body.contents[0].codec
        return codec.encode(call.body, "body", self._validates)

    async def _send(self, call: Call[Any]) -> RawResponse:
        return await self._core.get_response(self._core.prepare(call))

    def _read(self, response: RawResponse) -> tuple[Page, bool | None]:
        """Give the page, and whether it says that more follow."""
        paging, result = self._paging, self._core.results.read(response)
        items = value_at(result, paging.items)
        if not isinstance(items, list | None):
            raise response.unreadable("its items are not a list")
        more = str(value_at(result, paging.more)).lower() if paging.more else ""
        page = Page(result, items or [], count_at(result, paging.total))
        return page, {"true": True, "1": True, "false": False, "0": False}.get(more)

    def _stuck(self, reason: str) -> PagingError:
        name = self._call.operation.name
        return PagingError(f"Pagination of {name} makes no progress: {reason}.")


def value_at(value: object, path: Sequence[str]) -> Any:
    """Follow wire names into a result; None where the path ends early."""
    for wire_name in path:
        value = field_of(value, wire_name)
    return value


def count_at(result: object, path: Sequence[str] | None) -> int | None:
    """Read a whole number, which a server may write as text."""
    text = str(value_at(result, path)) if path else ""
    return int(text) if text.isdecimal() else None


def unchecked(call: Call[Any]) -> Call[Any]:
    """For a later page: the first call was checked, and the position is not the caller's."""
    return replace(call, options={**(call.options or {}), "validate": False})


def fingerprint(items: Sequence[object]) -> bytes:
    """Stands for a page, so that the page itself need not be kept."""
    return digest([len(items), items[:1], items[len(items) // 2 :][:1], items[-1:]])


def digest(value: object) -> bytes:
    """Stands for any decoded value."""

    def plain(part: Any) -> object:
        return part.to_dict() if hasattr(part, "to_dict") else str(part)

    text = json.dumps(value, default=plain)
    return hashlib.blake2b(text.encode(), digest_size=16).digest()


def _with_argument(call: Call[Any], name: str, value: object) -> Call[Any]:
    return replace(call, arguments={**call.arguments, name: value})


def _with(data: Any, path: Sequence[str], value: object) -> object:
    if not path:
        return value
    holder = data if isinstance(data, dict) else {}
    return {**holder, path[0]: _with(holder.get(path[0]), path[1:], value)}
