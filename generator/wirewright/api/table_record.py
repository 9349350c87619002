"""The record of a table, and of its columns."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Literal

from wirewright.api.types import NO_DOCS, Docs


@dataclass(frozen=True)
class Column:
    name: str
    wire_name: str
    type: Literal["text", "integer", "decimal", "timestamp"]
    source_type: str = ""
    section: str = ""
    sensitive: bool = False
    docs: Docs = NO_DOCS


@dataclass(frozen=True)
class Table:
    """`where` and `order` hold the extension's keys, such as `property` and `column`."""

    name: str
    columns: tuple[Column, ...]
    header: tuple[str, ...]
    select: str
    where: Mapping[str, str] | None
    order: Mapping[str, str] | None
    stable_order: tuple[str, ...]
    # What the server sorts by before any order of the caller's.
    sorted_by: tuple[str, ...] = ()
    # Whether it has more columns than are listed.
    is_open: bool = False

    def selection(self, names: Iterable[str]) -> list[str]:
        """Give what `_iter` selects for these columns: also those that identify a row."""
        identity = (*self.sorted_by, *self.stable_order) if self.sorted_by else ()
        return list(dict.fromkeys([*names, *identity]))
