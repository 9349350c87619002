"""Works out what a request must look like, from OpenAPI's rules for each style."""

import base64
import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import partial
from typing import Any, TypeAlias
from urllib.parse import quote

from wirewright import media_types
from wirewright.api.parameter_record import Parameter
from wirewright.api.records import Content, Encoding, Operation, Scheme
from wirewright.api.types import FILE, Definitions
from wirewright.emit.sample_calls.showcase import STATIC_ROLES
from wirewright.emit.sample_calls.uploads import (
    Upload,
    content_type_of,
    encoding_of,
    upload,
    uploads_in,
)
from wirewright.samples.xml_text import plain_text

Escape: TypeAlias = Callable[[str], str]
Part: TypeAlias = tuple[str | None, str | None, str | None, bytes]
"""A name, a filename, a content type and the content."""

BASE_URL = "https://api.test"
_DELIMITERS = {"spaceDelimited": " ", "pipeDelimited": "|", "tabDelimited": "\t"}
_PERCENT_TRIPLE = re.compile("%25([0-9A-Fa-f]{2})")
_escape: Escape = partial(quote, safe="")
_escape_cookie: Escape = partial(quote, safe="!#$&'()*+/:<=>?@[]^`{|}")


@dataclass
class Head:
    """A request without its body. `query` holds its `name=value` pieces as they travel."""

    url: str
    query: list[str] = field(default_factory=list)
    headers: dict[str, str] = field(default_factory=dict)


def credentials_for(schemes: Sequence[Scheme]) -> dict[str, str]:
    """Give a made-up value to each of the client's keywords that needs no token request."""
    keywords = [s.keywords[role] for s in schemes for role in STATIC_ROLES[s.kind]]
    return {keyword: made_up(keyword) for keyword in keywords}


def made_up(keyword: str) -> str:
    return "test-" + re.sub("[^a-z0-9]+", "-", keyword.lower())


def head_of(
    operation: Operation,
    arguments: Sequence[tuple[Parameter, Any]],
    schemes: Sequence[Scheme],
) -> Head:
    template = "/" + operation.path.partition("#")[0].removeprefix("/")
    in_path = {
        p.wire_name: _in_path(p, v) for p, v in arguments if p.location == "path"
    }
    target = "".join(
        in_path[piece] if index % 2 else quote(piece, safe="/?%:@!$&'()*+,;=")
        for index, piece in enumerate(re.split(r"\{([^{}]+)\}", template))
    )
    path, _, fixed = target.partition("?")
    head = Head(BASE_URL + path, [piece for piece in fixed.split("&") if piece])
    cookies: list[str] = []
    filled_in = [
        (p, p.constant) for p in operation.parameters if p.constant is not None
    ]
    for parameter, value in [*filled_in, *arguments]:
        name, value = parameter.wire_name, _as_document(parameter, value)
        if parameter.location == "header":
            between = _delimiter(parameter.style, str)
            head.headers[name.lower()] = _joined(value, parameter.explode, between, str)
        elif parameter.location == "cookie":
            escape = str if parameter.style == "cookie" else _escape_cookie
            cookies += _pieces(name, value, "form", parameter.explode, escape)
        elif parameter.location == "querystring" and not isinstance(value, dict):
            head.query.append(_escape(plain_text(value)))
        elif parameter.location != "path":
            escape = _escape_reserved if parameter.allow_reserved else _escape
            head.query += _pieces(
                name, value, parameter.style, parameter.explode, escape
            )
    _authenticate(head, cookies, operation, schemes)
    if cookies:
        given = [head.headers["cookie"]] if "cookie" in head.headers else []
        head.headers["cookie"] = "; ".join([*given, *cookies])
    return head


def _authenticate(
    head: Head, cookies: list[str], operation: Operation, schemes: Sequence[Scheme]
) -> None:
    """With every credential given, the first alternative is used. Arguments win."""
    headers = {}
    for name in next(filter(None, operation.security), ()):
        scheme = next(one for one in schemes if one.name == name)
        secret = ":".join(credentials_for([scheme]).values())
        key, location = scheme.parameter or ("Authorization", "header")
        if scheme.kind == "basic":
            secret = "Basic " + base64.b64encode(secret.encode()).decode()
        elif scheme.kind != "api-key":
            secret = f"{scheme.http_scheme} {secret}"
        if location == "header":
            headers[key.lower()] = secret
            continue
        pieces = head.query if location == "query" else cookies
        start = f"{_escape(key) if location == 'query' else key}="
        if not any(piece.startswith(start) for piece in pieces):
            pieces.append(start + secret)
    head.headers = headers | head.headers


def _escape_reserved(text: str) -> str:
    return _PERCENT_TRIPLE.sub(r"%\1", quote(text, safe=":/?@!$'()*,;="))


def _as_document(parameter: Parameter, value: Any) -> Any:
    media_type = media_types.essence(parameter.media_type or "")
    if media_type in ("", media_types.FORM):
        return value
    return json_text(value) if media_types.is_json(media_type) else plain_text(value)


def json_text(value: Any) -> str:
    return plain_text([value])[1:-1]


def _in_path(parameter: Parameter, value: Any) -> str:
    value, explode = _as_document(parameter, value), parameter.explode
    escape = partial(quote, safe=":@!$&'()*+,=" if parameter.allow_reserved else "")
    if parameter.style == "matrix":
        pieces = _pieces(parameter.wire_name, value, "form", explode, escape)
        return "".join(f";{piece.removesuffix('=')}" for piece in pieces)
    if parameter.style == "label":
        return "." + _joined(value, explode, "." if explode else ",", escape)
    return _joined(value, explode, _delimiter(parameter.style, escape), escape)


def _delimiter(style: str, escape: Escape) -> str:
    return escape(_DELIMITERS[style]) if style in _DELIMITERS else ","


def _joined(value: Any, explode: bool, delimiter: str, escape: Escape) -> str:
    if isinstance(value, dict):
        joint = "=" if explode else delimiter
        return delimiter.join(
            escape(key) + joint + escape(plain_text(item))
            for key, item in value.items()
            if item is not None
        )
    items = value if isinstance(value, list) else [value]
    return delimiter.join(escape(plain_text(one)) for one in items if one is not None)


def _pairs(
    name: str, value: Any, style: str, explode: bool, escape: Escape
) -> Iterator[tuple[str, str]]:
    """Give names, which are not escaped yet, and texts, which are."""
    if value is None or value == [] or value == {}:
        return
    if style != "deepObject" and not explode:
        yield name, _joined(value, False, _delimiter(style, escape), escape)
    elif style != "deepObject" and isinstance(value, dict):
        for key, item in value.items():
            inner = "deepObject" if isinstance(item, dict) else "form"
            yield from _pairs(key, item, inner, True, escape)
    elif isinstance(value, dict | list):
        entries = list(value.items() if isinstance(value, dict) else enumerate(value))
        # A style has no form for what is nested, so that takes brackets.
        is_flat = not any(isinstance(item, dict | list) for _, item in entries)
        for key, item in entries:
            inner = name if is_flat and style != "deepObject" else f"{name}[{key}]"
            yield from _pairs(inner, item, "deepObject", True, escape)
    else:
        yield name, escape(plain_text(value))


def _pieces(
    name: str, value: Any, style: str, explode: bool, escape: Escape
) -> list[str]:
    pairs = _pairs(name, value, style, explode, escape)
    return [f"{key if escape is str else _escape(key)}={text}" for key, text in pairs]


def _style(encoding: Encoding) -> tuple[str, bool] | None:
    """Give the style and `explode`, where an encoding asks for them."""
    if not (encoding.style or encoding.allow_reserved) and encoding.explode is None:
        return None
    style = encoding.style or "form"
    return style, style == "form" if encoding.explode is None else encoding.explode


def form_of(content: Content, value: dict[str, Any]) -> list[str]:
    pieces = []
    for name, item in value.items():
        encoding = encoding_of(content, name)
        style = _style(encoding)
        if not style and item is not None and "json" in (encoding.content_type or ""):
            item = plain_text(item)
        style = style or ("deepObject" if isinstance(item, dict) else "form", True)
        escape = _escape_reserved if encoding.allow_reserved else _escape
        pieces += _pieces(name, item, *style, escape)
    return [piece.replace("%20", "+") for piece in pieces]


def multipart_of(content: Content, value: Any, definitions: Definitions) -> list[Part]:
    if content.type == FILE:
        return [_file_part("file", upload(value, None))]
    if isinstance(value, list):
        return [_part(None, item, None) for item in value]
    files = uploads_in(content, value, definitions)
    parts: list[Part] = []
    for name, item in value.items():
        encoding = encoding_of(content, name)
        if name in files:
            given = files[name] if isinstance(item, list) else [files[name]]
            parts += [_file_part(name, file) for file in given]
        elif style := _style(encoding):
            pairs = _pairs(name, item, *style, str)
            parts += [(key, None, None, text.encode()) for key, text in pairs]
        else:
            items = item if isinstance(item, list) else [item]
            content_type = content_type_of(encoding)
            parts += [
                _part(name, one, content_type) for one in items if one is not None
            ]
    return parts


def _file_part(name: str, file: Upload) -> Part:
    filename, data, content_type = file
    return name, filename, content_type, data


def _part(name: str | None, value: Any, content_type: str | None) -> Part:
    if isinstance(value, dict | list) and "json" not in (content_type or ""):
        content_type = "application/json"
    return name, None, content_type, plain_text(value).encode()
