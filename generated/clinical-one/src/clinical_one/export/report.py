# Copied by wirewright. Change the module beside the API's document instead.
"""What an export has to tell. None of it holds a cell's value."""

from dataclasses import dataclass, field
from typing import NamedTuple

from .._runtime.errors import ApiError

_MOST_MISFITS_KEPT = 20


class Misfit(NamedTuple):
    """A cell that does not fit its column's type. The first row is 1."""

    row: int
    column: str
    reason: str

    def __str__(self) -> str:
        return f"row {self.row}, column {self.column}: {self.reason}"


class ExportError(ApiError):
    """The dataset cannot be exported whole and exactly. Nothing was written.

    `misfits` are the cells at fault on the page where it stopped, if that is why.
    """

    def __init__(self, message: str, misfits: list[Misfit] | None = None) -> None:
        super().__init__(message)
        self.misfits = misfits or []


@dataclass
class Summary:
    """The outcome of an export."""

    columns: list[str] = field(default_factory=list)
    rows: int = 0
    total: int | None = None
    """The server's last count of the matching rows."""
    next_since: str | None = None
    """The `since` from which a later export misses nothing."""
    misfits: list[Misfit] = field(default_factory=list)
    """The first 20 cells that do not fit."""
    misfit_count: int = 0
    doubts: list[str] = field(default_factory=list)
    """Reasons to doubt that every row came exactly once."""

    @property
    def warnings(self) -> list[str]:
        """The misfits and the doubts, as lines of text."""
        return [*list_misfits(self.misfits, self.misfit_count), *self.doubts]

    def add_misfits(self, misfits: list[Misfit]) -> None:
        self.misfit_count += len(misfits)
        self.misfits += sorted(misfits)[: _MOST_MISFITS_KEPT - len(self.misfits)]


def list_misfits(misfits: list[Misfit], count: int) -> list[str]:
    lines = [str(misfit) for misfit in sorted(misfits)[:_MOST_MISFITS_KEPT]]
    if count > len(lines):
        lines.append(f"and {count - len(lines)} more cells that do not fit")
    return lines
