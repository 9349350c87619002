# Copied from wirewright's runtime. Change that, not this file.
"""Numbers and times that remember how the server wrote them.

Each behaves as its base type. Whatever is computed from one has no `written` form.
"""

import datetime as dt
from decimal import Decimal
from typing import Any, SupportsIndex


class WrittenFloat(float):
    """A number whose text `float` would change, such as `1.10`."""

    written: str

    @classmethod
    def parse(cls, text: str) -> float:
        """Read a number, and remember its text only where that is needed."""
        plain = float(text)
        if repr(plain) == text:
            return plain
        number = cls(plain)
        number.written = text
        return number


class WrittenDecimal(Decimal):
    """A decimal, with the number or string that it was read from."""

    written: object = None

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (str(self),), vars(self)


class WrittenDate(dt.date):
    """A date, with the text or epoch count that it was read from."""

    written: str | int | None = None

    def __reduce_ex__(self, protocol: SupportsIndex) -> tuple[Any, ...]:
        return *dt.date.__reduce__(self)[:2], vars(self)

    def __repr__(self) -> str:
        return repr(dt.date(self.year, self.month, self.day))


class WrittenDateTime(dt.datetime):
    """A time, with the text or epoch count that it was read from."""

    written: str | int | None = None

    def __reduce_ex__(self, protocol: SupportsIndex) -> tuple[Any, ...]:
        return *super().__reduce_ex__(protocol)[:2], vars(self)

    def __repr__(self) -> str:
        return repr(dt.datetime.combine(self.date(), self.timetz()))
