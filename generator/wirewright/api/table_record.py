"""The record of a table, and of its columns."""

from collections.abc import Mapping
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
