# Copied from wirewright's runtime. Change that, not this file.
"""Strings, numbers, booleans, enums and files."""

import math
import operator
import re
from base64 import b64encode, urlsafe_b64encode
from collections.abc import Mapping, Sequence
from decimal import Decimal
from enum import Enum
from fractions import Fraction
from functools import cached_property
from typing import Any
from uuid import UUID

from pydantic_core import CoreSchema, core_schema

from ..text import patterns
from ..text.json_text import scalar_text
from ..text.lossless import WrittenDecimal, WrittenFloat
from .adapter import Adapter, Mode, Purpose, Walk, check_length, same
from .fast_path import Schemas, or_new_member
from .files import is_file

_INTEGER = re.compile(r"[+-]?[0-9]{1,400}")
_NUMBER = re.compile(r"[+-]?(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][+-]?[0-9]{1,4})?")
_JSON_NUMBER = re.compile(r"-?(?:0|[1-9][0-9]*)(?:\.[0-9]+)?(?:[eE][+-]?[0-9]+)?")
_BOOLEANS = {"true": True, "1": True, "false": False, "0": False}
_BOUNDS = {
    "ge": (operator.ge, "at least", "minimum"),
    "gt": (operator.gt, "more than", "exclusiveMinimum"),
    "le": (operator.le, "at most", "maximum"),
    "lt": (operator.lt, "less than", "exclusiveMaximum"),
}
_CHOICES_SHOWN = 12


class Scalar(Adapter):
    """A value whose wire form is the value itself."""

    def dump(self, value: Any, purpose: Purpose) -> Any:
        return value


class Text(Scalar):
    expected = "a string"

    def __init__(self, limits: dict[str, Any]) -> None:
        self.limits = limits
        self.pattern: str | None = limits.get("pattern")

    def fits(self, value: object) -> bool:
        return isinstance(value, str | UUID)

    def load(self, value: Any, walk: Walk) -> Any:
        if type(value) is not str:
            if not self.fits(value):
                return self.wrong_kind(value, walk)
            value = str(value.value if isinstance(value, Enum) else value)
        if (
            self.limits
            and check_length(value, self.limits, "characters", walk)
            and self.pattern
            and not patterns.matches(self.pattern, value)
        ):
            walk.add_error(value, f"must match {self.pattern}", "pattern")
        return value

    def schema(self, schemas: Schemas) -> CoreSchema:
        return core_schema.str_schema(
            strict=True,
            min_length=self.limits.get("min_length"),
            max_length=self.limits.get("max_length"),
            pattern=patterns.compiled(self.pattern) if self.pattern else None,
        )


class Base64Text(Text):
    """A string that carries bytes. It stays a string, and bytes are encoded."""

    expected = "bytes or a base64 string"

    def __init__(self, limits: dict[str, Any], url_safe: bool) -> None:
        super().__init__(limits)
        self.url_safe = url_safe

    def fits(self, value: object) -> bool:
        return isinstance(value, bytes | bytearray | memoryview) or super().fits(value)

    def load(self, value: Any, walk: Walk) -> Any:
        if isinstance(value, bytes | bytearray | memoryview):
            encode = urlsafe_b64encode if self.url_safe else b64encode
            value = encode(value).decode("ascii")
            if self.pattern and not patterns.matches(self.pattern, value):
                value = value.rstrip("=")
        return super().load(value, walk)


class Boolean(Scalar):
    expected = "a boolean"

    def fits(self, value: object) -> bool:
        return isinstance(value, bool)

    def load(self, value: Any, walk: Walk) -> Any:
        return value if isinstance(value, bool) else self.wrong_kind(value, walk)

    def schema(self, schemas: Schemas) -> CoreSchema:
        return core_schema.bool_schema(strict=True)

    def from_text(self, text: str) -> object:
        return _BOOLEANS.get(text.strip(), text)


class Number(Scalar):
    """A number keeps its type: `5` does not come back as `5.0`."""

    expected = "a number"

    def __init__(self, limits: dict[str, Any]) -> None:
        self.limits = {
            k: v for k, v in limits.items() if k in (*_BOUNDS, "multiple_of")
        }

    def fits(self, value: object) -> bool:
        return isinstance(value, int | float | Decimal) and not isinstance(value, bool)

    def load(self, value: Any, walk: Walk) -> Any:
        if not self.fits(value):
            return self.wrong_kind(value, walk)
        if not is_finite(value):
            return walk.add_error(value, "must be a finite number", "type")
        return self.check_limits(value, walk) if self.limits else value

    def check_limits(self, value: Any, walk: Walk) -> Any:
        """Compare in decimal, where 0.3 is a multiple of 0.1."""
        exact = as_decimal(value)
        for name, limit in self.limits.items():
            if name == "multiple_of":
                # The power of ten in a fraction must stay small enough to compute.
                too_wide = abs(exact.adjusted()) > 1000
                if too_wide or Fraction(exact) % Fraction(as_decimal(limit)):
                    reason = f"must be a multiple of {limit}"
                    return walk.add_error(value, reason, "multipleOf")
                continue
            holds, words, keyword = _BOUNDS[name]
            if not holds(exact, as_decimal(limit)):
                return walk.add_error(value, f"must be {words} {limit}", keyword)
        return value

    def schema(self, schemas: Schemas) -> CoreSchema:
        schemas.needs_exact_numbers = True
        return self.schema_from_load()

    def from_text(self, text: str) -> object:
        return number_from_text(text)


class Integer(Number):
    expected = "an integer"

    def fits(self, value: object) -> bool:
        if isinstance(value, float):
            return value.is_integer()
        return isinstance(value, int) and not isinstance(value, bool)

    def load(self, value: Any, walk: Walk) -> Any:
        if type(value) is not int:
            if not self.fits(value):
                return self.wrong_kind(value, walk)
            # JSON Schema counts 5.0 as an integer.
            value = int(as_decimal(value))
        return self.check_limits(value, walk) if self.limits else value

    def schema(self, schemas: Schemas) -> CoreSchema:
        if all(type(limit) is int for limit in self.limits.values()):
            return core_schema.int_schema(strict=True, **self.limits)
        return super().schema(schemas)


class DecimalAdapter(Number):
    """A decimal, written as a number or, if `quoted`, as a string."""

    expected = "a decimal"

    def __init__(self, limits: dict[str, Any], quoted: bool) -> None:
        super().__init__(limits)
        self.quoted = quoted
        self.text = Text(limits)

    def fits(self, value: object) -> bool:
        if isinstance(value, str):
            return self.quoted and bool(_NUMBER.fullmatch(value))
        return super().fits(value)

    def load(self, value: Any, walk: Walk) -> Any:
        if not self.fits(value):
            return self.wrong_kind(value, walk)
        if not isinstance(value, str) and not is_finite(value):
            return walk.add_error(value, "must be a finite number", "type")
        if not isinstance(value, Decimal):
            written, value = value, WrittenDecimal(as_decimal(value))
            if walk.mode is Mode.RECEIVE or isinstance(written, str) == self.quoted:
                value.written = written
        if self.quoted:
            self.text.load(scalar_text(self.dump(value, Purpose.WHOLE)), walk)
        return self.check_limits(value, walk)

    def dump(self, value: Any, purpose: Purpose) -> Any:
        if isinstance(value, WrittenDecimal) and value.written is not None:
            return value.written
        if self.quoted and isinstance(value, Decimal):
            return scalar_text(value)
        return value

    def from_text(self, text: str) -> object:
        return text.strip() if self.quoted else number_from_text(text)


class EnumAdapter(Scalar):
    """An enum."""

    def __init__(self, values: Sequence[object], in_xml: Mapping[str, str]) -> None:
        self.values = values
        self.in_xml = in_xml
        self._strings = frozenset(value for value in values if isinstance(value, str))
        shown = ", ".join(map(repr, values[:_CHOICES_SHOWN]))
        more = len(values) - _CHOICES_SHOWN
        self.expected = f"one of {shown}" + (f" and {more} more" if more > 0 else "")

    def fits(self, value: object) -> bool:
        return any(isinstance(value, type(member)) for member in self.values)

    def load(self, value: Any, walk: Walk) -> Any:
        if isinstance(value, Enum):
            value = value.value
        if isinstance(value, str):
            allowed = value in self._strings
        else:
            allowed = any(same(value, member) for member in self.values)
        if not allowed:
            walk.add_error(value, f"must be {self.expected}", "enum")
        return value

    def schema(self, schemas: Schemas) -> CoreSchema:
        if len(self._strings) == len(self.values):
            return core_schema.literal_schema(list(self.values))
        schemas.needs_exact_numbers = True
        return self.schema_from_load()

    def field_schema(self, schemas: Schemas) -> CoreSchema:
        schema = self.schema(schemas)
        return or_new_member(schema) if schema["type"] == "literal" else schema

    def is_new_member(self, value: object) -> bool:
        return isinstance(value, str) and value not in self._strings

    @cached_property
    def by_text(self) -> dict[str, object]:
        scalars = [v for v in self.values if isinstance(v, str | int | float)]
        by_text: dict[str, object] = {scalar_text(value): value for value in scalars}
        return by_text | {xml: json for json, xml in self.in_xml.items()}

    def from_text(self, text: str) -> object:
        return self.by_text.get(text if text in self.by_text else text.strip(), text)


class Upload(Scalar):
    """A file. Inside JSON or XML, its content can only be a string."""

    expected = "a file"

    def fits(self, value: object) -> bool:
        return isinstance(value, str) or is_file(value)

    def load(self, value: Any, walk: Walk) -> Any:
        return value if self.fits(value) else self.wrong_kind(value, walk)

    def schema(self, schemas: Schemas) -> CoreSchema:
        return core_schema.str_schema(strict=True)


def is_finite(number: float | Decimal) -> bool:
    """Tell whether JSON can hold a number."""
    if isinstance(number, WrittenFloat | Decimal):
        return as_decimal(number).is_finite()
    return isinstance(number, int) or math.isfinite(number)


def as_decimal(number: float | Decimal | str) -> Decimal:
    """Give the decimal that a number is written as."""
    try:
        if isinstance(number, WrittenFloat):
            return Decimal(number.written)
        return Decimal(float.__repr__(number) if isinstance(number, float) else number)
    except ArithmeticError:
        return Decimal("NaN")


def number_from_text(text: str) -> object:
    """Read a number. Text that is none stays text."""
    if text.isdigit() and text.isascii() and len(text) < 400:
        return int(text)
    digits = text.strip()
    if _INTEGER.fullmatch(digits):
        return int(digits)
    if _JSON_NUMBER.fullmatch(digits):
        return WrittenFloat.parse(digits)
    if _NUMBER.fullmatch(digits):
        return WrittenFloat.parse(str(Decimal(digits)))
    return text
