"""What is to change in a document, gathered by the node that it changes."""

from dataclasses import dataclass, field
from typing import Any

from wirewright.api.records import Operation
from wirewright.document.source.source_map import Node
from wirewright.learning.observations import Observation
from wirewright.learning.shapes import Shape


@dataclass(eq=False)
class Correction:
    node: Node
    # What the summary calls it, such as `Kit.label`.
    subject: str
    observations: list[Observation] = field(default_factory=list, kw_only=True)


@dataclass(eq=False)
class NewFields(Correction):
    """The fields are those inside `shape`."""

    shape: Shape = field(default_factory=Shape)


@dataclass(eq=False)
class NotRequired(Correction):
    """`node` lists the names as required, and the dict has the schema of each."""

    properties: dict[str, Node | None] = field(default_factory=dict)


@dataclass(eq=False)
class NewMembers(Correction):
    members: list[Any] = field(default_factory=list)


@dataclass(eq=False)
class BrokenRules(Correction):
    """The log has no value to set a new limit by, so the keywords are removed."""

    keywords: list[str] = field(default_factory=list)


@dataclass(eq=False)
class NewTypes(Correction):
    shape: Shape = field(default_factory=Shape)


@dataclass(eq=False)
class TextColumn(Correction):
    """`node` is a column of `x-wirewright-table`."""


@dataclass(eq=False)
class NewStatuses(Correction):
    """`node` is the operation's."""

    operation: Operation | None = None
    # By status and then by media type. A response with no body has no shape.
    bodies: dict[int, dict[str, Shape]] = field(default_factory=dict)
