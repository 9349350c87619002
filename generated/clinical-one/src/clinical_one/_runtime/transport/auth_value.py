# Copied from wirewright's runtime. Change that, not this file.
"""What a request carries to authenticate, and where it comes from."""

from collections.abc import Hashable
from typing import Protocol

from ..serialization.styles import escape_all
from ..text.headers import HeaderTable, cookie, header_table


class AuthValue:
    """A secret, ready for its place in a request."""

    may_be_anyones = False
    """It came from a function, which may act for another user at each call."""

    def __init__(self, location: str, name: str, value: str, *secrets: str) -> None:
        self.secrets = (value, *secrets)
        self.headers: HeaderTable = {}
        self.query: list[str] = []
        self.cookies: list[bytes] = []
        if location == "header":
            self.headers = header_table([(name, value)])
        elif location == "query":
            self.query = [f"{escape_all(name)}={escape_all(value)}"]
        else:
            self.cookies = [cookie(name, value)]


class Credential(Protocol):
    """Gives a secret for each attempt."""

    header: bytes | None
    """The lower-case name of the header that it sets, if it sets one."""
    identity: Hashable
    """Equal for two credentials only if they are the same user's."""

    def cached(self) -> AuthValue | None:
        """The secret, if it can be had without asking."""

    def discard(self, auth_value: AuthValue) -> bool:
        """Forget a secret that was rejected; tell whether a fresh one can be had."""
