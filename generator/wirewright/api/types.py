"""The records for schemas: types, and the models and aliases that name them."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any, Literal, TypeAlias

ScalarKind: TypeAlias = Literal[
    "any",
    "boolean",
    "date",
    "date-time",
    "decimal",
    "decimal-text",
    "file",
    "integer",
    "null",
    "number",
    "string",
]
Limits: TypeAlias = tuple[tuple[str, Any], ...]
"""Pairs of a JSON Schema keyword, such as `maxLength`, and its value."""


@dataclass(frozen=True)
class Evidence:
    """Marks a fact that the vendor does not state."""

    basis: str
    note: str = ""


@dataclass(frozen=True)
class Docs:
    summary: str = ""
    description: str = ""
    deprecated: bool = False
    evidence: tuple[Evidence, ...] = ()
    # These two hold JSON values. `default` has one at most.
    default: tuple[Any, ...] = ()
    examples: tuple[Any, ...] = ()
    # Its `x-wirewright-name`, which goes before any remembered name.
    chosen_name: str = field(default="", compare=False)


NO_DOCS = Docs()


@dataclass(frozen=True)
class Xml:
    """Where a value stands in XML. For a list, this describes each item."""

    name: str | None = None
    namespace: str | None = None
    prefix: str | None = None
    attribute: bool = False
    text: bool = False
    wrapper: "Xml | None" = None


@dataclass(frozen=True)
class Scalar:
    kind: ScalarKind
    limits: Limits = ()
    # The unit, for a date or a time that JSON carries as a count since 1970.
    epoch: str | None = None
    # A hint for building examples. It is not checked.
    format: str | None = field(default=None, compare=False)
    # For a string that carries bytes: `base64` or `base64url`.
    encoding: str | None = field(default=None, compare=False)
    # For a time, the pattern that decides how it is written.
    time_pattern: str | None = None
    # The schema has no `type`, so values of the other JSON types are valid too.
    is_implied: bool = field(default=False, compare=False)


@dataclass(frozen=True)
class Enumeration:
    values: tuple[Any, ...]
    xml_spellings: tuple[tuple[str, str], ...] = ()


@dataclass(frozen=True)
class ListOf:
    item: "Type"
    limits: Limits = ()
    unique: bool = False
    # For a tuple, the type of each position and then that of any further items.
    # `item` is then the union of those that the document gives.
    positions: tuple["Type", ...] = ()
    is_implied: bool = field(default=False, compare=False)

    def type_at(self, index: int) -> "Type":
        positions = self.positions or (self.item,)
        return positions[min(index, len(positions) - 1)]


@dataclass(frozen=True)
class MapOf:
    value: "Type"
    limits: Limits = ()
    # If there are any, a key that matches none of them may have any value.
    key_patterns: tuple[str, ...] = ()
    is_implied: bool = field(default=False, compare=False)


@dataclass(frozen=True)
class Discriminator:
    """A discriminator: the value of one property names a model."""

    property: str
    members: tuple[tuple[Any, str], ...]
    default: str | None = None


@dataclass(frozen=True)
class Union:
    """Null, where it is allowed, is the last member."""

    members: tuple["Type", ...]
    tag: Discriminator | None = None
    # `anyOf`: an object may combine the fields of several members.
    combinable: bool = False


@dataclass(frozen=True)
class Named:
    """A model or an alias, by its Python name."""

    name: str


Type: TypeAlias = Scalar | Enumeration | ListOf | MapOf | Union | Named

ANY = Scalar("any")
NULL = Scalar("null")
STRING = Scalar("string")
FILE = Scalar("file")


@dataclass(frozen=True)
class Field:
    name: str
    wire_name: str
    type: Type
    required: bool = False
    read_only: bool = False
    write_only: bool = False
    sensitive: bool = False
    # What the model fills in by itself, such as its discriminator.
    constant: str | int | None = None
    # A missing name is the wire name. A missing namespace is that of the field's
    # model, if it is one, or else the default namespace around it.
    xml: Xml = Xml()
    docs: Docs = field(default=NO_DOCS, compare=False)


@dataclass(frozen=True)
class Model:
    name: str
    # The named schema or the operation that it stands in, which decides its module.
    owner: str
    # All of them, the inherited ones first.
    fields: tuple[Field, ...]
    base: str | None = None
    # The type of undeclared fields, where they are allowed.
    additional: Type | None = None
    subclasses: Discriminator | None = None
    # Its root element. A missing name is the class's.
    xml: Xml = Xml()
    # The discriminator property, and the `xsi:type` that stands for it in XML.
    xsi_type: tuple[str, str] | None = None
    # The wire name of the field that calls return in its place.
    unwrap: str | None = None
    docs: Docs = NO_DOCS
    # Its key under `components/schemas`, if it has one.
    component: str | None = None
    # If there are any, `additional` holds only for the keys that match one of them.
    key_patterns: tuple[str, ...] = ()
    # The schema has no `type`, so values of the other JSON types are valid too.
    is_implied: bool = field(default=False, compare=False)
    # The schemas that it is made of, for a tool that edits the document.
    schemas: tuple[Any, ...] = field(default=(), compare=False, repr=False)

    def field(self, wire_name: str) -> Field | None:
        return next((one for one in self.fields if one.wire_name == wire_name), None)


@dataclass(frozen=True)
class Alias:
    name: str
    owner: str
    type: Type
    docs: Docs = NO_DOCS
    component: str | None = None
    # An earlier name of `type`, which programs may use and the docs leave out.
    is_former_name: bool = False


Definition: TypeAlias = Model | Alias
Definitions: TypeAlias = Mapping[str, Definition]


def union_of(*types: Type, combinable: bool = False) -> Type:
    """Join types, with plain unions flattened, enums merged and repeats dropped."""
    members: list[Type] = []
    for member in _flattened(types):
        earlier = next((m for m in members if isinstance(m, Enumeration)), None)
        if isinstance(member, Enumeration) and earlier:
            values = distinct([*earlier.values, *member.values])
            spellings = earlier.xml_spellings + member.xml_spellings
            members[members.index(earlier)] = Enumeration(values, spellings)
        elif member not in members:
            members.append(member)
    if ANY in members or not members:
        return ANY
    members.sort(key=lambda member: member == NULL)
    objects = sum(isinstance(member, Named) for member in members)
    combinable = combinable and objects > 1
    return Union(tuple(members), None, combinable) if members[1:] else members[0]


def _flattened(types: tuple[Type, ...]) -> Iterator[Type]:
    for one in types:
        if isinstance(one, Union) and not one.tag and not one.combinable:
            yield from one.members
        else:
            yield one


def distinct(values: list[Any]) -> tuple[Any, ...]:
    """Drop repeated JSON values. `true` is not `1`."""
    return tuple({repr(value): value for value in values}.values())


def or_null(type: Type) -> Type:
    if isinstance(type, Union) and NULL not in type.members:
        return Union((*type.members, NULL), type.tag, type.combinable)
    return type if isinstance(type, Union) else union_of(type, NULL)


def without_null(type: Type) -> Type:
    if not isinstance(type, Union) or NULL not in type.members:
        return type
    members = type.members[:-1]
    return Union(members, type.tag, type.combinable) if members[1:] else members[0]


def resolve(type: Type, definitions: Definitions) -> Type | Model:
    """Look through null and aliases, to a model or a type that is not `Named`."""
    type = without_null(type)
    while isinstance(type, Named):
        definition = definitions[type.name]
        if isinstance(definition, Model):
            return definition
        type = without_null(definition.type)
    return type


def is_nullable(type: Type, definitions: Definitions) -> bool:
    if isinstance(type, Named) and isinstance(alias := definitions[type.name], Alias):
        return is_nullable(alias.type, definitions)
    if isinstance(type, Union):
        return any(is_nullable(member, definitions) for member in type.members)
    return type in (NULL, ANY)


def walk(type: Type) -> Iterator[Type]:
    """Yield a type and all the types inside it, without following names."""
    yield type
    if isinstance(type, ListOf):
        for item in (type.item, *type.positions):
            yield from walk(item)
    elif isinstance(type, MapOf):
        yield from walk(type.value)
    elif isinstance(type, Union):
        for member in type.members:
            yield from walk(member)
