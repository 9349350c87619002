"""Works out the shape of an annotation."""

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
from .containers import ANYTHING, ListAdapter, MapAdapter
from .objects import Member, Object
from .scalars import Boolean, DecimalAdapter, EnumAdapter, Integer, Number, Text, Upload
from .times import Date, DateTime, EpochAdapter
from .unions import Alternatives, Discriminated, Forward, Null, OrNull

_Marker = TypeVar("_Marker")
_LIMITS = ("min_length", "max_length", "pattern", "ge", "gt", "le", "lt", "multiple_of")
_LIMITED: dict[type, type[Text | Number]] = {str: Text, int: Integer, float: Number}
_NO_XML = markers.Xml()


def adapter_for(annotation: Any, notes: Iterable[object] = ()) -> Adapter:
    """Give the shape of an annotation. `notes` is the metadata of `Annotated` around it."""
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
    if origin is list:
        unique = _marker(markers.Unique, notes) is not None
        return ListAdapter(adapter_for(arguments[0]), _limits(notes), unique)
    if origin is dict:
        return MapAdapter(adapter_for(arguments[1]), _limits(notes))
    if isinstance(annotation, type) and hasattr(annotation, "__wire__"):
        return _family(annotation)
    if hasattr(annotation, "__value__"):
        return _forward(annotation)
    return _scalar(annotation, notes)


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
    kind = _LIMITED.get(annotation)
    return kind(_limits(notes)) if kind else ANYTHING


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
    """Give the shape of exactly this model class."""
    return Object(cls, cls.__wire__, partial(_describe, cls, cls.__wire__))


def _describe(
    cls: type[BaseModel], meta: markers.ModelMeta
) -> tuple[list[Member], Adapter | None]:
    cls.model_rebuild(_parent_namespace_depth=0)
    members = [_member(name, info) for name, info in cls.model_fields.items()]
    additional = meta.additional
    if isinstance(additional, types.FunctionType):
        additional = additional()
    return members, None if meta.additional is None else adapter_for(additional)


def _member(name: str, info: FieldInfo) -> Member:
    notes = info.metadata
    adapter = adapter_for(info.annotation, notes)
    constant = (
        None if info.is_required() else info.get_default(call_default_factory=True)
    )
    optional = not info.is_required() and (
        constant is None or isinstance(adapter, OrNull)
    )
    # On an optional field, `| None` alone only says that it may be left out.
    if (
        optional
        and isinstance(adapter, OrNull)
        and not _marker(markers.Nullable, notes)
    ):
        adapter = adapter.inner
    read_only = _marker(markers.ReadOnly, notes)
    return Member(
        name=name,
        wire_name=name if info.alias is None else info.alias,
        adapter=adapter,
        required=not optional or bool(read_only and read_only.required),
        constant=constant,
        read_only=read_only is not None,
        write_only=_marker(markers.WriteOnly, notes) is not None,
        sensitive=_marker(markers.Sensitive, notes) is not None,
        xml=_marker(markers.Xml, notes) or _NO_XML,
    )
