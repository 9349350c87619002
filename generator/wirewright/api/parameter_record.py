"""The record of a parameter."""

from dataclasses import dataclass, field
from typing import Any, Literal

from wirewright.api.types import NO_DOCS, Docs, Type


@dataclass(frozen=True)
class Parameter:
    name: str
    wire_name: str
    location: Literal["path", "query", "header", "cookie", "querystring"]
    type: Type
    required: bool
    style: str
    explode: bool
    allow_reserved: bool = False
    # Set where the value is written as a document rather than in a style.
    media_type: str | None = None
    sensitive: bool = False
    docs: Docs = NO_DOCS
    schema: Any = field(default=True, compare=False, repr=False)
