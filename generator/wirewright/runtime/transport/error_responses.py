"""Turns a refusal into a typed error whose message is safe to log."""

import re
from base64 import b64decode
from collections.abc import Iterable, Iterator
from contextlib import suppress
from itertools import islice
from typing import Any
from urllib.parse import unquote

import httpx2

from ..errors import StatusError, class_for_status
from ..faults import UnreadableError
from ..models.codec import declared_fields
from ..operations.operation import Call
from ..serialization.content import as_utf8
from ..text.json_text import loads
from ..text.media_types import decode_text
from .explanation import explain, explains
from .negotiation import content_for
from .privacy import mask
from .raw_response import RawResponse
from .retries import retry_after

_MOST_RECORDS = 100
_SECRET_NAME = re.compile(
    r"authorization|auth\b|[-_i]key\b|token|secret|passw|session|signature",
    re.IGNORECASE,
)


def status_error(
    response: RawResponse,
    *,
    kind: type[StatusError] | None = None,
    outcome: str = "failed",
    secrets: Iterable[str] = (),
    quote_server: bool = True,
) -> StatusError:
    """Make the error for an answer. `secrets` are masked besides those of the call."""
    status = response.status_code
    message = f"{response.prepared.call.operation.name} {outcome} with status {status}"
    if 300 <= status < 400 and "Location" in response.headers:
        message += ", a redirect that is not safe to follow or does not end"
    elif (wait := retry_after(response.headers)) is not None:
        message += f" (retry after {wait:g} s)"
    words = explanation_of(response, secrets) if quote_server else ""
    return (kind or class_for_status(status))(
        f"{message}: {words}" if words else f"{message}.",
        status_code=status,
        headers=response.headers,
        text=decode_text(response.content, response.content_type.charset),
        body=_declared_body(response)[0],
    )


def explanation_of(response: RawResponse, secrets: Iterable[str] = ()) -> str:
    """The server's own words, with anything secret that they echo masked."""
    label = response.content_type
    if not response.content or (not label.family and b"\0" in response.content[:1024]):
        return ""
    hidden = [
        *secrets,
        *response.secrets,
        *_secrets_in(response.http_response.request),
        *_sensitive_arguments(response.prepared.call),
        *_declared_body(response)[1],
        *_quoted_records(response),
    ]
    target = response.http_response.request.url.raw_path.decode("ascii")
    operation = response.prepared.call.operation
    template = operation.path

    def hide(words: str) -> str:
        for echo in (target, target.partition("?")[0]):
            if len(echo) > 1:
                words = words.replace(echo, template).replace(unquote(echo), template)
        return mask(words, hidden)

    text = decode_text(response.content, label.charset)
    error_key = operation.envelope.error if operation.envelope else None
    return explain(text, label.family, hide, error_key)


def _declared_body(response: RawResponse) -> tuple[Any, list[str]]:
    """Decode a refusal as declared; also give the sensitive texts that it holds."""
    operation = response.prepared.call.operation
    if response.incomplete or not response.content:
        return None, []
    contents = None if response.is_success else operation.declared(response.status_code)
    if contents is None and not response.is_success:
        contents = operation.responses.get("default")
    if not contents and operation.envelope:
        contents = operation.envelope.contents
    if contents:
        with suppress(UnreadableError):
            content = content_for(contents, response)
            charset = response.content_type.charset
            body = content.decode(response.content, charset, response.max_depth).value
            return body, list(content.sensitive_texts(body))
    return None, []


def _quoted_records(response: RawResponse) -> Iterator[str]:
    """The sensitive texts of any object in a refusal that has a success's fields."""
    try:
        utf8 = as_utf8(response.content, response.content_type.charset)
        data = loads(utf8, response.max_depth)
    except UnreadableError:
        return
    for content in response.prepared.call.operation.success_contents:
        # An error's `description` alone does not make it a record.
        marks = {
            key for key in declared_fields(content.annotation) if not explains(key)
        }
        records = (each for each in _objects(data) if not marks.isdisjoint(each))
        for record in islice(records, _MOST_RECORDS):
            yield from content.sensitive_texts(record)


def _objects(data: object) -> Iterator[dict[str, Any]]:
    waiting = [data]
    while waiting:
        value = waiting.pop()
        if isinstance(value, dict):
            yield value
            waiting += value.values()
        elif isinstance(value, list):
            waiting += reversed(value)


def _secrets_in(request: httpx2.Request) -> Iterator[str]:
    """What looks secret in a request, wherever it came from: auth, hooks or headers."""
    for name, value in [
        *request.headers.multi_items(),
        *request.url.params.multi_items(),
    ]:
        if name == "cookie":
            for each in value.split(";"):
                text = each.partition("=")[2]
                yield from (text, unquote(text))
        elif _SECRET_NAME.search(name):
            scheme, _, credential = value.partition(" ")
            yield credential if name.endswith("authorization") and credential else value
            if scheme == "Basic":
                with suppress(ValueError):
                    yield b64decode(credential).decode("utf-8").partition(":")[2]


def _sensitive_arguments(call: Call[Any]) -> Iterator[str]:
    for parameter in call.operation.parameters:
        if (value := call.arguments.get(parameter.argument)) is not None:
            yield from parameter.sensitive_texts(value)
    if call.operation.body and call.body is not None:
        for content in call.operation.body.contents:
            yield from content.sensitive_texts(call.body)
