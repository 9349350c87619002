# Copied from wirewright's runtime. Change that, not this file.
"""The base class of every model."""

import warnings
from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace
from functools import cache, cached_property
from typing import TYPE_CHECKING, Any, ClassVar, Self

from pydantic import BaseModel, ConfigDict, GetCoreSchemaHandler, GetJsonSchemaHandler
from pydantic.json_schema import JsonSchemaValue
from pydantic_core import CoreSchema

from ..faults import UnreadableError
from ..text import json_text
from . import model_schema
from .adapter import Adapter, Mode, Purpose, Walk
from .annotations import model_adapter, rebuild
from .codec import Codec, Decoded
from .containers import ANYTHING, Anything, MapAdapter
from .markers import ModelMeta
from .members import DRIFT, Drift, stored_drift
from .objects import Object
from .origin import declared_by
from .times import like_received


class _Verbatim(str):
    def __repr__(self) -> str:
        return str(self)


_HIDDEN = _Verbatim("<hidden>")


def _shown(adapter: Adapter, value: object) -> object:
    """Leave out what free-form objects hold: the document declares none of it."""
    if not value or not isinstance(value, dict | list):
        return value
    adapter = adapter.resolve(value)
    if isinstance(value, list):
        parts = list(adapter.parts(value)) or [(ANYTHING, each) for each in value]
        return [_shown(*part) for part in parts]
    if isinstance(adapter, MapAdapter) and not isinstance(adapter.value, Anything):
        return {key: _shown(adapter.value_at(key), each) for key, each in value.items()}
    return _Verbatim(f"{{<{len(value)} undeclared>}}")


class _GivesWay:
    """A class attribute that is absent where a field has its name.

    pydantic would take the attribute for that field's default.
    """

    def __init__(self, name: str, method: Callable[..., Any] | None = None) -> None:
        self._name = name
        self._method = method and classmethod(method)

    def __get__(self, instance: object, owner: type) -> Any:
        if self._method is None or declared_by(owner, self._name):
            raise AttributeError(self._name)
        return self._method.__get__(instance, owner)


class Model(BaseModel):
    """A pydantic model that is strict with its caller and tolerant of the server.

    Only fields that were set are sent. One that was not reads as `None`, and
    `del model.field` unsets it again.
    """

    __wire__: ClassVar[ModelMeta] = ModelMeta()

    model_config = ConfigDict(
        arbitrary_types_allowed=True,
        # Undeclared fields are rejected from callers, but kept from the server.
        extra="allow",
        defer_build=True,
        hide_input_in_errors=True,
        protected_namespaces=(),
        regex_engine="python-re",
        validate_by_name=True,
    )

    def __init_subclass__(cls, **keywords: Any) -> None:
        super().__init_subclass__(**keywords)
        # A base's forward references can be settled only in the base's own module.
        for base in cls.__bases__:
            if issubclass(base, Model) and not base.__pydantic_fields_complete__:
                rebuild(base, _raises=False)
        if cls in declared_by(cls, "from_model"):
            warnings.filterwarnings("ignore", 'Field name "from_model" .* shadows')

    @classmethod
    def from_json(cls, text: str | bytes, *, strict: bool = False) -> Self:
        """Read JSON as a call would read a response. With `strict`, drift is an error.

        Raises:
            ValueError: The text is not JSON of an object.
        """
        content = (
            text.encode("utf-8", "backslashreplace") if isinstance(text, str) else text
        )
        return cls._received(codec_of(cls).decode_json(content), strict)

    @classmethod
    def from_dict(cls, data: Mapping[str, Any], *, strict: bool = False) -> Self:
        """Read parsed JSON, by wire names, as a call would read a response."""
        return cls._received(codec_of(cls).decode_data(data), strict)

    @classmethod
    def from_model(cls, other: "Model", /, **changes: Any) -> Self:
        """Take the fields that another model has set and this one has too.

        Models inside are converted likewise. `changes` add or replace fields.

        Raises:
            ValueError: A required field is missing, or a value is not valid here.
        """
        from .copying import copy_shared

        if not isinstance(other, Model):
            raise TypeError(f"from_model() takes a model, not {type(other).__name__}")
        adapter, walk = cls.__adapter__(), Walk(Mode.BUILD)
        model = copy_shared(other, adapter, changes, walk)
        model_schema.raise_for(adapter, walk.problems)
        assert isinstance(model, cls)
        return model

    @classmethod
    def _received(cls, decoded: Decoded, strict: bool) -> Self:
        if strict and decoded.drift:
            raise UnreadableError("; ".join(map(str, decoded.drift)))
        model: Self = decoded.value
        return model

    def to_dict(self) -> dict[str, Any]:
        """Give every field that is set as JSON data, by its wire name."""
        data: dict[str, Any] = self.__adapter__().dump(self, Purpose.WHOLE)
        return data

    def to_json(self) -> str:
        """Write every field that is set as JSON, read-only ones included."""
        return json_text.dumps(self.to_dict()).decode()

    @classmethod
    def __adapter__(cls) -> Object:
        return model_adapter(cls)

    @classmethod
    def __unknown_variant__(cls) -> type["Model"]:
        """The class for a member of this model's unions that the document lacks."""
        return UnknownVariant

    @classmethod
    def __get_pydantic_core_schema__(
        cls, source: type[BaseModel], handler: GetCoreSchemaHandler, /
    ) -> CoreSchema:
        return model_schema.for_callers(cls.__adapter__(), handler)

    @classmethod
    def __get_pydantic_json_schema__(
        cls, schema: CoreSchema, handler: GetJsonSchemaHandler, /
    ) -> JsonSchemaValue:
        from .json_schemas import of_model

        return of_model(cls.__adapter__(), schema, handler)

    if not TYPE_CHECKING:  # Seeing these, a type checker would allow any attribute.

        def __init__(self, /, **data):
            if ambiguous := self.__adapter__().ambiguous_names:
                data = {ambiguous.get(key, key): value for key, value in data.items()}
            super().__init__(**data)

        __init__.only_renames = True

        def __setattr__(self, name, value):
            attribute = getattr(type(self), name, None)
            if name.startswith("_") or isinstance(
                attribute, property | cached_property
            ):
                super().__setattr__(name, value)
                return
            member = self.__adapter__().by_attribute.get(name)
            if self._is_frozen(member.name if member else name):
                super().__setattr__(member.name if member else name, value)
            elif member and self.model_config.get("validate_assignment"):
                self._store_drift()
                self.__pydantic_validator__.validate_assignment(
                    self, member.name, value, context=model_schema.ASSIGNING
                )
            else:
                self._assign(name, value)

        def __delattr__(self, name):
            if name in type(self).model_fields and not self._is_frozen(name):
                self._store_drift()
                self.__dict__[name] = None
            else:
                super().__delattr__(name)
            self.__pydantic_fields_set__.discard(name)

        # These take values unchecked, which must not pass for the server's.

        @classmethod
        def model_construct(cls, /, _fields_set=None, **values):
            model = super().model_construct(_fields_set, **values)
            Drift().store(model)
            return model

        def model_copy(self, *, update=None, deep=False):
            copied = super().model_copy(update=update, deep=deep)
            if update:
                self.__adapter__().drift_of(self).store(copied)
            return copied

        def copy(self, **options):
            copied = super().copy(**options)
            self.__adapter__().drift_of(self).store(copied)
            return copied

    def _is_frozen(self, name: str) -> bool:
        field = type(self).model_fields.get(name)
        return bool(self.model_config.get("frozen") or (field and field.frozen))

    def _store_drift(self) -> Drift:
        """Remember what the server sent, before a change hides it."""
        drift = self.__adapter__().drift_of(self)
        if drift.values:
            drift.store(self)
        return drift

    def _assign(self, name: str, value: object) -> None:
        adapter, walk = self.__adapter__(), Walk(Mode.BUILD)
        extra = dict(self.__pydantic_extra__ or {})
        drift = self._store_drift()
        if member := adapter.by_attribute.get(name):
            value = like_received(value, self.__dict__.get(member.name))
            loaded = adapter.load_member(member, name, value, walk)
        elif name in extra and not adapter.additional:
            loaded = walk.descend(name, ANYTHING, value)
        else:
            loaded = adapter.load_additional(name, value, walk)
        adapter.allow(self, member.wire_name if member else name, walk.problems, 0)
        model_schema.raise_for(adapter, walk.problems)
        if member:
            self.__dict__[member.name] = loaded
            if loaded is None:
                replace(drift, cleared=drift.cleared | {member.wire_name}).store(self)
        else:
            object.__setattr__(self, "__pydantic_extra__", extra | {name: loaded})
            if name in drift.values:
                drift.values[name].append(loaded)
        self.__pydantic_fields_set__.add(member.name if member else name)

    def __setstate__(self, state: dict[Any, Any]) -> None:
        rebuild(type(self))
        super().__setstate__(state)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Model):
            return NotImplemented
        return type(self) is type(other) and self._state() == other._state()

    def _state(self) -> tuple[object, ...]:
        """What equality compares: not which fields are set, nor the drift."""
        private = self.__pydantic_private__ or {}
        return (
            [self.__dict__.get(name) for name in type(self).model_fields],
            self.__pydantic_extra__ or {},
            {name: value for name, value in private.items() if name != DRIFT},
        )

    def __repr_args__(self) -> Iterator[tuple[str | None, Any]]:
        drift, cls = stored_drift(self), type(self)
        for member in self.__adapter__().members:
            is_set = member.name in self.__pydantic_fields_set__
            has_value = is_set or self.__dict__.get(member.name) is not None
            if not (has_value and cls.model_fields[member.name].repr):
                continue
            value = self.__dict__[member.name]
            # A structure of an unexpected kind may hold anything.
            drifted = drift.values.get(member.wire_name, ()) if drift else ()
            if member.sensitive or any(isinstance(v, dict | list) for v in drifted):
                value = _HIDDEN
            elif member.is_generated:
                value = _shown(member.adapter, value)
            yield member.name, value
        for name, computed in cls.model_computed_fields.items():
            if computed.repr:
                yield name, getattr(self, name)
        if self.__pydantic_extra__:
            yield None, _Verbatim(f"<{len(self.__pydantic_extra__)} undeclared>")


# Every class inherits `register` from `ABCMeta`, and a document may use either name.
for _name, _method in ("register", None), (
    "from_model",
    vars(Model)["from_model"].__func__,
):
    setattr(Model, _name, _GivesWay(_name, _method))


class UnknownVariant(Model):
    """A member of a union that the document does not list. All its fields are kept."""

    __wire__ = ModelMeta(additional=Any)


@cache
def codec_of(cls: type) -> Codec:
    """Give the one codec of a model class."""
    return Codec(cls)


def field_by_wire_name(model: Model, wire_name: str) -> Any:
    """Read a declared or undeclared field. One that is missing reads as `None`."""
    if member := model.__adapter__().by_wire_name.get(wire_name):
        return model.__dict__[member.name]
    return (model.__pydantic_extra__ or {}).get(wire_name)
