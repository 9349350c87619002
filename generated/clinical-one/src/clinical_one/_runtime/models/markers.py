# Copied from wirewright's runtime. Change that, not this file.
"""What a model's annotations say beyond the Python type."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, Literal

UNSET: Any = None
"""The default of a field that need not be given, whatever its annotation says."""


@dataclass(eq=False)
class Nullable:
    """This field may be sent as null, which differs from leaving it out."""

    required: bool = False


@dataclass(eq=False)
class ReadOnly:
    """The server sets this field, and it is never sent."""

    required: bool = False


class WriteOnly:
    """This field is sent, and never comes back."""


class Sensitive:
    """This field's value stays out of `repr`, logs and error messages."""


class Unique:
    """No two items of this list are equal."""


class Binary:
    """The value is a file."""


class Quoted:
    """This decimal travels as a string."""


class Implied:
    """The schema has no `type`, so a value of another JSON type may be sent too."""


class AnyOf:
    """An object may combine the fields of several members of this union."""


@dataclass(eq=False)
class Choices:
    """The allowed values, where `Literal` cannot hold them."""

    values: list[object]


@dataclass(eq=False)
class Base64:
    """This string carries bytes, and `bytes` given for it are encoded."""

    url_safe: bool = False


@dataclass(eq=False)
class TimePattern:
    """A time is written in a form that matches this pattern."""

    pattern: str


@dataclass(eq=False)
class Positions:
    """The type of each position of this list. The last is that of any further items."""

    types: list[object]


@dataclass(eq=False)
class KeyPatterns:
    """A key of this dict that matches none of these patterns may have any value."""

    patterns: list[str]


@dataclass(eq=False)
class Epoch:
    """In JSON, this date or time is a count since 1970."""

    unit: Literal["seconds", "milliseconds"]


@dataclass(eq=False)
class Tagged:
    """The value of the property `tag` says which member of this union an object is."""

    tag: str
    members: Mapping[object, type]
    default: type | None = None


@dataclass(eq=False)
class Subclasses:
    """The value of the property `tag` says which subclass an object is.

    Subclasses are given by name, so that each is imported only when it is needed.
    """

    tag: str
    members: Mapping[object, str]
    default: str | None = None


@dataclass(eq=False)
class Xml:
    """Where a value stands in XML. For a list, this describes each item."""

    name: str | None = None
    namespace: str | None = None
    prefix: str | None = None
    attribute: bool = False
    text: bool = False
    wrapper: "Xml | None" = None


@dataclass(eq=False)
class XmlSpelling:
    """How XML spells those members of an enum that it spells differently."""

    spellings: Mapping[str, str]


@dataclass(eq=False)
class ModelMeta:
    """What the document says of a model as a whole."""

    additional: object = None
    """The type of undeclared fields, or a lambda that gives it. `None` rejects them."""

    key_patterns: list[str] = field(default_factory=list)
    """If there are any, `additional` holds only for the keys that match one of them."""

    implied: bool = False
    """The schema has no `type`, so a value of another JSON type may be sent too."""

    merge_patch: bool = False
    """It is part of a merge patch, so it may hold a null that only such a body sends."""

    subclasses: Subclasses | None = None
    xml: Xml = field(default_factory=Xml)
    xsi_type: tuple[str, str] | None = None
    """The discriminator property, and the `xsi:type` that stands for it in XML."""
