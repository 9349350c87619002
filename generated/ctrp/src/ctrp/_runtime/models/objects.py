# Copied from wirewright's runtime. Change that, not this file.
"""Objects with declared fields, which become models."""

from collections.abc import Callable, Iterator, Mapping
from functools import cached_property
from typing import Any

from pydantic import BaseModel
from pydantic_core import CoreSchema, core_schema

from . import fast_path
from .adapter import Adapter, MapKey, Mode, Problem, Purpose, Walk
from .containers import ANYTHING, adapter_for_key
from .fast_path import Schemas
from .markers import ModelMeta
from .members import Drift, Entry, Member, in_received_order, stored_drift
from .origin import is_generated
from .user_types import validated

__all__ = ["Member", "Object"]

_set = object.__setattr__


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
        self.model_name = cls.__name__
        self.is_implied = meta.implied
        self.is_generated = is_generated(cls)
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
        """The adapter of undeclared fields, where the document allows them."""
        return self._description[1]

    @cached_property
    def by_wire_name(self) -> dict[str, Member]:
        return {member.wire_name: member for member in self.members}

    @cached_property
    def by_any_name(self) -> dict[str, Member]:
        """By the keys of a dict, where a wire name goes first."""
        return {member.name: member for member in self.members} | self.by_wire_name

    @cached_property
    def by_attribute(self) -> dict[str, Member]:
        """By keywords and attributes, where a Python name goes first."""
        return self.by_wire_name | {member.name: member for member in self.members}

    @cached_property
    def ambiguous_names(self) -> dict[str, str]:
        """For each Python name that is another field's wire name, its own wire name."""
        return {
            member.name: member.wire_name
            for member in self.members
            if self.by_any_name[member.name] is not member
        }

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
        if walk.mode is not Mode.RECEIVE and not self.is_generated:
            return validated(self.cls.model_validate, value, walk)
        known = len(walk.problems)
        model = self.new(*self.load_fields(value, walk, borrowed))
        if walk.mode is not Mode.RECEIVE:
            if model.__pydantic_extra__ or len(walk.problems) > known:
                Drift().store(model)
        elif len(walk.problems) > known:
            self._claim(model, list(value), walk.problems, known)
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
        self.complete(fields, walk)
        return fields, extra

    def load_member(self, member: Member, key: str, value: Any, walk: Walk) -> Any:
        if member.read_only and (
            walk.mode is Mode.SEND or (walk.mode is Mode.BUILD and value is None)
        ):
            return value
        problems = walk.problems
        known = len(problems)
        loaded = walk.descend(key, member.adapter, value)
        if len(problems) == known:
            return loaded
        if self.meta.merge_patch and walk.mode is Mode.BUILD:
            problems[known:] = [p for p in problems[known:] if not _removes(p)]
        if member.sensitive:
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
            adapter = adapter_for_key(key, self.additional, self.meta.key_patterns)
            return walk.descend(MapKey(key), adapter, value)
        reason = f"is not a field of {self.cls.__name__}"
        if walk.mode is not Mode.RECEIVE:
            from difflib import get_close_matches

            for nearest in get_close_matches(key, self.by_any_name, n=1):
                reason += f"; did you mean {nearest}?"
        return walk.add_error(value, reason, "undeclared", key)

    def complete(self, fields: dict[str, Any], walk: Walk) -> None:
        """Fill in constants, and note each required field that is missing."""
        for member in self.members:
            if member.name in fields:
                continue
            if member.constant is not None and walk.mode is not Mode.RECEIVE:
                fields[member.name] = member.constant
            elif member.is_required(walk.mode):
                walk.problems.append(member.missing(walk.mode))

    def _claim(
        self, model: BaseModel, order: list[str], problems: list[Problem], known: int
    ) -> None:
        """Store with a received model the problems that no model inside it has taken."""
        drift = Drift(order=order)
        for index in range(known, len(problems)):
            if not (problem := problems[index]).claimed:
                drift.values.setdefault(str(problem.path[0]), []).append(problem.value)
                problems[index] = problem._replace(
                    claimed=True, model=self, steps_in_model=len(problem.path)
                )
        if drift.values:
            drift.store(model)

    def drift_of(self, model: BaseModel) -> Drift:
        """Give how a model departed from the document when the server sent it.

        The fast path stores nothing. But whatever else puts an unchecked value into a
        model first stores its drift, so without that, such values are the server's.
        """
        if drift := stored_drift(model):
            return drift
        extra = {} if self.additional else model.__pydantic_extra__ or {}
        drift = Drift({key: [value] for key, value in extra.items()})
        for member in self.members:
            value = model.__dict__.get(member.name)
            if member.adapter.is_new_member(value):
                drift.values[member.wire_name] = [value]
        return drift

    def allow(
        self, model: BaseModel, wire_name: str, problems: list[Problem], known: int
    ) -> None:
        """Drop those of a field's problems that it had when it came from the server."""
        if len(problems) > known:
            allows = self.drift_of(model).allows
            problems[known:] = [p for p in problems[known:] if not allows(wire_name, p)]

    def _recheck(
        self, model: BaseModel, walk: Walk, borrowed: Mapping[str, Member]
    ) -> BaseModel:
        """Check a model as it is now, but let through what the server itself sent."""
        fields: dict[str, Any] = {}
        extra: dict[str, Any] = {}
        for member in self.members:
            known = len(walk.problems)
            if member.excluded:
                continue
            if member.name in model.__pydantic_fields_set__ or member.is_filled_in(
                model
            ):
                value = model.__dict__[member.name]
                fields[member.name] = self.load_member(member, member.name, value, walk)
            elif member.is_required(walk.mode):
                walk.problems.append(member.missing(walk.mode))
            self.allow(model, member.wire_name, walk.problems, known)
        for key, value in (model.__pydantic_extra__ or {}).items():
            known = len(walk.problems)
            self._load_undeclared(key, value, walk, borrowed, extra)
            self.allow(model, key, walk.problems, known)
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

    def new(self, fields: dict[str, Any], extra: dict[str, Any]) -> BaseModel:
        """Make a model, with the defaults and private attributes of a user's subclass."""
        model = self.instance(fields, extra)
        for member in () if self.is_generated else self.members:
            if member.default and member.name not in fields:
                model.__dict__[member.name] = member.default(model.__dict__)
        if self.cls.__pydantic_post_init__:
            model.model_post_init(None)
        return model

    def entries(self, model: BaseModel, purpose: Purpose) -> Iterator[Entry]:
        """Yield each field that is to be written."""
        given = model.__pydantic_fields_set__
        entries: list[Entry] = [
            (member.wire_name, member, model.__dict__[member.name])
            for member in self.members
            if (member.name in given or member.is_filled_in(model))
            and not (member.read_only and purpose is Purpose.REQUEST)
            and not member.excluded
        ]
        extra = model.__pydantic_extra__ or {}
        entries += [(key, None, value) for key, value in extra.items()]
        if extra and (drift := stored_drift(model)):
            return iter(in_received_order(entries, drift.order))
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
        if not self.is_generated or self.cls.__pydantic_post_init__:
            schemas.needs_exact_numbers = True
            return self.schema_from_load()
        fields = {}
        for member in self.members:
            schema = member.adapter.field_schema(schemas)
            if not member.is_required(Mode.RECEIVE):
                schema = core_schema.with_default_schema(schema, default=None)
            alias = None if member.wire_name == member.name else member.wire_name
            fields[member.name] = core_schema.model_field(
                schema, validation_alias=alias
            )
        python_names = frozenset(self.by_any_name.keys() - self.by_wire_name.keys())
        loaded = core_schema.model_fields_schema(
            fields,
            extra_behavior="allow",
            extras_schema=self._extras_schema(schemas),
            extras_keys_schema=fast_path.undeclared_keys(
                python_names, not self.additional
            ),
        )
        if schemas.builds_models:
            return core_schema.model_schema(self.cls, loaded, config=fast_path.CONFIG)
        return core_schema.no_info_after_validator_function(self._from_parts, loaded)

    def _extras_schema(self, schemas: Schemas) -> CoreSchema:
        if not self.additional:
            return fast_path.undeclared_values()
        # The adapter of a value depends on its key there, so the walk must read it.
        if self.meta.key_patterns:
            return fast_path.nothing()
        return self.additional.schema(schemas)

    def _from_parts(
        self, parts: tuple[dict[str, Any], dict[str, Any], set[str]]
    ) -> Any:
        fields, extra, given = parts
        return self.instance({n: v for n, v in fields.items() if n in given}, extra)


def _removes(problem: Problem) -> bool:
    """In a merge patch, null removes a field. A list is replaced whole."""
    is_in_list = any(isinstance(step, int) for step in problem.path)
    return problem.value is None and problem.rule != "undeclared" and not is_in_list
