"""Brings emitted Python into black's style, at a small part of black's cost.

Templates write each statement on one line. `statements` and `expressions` break the
shapes that they know as black would, and `fallback` hands the rest to black itself.
"""

from wirewright.emit.layout.fallback import format_with_black
from wirewright.emit.layout.files import wrap
from wirewright.emit.layout.line import LINE_LENGTH

__all__ = ["LINE_LENGTH", "format_with_black", "wrap"]
