"""What reading a union needs of the reader of schemas, which in turn reads unions."""

from collections.abc import Sequence
from typing import NamedTuple, Protocol

from wirewright.api.catalogue import Catalogue
from wirewright.api.merging import Merged, Part
from wirewright.api.types import Discriminator, Type


class PendingModel(NamedTuple):
    """A model that has a name, and no fields yet."""

    name: str
    owner: str
    merged: Merged
    component: str | None


class SchemaReader(Protocol):
    catalogue: Catalogue
    pending_models: dict[str, PendingModel]
    tags: list[Discriminator]
    optional_tags: list[tuple[str, str, str | int]]
    nesting: int

    def type_of(self, parts: Sequence[Part], hint: str) -> Type: ...

    def reference(self, key: str) -> Type: ...
