# Copied from wirewright's runtime. Change that, not this file.
"""The ways to give a file in a request."""

from pathlib import Path
from typing import IO, Annotated, TypeAlias

from .markers import Binary

FileContent: TypeAlias = bytes | Path | IO[bytes]
File: TypeAlias = Annotated[
    FileContent | tuple[str, FileContent] | tuple[str, FileContent, str], Binary()
]
"""Bytes, a path, an open file, or `(filename, content, content_type)`."""


def is_file(value: object) -> bool:
    """Tell whether a value is one of the forms of `File`."""
    if not isinstance(value, tuple):
        return _is_content(value)
    return (
        len(value) in (2, 3)
        and _is_content(value[1])
        and all(isinstance(text, str) for text in value[::2])
    )


def _is_content(value: object) -> bool:
    return isinstance(value, bytes | bytearray | Path) or hasattr(value, "read")
