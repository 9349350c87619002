# Copied from wirewright's runtime. Change that, not this file.
"""Builds the httpx2 request of one attempt.

`Client.build_request` would do, but it costs several times as much, and it adds the
client's headers, query and cookies whatever the origin.
"""

from collections.abc import Sequence
from functools import lru_cache
from http.cookiejar import CookieJar

import httpx2

from ..serialization.uploads import Upload
from ..text.headers import HeaderTable
from .auth_value import AuthValue
from .cookies import cookies_for
from .prepared_request import PreparedRequest

_HARMLESS_HEADERS = frozenset(
    {b"accept", b"accept-encoding", b"accept-language", b"content-type", b"range"}
)
"""The only headers of the caller's that go to another origin."""

_EXPECTS_BODY = frozenset({"POST", "PUT", "PATCH", "QUERY"})
_NO_HOST = b"Host", b""
_NO_BODY = httpx2.ByteStream(b"")


class Assembler:
    """Joins prepared requests and their credentials with an HTTP client's defaults."""

    def __init__(self, user_agent: str) -> None:
        self._user_agent = b"User-Agent", user_agent.encode("ascii")
        self._bare_defaults = {b"host": _NO_HOST, b"user-agent": self._user_agent}
        self._last_defaults: tuple[object, HeaderTable] = None, {}
        self._last_headers: tuple[object, httpx2.Headers] = None, httpx2.Headers()

    def assemble(
        self,
        prepared: PreparedRequest,
        auth_values: Sequence[AuthValue],
        http: httpx2.Client | httpx2.AsyncClient,
        jar: CookieJar | None,
    ) -> httpx2.Request:
        url = prepared.url
        headers = self._defaults(http) | prepared.headers
        cookies = list(prepared.cookies)
        if prepared.foreign or prepared.off_site:
            harmless = _HARMLESS_HEADERS if prepared.foreign else prepared.headers
            headers = {k: v for k, v in headers.items() if k in harmless}
            headers |= self._bare_defaults
            cookies = []
        elif http.params:
            url = _with_query(url, str(http.params).split("&"))
        for auth_value in auth_values:
            headers |= auth_value.headers
            cookies += auth_value.cookies
            if auth_value.query:
                url = _with_query(url, auth_value.query)
        if b"cookie" in headers:
            cookies.insert(0, headers.pop(b"cookie")[1])
        if jar is not None and next(iter(jar), None):
            cookies = _joined(cookies_for(jar, httpx2.URL(url)), cookies)
        if cookies:
            headers[b"cookie"] = b"Cookie", b"; ".join(cookies)
        if headers[b"host"] is _NO_HOST:
            headers[b"host"] = _host_header(url.split("/", 3)[2])

        bodiless = prepared.data is None and prepared.method not in _EXPECTS_BODY
        stream = _NO_BODY if bodiless else _body(prepared, headers)
        name = prepared.call.operation.name
        request = httpx2.Request(
            prepared.method,
            url,
            stream=stream,
            headers=self._parsed(headers),
            extensions={"timeout": prepared.timeout, "operation": name},
        )
        if bodiless or not isinstance(stream, Upload):
            request.read()
        return request

    def _defaults(self, http: httpx2.Client | httpx2.AsyncClient) -> HeaderTable:
        """The HTTP client's headers as they are now. Its owner may change them."""
        pairs = http.headers.raw
        known, table = self._last_defaults
        if pairs != known:
            table = {b"host": _NO_HOST, **{pair[0].lower(): pair for pair in pairs}}
            if table.get(b"user-agent", self._user_agent)[1].startswith(
                b"python-httpx2/"
            ):
                table[b"user-agent"] = self._user_agent
            name, codings = table.get(b"accept-encoding", (b"", b""))
            if codings.startswith(b"gzip, deflate, br"):
                # httpx2's default. It would take cut-off Brotli data for whole.
                table[b"accept-encoding"] = name, codings.replace(b", br", b"")
            self._last_defaults = pairs, table
        return table

    def _parsed(self, table: HeaderTable) -> httpx2.Headers:
        """Calls in a row mostly have the same headers, and a request copies them."""
        known, headers = self._last_headers
        if table != known:
            headers = httpx2.Headers(list(table.values()))
            self._last_headers = table, headers
        return headers


@lru_cache(maxsize=32)
def _host_header(authority: str) -> tuple[bytes, bytes]:
    """`authority` is from a URL that httpx2 has already put in normal form."""
    return b"Host", authority.partition("?")[0].rpartition("@")[2].encode("ascii")


def _body(
    prepared: PreparedRequest, headers: HeaderTable
) -> httpx2.ByteStream | Upload:
    data = prepared.data
    length = data.length if isinstance(data, Upload) else len(data or b"")
    if length is None:
        headers[b"transfer-encoding"] = b"Transfer-Encoding", b"chunked"
    else:
        headers[b"content-length"] = b"Content-Length", b"%d" % length
    return data if isinstance(data, Upload) else httpx2.ByteStream(data or b"")


def _with_query(url: str, pairs: Sequence[str]) -> str:
    """Add the pairs whose names the URL does not have yet."""
    start, _, query = url.partition("?")
    present = query.split("&") if query else []
    names = {pair.partition("=")[0] for pair in present}
    added = [pair for pair in pairs if pair.partition("=")[0] not in names]
    return f"{start}?{'&'.join([*present, *added])}"


def _joined(stored: list[bytes], ours: list[bytes]) -> list[bytes]:
    """A call's own cookies replace the jar's of the same name."""
    pairs = (pair for each in ours for pair in each.split(b";"))
    names = {pair.partition(b"=")[0].strip() for pair in pairs}
    return [*(each for each in stored if each.partition(b"=")[0] not in names), *ours]
