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
    # The one value that a required header can have. The SDK fills it in.
    constant: str | int | float | bool | None = None
    docs: Docs = NO_DOCS
    schema: Any = field(default=True, compare=False, repr=False)

    @property
    def must_be_given(self) -> bool:
        """Whether its argument is required. `required` is what the server demands."""
        return self.required and self.constant is None
