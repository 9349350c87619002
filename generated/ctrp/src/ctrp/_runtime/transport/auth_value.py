# Copied from wirewright's runtime. Change that, not this file.
"""What a request carries to authenticate, and where it comes from."""

from typing import Protocol

from ..serialization.styles import escape_all
from ..text.headers import HeaderTable, cookie, header_table


class AuthValue:
    """A secret, ready for its place in a request."""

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
    """Gives a proof for each attempt."""

    header: bytes | None
    """The lower-case name of the header that it sets, if it sets one."""

    def cached(self) -> AuthValue | None:
        """The proof, if it can be had without a request."""

    def discard(self, auth_value: AuthValue) -> bool:
        """Forget a proof that was refused; tell whether a fresh one can be had."""
