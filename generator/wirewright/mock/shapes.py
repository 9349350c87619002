"""What a type allows, and so what the text of a parameter or a form field stands for."""

import json
import re
from collections.abc import Iterable, Iterator
from contextlib import suppress
from typing import Any, NoReturn

from wirewright.api.types import (
    Definitions,
    Enumeration,
    ListOf,
    MapOf,
    Model,
    Named,
    Scalar,
    Type,
    Union,
)
from wirewright.document.validation.violations import Violation
from wirewright.mock.messages import Unreadable

Texts = str | list["Texts"] | dict[str, "Texts"]

_INTEGER = re.compile(r"-?[0-9]{1,400}")
_NUMBER = re.compile(r"-?[0-9]+(\.[0-9]+)?([eE][-+]?[0-9]+)?")
_BITS = {"int32": 32, "int64": 64}
_NOT_TEXT = {"boolean", "decimal", "integer", "null", "number"}


def parse_json(text: str) -> Any:
    def reject(constant: str) -> NoReturn:
        raise ValueError(f"{constant} is not a JSON value")

    try:
        return json.loads(text, parse_constant=reject)
    except ValueError as error:
        raise Unreadable(f"is not valid JSON: {error}") from None
    except RecursionError:
        raise Unreadable("is nested too deeply") from None


def as_text(value: Any) -> str:
    return value if isinstance(value, str) else json.dumps(value, ensure_ascii=False)


class Shape:
    """All that some types allow, with aliases, unions and subtypes laid flat."""

    def __init__(self, types: Iterable[Type], definitions: Definitions) -> None:
        self._definitions = definitions
        self.kinds: set[str] = set()
        self._choices: list[Any] = []
        # For each member that takes integers, its width if it has one.
        self._bits: list[int | None] = []
        self._items: list[Type] = []
        self._fields: dict[str, list[Type]] = {}
        self._others: list[Type] = []
        self._seen: set[str] = set()
        for type in types:
            self._add(type)

    def _add(self, type: Type) -> None:
        if isinstance(type, Scalar):
            self.kinds.add("integer" if type.epoch else type.kind)
            if type.kind in ("any", "decimal", "integer", "number"):
                self._bits.append(_BITS.get(type.format or ""))
        elif isinstance(type, Enumeration):
            for value in type.values:
                self._add_choice(value)
        elif isinstance(type, ListOf):
            self._items.append(type.item)
        elif isinstance(type, MapOf):
            self._others.append(type.value)
        elif isinstance(type, Union):
            for member in type.members:
                self._add(member)
        elif type.name not in self._seen:
            self._seen.add(type.name)
            definition = self._definitions[type.name]
            if isinstance(definition, Model):
                self._add_model(definition)
            else:
                self._add(definition.type)

    def _add_choice(self, value: Any) -> None:
        if isinstance(value, list):
            self._items.append(Enumeration(tuple(value)))
        elif isinstance(value, dict):
            for name, member in value.items():
                self._fields.setdefault(name, []).append(Enumeration((member,)))
        else:
            self._choices.append(value)

    def _add_model(self, model: Model) -> None:
        for field in model.fields:
            self._fields.setdefault(field.wire_name, []).append(field.type)
        if model.additional:
            self._others.append(model.additional)
        for _, name in model.subclasses.members if model.subclasses else ():
            self._add(Named(name))

    @property
    def is_scalar(self) -> bool:
        return bool(self.kinds - {"null"} or self._choices)

    @property
    def is_text(self) -> bool:
        return bool(self.kinds - _NOT_TEXT)

    @property
    def is_list(self) -> bool:
        return bool(self._items)

    @property
    def is_object(self) -> bool:
        return bool(self._fields or self._others)

    @property
    def is_open(self) -> bool:
        return bool(self._others)

    @property
    def names(self) -> list[str]:
        return list(self._fields)

    @property
    def item(self) -> "Shape":
        return Shape(self._items, self._definitions)

    def at(self, *path: str) -> "Shape":
        if not path:
            return self
        types = self._fields.get(path[0], self._others)
        return Shape(types, self._definitions).at(*path[1:])

    def overflows(
        self, data: Any, path: tuple[str | int, ...] = ()
    ) -> Iterator[Violation]:
        """The formats `int32` and `int64` are OpenAPI's, so JSON Schema lets any size pass."""
        if isinstance(data, dict) and self.is_object:
            for key, value in data.items():
                yield from self.at(key).overflows(value, (*path, key))
        elif isinstance(data, list) and self.is_list:
            item = self.item
            for index, value in enumerate(data):
                yield from item.overflows(value, (*path, index))
        elif type(data) in (int, float) and self._bits and all(self._bits):
            bits = max(filter(None, self._bits))
            if not -(2 ** (bits - 1)) <= data < 2 ** (bits - 1):
                yield Violation(path, f"must fit in {bits} bits", "format")

    def typed(self, texts: Texts) -> Any:
        """Text that fits no type stays text, for the schema to reject."""
        if isinstance(texts, str):
            return self._from_text(texts)
        if isinstance(texts, dict):
            if not self.is_list or not all(key.isdecimal() for key in texts):
                return {key: self.at(key).typed(one) for key, one in texts.items()}
            texts = list(texts.values())
        item = self.item
        return [item.typed(one) for one in texts]

    def _from_text(self, text: str) -> Any:
        for value in self._choices:
            if as_text(value) == text:
                return value
        if "boolean" in self.kinds and text in ("true", "false"):
            return text == "true"
        if self.kinds & {"integer", "number", "decimal"} and _NUMBER.fullmatch(text):
            return int(text) if _INTEGER.fullmatch(text) else float(text)
        if self.is_text:
            return text
        if (self.is_object and text.startswith("{")) or (
            self.is_list and text.startswith("[")
        ):
            with suppress(Unreadable):
                return parse_json(text)
        if self.is_list and not self.item.is_list:
            return [self.item.typed(text)]
        return None if "null" in self.kinds and not text else text
