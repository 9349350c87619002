# Copied from wirewright's runtime. Change that, not this file.
"""Lists, maps, and values of any kind."""

import datetime as dt
from collections.abc import Iterator, Mapping
from decimal import Decimal
from enum import Enum
from typing import Any
from uuid import UUID

from pydantic import BaseModel
from pydantic_core import CoreSchema, core_schema

from .adapter import Adapter, MapKey, Mode, Purpose, Schemas, Walk, check_length, same
from .files import is_file
from .scalars import is_finite
from .times import DateTime, time_text

# Items enough to repay building a validator for them.
_LONG = 50
_SEQUENCES = (list, tuple, set, frozenset)


class ListAdapter(Adapter):
    """A list."""

    expected = "a list"

    def __init__(self, item: Adapter, limits: dict[str, Any], unique: bool) -> None:
        self.item = item
        self.limits = limits
        self.unique = unique

    def fits(self, value: object) -> bool:
        # A `(filename, content)` pair is one file, not two items.
        return isinstance(value, _SEQUENCES) and not is_file(value)

    def load(self, value: Any, walk: Walk) -> Any:
        if type(value) is not list and not self.fits(value):
            return self.wrong_kind(value, walk)
        if walk.mode is Mode.RECEIVE and len(value) >= _LONG:
            items = self._receive_many(value, walk)
        else:
            items = [walk.descend(n, self.item, item) for n, item in enumerate(value)]
        if self.limits:
            check_length(items, self.limits, "items", walk)
        if self.unique and _repeats(items):
            walk.add_error(items, "must not have the same item twice", "uniqueItems")
        return items

    def _receive_many(self, value: list[Any], walk: Walk) -> list[Any]:
        """One drifted item should not keep the others off the fast path."""
        conforming, items = self.item.fast_path[0].validate_python, []
        for index, item in enumerate(value):
            try:
                items.append(conforming(item))
            except ValueError:
                items.append(walk.descend(index, self.item, item))
        return items

    def dump(self, value: Any, purpose: Purpose) -> Any:
        if not isinstance(value, list):
            return ANYTHING.dump(value, purpose)
        return [self.item.dump(item, purpose) for item in value]

    def parts(self, value: Any) -> Iterator[tuple[Adapter, object]]:
        items = value if isinstance(value, list) else ()
        return ((self.item, item) for item in items)

    def schema(self, schemas: Schemas) -> CoreSchema:
        items = core_schema.list_schema(
            self.item.schema(schemas),
            min_length=self.limits.get("min_length"),
            max_length=self.limits.get("max_length"),
            fail_fast=True,
        )
        if not self.unique:
            return items
        return core_schema.no_info_after_validator_function(_without_repeats, items)


def _repeats(items: list[Any]) -> bool:
    if all(type(item) in (str, int) for item in items):
        return len(set(items)) < len(items)
    return any(same(a, b) for n, a in enumerate(items) for b in items[:n])


def _without_repeats(items: list[Any]) -> list[Any]:
    if _repeats(items):
        raise ValueError("drifted")
    return items


class MapAdapter(Adapter):
    """A map from strings to values of one shape."""

    expected = "a dict"

    def __init__(self, value: Adapter, limits: dict[str, Any]) -> None:
        self.value = value
        self.limits = limits

    def fits(self, value: object) -> bool:
        return isinstance(value, Mapping)

    def load(self, value: Any, walk: Walk) -> Any:
        if not isinstance(value, Mapping):
            return self.wrong_kind(value, walk)
        if not all(isinstance(key, str) for key in value):
            walk.add_error(value, "must have strings as its keys", "type")
        entries = {
            key: walk.descend(MapKey(key), self.value, item)
            for key, item in value.items()
        }
        if self.limits:
            check_length(entries, self.limits, "keys", walk)
        return entries

    def dump(self, value: Any, purpose: Purpose) -> Any:
        if not isinstance(value, Mapping):
            return ANYTHING.dump(value, purpose)
        return {key: self.value.dump(item, purpose) for key, item in value.items()}

    def parts(self, value: Any) -> Iterator[tuple[Adapter, object]]:
        items = value.values() if isinstance(value, Mapping) else ()
        return ((self.value, item) for item in items)

    def schema(self, schemas: Schemas) -> CoreSchema:
        return core_schema.dict_schema(
            core_schema.str_schema(),
            self.value.schema(schemas),
            min_length=self.limits.get("min_length"),
            max_length=self.limits.get("max_length"),
        )


class Anything(Adapter):
    """A value of which the document says nothing."""

    expected = "JSON data"

    def fits(self, value: object) -> bool:
        return True

    def load(self, value: Any, walk: Walk) -> Any:
        if walk.mode is Mode.RECEIVE or value is None:
            return value
        if isinstance(value, Enum):
            return self.load(value.value, walk)
        if isinstance(value, float | Decimal):
            if not hasattr(value, "written") and not is_finite(value):
                walk.add_error(value, "must be a finite number", "type")
            return value
        if isinstance(value, dt.datetime):
            return _TIME.load(value, walk)
        if isinstance(value, str | int | dt.date | UUID) or is_file(value):
            return value
        adapter = self.resolve(value)
        return (
            self.wrong_kind(value, walk)
            if adapter is self
            else adapter.load(value, walk)
        )

    def resolve(self, value: object) -> Adapter:
        if isinstance(value, BaseModel) and hasattr(value, "__adapter__"):
            adapter: Adapter = value.__adapter__()
            return adapter
        if _ITEMS.fits(value):
            return _ITEMS
        return _ENTRIES if isinstance(value, Mapping) else self

    def dump(self, value: Any, purpose: Purpose) -> Any:
        if isinstance(value, dt.date):
            return time_text(value)
        if isinstance(value, UUID):
            return str(value)
        adapter = self.resolve(value)
        if adapter is self:
            return value
        return adapter.dump(list(value) if adapter is _ITEMS else value, purpose)

    def schema(self, schemas: Schemas) -> CoreSchema:
        schemas.needs_exact_numbers = True
        return core_schema.any_schema()


ANYTHING = Anything()
_ITEMS = ListAdapter(ANYTHING, {}, unique=False)
_ENTRIES = MapAdapter(ANYTHING, {})
_TIME = DateTime()
