"""A server that serves an API from its document.

It reads requests without the SDKs' codecs, so a bug there cannot hide behind the same bug here.
"""

from wirewright.mock.server import MockServer, serve

__all__ = ["MockServer", "serve"]
