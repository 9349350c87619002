"""Builds JSON data from types. Results share their parts, and must not be changed."""

from typing import Any

from wirewright.api.types import (
    NULL,
    Alias,
    Definitions,
    Discriminator,
    Docs,
    Enumeration,
    Field,
    ListOf,
    MapOf,
    Model,
    Named,
    Scalar,
    Type,
    Union,
    resolve,
)
from wirewright.samples.fitting import Direction, fits, narrow, travels, type_inside
from wirewright.samples.scalars import NoSample, build_scalar

_MOST_ITEMS = 1_000
_LONGEST_EXAMPLE = 200
_FLOOR = -2


class Builder:
    """`depth` is how many levels of models get their optional fields.

    It goes on falling to `_FLOOR`, where a model in a list or beside null is left out.
    """

    def __init__(self, definitions: Definitions, direction: Direction) -> None:
        self.definitions = definitions
        self.direction = direction
        self._built: dict[tuple[str, int, int], dict[str, Any]] = {}
        self._open: set[tuple[str, int]] = set()
        self._cycles = 0

    def build(self, type: Type, depth: int, variant: int, name: str = "") -> Any:
        if isinstance(type, Scalar):
            return build_scalar(type, name, variant)
        if isinstance(type, Enumeration):
            values = [value for value in type.values if value != ""] or type.values
            return values[variant % len(values)]
        if isinstance(type, ListOf):
            return self._list(type, depth, variant, name)
        if isinstance(type, MapOf):
            return self._map(type, depth, variant)
        if isinstance(type, Union):
            return self._union(type, depth, variant, name)
        definition = self.definitions[type.name]
        if isinstance(definition, Model) and not definition.subclasses:
            return self._model(definition, depth, variant)
        if isinstance(definition, Model):
            assert definition.subclasses
            return self._tagged(definition.subclasses, depth, variant)
        return self._alias(definition, depth, variant, name)

    def example(self, type: Type, docs: Docs) -> list[Any]:
        """Give the first of the document's own values that is fit to use, if any."""
        for value in (*docs.examples, *docs.default):
            is_telling = value not in (None, "", [], {})
            # An exponent is a matter of spelling, on which writers differ.
            has_exponent = isinstance(value, float) and "e" in repr(value)
            if (
                is_telling
                and not has_exponent
                and len(str(value)) <= _LONGEST_EXAMPLE
                and fits(type, value, self.definitions, self.direction)
            ):
                return [value]
        return []

    def complete(self, type: Type, value: Any, depth: int) -> Any:
        """Give an example the optional fields that it lacks, and no undeclared ones."""
        if not isinstance(value, dict | list):
            return value
        holder = narrow(type, value, self.definitions)
        if isinstance(value, list):
            return [
                self.complete(
                    type_inside(holder, index), one, min(depth, 0) if index else depth
                )
                for index, one in enumerate(value)
            ]
        if not isinstance(holder, Model) or not holder.fields:
            return {
                key: self.complete(type_inside(holder, key), item, depth)
                for key, item in value.items()
            }
        built = self._model(holder, depth, 0)
        whole = {}
        for field in holder.fields:
            key = field.wire_name
            if key in value:
                whole[key] = self.complete(field.type, value[key], _below(depth))
            elif key in built and (depth > 0 or field.constant is not None):
                whole[key] = built[key]
        return whole

    def _alias(self, alias: Alias, depth: int, variant: int, name: str) -> Any:
        if not variant and (own := self.example(alias.type, alias.docs)):
            return self.complete(alias.type, own[0], depth)
        self._enter(alias.name, depth)
        try:
            return self.build(alias.type, depth, variant, name or alias.name)
        finally:
            self._open.remove((alias.name, depth))

    def _enter(self, name: str, depth: int) -> None:
        if (name, depth) in self._open:
            self._cycles += 1
            raise NoSample(f"{name} must hold itself without end")
        self._open.add((name, depth))

    def _list(self, type: ListOf, depth: int, variant: int, name: str) -> list[Any]:
        least, count = _sizes(dict(type.limits), "Items")
        if type.positions:
            most = dict(type.limits).get("maxItems", _MOST_ITEMS)
            return [
                self.build(type.type_at(index), depth, variant + index, name)
                for index in range(min(max(least, len(type.positions) - 1), most))
            ]
        # Two simple items show how a list is written, where one would not.
        if count == 1 and depth > 0 and isinstance(type.item, Scalar | Enumeration):
            count = min(2, dict(type.limits).get("maxItems", 2))
        if self._is_too_deep(type.item, depth):
            count = least
        items: list[Any] = []
        try:
            for offset in range(count * 4):
                item = self.build(type.item, depth, variant + offset, name)
                if item not in items or (len(items) < least and not type.unique):
                    items.append(item)
                if len(items) == count:
                    break
        except NoSample:
            if len(items) < least:
                raise
        if len(items) < least:
            raise NoSample(f"{least} different items cannot be built")
        return items

    def _map(self, type: MapOf, depth: int, variant: int) -> dict[str, Any]:
        least, count = _sizes(dict(type.limits), "Properties")
        if self._is_too_deep(type.value, depth):
            count = least
        try:
            return {
                _key(type, n): self.build(type.value, depth, variant + n, "value")
                for n in range(count)
            }
        except NoSample:
            if least:
                raise
            return {}

    def _union(self, type: Union, depth: int, variant: int, name: str) -> Any:
        if NULL in type.members and self._is_too_deep(type, depth):
            return None
        members = [member for member in type.members if member != NULL]
        reason = NoSample("it has no members")
        for offset in range(1 if type.tag else len(members)):
            try:
                if type.tag:
                    return self._tagged(type.tag, depth, variant)
                member = members[(variant + offset) % len(members)]
                return self.build(member, depth, variant, name)
            except NoSample as error:
                reason = error
        if NULL in type.members:
            return None
        raise reason

    def _tagged(self, tag: Discriminator, depth: int, variant: int) -> Any:
        reason = NoSample("its discriminator names no model")
        for offset in range(len(tag.members)):
            said, name = tag.members[(variant + offset) % len(tag.members)]
            model = self.definitions[name]
            assert isinstance(model, Model)
            try:
                value = self._model(model, depth, variant)
            except NoSample as error:
                reason = error
                continue
            field = model.field(tag.property)
            if field and not travels(field, self.direction):
                return value
            return {**value, tag.property: said}
        raise reason

    def _model(self, model: Model, depth: int, variant: int) -> dict[str, Any]:
        key = (model.name, depth, variant)
        if key in self._built:
            return self._built[key]
        cycles = self._cycles
        self._enter(model.name, depth)
        try:
            value = self._fields(model, depth, variant)
        finally:
            self._open.remove((model.name, depth))
        # What was cut short by a cycle depends on where it stood.
        if cycles == self._cycles or not self._open:
            self._built[key] = value
        return value

    def _fields(self, model: Model, depth: int, variant: int) -> dict[str, Any]:
        if not model.fields and model.additional:
            entries = MapOf(model.additional, key_patterns=model.key_patterns)
            return self._map(entries, _below(depth), variant)
        fields = [field for field in model.fields if travels(field, self.direction)]
        if depth <= 0:
            needed = [f for f in fields if f.required or f.constant is not None]
            # An empty object would show nothing, and a form cannot even carry one.
            fields = needed or next(([f] for f in fields if self._is_simple(f)), [])
        value = {}
        for field in fields:
            try:
                value[field.wire_name] = self._field(field, _below(depth), variant)
            except NoSample as error:
                if field.required:
                    raise NoSample(f"`{field.wire_name}`: {error}") from None
        return value

    def _is_too_deep(self, type: Type, depth: int) -> bool:
        return depth == _FLOOR and not isinstance(
            resolve(type, self.definitions), Scalar | Enumeration
        )

    def _is_simple(self, field: Field) -> bool:
        return isinstance(resolve(field.type, self.definitions), Scalar | Enumeration)

    def _field(self, field: Field, depth: int, variant: int) -> Any:
        if field.constant is not None:
            return field.constant
        if not variant and (own := self.example(field.type, field.docs)):
            is_named = isinstance(field.type, Named)
            return self.complete(
                field.type, own[0], depth if is_named else min(depth, 0)
            )
        return self.build(field.type, depth, variant, field.wire_name)


def _key(type: MapOf, number: int) -> str:
    limits = tuple(("pattern", pattern) for pattern in type.key_patterns[:1])
    if not limits:
        return f"key{number or ''}"
    return str(build_scalar(Scalar("string", limits), "key", number))


def _below(depth: int) -> int:
    return max(depth - 1, _FLOOR)


def _sizes(limits: dict[str, int], noun: str) -> tuple[int, int]:
    """Give the least size of a list or a map, and the size to aim for."""
    least = limits.get(f"min{noun}", 0)
    most = limits.get(f"max{noun}", _MOST_ITEMS)
    if least > min(most, _MOST_ITEMS):
        raise NoSample(f"{least} {noun.lower()} cannot be built")
    return least, min(max(least, 1), most)
