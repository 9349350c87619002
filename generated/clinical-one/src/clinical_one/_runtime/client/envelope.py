# Copied from wirewright's runtime. Change that, not this file.
"""A success that may come bare, or wrapped with a status and an error beside it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from ..errors import StatusError
from ..faults import UnreadableError
from ..models.codec import Decoded, declared_fields
from ..serialization.content import Content, JsonContent, as_utf8
from ..text.json_text import dumps, loads
from ..transport.error_responses import status_error
from ..transport.raw_response import RawResponse


@dataclass(frozen=True, kw_only=True)
class Envelope:
    """The wire names of an envelope's parts. `type` is the model of the whole."""

    result: str
    error: str | None = None
    status: str | None = None
    success: Sequence[object] = ()
    type: object = None

    @cached_property
    def contents(self) -> Sequence[Content]:
        """What decodes the body of a failure."""
        return [] if self.type is None else [JsonContent(self.type)]

    @cached_property
    def _keys(self) -> frozenset[str]:
        return frozenset(filter(None, (self.result, self.error, self.status)))

    @cached_property
    def _error_keys(self) -> frozenset[str]:
        error = declared_fields(self.type).get(self.error or "")
        return frozenset(declared_fields(error))

    def open(self, response: RawResponse, content: Content | None) -> Decoded | None:
        """Give the result, or None if it came bare; raise StatusError for a failure."""
        data = self._parse(response, must_be_json=content is not None)
        if not isinstance(data, dict):
            return None
        own = set(declared_fields(content.annotation)) if content else set()
        is_bare_error = self._is_bare_error(data, own)
        if not is_bare_error and not self._is_envelope(data, own):
            return None
        result = data.get(self.result)
        if is_bare_error or self._is_failure(data):
            raise status_error(
                response,
                kind=StatusError,
                outcome="reported a failure in a response",
                secrets=content.sensitive_texts(result) if content else (),
            )
        return content.codec.decode_data(result) if content else Decoded(result)

    def _parse(self, response: RawResponse, must_be_json: bool) -> object:
        try:
            text = as_utf8(response.content, response.content_type.charset)
            keys = self._keys | self._error_keys
            # A large bare result is spared a second parse.
            if b"\\u" in text or any(dumps(key) in text for key in keys):
                return loads(text, response.max_depth)
        except UnreadableError:
            if must_be_json:
                raise
        return None

    def _is_bare_error(self, data: Mapping[str, Any], own: set[str]) -> bool:
        """Tell whether the error came by itself, with no field of a result beside it."""
        is_error = data.keys() <= self._error_keys and _is_set(data)
        return is_error and bool(own) and own.isdisjoint(data)

    def _is_envelope(self, data: Mapping[str, Any], own: set[str]) -> bool:
        """Tell an envelope from a bare result, whose declared fields are `own`."""
        marks = (self._keys & data.keys()) - own
        if self.error in marks and _is_set(data[self.error]):
            return True
        if self.result in marks and len(self._keys & data.keys()) > 1:
            return True
        outer = self._keys | set(declared_fields(self.type))
        if (own - outer) & data.keys():
            return False
        if self.result in marks or self.error in marks:
            return True
        if self.status not in data:
            return False
        if not own:
            return data.keys() <= outer
        return self.status in marks or bool((outer - own) & data.keys())

    def _is_failure(self, data: Mapping[str, Any]) -> bool:
        if self.error and _is_set(data.get(self.error)):
            return True
        if not self.status or data.get(self.status) is None or not self.success:
            return False
        words = {str(each).casefold() for each in self.success}
        return str(data[self.status]).casefold() not in words


def _is_set(error: object) -> bool:
    """Some servers write "no error" as an object of nulls."""
    if isinstance(error, dict):
        return any(map(_is_set, error.values()))
    return bool(error)
