# Copied by wirewright. Change the module beside the API's document instead.
"""What an export has to tell. None of it holds a cell's value."""

from dataclasses import dataclass, field
from typing import NamedTuple

from ..errors import ApiError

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

    If cells are the reason, `misfits` has the first 20 and the first of each other
    column. `as_text` names the columns that could be written if they were kept as text.
    """

    def __init__(
        self,
        message: str,
        misfits: list[Misfit] | None = None,
        as_text: list[str] | None = None,
    ) -> None:
        super().__init__(message)
        self.misfits = misfits or []
        self.as_text = as_text or []


class Rejects:
    """The cells that a format cannot hold, from all pages: one error tells of all."""

    def __init__(self) -> None:
        self._kept: list[Misfit] = []
        self._count = 0
        self._columns: set[str] = set()
        self._as_text: dict[str, None] = {}

    def __bool__(self) -> bool:
        return self._count > 0

    def add(self, misfits: list[Misfit], *, are_fine_as_text: bool = False) -> None:
        self._count += len(misfits)
        for one in sorted(misfits):
            if len(self._kept) < _MOST_MISFITS_KEPT or one.column not in self._columns:
                self._kept.append(one)
                self._columns.add(one.column)
            if are_fine_as_text:
                self._as_text[one.column] = None

    def raise_if_any(self, heading: str) -> None:
        if self:
            message = "\n  ".join([heading, *_listed(self._kept, self._count)])
            raise ExportError(message, sorted(self._kept), list(self._as_text))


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
    since_warning: str | None = None
    """Why `next_since` is missing, or does not cover every row."""
    table: str | None = None
    """The table that was merged into, for a database. That keeps its own `since`."""
    refetched_for: list[str] = field(default_factory=list)
    """For a database: the filtered columns that make each run read every row."""

    @property
    def warnings(self) -> list[str]:
        """The misfits and the doubts, as lines of text."""
        return [*_listed(self.misfits, self.misfit_count), *self.doubts]

    def add_misfits(self, misfits: list[Misfit]) -> None:
        self.misfit_count += len(misfits)
        self.misfits += sorted(misfits)[: _MOST_MISFITS_KEPT - len(self.misfits)]


def _listed(misfits: list[Misfit], count: int) -> list[str]:
    lines = [str(misfit) for misfit in sorted(misfits)]
    if count > len(lines):
        lines.append(f"and {count - len(lines)} more cells that do not fit")
    return lines
