# Copied from wirewright's runtime. Change that, not this file.
"""Objects with declared fields, which become models."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from pydantic import BaseModel
from pydantic_core import CoreSchema, core_schema

from .adapter import (
    MISSING,
    Adapter,
    MapKey,
    Mode,
    Problem,
    Purpose,
    Schemas,
    Walk,
    same,
)
from .containers import ANYTHING
from .markers import ModelMeta, Xml

_set = object.__setattr__


@dataclass(eq=False)
class Member:
    """A declared field."""

    name: str
    wire_name: str
    adapter: Adapter
    required: bool
    constant: object
    """What a model fills in by itself, such as its discriminator, or else `None`."""

    read_only: bool
    write_only: bool
    sensitive: bool
    xml: Xml

    def is_required(self, mode: Mode) -> bool:
        excused = self.write_only if mode is Mode.RECEIVE else self.read_only
        return self.required and not excused


@dataclass
class Drift:
    """How a model departed from the document when the server sent it."""

    values: dict[str, list[object]] = field(default_factory=dict)
    """By wire name, the values that may go back although they break a rule."""

    order: list[str] = field(default_factory=list, compare=False)
    """The wire names as they came, since XML cares where an undeclared field stands."""

    def allows(self, wire_name: str, problem: Problem) -> bool:
        kept = self.values.get(wire_name, ())
        return any(same(problem.value, value) for value in kept)


def drift_of(model: BaseModel) -> Drift | None:
    """Give what a received model remembers. pydantic copies and pickles it with it."""
    return (model.__pydantic_private__ or {}).get("drift")


class Object(Adapter):
    """One model class."""

    def __init__(
        self,
        cls: type[BaseModel],
        meta: ModelMeta,
        describe: Callable[[], tuple[list[Member], Adapter | None]],
    ) -> None:
        self.cls = cls
        self.meta = meta
        self.expected = f"a {cls.__name__} or a dict"
        # Put off until first use, when the classes that refer to each other all exist.
        self._describe = describe

    @cached_property
    def _description(self) -> tuple[list[Member], Adapter | None]:
        return self._describe()

    @cached_property
    def members(self) -> list[Member]:
        return self._description[0]

    @cached_property
    def additional(self) -> Adapter | None:
        """The shape of undeclared fields, where the document allows them."""
        return self._description[1]

    @cached_property
    def by_wire_name(self) -> dict[str, Member]:
        return {member.wire_name: member for member in self.members}

    @cached_property
    def by_any_name(self) -> dict[str, Member]:
        return {member.name: member for member in self.members} | self.by_wire_name

    def lookup(self, mode: Mode) -> dict[str, Member]:
        """Give the members by the keys that they may have in a dict."""
        return self.by_wire_name if mode is Mode.RECEIVE else self.by_any_name

    def fits(self, value: object) -> bool:
        return isinstance(value, Mapping | self.cls)

    def resolve(self, value: object) -> Adapter:
        return self if type(value) is self.cls else ANYTHING.resolve(value)

    def load(
        self, value: Any, walk: Walk, borrowed: Mapping[str, Member] | None = None
    ) -> Any:
        """Load a dict or a model. `borrowed` are the fields of fellow `anyOf` members."""
        if isinstance(value, self.cls):
            if walk.mode is not Mode.SEND:
                return value
            own = self.resolve(value)
            assert isinstance(own, Object)
            return own._recheck(value, walk, borrowed or {})
        if not isinstance(value, Mapping):
            return self.wrong_kind(value, walk)
        known = len(walk.problems)
        model = self.instance(*self.load_fields(value, walk, borrowed))
        if walk.mode is Mode.RECEIVE and len(walk.problems) > known:
            _claim(self, model, list(value), walk.problems, known)
        return model

    def load_fields(
        self,
        data: Mapping[Any, Any],
        walk: Walk,
        borrowed: Mapping[str, Member] | None = None,
    ) -> tuple[dict[str, Any], dict[str, Any]]:
        """Give the declared fields by Python name, and the others by wire name."""
        lookup = self.lookup(walk.mode)
        fields: dict[str, Any] = {}
        extra: dict[str, Any] = {}
        for key, value in data.items():
            if (member := lookup.get(key)) is None:
                self._load_undeclared(str(key), value, walk, borrowed or {}, extra)
            elif member.name in fields:
                walk.add_error(value, "is given under both of its names", "type", key)
            else:
                fields[member.name] = self.load_member(member, key, value, walk)
        self._complete(fields, walk)
        return fields, extra

    def load_member(self, member: Member, key: str, value: Any, walk: Walk) -> Any:
        if member.read_only and (
            walk.mode is Mode.SEND or (walk.mode is Mode.BUILD and value is None)
        ):
            return value
        problems = walk.problems
        known = len(problems)
        loaded = walk.descend(key, member.adapter, value)
        if member.sensitive and len(problems) > known:
            problems[known:] = [
                p.without_keys()._replace(sensitive=True) for p in problems[known:]
            ]
        return loaded

    def _load_undeclared(
        self,
        key: str,
        value: object,
        walk: Walk,
        borrowed: Mapping[str, Member],
        extra: dict[str, Any],
    ) -> None:
        if member := borrowed.get(key):
            extra[member.wire_name] = self.load_member(member, key, value, walk)
        else:
            extra[key] = self.load_additional(key, value, walk)

    def load_additional(self, key: str, value: object, walk: Walk) -> Any:
        if self.additional:
            return walk.descend(MapKey(key), self.additional, value)
        reason = f"is not a field of {self.cls.__name__}"
        if walk.mode is not Mode.RECEIVE:
            from difflib import get_close_matches

            for nearest in get_close_matches(key, self.by_any_name, n=1):
                reason += f"; did you mean {nearest}?"
        return walk.add_error(value, reason, "undeclared", key)

    def _complete(self, fields: dict[str, Any], walk: Walk) -> None:
        for member in self.members:
            if member.name in fields:
                continue
            if member.constant is not None and walk.mode is not Mode.RECEIVE:
                fields[member.name] = member.constant
            elif member.is_required(walk.mode):
                walk.problems.append(missing(member, walk.mode))

    def _recheck(
        self, model: BaseModel, walk: Walk, borrowed: Mapping[str, Member]
    ) -> BaseModel:
        """Check a model as it is now, but let through what the server itself sent."""
        drift = drift_of(model)
        fields: dict[str, Any] = {}
        extra: dict[str, Any] = {}
        for member in self.members:
            known = len(walk.problems)
            if member.name in model.__pydantic_fields_set__:
                value = model.__dict__[member.name]
                fields[member.name] = self.load_member(member, member.name, value, walk)
            elif member.constant is not None and model.__dict__.get(member.name):
                fields[member.name] = member.constant
            elif member.is_required(walk.mode):
                walk.problems.append(missing(member, walk.mode))
            allow(drift, member.wire_name, walk.problems, known)
        for key, value in (model.__pydantic_extra__ or {}).items():
            known = len(walk.problems)
            self._load_undeclared(key, value, walk, borrowed, extra)
            allow(drift, key, walk.problems, known)
        checked = self.instance(fields, extra)
        _set(checked, "__pydantic_private__", model.__pydantic_private__)
        return checked

    @cached_property
    def _unset(self) -> dict[str, None]:
        return {member.name: None for member in self.members}

    def instance(self, fields: dict[str, Any], extra: dict[str, Any]) -> BaseModel:
        """Make a model of loaded values."""
        model = self.cls.__new__(self.cls)
        _set(model, "__dict__", self._unset | fields)
        _set(model, "__pydantic_extra__", extra)
        _set(model, "__pydantic_fields_set__", {*fields, *(extra.keys() - self._unset)})
        _set(model, "__pydantic_private__", None)
        return model

    def entries(
        self, model: BaseModel, purpose: Purpose
    ) -> Iterator[tuple[str, Member | None, Any]]:
        """Yield each field that is to be written: wire name, member, value."""
        entries: list[tuple[str, Member | None, Any]] = [
            (member.wire_name, member, model.__dict__[member.name])
            for member in self.members
            if member.name in model.__pydantic_fields_set__
            and not (member.read_only and purpose is Purpose.REQUEST)
        ]
        extra = model.__pydantic_extra__ or {}
        entries += [(key, None, value) for key, value in extra.items()]
        if extra and (drift := drift_of(model)):
            return iter(_in_received_order(entries, drift.order))
        return iter(entries)

    def adapter_for(self, member: Member | None) -> Adapter:
        return member.adapter if member else self.additional or ANYTHING

    def dump(self, value: Any, purpose: Purpose) -> Any:
        if (own := self.resolve(value)) is not self:
            return own.dump(value, purpose)
        if purpose is Purpose.PYDANTIC:
            return value
        return {
            wire_name: self.adapter_for(member).dump(item, purpose)
            for wire_name, member, item in self.entries(value, purpose)
        }

    def schema(self, schemas: Schemas) -> CoreSchema:
        name = f"{self.cls.__module__}.{self.cls.__name__}:{id(self)}"
        return schemas.named(name, self._define)

    def _define(self, schemas: Schemas) -> CoreSchema:
        fields = {}
        for member in self.members:
            schema = member.adapter.schema(schemas)
            if not member.is_required(Mode.RECEIVE):
                schema = core_schema.with_default_schema(schema, default=None)
            alias = None if member.wire_name == member.name else member.wire_name
            fields[member.name] = core_schema.model_field(
                schema,
                validation_alias=alias,
                serialization_alias=alias,
            )
        return core_schema.model_schema(
            self.cls,
            core_schema.model_fields_schema(
                fields,
                extra_behavior="allow" if self.additional else "forbid",
                extras_schema=(
                    self.additional.schema(schemas) if self.additional else None
                ),
                extras_keys_schema=self._keys_schema() if self.additional else None,
            ),
            config=core_schema.CoreConfig(cache_strings=False),
        )

    def _keys_schema(self) -> CoreSchema | None:
        """pydantic would take an undeclared key that is a Python name for a set field."""
        names = frozenset(self.by_any_name.keys() - self.by_wire_name.keys())

        def undeclared(key: str) -> str:
            if key in names:
                raise ValueError("drifted")
            return key

        keys = core_schema.str_schema()
        return (
            core_schema.no_info_after_validator_function(undeclared, keys)
            if names
            else None
        )


def missing(member: Member, mode: Mode) -> Problem:
    """Say that a required field is not there."""
    if mode is Mode.RECEIVE or member.name == member.wire_name:
        return Problem((member.wire_name,), "is required", MISSING, "required")
    reason = f"is required (sent as {member.wire_name})"
    return Problem((member.name,), reason, MISSING, "required")


def allow(
    drift: Drift | None, wire_name: str, problems: list[Problem], known: int
) -> None:
    """Drop those of a field's problems that it had when it came from the server."""
    if drift and len(problems) > known:
        problems[known:] = [
            p for p in problems[known:] if not drift.allows(wire_name, p)
        ]


def _claim(
    adapter: Object,
    model: BaseModel,
    order: list[str],
    problems: list[Problem],
    known: int,
) -> None:
    drift = Drift(order=order)
    for index in range(known, len(problems)):
        problem = problems[index]
        if not problem.claimed:
            drift.values.setdefault(str(problem.path[0]), []).append(problem.value)
            problems[index] = problem._replace(
                claimed=True, model=adapter, steps_in_model=len(problem.path)
            )
    if drift.values:
        _set(model, "__pydantic_private__", {"drift": drift})


def _in_received_order(
    entries: list[tuple[str, Member | None, Any]], order: list[str]
) -> list[tuple[str, Member | None, Any]]:
    """Put each undeclared field after the declared one that it came after."""
    declared = {name: n for n, (name, member, _) in enumerate(entries) if member}
    places, previous = {}, -1
    for name in order:
        previous = places[name] = declared.get(name, previous)
    places |= declared
    return sorted(entries, key=lambda entry: places.get(entry[0], len(entries)))
