"""Repairs a built value where its schema says more than its type, as `oneOf` and `not` do."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from typing import Any, TypeAlias

from wirewright.api.types import ANY, Model, Type
from wirewright.document.validation.examples import Violation
from wirewright.samples.building import Builder
from wirewright.samples.fitting import fits, narrow, type_inside
from wirewright.samples.scalars import NoSample

Path: TypeAlias = tuple[str | int, ...]

_MOST_CHECKS = 600
_VARIANTS = 6
_ABSENT: Any = object()
_OF_EVERY_KIND: list[Any] = ["text", 1, True, {}, [], ["text"], None]


class Repair:
    """Changes one place at a time, and keeps each change that leaves fewer violations."""

    def __init__(
        self, builder: Builder, type: Type, check: Callable[[Any], list[Violation]]
    ) -> None:
        self._builder = builder
        self._type = type
        self._check = check
        self._checks = 0

    def repaired(self, value: Any, variant: int) -> Any:
        violations = self._check(value)
        while violations:
            for changed in self._changes(value, violations[0], variant):
                left = self._violations(changed)
                if len(left) < len(violations) and self._fits(changed):
                    value, violations = changed, left
                    break
            else:
                raise NoSample(f"its schema rejects what was built: {violations[0]}")
        return value

    def _fits(self, value: Any) -> bool:
        builder = self._builder
        return fits(self._type, value, builder.definitions, builder.direction)

    def _violations(self, value: Any) -> list[Violation]:
        self._checks += 1
        return self._check(value)

    def _changes(self, root: Any, violation: Violation, variant: int) -> Iterator[Any]:
        """Work outwards from the place of a violation."""
        places = self._places(root, violation.path)
        for here, type, value, is_optional in reversed(places):
            budget = self._checks + _MOST_CHECKS
            for other in self._others(root, here, type, value, variant):
                yield _replaced(root, here, other)
                if self._checks > budget:
                    break
            if is_optional:
                yield _replaced(root, here, _ABSENT)
        # A map's type does not say which keys it requires.
        here, type, value, _ = places[-1]
        if (key := violation.missing) is not None and isinstance(value, dict):
            inner = type_inside(narrow(type, value, self._builder.definitions), key)
            with suppress(NoSample):
                item = self._builder.build(inner, 1, variant, key)
                yield _replaced(root, here, {**value, key: item})

    def _places(self, value: Any, path: Path) -> list[tuple[Path, Type, Any, bool]]:
        """Give the path, type and value at each step, and whether it can be left out."""
        type = self._type
        places: list[tuple[Path, Type, Any, bool]] = [((), type, value, False)]
        for step in path:
            # The validator gives a key of digits as a number.
            step = str(step) if isinstance(value, dict) else step
            if isinstance(value, dict) and step not in value:
                break
            holder = narrow(type, value, self._builder.definitions)
            field = holder.field(str(step)) if isinstance(holder, Model) else None
            type, value = type_inside(holder, step), value[step]
            is_optional = not (field and field.required)
            places.append(((*places[-1][0], step), type, value, is_optional))
        return places

    def _others(
        self, root: Any, path: Path, type: Type, value: Any, variant: int
    ) -> Iterator[Any]:
        if isinstance(value, dict):
            yield self._grown(root, path, type, value)
        name = str(path[-1]) if path else ""
        tried = [value]
        for offset in range(_VARIANTS):
            with suppress(NoSample):
                other = self._builder.build(type, 1, variant + offset, name)
                if other not in tried:
                    tried.append(other)
                    yield other
                    if isinstance(other, dict):
                        yield self._grown(root, path, type, other)
        if type == ANY:
            yield from _OF_EVERY_KIND

    def _grown(self, root: Any, path: Path, type: Type, full: dict[str, Any]) -> Any:
        """Start from the required fields, and add each other one that does no harm."""
        model = narrow(type, full, self._builder.definitions)
        fields = model.fields if isinstance(model, Model) else ()
        kept = {f.wire_name for f in fields if f.required or f.constant is not None}

        def only(keys: set[str]) -> dict[str, Any]:
            return {key: item for key, item in full.items() if key in keys}

        def count(keys: set[str]) -> int:
            return len(self._violations(_replaced(root, path, only(keys))))

        least = count(kept)
        for key in full:
            if key not in kept and (found := count(kept | {key})) <= least:
                kept.add(key)
                least = found
        return only(kept)


def _replaced(value: Any, path: Path, other: Any) -> Any:
    if not path:
        return other
    copy = value.copy()
    copy[path[0]] = _replaced(value[path[0]], path[1:], other)
    if copy[path[0]] is _ABSENT:
        del copy[path[0]]
    return copy
