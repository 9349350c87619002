# Copied by wirewright. Change the module beside the API's document instead.
"""A page's cells, by column."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from operator import itemgetter
from typing import Any, TypeAlias

from ..toolkit import Cell
from .report import Misfit

_NOUNS = {"integer": "an integer", "decimal": "a number", "timestamp": "a timestamp"}

KEPT_AS_TEXT = "; written as text"
ESCAPED = "; written with an escape"


@dataclass(frozen=True)
class Series:
    """One column of one page."""

    column: Cell[Any]
    first_row: int
    rows: Sequence[Sequence[str | None]]
    position: int

    @cached_property
    def texts(self) -> Sequence[str | None]:
        return list(map(itemgetter(self.position), self.rows))

    @property
    def kind(self) -> str:
        return self.column.kind

    @cached_property
    def values(self) -> dict[str, Any]:
        """What each distinct text means: itself if it does not fit. Empty for text."""
        distinct = () if self.kind == "text" else set(self.texts)
        return {text: self.column.read(text) for text in distinct if text is not None}

    def misfits(self, reasons: dict[str, str]) -> list[Misfit]:
        """Find the cells whose text has a reason against it."""
        if not reasons:
            return []
        return [
            Misfit(row, self.column.name, reasons[text])
            for row, text in enumerate(self.texts, self.first_row)
            if text is not None and text in reasons
        ]

    def unreadable(self, outcome: str = "") -> list[Misfit]:
        """Find the cells that are not of the column's type."""
        texts = [text for text, value in self.values.items() if isinstance(value, str)]
        reason = f"cannot be read as {_NOUNS.get(self.kind)}{outcome}"
        return self.misfits(dict.fromkeys(texts, reason))

    def invalid_unicode(self, outcome: str = "") -> list[Misfit]:
        """Find the cells that hold half of a surrogate pair, which UTF-8 cannot."""
        texts = [text for text in self.texts if text and escaped(text) != text]
        return self.misfits(dict.fromkeys(texts, f"is not valid Unicode{outcome}"))

    def storable_texts(self, misfits: list[Misfit]) -> Sequence[str | None]:
        """Give the texts with invalid Unicode escaped, and add those cells to `misfits`."""
        try:
            "".join(filter(None, self.texts)).encode("utf-8")
        except UnicodeEncodeError:
            misfits += self.invalid_unicode(ESCAPED)
            return [text and escaped(text) for text in self.texts]
        return self.texts


Batch: TypeAlias = list[Series]


def escaped(text: str) -> str:
    return text.encode("utf-8", "backslashreplace").decode("utf-8")
