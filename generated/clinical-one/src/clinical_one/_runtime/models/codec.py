# Copied from wirewright's runtime. Change that, not this file.
"""Turns values of one type into wire data and back."""

from collections.abc import Iterator, Sequence
from functools import cached_property
from types import UnionType
from typing import (
    TYPE_CHECKING,
    Annotated,
    Any,
    NamedTuple,
    Union,
    get_args,
    get_origin,
)

from ..errors import RequestValidationError
from ..faults import Fault, UnreadableError
from ..text import json_text
from ..text.json_text import DEFAULT_MAX_DEPTH

if TYPE_CHECKING:
    from .conversion import Conversion

__all__ = ["Codec", "Decoded", "UnreadableError"]

_TOO_DEEP = "it nests deeper than Python's limit"


class Decoded(NamedTuple):
    """A value from the server, and the ways in which it departs from the document."""

    value: Any
    drift: Sequence[Fault] = ()


class Codec:
    """Strict on the way out, tolerant on the way in."""

    def __init__(self, annotation: object) -> None:
        self.annotation = annotation

    @cached_property
    def conversion(self) -> "Conversion":
        """Made on first use, so that pydantic is not imported before the first call."""
        from .conversion import Conversion

        return Conversion(self.annotation)

    def decode_json(
        self, content: bytes, max_depth: int = DEFAULT_MAX_DEPTH
    ) -> Decoded:
        """Decode JSON text, or raise `UnreadableError`."""
        # pydantic's parser has a limit of its own, at the default depth.
        if max_depth < DEFAULT_MAX_DEPTH:
            return self.decode_data(json_text.loads(content, max_depth))
        try:
            return Decoded(*self.conversion.receive_json(content, max_depth))
        except RecursionError:
            raise UnreadableError(_TOO_DEEP) from None

    def decode_data(self, data: object, keeps_order: bool = False) -> Decoded:
        """Decode parsed JSON, or raise `UnreadableError` if it is of the wrong kind.

        With `keeps_order`, undeclared fields remember where they stood.
        """
        try:
            return Decoded(*self.conversion.receive(data, keeps_order))
        except RecursionError:
            raise UnreadableError(_TOO_DEEP) from None

    def decode_text(self, text: str) -> Decoded:
        """Decode a scalar that is written as text."""
        return self.decode_data(self.conversion.adapter.from_text(text))

    def check(self, value: object, name: str, validate: bool = True) -> Any:
        """Give a caller's value with its dicts made models, ready to be written."""
        try:
            loaded, faults = self.conversion.accept(value, name)
        except RecursionError:
            faults, validate = [
                Fault(name, "contains itself, or nests too deeply")
            ], True
        if faults and validate:
            raise RequestValidationError(faults)
        return loaded

    def encode(self, value: object, name: str, validate: bool = True) -> Any:
        """Give the wire data for a caller's value, or raise `RequestValidationError`."""
        return self.conversion.for_request(self.check(value, name, validate))

    def sensitive_texts(self, value: object) -> Iterator[str]:
        """Yield the text of each sensitive field in a caller's value."""
        return self.conversion.sensitive_texts(self.check(value, "", validate=False))


def declared_fields(annotation: Any) -> dict[str, object]:
    """Give the types of a model's fields by wire name; for a union, of all its models."""
    if get_origin(annotation) in (Annotated, Union, UnionType):
        members = map(declared_fields, get_args(annotation))
        return {name: kind for fields in members for name, kind in fields.items()}
    if isinstance(annotation, type) and hasattr(annotation, "__adapter__"):
        model: Any = annotation
        return {
            member.wire_name: model.model_fields[member.name].annotation
            for member in model.__adapter__().members
        }
    return {}
