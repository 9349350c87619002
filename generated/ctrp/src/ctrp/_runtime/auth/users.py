# Copied from wirewright's runtime. Change that, not this file.
"""Tells from a call's own headers and query whether it is made for another user."""

import re
from collections.abc import Hashable, Iterable

from ..serialization.parameters import Parts
from ..serialization.styles import escape_all
from ..text.headers import HeaderTable
from .credentials import ApiKey, Scheme

# Documents often leave their schemes out. A CSRF token belongs with its cookie.
_CREDENTIAL = re.compile(
    rb"^(?!proxy-)(?!.*[cx]srf)(.*authorization|.*api[-_]?key"
    rb"|(.*(access|api|auth|private|session|user)[-_]?|x-)?token)$"
)
_SESSION = re.compile(rb"^(?!.*[cx]srf).*(sess|sid$|auth|token|jwt)")


class CredentialFinder:
    """Picks out what stands for a user, so that each user keeps their own cookies."""

    def __init__(self, schemes: Iterable[Scheme]) -> None:
        keys = (each.name for each in schemes if isinstance(each, ApiKey))
        self._declared = {
            written.lower().encode()
            for name in keys
            for written in (name, escape_all(name))
        }

    def in_headers(self, headers: HeaderTable) -> list[Hashable]:
        found: list[Hashable] = [
            (name, value)
            for name, (_, value) in sorted(headers.items())
            if name in self._declared or _CREDENTIAL.match(name)
        ]
        if b"cookie" in headers:
            found += self._among(headers[b"cookie"][1].split(b";"), _SESSION)
        return found

    def in_call(self, parts: Parts) -> list[Hashable]:
        found = self.in_headers(parts.headers) if parts.headers else []
        # A bare `token` in a query is more often a page's than a user's.
        query = (pair.encode() for pair in parts.query if not pair.startswith("token="))
        found += self._among(query, _CREDENTIAL)
        return found + self._among(parts.cookies, _SESSION)

    def _among(self, pairs: Iterable[bytes], like: re.Pattern[bytes]) -> list[Hashable]:
        named = ((pair.partition(b"=")[0].strip().lower(), pair) for pair in pairs)
        return [
            pair for name, pair in named if name in self._declared or like.match(name)
        ]
