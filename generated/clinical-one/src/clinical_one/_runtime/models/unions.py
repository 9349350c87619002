# Copied from wirewright's runtime. Change that, not this file.
"""Values that may have one of several types."""

from collections.abc import Callable, Mapping
from functools import cached_property
from typing import Any

from pydantic import BaseModel
from pydantic_core import CoreSchema, core_schema

from .adapter import MISSING, Adapter, Mode, Problem, Purpose, Walk
from .containers import ANYTHING
from .fast_path import Schemas, first_of
from .members import Member
from .objects import Object
from .scalars import Scalar


class Composite(Adapter):
    """An adapter that hands each value on to another."""

    def dump(self, value: Any, purpose: Purpose) -> Any:
        return self.resolve(value).dump(value, purpose)


class Null(Scalar):
    expected = "null"

    def fits(self, value: object) -> bool:
        return value is None

    def load(self, value: Any, walk: Walk) -> Any:
        return None if value is None else self.wrong_kind(value, walk)

    def schema(self, schemas: Schemas) -> CoreSchema:
        return core_schema.none_schema()


class Forward(Composite):
    """A type alias that refers to itself."""

    expected = "a value of its type"

    def __init__(self, name: str, define: Callable[[], Adapter]) -> None:
        self.name = name
        self._define = define

    @cached_property
    def inner(self) -> Adapter:
        return self._define()

    def fits(self, value: object) -> bool:
        return self.inner.fits(value)

    def load(self, value: Any, walk: Walk) -> Any:
        return self.inner.load(value, walk)

    def resolve(self, value: object) -> Adapter:
        return self.inner.resolve(value)

    def from_text(self, text: str) -> object:
        return self.inner.from_text(text)

    def schema(self, schemas: Schemas) -> CoreSchema:
        return schemas.named(f"{self.name}:{id(self)}", self.inner.schema)


class OrNull(Composite):
    """Null, or a value of another type."""

    def __init__(self, inner: Adapter) -> None:
        self.inner = inner
        self.expected = inner.expected

    def fits(self, value: object) -> bool:
        return value is None or self.inner.fits(value)

    def load(self, value: Any, walk: Walk) -> Any:
        return None if value is None else self.inner.load(value, walk)

    def resolve(self, value: object) -> Adapter:
        return ANYTHING if value is None else self.inner.resolve(value)

    def from_text(self, text: str) -> object:
        return self.inner.from_text(text)

    def schema(self, schemas: Schemas) -> CoreSchema:
        return core_schema.nullable_schema(self.inner.schema(schemas))

    def field_schema(self, schemas: Schemas) -> CoreSchema:
        return core_schema.nullable_schema(self.inner.field_schema(schemas))

    def is_new_member(self, value: object) -> bool:
        return self.inner.is_new_member(value)


class Alternatives(Composite):
    """A union in which a value takes the member that it fits best."""

    def __init__(self, members: list[Adapter], combinable: bool = False) -> None:
        self.members = members
        self.combinable = combinable
        self.expected = " or ".join(dict.fromkeys(m.expected for m in members))
        self.is_implied = any(member.is_implied for member in members)
        self.model_name = next((m.model_name for m in members if m.model_name), "")

    def fits(self, value: object) -> bool:
        return any(member.fits(value) for member in self.members)

    def load(self, value: Any, walk: Walk) -> Any:
        key = (id(self), id(value))
        if key not in walk.choices:
            # Holding the value keeps its id from being used again.
            walk.choices[key] = (value, *self.choose(value, walk)[1:])
        _, loaded, problems = walk.choices[key]
        walk.problems += problems
        return loaded

    def choose(self, value: object, walk: Walk) -> tuple[Adapter, Any, list[Problem]]:
        """Give the best member, the value as it loads it, and its problems."""
        outer = walk.problems
        attempts: list[tuple[Adapter, Any, list[Problem]]] = []
        for member in self.members:
            if member.fits(value):
                walk.problems = []
                loaded = self._attempt(member, value, walk)
                attempts.append((member, loaded, walk.problems))
                if not walk.problems and not isinstance(value, Mapping):
                    break
        if not attempts:
            walk.problems = []
            attempts.append((ANYTHING, self.wrong_kind(value, walk), walk.problems))
        walk.problems = outer
        if len(attempts) == 1:
            return attempts[0]
        distances = [_distance(attempt, value, walk.mode) for attempt in attempts]
        best = attempts[distances.index(least := min(distances))]
        if walk.mode is not Mode.RECEIVE and distances.count(least) > 1:
            _unset_guesses(best[1], value)
        return best

    def _attempt(self, member: Adapter, value: object, walk: Walk) -> Any:
        if not isinstance(member, Object):
            return member.load(value, walk)
        if isinstance(value, Mapping) and walk.mode is not Mode.RECEIVE:
            # Filling in a constant here would be guessing which member is meant.
            walk.problems += [
                field.missing(walk.mode)
                for field in member.members
                if field.required
                and field.constant is not None
                and not {field.name, field.wire_name} & value.keys()
            ]
        return member.load(value, walk, self._borrowed(walk.mode))

    def _borrowed(self, mode: Mode) -> dict[str, Member]:
        if not self.combinable:
            return {}
        objects = [member for member in self.members if isinstance(member, Object)]
        return {k: v for one in objects[::-1] for k, v in one.lookup(mode).items()}

    def resolve(self, value: object) -> Adapter:
        if isinstance(value, BaseModel):
            return ANYTHING.resolve(value)
        return self.choose(value, Walk(Mode.BUILD))[0].resolve(value)

    def from_text(self, text: str) -> object:
        for member in self.members:
            walk, data = Walk(Mode.RECEIVE), member.from_text(text)
            member.load(data, walk)
            if not walk.problems:
                return data
        return text

    def schema(self, schemas: Schemas) -> CoreSchema:
        union = first_of(*(member.schema(schemas) for member in self.members))
        # The first that fits is the best, unless several take a dict or a list.
        containers: list[object] = [{}, []]
        if all(sum(m.fits(kind) for m in self.members) < 2 for kind in containers):
            return union
        return self.schema_from_load()


def _unset_guesses(loaded: object, given: object) -> None:
    """A dict that fits several members equally well goes without any member's tag."""
    if isinstance(given, Mapping) and isinstance(
        own := ANYTHING.resolve(loaded), Object
    ):
        for field in own.members:
            names = {field.name, field.wire_name}
            if field.constant is not None and not (
                field.required or names & given.keys()
            ):
                delattr(loaded, field.name)


def _distance(
    attempt: tuple[Adapter, Any, list[Problem]], value: object, mode: Mode
) -> tuple[int, ...]:
    """Rank members: no problem at all, then the right constants, then the most keys."""
    member, loaded, problems = attempt
    if isinstance(member, Composite) and isinstance(loaded, BaseModel):
        member = ANYTHING.resolve(loaded)
    if not isinstance(member, Object) or not isinstance(value, Mapping):
        return bool(problems), 0, 0, len(problems)
    lookup = member.lookup(mode)
    wrong_constants = sum(
        len(problem.path) == 1
        and (field := lookup.get(str(problem.path[0]))) is not None
        and field.constant is not None
        for problem in problems
    )
    declared = sum(key in lookup for key in value)
    return bool(problems), wrong_constants, -declared, len(problems)


class Discriminated(Composite):
    """A union, or a family of subclasses, in which one property names the member."""

    def __init__(
        self,
        tag: str,
        find_members: Callable[[], tuple[dict[object, Adapter], Adapter | None]],
        classes: tuple[type[BaseModel], ...],
        unknown: Object,
        untagged: Adapter,
    ) -> None:
        self.tag = tag
        self.classes = classes
        self.unknown = unknown
        """Holds an object whose tag is new."""

        self.untagged = untagged
        """Reads an object that has no tag."""

        self.expected = f"a {' or '.join(c.__name__ for c in classes)} or a dict"
        self.model_name = classes[0].__name__
        self._find_members = find_members

    @cached_property
    def _found(self) -> tuple[dict[object, Adapter], Adapter | None]:
        return self._find_members()

    @property
    def members(self) -> dict[object, Adapter]:
        return self._found[0]

    @cached_property
    def objects(self) -> list[Object]:
        """Every class that a value may have, through nested discriminators too."""
        found: list[Adapter] = []
        for member in filter(None, [*self.members.values(), self._found[1]]):
            found += member.objects if isinstance(member, Discriminated) else [member]
        return [member for member in dict.fromkeys(found) if isinstance(member, Object)]

    @cached_property
    def _python_tags(self) -> list[str]:
        fields = (member.by_wire_name.get(self.tag) for member in self.objects)
        return list(dict.fromkeys(field.name for field in fields if field))

    @cached_property
    def _fills_in_its_tag(self) -> bool:
        """A subclass that has subclasses of its own is still what a plain dict means."""
        field = self.unknown.by_wire_name.get(self.tag)
        return field is not None and field.constant is not None

    def fits(self, value: object) -> bool:
        if isinstance(value, (Mapping, self.unknown.cls, *self.classes)):
            return True
        return isinstance(value, BaseModel) and any(o.fits(value) for o in self.objects)

    def load(self, value: Any, walk: Walk) -> Any:
        if not self.fits(value):
            return self.wrong_kind(value, walk)
        if isinstance(value, BaseModel):
            own = self.resolve(value)
            if walk.mode is Mode.SEND and isinstance(own, Object):
                value = self._with_tag(own, value, walk)
            return own.load(value, walk)
        keys = (
            [self.tag] if walk.mode is Mode.RECEIVE else [self.tag, *self._python_tags]
        )
        tag = next((value[key] for key in keys if key in value), MISSING)
        member = self.members.get(tag) if isinstance(tag, str | int) else None
        if member := member or self._found[1]:
            return member.load(value, walk)
        if tag is MISSING and walk.mode is Mode.RECEIVE:
            return self._received_without_tag(value, walk)
        if tag is MISSING and self._fills_in_its_tag:
            return self.untagged.load(value, walk)
        reason = f"must be one of {', '.join(map(repr, self.members))}"
        fields = (member.by_wire_name.get(self.tag) for member in self.objects)
        is_sensitive = any(field and field.sensitive for field in fields)
        problem = Problem((self.tag,), reason, tag, "variant", claimed=True)
        walk.problems.append(problem._replace(sensitive=is_sensitive))
        # The other fields cannot be judged without knowing the class.
        return self.unknown.load(
            value, walk if walk.mode is Mode.RECEIVE else Walk(walk.mode)
        )

    def _received_without_tag(self, value: object, walk: Walk) -> Any:
        loaded = self.untagged.load(value, walk)
        if isinstance(own := self.resolve(loaded), Object):
            drift = own.drift_of(loaded)
            drift.values.setdefault(self.tag, []).append(MISSING)
            drift.store(loaded)
        return loaded

    def _with_tag(self, own: Object, model: BaseModel, walk: Walk) -> BaseModel:
        """Give a model the tag that this union knows it by, where others differ."""
        field = own.by_wire_name.get(self.tag)
        if field is None or field.read_only or model.__dict__[field.name] is not None:
            return model
        tags = [tag for tag, member in self.members.items() if member is own]
        is_default = own is self._found[1] or own is self.unknown
        if is_default or not tags or field.name in model.__pydantic_fields_set__:
            return model
        if own.drift_of(model).allows(self.tag, missing := field.missing(walk.mode)):
            return model
        if len(tags) == 1:
            return model.model_copy(update={field.name: tags[0]})
        if not field.required:
            walk.problems.append(missing)
        return model

    def resolve(self, value: object) -> Adapter:
        return ANYTHING.resolve(value)

    def schema(self, schemas: Schemas) -> CoreSchema:
        choices = {tag: member.schema(schemas) for tag, member in self.members.items()}
        tagged = core_schema.tagged_union_schema(choices, self.tag)
        if all(isinstance(tag, str) for tag in choices):
            return tagged
        return self.schema_from_load()
