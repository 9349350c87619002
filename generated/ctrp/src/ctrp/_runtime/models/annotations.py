# Copied from wirewright's runtime. Change that, not this file.
"""Works out the adapter of an annotation."""

import datetime as dt
import sys
import types
from collections.abc import Iterable, Iterator
from decimal import Decimal
from functools import cache, partial
from importlib import import_module
from typing import Annotated, Any, Literal, TypeVar, Union, get_args, get_origin

from pydantic import BaseModel
from pydantic.fields import FieldInfo

from . import markers
from .adapter import Adapter
from .containers import ANYTHING, ListAdapter, MapAdapter, TupleAdapter
from .members import Member
from .objects import Object
from .origin import declared_by, is_generated
from .scalars import (
    Base64Text,
    Boolean,
    DecimalAdapter,
    EnumAdapter,
    Integer,
    Number,
    Text,
    Upload,
)
from .times import Date, DateTime, EpochAdapter, PatternedTime
from .unions import Alternatives, Discriminated, Forward, Null, OrNull
from .user_types import UserType

_Marker = TypeVar("_Marker")
_LIMITS = ("min_length", "max_length", "pattern", "ge", "gt", "le", "lt", "multiple_of")
_LIMITED: dict[type, type[Text | Number]] = {str: Text, int: Integer, float: Number}
_NO_XML = markers.Xml()


def adapter_for(annotation: Any, notes: Iterable[object] = ()) -> Adapter:
    """Give an annotation's adapter. `notes` is the metadata of `Annotated` around it."""
    origin, arguments = get_origin(annotation), get_args(annotation)
    if origin is Annotated:
        return adapter_for(arguments[0], [*arguments[1:], *notes])
    notes = list(_flattened(notes))
    if origin in (Union, types.UnionType) and type(None) in arguments:
        others = [member for member in arguments if member is not type(None)]
        return OrNull(_union(others, notes))
    if origin in (Union, types.UnionType):
        return _union(list(arguments), notes)
    if choices := _marker(markers.Choices, notes):
        return EnumAdapter(choices.values, {})
    if origin is Literal:
        spelling = _marker(markers.XmlSpelling, notes)
        return EnumAdapter(arguments, spelling.spellings if spelling else {})
    if isinstance(annotation, type) and hasattr(annotation, "__wire__"):
        return _family(annotation)
    if hasattr(annotation, "__value__"):
        return _forward(annotation)
    if annotation in (Any, object):
        return ANYTHING
    is_container = origin is list or (origin is dict and arguments[0] is str)
    if arguments and is_container:
        adapter = _container(origin, adapter_for(arguments[-1]), notes)
    else:
        adapter = _scalar(annotation, notes)
    adapter.is_implied = _marker(markers.Implied, notes) is not None
    return adapter


def _container(origin: object, inner: Adapter, notes: list[object]) -> Adapter:
    if origin is dict:
        keys = _marker(markers.KeyPatterns, notes)
        return MapAdapter(inner, _limits(notes), keys.patterns if keys else ())
    unique = _marker(markers.Unique, notes) is not None
    if positions := _marker(markers.Positions, notes):
        adapters = [adapter_for(each) for each in positions.types]
        return TupleAdapter(inner, _limits(notes), unique, adapters)
    return ListAdapter(inner, _limits(notes), unique)


def _flattened(notes: Iterable[object]) -> Iterator[object]:
    for note in notes:
        yield from note.metadata if isinstance(note, FieldInfo) else [note]


def _marker(kind: type[_Marker], notes: list[object]) -> _Marker | None:
    return next((note for note in reversed(notes) if isinstance(note, kind)), None)


def _limits(notes: list[object]) -> dict[str, Any]:
    return {
        name: limit
        for note in notes
        for name in _LIMITS
        if (limit := getattr(note, name, None)) is not None
    }


def _scalar(annotation: Any, notes: list[object]) -> Adapter:
    if annotation in (dt.date, dt.datetime):
        calendar = Date() if annotation is dt.date else DateTime()
        if form := _marker(markers.TimePattern, notes):
            return PatternedTime(calendar, form.pattern)
        epoch = _marker(markers.Epoch, notes)
        return EpochAdapter(calendar, epoch.unit) if epoch else calendar
    if annotation is Decimal:
        return DecimalAdapter(
            _limits(notes), _marker(markers.Quoted, notes) is not None
        )
    if annotation in (None, type(None)):
        return Null()
    if annotation is bool:
        return Boolean()
    if annotation is bytes:
        return Upload()
    if base64 := _marker(markers.Base64, notes):
        return Base64Text(_limits(notes), base64.url_safe)
    kind = _LIMITED.get(annotation)
    return kind(_limits(notes)) if kind else UserType(annotation)


def _union(members: list[Any], notes: list[object]) -> Adapter:
    if _marker(markers.Binary, notes):
        return Upload()
    if len(members) == 1:
        return adapter_for(members[0], notes)
    combinable = _marker(markers.AnyOf, notes) is not None
    untagged = Alternatives([adapter_for(member) for member in members], combinable)
    tagged = _marker(markers.Tagged, notes)
    if not tagged or not (tagged.members or tagged.default):
        return untagged

    def find_members() -> tuple[dict[object, Adapter], Adapter | None]:
        found = {tag: _variant(cls, tagged.tag) for tag, cls in tagged.members.items()}
        return found, _variant(tagged.default, tagged.tag) if tagged.default else None

    known: Any = next(iter(tagged.members.values()), tagged.default)
    unknown = model_adapter(known.__unknown_variant__())
    return Discriminated(tagged.tag, find_members, tuple(members), unknown, untagged)


def _variant(cls: Any, tag: str) -> Adapter:
    """A member that has subclasses may tell them apart by a second property."""
    subclasses = cls.__wire__.subclasses
    return _family(cls) if subclasses and subclasses.tag != tag else model_adapter(cls)


@cache
def _family(cls: Any) -> Adapter:
    own = model_adapter(cls)
    subclasses: markers.Subclasses | None = (
        vars(cls).get("__wire__", markers.ModelMeta()).subclasses
    )
    if subclasses is None:
        return own
    models = import_module(cls.__module__.rpartition(".")[0])

    def variant(name: str) -> Adapter:
        return _variant(getattr(models, name), subclasses.tag)

    def find_members() -> tuple[dict[object, Adapter], Adapter | None]:
        found = {tag: variant(name) for tag, name in subclasses.members.items()}
        return found, variant(subclasses.default) if subclasses.default else None

    return Discriminated(subclasses.tag, find_members, (cls,), own, own)


@cache
def _forward(alias: Any) -> Adapter:
    def define() -> Adapter:
        # The text is source code of the generated module, as in any forward reference.
        return adapter_for(eval(alias.__value__, vars(sys.modules[alias.__module__])))

    return Forward(alias.__name__, define)


@cache
def model_adapter(cls: Any) -> Object:
    """Give the adapter of exactly this model class."""
    return Object(cls, cls.__wire__, partial(_describe, cls, cls.__wire__))


def rebuild(_model: type[BaseModel], *, _raises: bool = True) -> None:
    """Finish a class. pydantic also looks up names among its caller's, so it has none."""
    _model.model_rebuild(raise_errors=_raises)


def _describe(
    cls: type[BaseModel], meta: markers.ModelMeta
) -> tuple[list[Member], Adapter | None]:
    rebuild(cls)
    members = [_member(cls, name, info) for name, info in cls.model_fields.items()]
    additional = meta.additional
    if isinstance(additional, types.FunctionType):
        additional = additional()
    return members, None if meta.additional is None else adapter_for(additional)


def _member(cls: type[BaseModel], name: str, info: FieldInfo) -> Member:
    notes = info.metadata
    member = Member(
        name=name,
        wire_name=name if info.alias is None else info.alias,
        adapter=adapter_for(info.annotation, notes),
        required=info.is_required(),
        constant=None,
        read_only=_marker(markers.ReadOnly, notes) is not None,
        write_only=_marker(markers.WriteOnly, notes) is not None,
        sensitive=_marker(markers.Sensitive, notes) is not None,
        xml=_marker(markers.Xml, notes) or _NO_XML,
    )
    if not is_from_document(cls, name):
        return _as_the_users(member, cls, info)
    if member.required:
        return member
    member.constant = info.default
    nullable = _marker(markers.Nullable, notes)
    read_only = _marker(markers.ReadOnly, notes)
    is_optional = member.constant is None or isinstance(member.adapter, OrNull)
    member.required = not is_optional or any(
        note.required for note in (nullable, read_only) if note
    )
    # On a field with a default, `| None` alone only says that it may be left out.
    if isinstance(member.adapter, OrNull) and not nullable:
        member.adapter = member.adapter.inner
    return member


def is_from_document(cls: type[BaseModel], name: str) -> bool:
    """Whether a field is as it was generated, and not declared by a user's subclass."""
    return is_generated(cls) or all(map(is_generated, declared_by(cls, name)[:1]))


def _as_the_users(member: Member, cls: type[BaseModel], info: FieldInfo) -> Member:
    def default(fields: dict[str, Any]) -> object:
        return info.get_default(call_default_factory=True, validated_data=fields)

    member.is_generated = False
    member.default = None if member.required else default
    member.excluded = bool(info.exclude)
    # Declaring a field again must not bring a secret into sight.
    for base in filter(is_generated, declared_by(cls, member.name)):
        inherited = model_adapter(base).by_attribute.get(member.name)
        member.sensitive |= bool(inherited and inherited.sensitive)
    return member
