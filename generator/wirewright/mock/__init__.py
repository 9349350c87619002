"""A server that plays an API from its document.

It shares no code with the SDKs' runtime, so a fault there cannot hide behind the same fault here.
"""

from wirewright.mock.server import MockServer, serve

__all__ = ["MockServer", "serve"]
