# Copied from wirewright's runtime. Change that, not this file.
"""Turns an error response into a typed error whose message is safe to log."""

import re
from collections.abc import Iterable
from contextlib import suppress
from typing import Any
from urllib.parse import unquote

from ..errors import StatusError, class_for_status, request_id_in
from ..faults import UnreadableError
from ..models.codec import Decoded
from ..serialization.content import Content, parse_json
from ..text.media_types import decode_text
from . import sensitive_values
from .explanation import explain
from .negotiation import content_for
from .privacy import mask
from .raw_response import RawResponse
from .retries import retry_after

_REQUEST_ID = re.compile(r"[!-~]{1,128}")
# With these, frameworks list their objections by field.
_INVALID_INPUT = (400, 409, 422)


def status_error(
    response: RawResponse,
    *,
    kind: type[StatusError] | None = None,
    outcome: str = "failed",
    secrets: Iterable[str] = (),
    quote_server: bool = True,
) -> StatusError:
    """Make the error for a response. `secrets` are masked besides those of the call."""
    status, data, secrets = response.status_code, _json_data(response), list(secrets)
    message = f"{response.prepared.call.operation.name} {outcome} with status {status}"
    if 300 <= status < 400 and "Location" in response.headers:
        message += ", a redirect that is not safe to follow or does not end"
    elif (wait := retry_after(response.headers)) is not None:
        message += f" (retry after {wait:g} s)"
    request_id = request_id_in(response.headers, data if quote_server else None)
    if request_id and _REQUEST_ID.fullmatch(request_id):
        message += f" (request ID {mask(request_id, _hidden(response, secrets))})"
    words = explanation_of(response, secrets) if quote_server else ""
    return (kind or class_for_status(status))(
        f"{message}: {words}" if words else f"{message}.",
        status_code=status,
        headers=response.headers,
        text=decode_text(response.content, response.content_type.charset),
        body=declared_body(response)[1].value,
        data=data,
    )


def explanation_of(response: RawResponse, secrets: Iterable[str] = ()) -> str:
    """The server's own words, with anything secret that they echo masked."""
    family = response.content_type.family
    if not response.content or (not family and b"\0" in response.content[:1024]):
        return ""
    target = response.http_response.request.url.raw_path.decode("ascii")
    operation = response.prepared.call.operation
    template = operation.path

    def hide(words: str) -> str:
        for echo in (target, target.partition("?")[0]):
            if len(echo) > 1:
                words = words.replace(echo, template).replace(unquote(echo), template)
        return words and mask(words, _hidden(response, secrets))

    text = decode_text(response.content, response.content_type.charset)
    error_key = operation.envelope.error if operation.envelope else None
    return explain(
        text, family, hide, error_key, response.status_code in _INVALID_INPUT
    )


def _hidden(response: RawResponse, secrets: Iterable[str]) -> list[str]:
    call = response.prepared.call
    content, body = declared_body(response)
    text = decode_text(response.content, response.content_type.charset)
    is_xml = text.lstrip().startswith("<")
    data = sensitive_values.xml_data(text) if is_xml else _json_data(response)
    return [
        *secrets,
        *response.secrets,
        *sensitive_values.in_request(response.http_response.request),
        *sensitive_values.in_arguments(response.prepared),
        *sensitive_values.in_response(data, call.operation),
        *(content.sensitive_texts(body.value) if content else ()),
    ]


def declared_body(response: RawResponse) -> tuple[Content | None, Decoded]:
    """Decode an error response as the document declares it, if that can be done."""
    operation = response.prepared.call.operation
    contents = None if response.is_success else operation.declared(response.status_code)
    if contents is None and not response.is_success:
        contents = operation.responses.get("default")
    if not contents and operation.envelope:
        contents = operation.envelope.contents
    if contents and response.content and not response.incomplete:
        with suppress(UnreadableError):
            content = content_for(contents, response)
            charset = response.content_type.charset
            return content, content.decode(
                response.content, charset, response.max_depth
            )
    return None, Decoded(None)


def _json_data(response: RawResponse) -> Any:
    content_type = response.content_type
    with suppress(UnreadableError):
        data = parse_json(response.content, content_type.charset, response.max_depth)
        if content_type.family == "json" or isinstance(data, dict | list):
            return data
    return None
