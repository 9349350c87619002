"""Builds the httpx2 request of one attempt.

`Client.build_request` would do, but it costs several times as much, and it adds the
client's headers, query and cookies whatever the origin.
"""

from collections.abc import Sequence

import httpx2

from .credentials import Proof
from .draft import Draft
from .headers import HeaderTable
from .uploads import Upload

_HARMLESS_HEADERS = frozenset(
    {b"accept", b"accept-encoding", b"accept-language", b"content-type", b"range"}
)
"""The only headers of the caller's that go to another origin."""

_EXPECTS_BODY = frozenset({"POST", "PUT", "PATCH", "QUERY"})
_NO_BODY = httpx2.ByteStream(b"")


def assemble(
    draft: Draft,
    proofs: Sequence[Proof],
    http: httpx2.Client | httpx2.AsyncClient,
    user_agent: bytes,
) -> httpx2.Request:
    """Join a draft, its proofs and the defaults of the HTTP client."""
    headers: HeaderTable = {b"host": (b"Host", b"")}
    for pair in http.headers.raw:
        headers[pair[0].lower()] = pair
    if headers.get(b"user-agent", (b"", b""))[1].startswith(b"python-httpx2/"):
        headers[b"user-agent"] = b"User-Agent", user_agent
    headers |= draft.headers
    url, cookies = draft.url, list(draft.cookies)
    if draft.foreign:
        headers = {k: v for k, v in headers.items() if k in _HARMLESS_HEADERS}
        headers[b"user-agent"] = b"User-Agent", user_agent
        cookies = []
    elif http.params:
        url = _with_query(url, str(http.params).split("&"))
    for proof in proofs:
        headers |= proof.headers
        cookies += proof.cookies
        if proof.query:
            url = _with_query(url, proof.query)

    parsed = httpx2.URL(url)
    if not headers.get(b"host", (b"", b""))[1]:
        headers[b"host"] = b"Host", parsed.netloc
    request = httpx2.Request(
        draft.method,
        parsed,
        stream=_body(draft, headers),
        headers=[pair for key, pair in headers.items() if key != b"cookie"],
        extensions={"timeout": draft.timeout, "operation": draft.call.operation.name},
    )
    if not isinstance(draft.data, Upload):
        request.read()
    if b"cookie" in headers:
        cookies.insert(0, headers[b"cookie"][1])
    if not draft.foreign and http.cookies:
        http.cookies.set_cookie_header(request)
    if cookies:
        _add_cookies(request, cookies)
    return request


def _body(draft: Draft, headers: HeaderTable) -> httpx2.ByteStream | Upload:
    data = draft.data
    if data is None and draft.method not in _EXPECTS_BODY:
        return _NO_BODY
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


def _add_cookies(request: httpx2.Request, cookies: Sequence[bytes]) -> None:
    """Make one Cookie header, in which ours replace the jar's of the same name."""
    names = {each.partition(b"=")[0] for each in cookies}
    others = [pair for pair in request.headers.raw if pair[0].lower() != b"cookie"]
    jar = request.headers.get("Cookie", "").encode().split(b"; ")
    kept = [each for each in jar if each and each.partition(b"=")[0] not in names]
    joined = b"; ".join([*kept, *cookies])
    request.headers = httpx2.Headers([*others, (b"Cookie", joined)])
