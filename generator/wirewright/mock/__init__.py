"""A server that plays an API from its document.

It shares no code with the SDKs' runtime, so a bug there cannot hide behind the same bug here.
"""

from wirewright.mock.server import MockServer, serve

__all__ = ["MockServer", "serve"]
