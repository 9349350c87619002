# Copied from wirewright's runtime. Change that, not this file.
"""Makes a call of an operation that the document does not have."""

import re
from collections.abc import Callable, Mapping, Sequence
from functools import lru_cache, partial
from typing import Any
from urllib.parse import quote, unquote

from ..errors import invalid_request
from ..models.files import is_file
from ..operations.operation import Body, Call, Operation
from ..options import Options, check_options
from ..serialization.content import (
    BinaryContent,
    Content,
    Format,
    JsonContent,
    TextContent,
)
from ..serialization.forms import FormContent
from ..serialization.multipart import MultipartContent
from ..serialization.parameters import Parameter, Parts
from ..text.media_types import parse_media_type
from ..transport.negotiation import has_files

_METHOD = re.compile("[A-Za-z-]+")
_KEPT = "/%:@!$&'()*+,;="
_CONTENTS: dict[Format, Callable[..., Content]] = {
    "binary": BinaryContent,
    "form": partial(FormContent, Any),
    "json": partial(JsonContent, Any),
    "multipart": partial(MultipartContent, Any),
    "text": partial(TextContent, str),
}


class UndeclaredOperation(Operation[Any]):
    """What `client.request` calls."""


class _Target(Parameter):
    """A path with any query. As a parameter, it stays out of logs and messages."""

    def write(self, value: object, parts: Parts, validate: bool) -> None:
        if not isinstance(value, str) or re.match(r"[\w+.-]+://|//", value):
            raise invalid_request("path", "must be a path below the base URL")
        path, _, query = value.partition("#")[0].partition("?")
        if {".", ".."}.intersection(unquote(path).split("/")):
            raise invalid_request("path", 'cannot hold "." or ".."')
        try:
            parts.path["path"] = quote(path.removeprefix("/"), safe=_KEPT)
            parts.query += filter(None, quote(query, safe=f"{_KEPT}?").split("&"))
        except UnicodeError:
            raise invalid_request("path", "is not valid Unicode") from None


def undeclared_call(
    security: Sequence[Sequence[str]],
    method: str,
    path: str,
    body: object,
    query: Mapping[str, Any] | None,
    headers: Mapping[str, str] | None,
    options: Options | None,
) -> Call[Any]:
    if not isinstance(method, str) or not _METHOD.fullmatch(method):
        raise invalid_request("method", "must be an HTTP method, such as GET")
    check_options(options or {})
    check_options({"query": query, "headers": headers})
    merged: Options = {**(options or {})}
    merged["query"] = {**(query or {}), **(merged.get("query") or {})}
    merged["headers"] = {**(headers or {}), **(merged.get("headers") or {})}
    named = (
        v for k, v in merged["headers"].items() if str(k).lower() == "content-type"
    )
    media_type = merged.get("media_type") or next(named, None)
    if body is None and merged.get("media_type"):
        merged["headers"] = {"Accept": merged["media_type"], **merged["headers"]}
    format = _format_for(body, media_type)
    alternatives = (*map(tuple, security), ())
    operation = _operation(method.upper(), format, media_type, alternatives)
    return Call(operation, {"path": path}, body, merged)


def _format_for(body: object, media_type: object) -> Format | None:
    if body is None:
        return None
    if is_file(body):
        return "binary"
    if isinstance(body, str):
        return "text"
    named = parse_media_type(str(media_type or ""))
    essence = named.essence
    if essence == FormContent.fallback_type:
        return "form"
    if essence.startswith("multipart/") or has_files(body):
        return "multipart"
    if essence and named.family != "json":
        raise invalid_request("body", f"must be text or bytes to be sent as {essence}")
    return "json"


@lru_cache(maxsize=64)
def _operation(
    method: str,
    format: Format | None,
    media_type: str | None,
    security: tuple[tuple[str, ...], ...],
) -> Operation[Any]:
    """Cached, since a client keeps a plan for each operation that it has called."""
    named = [media_type] if media_type else []
    return UndeclaredOperation(
        "request",
        method,
        "/{path}",
        parameters=[_Target("path", "path", str)],
        body=Body([_CONTENTS[format](*named)]) if format else None,
        security=security,
    )
