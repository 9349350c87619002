"""HTTP clients that respond from memory."""

from importlib import import_module
from typing import Any

URL = "https://api.invalid"


def responding(
    content: bytes, media_type: str = "application/json", library: str = "httpx2"
) -> Any:
    """A client of httpx2, or of httpx, which has the same interface."""
    http = import_module(library)

    def respond(request: object) -> object:
        return http.Response(200, headers={"Content-Type": media_type}, content=content)

    return http.Client(base_url=URL, transport=http.MockTransport(respond))
