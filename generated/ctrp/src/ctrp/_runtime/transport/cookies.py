# Copied from wirewright's runtime. Change that, not this file.
"""Keeps the cookies of each user of an HTTP client apart."""

import re
import threading
import urllib.request
from collections.abc import Hashable, Iterator
from contextlib import suppress
from copy import copy
from http.cookiejar import Cookie, CookieJar
from typing import Any, Self
from weakref import WeakKeyDictionary

import httpx2

_MOST_USERS = 1_000
_CONTROL = re.compile(rb"[\x00-\x1f\x7f]")


class CookieJars:
    """The jars of one HTTP client. A user is whatever stands for a set of credentials.

    The client's own jar belongs to the first credentials that it is used with.
    """

    def __init__(self, shared: CookieJar) -> None:
        self.owner: Hashable = None
        self._initial = [copy(each) for each in shared]
        self._private: dict[Hashable, CookieJar] = {}

    @classmethod
    def of(cls, http: httpx2.Client | httpx2.AsyncClient) -> Self:
        jars: Self = _JARS.setdefault(http, cls(http.cookies.jar))
        return jars

    def private(self, user: Hashable, shared: CookieJar) -> CookieJar:
        """Give a user's jar. It starts with the cookies that no call has received."""
        jar = self._private.pop(user, None)
        if jar is None:
            jar = CookieJar()
            # A cookie from a server always has a domain.
            for each in (*self._initial, *(c for c in shared if not c.domain)):
                jar.set_cookie(copy(each))
        # Putting it back moves it to the end, so the one unused for longest goes first.
        jar = self._private.setdefault(user, jar)
        if len(self._private) > _MOST_USERS:
            with suppress(RuntimeError, KeyError):  # Another thread was first.
                del self._private[next(iter(self._private))]
        return jar

    def unlock(self, shared: CookieJar) -> None:
        """After a fork, a jar may be locked by a thread that only the parent has."""
        for jar in (shared, *self._private.values()):
            vars(jar)["_cookies_lock"] = threading.RLock()


_JARS: WeakKeyDictionary[object, Any] = WeakKeyDictionary()


class Receiver(CookieJar):
    """Takes the cookies of one attempt for a jar, or for none, and shows httpx2 none.

    httpx2 would copy them into its own idea of a redirect, and fail on any but ASCII.
    """

    def __init__(self, jar: CookieJar | None) -> None:
        self.jar = jar

    def __iter__(self) -> Iterator[Cookie]:
        return iter(())

    def extract_cookies(self, response: Any, request: Any) -> None:
        if self.jar is not None:
            self.jar.extract_cookies(response, request)


def keep_latin_1(jar: CookieJar, headers: httpx2.Headers) -> None:
    """Make the cookies of a response that was not UTF-8 go back as they came."""
    lines = headers.get_list("Set-Cookie")
    for each in jar:
        if each.value and any(each.value in line for line in lines):
            sent = each.value.encode("latin-1")
            each.value = sent.decode("utf-8", "surrogateescape")


def cookies_for(jar: CookieJar, url: httpx2.URL) -> list[bytes]:
    """Give the jar's `name=value` pairs for a URL, except those that cannot be sent."""
    path = url.raw_path.partition(b"?")[0]
    probe = urllib.request.Request(f"{url.scheme}://{(url.netloc + path).decode()}")
    jar.add_cookie_header(probe)
    header = probe.get_header("Cookie", "").encode("utf-8", "surrogateescape")
    return [each for each in header.split(b"; ") if each and not _CONTROL.search(each)]
