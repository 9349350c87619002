# Copied from wirewright's runtime. Change that, not this file.
"""The base class of every model."""

from collections.abc import Iterator, Mapping
from functools import cache
from typing import TYPE_CHECKING, Any, ClassVar, Self

from pydantic import BaseModel, ConfigDict, GetCoreSchemaHandler, GetJsonSchemaHandler
from pydantic.json_schema import JsonSchemaValue
from pydantic_core import CoreSchema

from ..faults import UnreadableError
from ..text import json_text
from . import model_schema
from .adapter import Adapter, Mode, Purpose, Schemas, Walk
from .annotations import model_adapter
from .codec import Codec, Decoded
from .containers import ANYTHING, Anything, ListAdapter, MapAdapter
from .conversion import hidden_texts
from .markers import ModelMeta
from .objects import Object, allow, drift_of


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
        item = adapter.item if isinstance(adapter, ListAdapter) else ANYTHING
        return [_shown(item, each) for each in value]
    if isinstance(adapter, MapAdapter) and not isinstance(adapter.value, Anything):
        return {key: _shown(adapter.value, each) for key, each in value.items()}
    return _Verbatim(f"{{<{len(value)} undeclared>}}")


class Model(BaseModel):
    """A pydantic model that is strict with its caller and tolerant of the server.

    Only fields that were set are sent. One that was not reads as `None`, and
    `del model.field` unsets it again.
    """

    __wire__: ClassVar[ModelMeta] = ModelMeta()

    model_config = ConfigDict(
        arbitrary_types_allowed=True,
        # Undeclared fields are refused from callers, but kept from the server.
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
                base.model_rebuild(raise_errors=False, _parent_namespace_depth=0)

    @classmethod
    def from_json(cls, text: str | bytes, *, strict: bool = False) -> Self:
        """Read JSON as a call would read an answer. With `strict`, drift is an error.

        Raises:
            ValueError: The text is not JSON of an object.
        """
        content = (
            text.encode("utf-8", "backslashreplace") if isinstance(text, str) else text
        )
        return cls._received(codec_of(cls).decode_json(content), strict)

    @classmethod
    def from_dict(cls, data: Mapping[str, Any], *, strict: bool = False) -> Self:
        """Read parsed JSON, by wire names, as a call would read an answer."""
        return cls._received(codec_of(cls).decode_data(data), strict)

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
        return handler(Schemas().build(cls.__adapter__()))

    if not TYPE_CHECKING:  # Seeing these, a type checker would allow any attribute.

        def __setattr__(self, name, value):
            if name.startswith("_") or isinstance(
                getattr(type(self), name, None), property
            ):
                super().__setattr__(name, value)
            else:
                self._assign(name, value)

        def __delattr__(self, name):
            if name in type(self).model_fields:
                self.__dict__[name] = None
            else:
                super().__delattr__(name)
            self.__pydantic_fields_set__.discard(name)

    def _assign(self, name: str, value: object) -> None:
        adapter, walk = self.__adapter__(), Walk(Mode.BUILD)
        extra = dict(self.__pydantic_extra__ or {})
        if member := adapter.by_any_name.get(name):
            loaded = adapter.load_member(member, name, value, walk)
        elif name in extra and not adapter.additional:
            loaded = walk.descend(name, ANYTHING, value)
        else:
            loaded = adapter.load_additional(name, value, walk)
        drift = drift_of(self)
        allow(drift, member.wire_name if member else name, walk.problems, 0)
        model_schema.raise_for(adapter, walk.problems)
        if member:
            self.__dict__[member.name] = loaded
        else:
            object.__setattr__(self, "__pydantic_extra__", extra | {name: loaded})
            if drift and name in drift.values:
                drift.values[name].append(loaded)
        self.__pydantic_fields_set__.add(member.name if member else name)

    def __setstate__(self, state: dict[Any, Any]) -> None:
        type(self).model_rebuild(_parent_namespace_depth=0)
        super().__setstate__(state)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Model):
            return NotImplemented
        return (
            type(self) is type(other)
            and self.__dict__ == other.__dict__
            and (self.__pydantic_extra__ or {}) == (other.__pydantic_extra__ or {})
        )

    def __repr_args__(self) -> Iterator[tuple[str | None, Any]]:
        drift = drift_of(self)
        for wire_name, member, value in self.__adapter__().entries(self, Purpose.WHOLE):
            if member:
                # A structure of an unexpected kind may hold anything.
                drifted = drift.values.get(wire_name, ()) if drift else ()
                opaque = any(isinstance(kept, dict | list) for kept in drifted)
                hidden = member.sensitive or opaque
                yield member.name, _HIDDEN if hidden else _shown(member.adapter, value)
        if self.__pydantic_extra__:
            yield None, _Verbatim(f"<{len(self.__pydantic_extra__)} undeclared>")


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


def sensitive_texts(value: object) -> Iterator[str]:
    """Yield the text of each sensitive or undeclared field in a decoded value."""
    return hidden_texts(ANYTHING, value, undeclared=True)
