# Copied from wirewright's runtime. Change that, not this file.
"""How a value departs from the document. None of these ever holds the value itself."""

from typing import NamedTuple


class Fault(NamedTuple):
    """One departure: where it is, and what is wrong there."""

    path: str
    reason: str

    def __str__(self) -> str:
        return f"{self.path}: {self.reason}" if self.path else self.reason


class UnreadableError(ValueError):
    """A payload cannot be read at all, as opposed to having drifted."""
