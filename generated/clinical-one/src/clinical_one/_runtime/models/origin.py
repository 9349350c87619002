# Copied from wirewright's runtime. Change that, not this file.
"""Tells the document's models from a user's subclasses of them."""

import sys
from typing import Any

_PACKAGE = __name__.rpartition("._runtime.")[0]
_OURS = (f"{_PACKAGE}.models.", f"{_PACKAGE}._runtime.") if _PACKAGE else ("",)


def is_generated(cls: type) -> bool:
    """Whether a class was written by the generator."""
    return cls.__module__.startswith(_OURS)


def declared_by(cls: type, name: str) -> list[Any]:
    """Give the classes that declare a field, the nearest first."""
    return [base for base in cls.__mro__ if name in _own_annotations(base)]


def _own_annotations(cls: type) -> Any:
    if sys.version_info >= (3, 14):
        from annotationlib import Format, get_annotations

        return get_annotations(cls, format=Format.STRING)
    return vars(cls).get("__annotations__", ())
