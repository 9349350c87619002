# Copied from wirewright's runtime. Change that, not this file.
"""Lists, maps, and values of any kind."""

import datetime as dt
from collections.abc import Iterator, Mapping, Sequence
from decimal import Decimal
from enum import Enum
from typing import Any
from uuid import UUID

from pydantic import BaseModel
from pydantic_core import CoreSchema, core_schema

from ..text import patterns
from .adapter import Adapter, MapKey, Mode, Purpose, Walk, check_length, same
from .fast_path import Schemas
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
        items = self._load_items(value, walk)
        if self.limits:
            check_length(items, self.limits, "items", walk)
        if self.unique and _repeats(items):
            walk.add_error(items, "must not have the same item twice", "uniqueItems")
        return items

    def item_at(self, index: int) -> Adapter:
        return self.item

    def _load_items(self, value: Any, walk: Walk) -> list[Any]:
        if walk.mode is not Mode.RECEIVE or len(value) < _LONG:
            return [walk.descend(n, self.item, item) for n, item in enumerate(value)]
        # Drift around a long list, or in one item, keeps no other off the fast path.
        validate, items = self.item.fast_path.validator.validate_python, []
        for index, item in enumerate(value):
            try:
                items.append(validate(item, context=walk.reading))
            except ValueError:
                items.append(walk.descend(index, self.item, item))
        return items

    def dump(self, value: Any, purpose: Purpose) -> Any:
        if not isinstance(value, list):
            return ANYTHING.dump(value, purpose)
        return [adapter.dump(item, purpose) for adapter, item in self.parts(value)]

    def parts(self, value: Any) -> Iterator[tuple[Adapter, object]]:
        items = value if isinstance(value, list) else ()
        return ((self.item_at(index), item) for index, item in enumerate(items))

    def schema(self, schemas: Schemas) -> CoreSchema:
        items = core_schema.list_schema(
            self.item.record_schema(schemas),
            min_length=self.limits.get("min_length"),
            max_length=self.limits.get("max_length"),
            fail_fast=True,
        )
        if not self.unique:
            return items
        return core_schema.no_info_after_validator_function(_without_repeats, items)


class TupleAdapter(ListAdapter):
    """A list with a type for each position. The last is that of any further items."""

    def __init__(
        self,
        item: Adapter,
        limits: dict[str, Any],
        unique: bool,
        positions: list[Adapter],
    ) -> None:
        super().__init__(item, limits, unique)
        self.positions = positions

    def fits(self, value: object) -> bool:
        return isinstance(value, list | tuple)

    def item_at(self, index: int) -> Adapter:
        return self.positions[min(index, len(self.positions) - 1)]

    def _load_items(self, value: Any, walk: Walk) -> list[Any]:
        return [walk.descend(n, self.item_at(n), item) for n, item in enumerate(value)]

    def schema(self, schemas: Schemas) -> CoreSchema:
        schemas.needs_exact_numbers = True
        return self.schema_from_load()


def _repeats(items: list[Any]) -> bool:
    if all(type(item) in (str, int) for item in items):
        return len(set(items)) < len(items)
    return any(same(a, b) for n, a in enumerate(items) for b in items[:n])


def _without_repeats(items: list[Any]) -> list[Any]:
    if _repeats(items):
        raise ValueError("drifted")
    return items


class MapAdapter(Adapter):
    """A map from strings to values of one type."""

    expected = "a dict"

    def __init__(
        self, value: Adapter, limits: dict[str, Any], key_patterns: Sequence[str] = ()
    ) -> None:
        self.value = value
        self.limits = limits
        self.key_patterns = key_patterns

    def value_at(self, key: object) -> Adapter:
        return adapter_for_key(str(key), self.value, self.key_patterns)

    def fits(self, value: object) -> bool:
        return isinstance(value, Mapping)

    def load(self, value: Any, walk: Walk) -> Any:
        if not isinstance(value, Mapping):
            return self.wrong_kind(value, walk)
        if not all(isinstance(key, str) for key in value):
            walk.add_error(value, "must have strings as its keys", "type")
        entries = {
            key: walk.descend(MapKey(key), self.value_at(key), item)
            for key, item in value.items()
        }
        if self.limits:
            check_length(entries, self.limits, "keys", walk)
        return entries

    def dump(self, value: Any, purpose: Purpose) -> Any:
        if not isinstance(value, Mapping):
            return ANYTHING.dump(value, purpose)
        return {
            key: self.value_at(key).dump(item, purpose) for key, item in value.items()
        }

    def parts(self, value: Any) -> Iterator[tuple[Adapter, object]]:
        entries = value.items() if isinstance(value, Mapping) else ()
        return ((self.value_at(key), item) for key, item in entries)

    def schema(self, schemas: Schemas) -> CoreSchema:
        if self.key_patterns:
            schemas.needs_exact_numbers = True
            return self.schema_from_load()
        return core_schema.dict_schema(
            core_schema.str_schema(),
            self.value.record_schema(schemas),
            min_length=self.limits.get("min_length"),
            max_length=self.limits.get("max_length"),
        )


def adapter_for_key(key: str, adapter: Adapter, key_patterns: Sequence[str]) -> Adapter:
    """A key that matches none of the patterns, if there are any, may have any value."""
    if key_patterns and not any(patterns.matches(one, key) for one in key_patterns):
        return ANYTHING
    return adapter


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

    def record_schema(self, schemas: Schemas) -> CoreSchema:
        return self.schema(schemas)


ANYTHING = Anything()
_ITEMS = ListAdapter(ANYTHING, {}, unique=False)
_ENTRIES = MapAdapter(ANYTHING, {})
_TIME = DateTime()
