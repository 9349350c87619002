"""The record of how an operation is paginated."""

from dataclasses import dataclass
from typing import Literal

from wirewright.api.parameter_record import Parameter
from wirewright.api.types import Type


@dataclass(frozen=True)
class Paging:
    """Paths are wire names, from the value that the plain method returns."""

    method: str
    style: Literal["offset", "page", "cursor", "link"]
    item: Type
    parameter: Parameter | None
    size: Parameter | None
    default_size: int | None
    first: int
    items: tuple[str, ...]
    next: tuple[str, ...]
    more: tuple[str, ...]
    total: tuple[str, ...]
