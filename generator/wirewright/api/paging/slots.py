"""The parameters and fields of a request or a response, as recognition sees them."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cache

from wirewright.api.paging_record import WirePath
from wirewright.api.parameter_record import Parameter
from wirewright.api.records import Operation
from wirewright.api.types import (
    NO_DOCS,
    Definitions,
    Docs,
    Model,
    Scalar,
    Type,
    Union,
    resolve,
)

# Objects that hold facts about the page, rather than data.
_ABOUT_THE_PAGE = re.compile(
    r"(response|result|list|page|paging|pagination|query)?"
    r"(meta|metadata|info|links?|options|params|page|pages|paging|pagination|cursors?)"
    r"(result|request|details)?|next(page|link)?|continuation"
)
_DEEPEST = 3


@cache
def plain(name: str) -> str:
    """One spelling for `page_size`, `pageSize` and `page[size]`."""
    return re.sub(r"[^a-z]", "", name.lower())


@dataclass(frozen=True)
class Slot:
    """A place for one value: a parameter, a field of one, or a field of a body."""

    path: WirePath
    # The scalars that it may hold.
    scalars: tuple[Scalar, ...]
    docs: Docs = NO_DOCS
    parameter: Parameter | None = None

    @property
    def name(self) -> str:
        return plain(self.path[-1])

    @property
    def text(self) -> str:
        return f"{self.docs.summary} {self.docs.description}".lower()

    def holds(self, *kinds: str) -> bool:
        return any(scalar.kind in kinds for scalar in self.scalars)

    def is_named(self, pattern: str) -> bool:
        """By its own name, or by that joined to its holder's, as in `cursors.next`."""
        names = (self.name, plain("".join(self.path[-2:])))
        return any(re.fullmatch(pattern, name) for name in names)

    def mentions(self, pattern: str) -> bool:
        return re.search(pattern, self.text) is not None


def named(slots: Iterable[Slot], pattern: str, *kinds: str) -> list[Slot]:
    return [one for one in slots if one.is_named(pattern) and one.holds(*kinds)]


def only(slots: list[Slot]) -> Slot | None:
    """Of several candidates, none is chosen."""
    return slots[0] if len(slots) == 1 else None


def parameter_slots(operation: Operation, definitions: Definitions) -> list[Slot]:
    return [
        Slot((one.wire_name,), _scalars(one.type, definitions), one.docs, one)
        for one in operation.parameters
        if one.location in ("query", "header")
    ]


def object_parameter_slots(
    operation: Operation, definitions: Definitions
) -> list[Slot]:
    """The fields of query parameters that are objects, such as Spring's `pageable`."""
    return [
        Slot((one.wire_name, f.wire_name), _scalars(f.type, definitions), f.docs, one)
        for one in operation.parameters
        if one.location == "query" and (one.explode or one.style == "deepObject")
        if isinstance(model := resolve(one.type, definitions), Model)
        for f in model.fields
    ]


def body_slots(
    operation: Operation, definitions: Definitions, also: WirePath = ()
) -> list[Slot]:
    contents = operation.body.contents if operation.body else ()
    if not contents or contents[0].format not in ("json", "form", "xml"):
        return []
    return list(field_slots(contents[0].type, definitions, also))


def field_slots(
    type: Type, definitions: Definitions, also: WirePath = (), start: WirePath = ()
) -> Iterator[Slot]:
    """Yield a model's fields, and those of objects about the page or along `also`."""
    model = resolve(type, definitions)
    if not isinstance(model, Model) or len(start) > _DEEPEST:
        return
    for field in model.fields:
        path = (*start, field.wire_name)
        yield Slot(path, _scalars(field.type, definitions), field.docs)
        if is_about_the_page(field.wire_name) or path == also[: len(path)]:
            yield from field_slots(field.type, definitions, also, path)


def is_about_the_page(name: str) -> bool:
    return _ABOUT_THE_PAGE.fullmatch(plain(name)) is not None


def _scalars(type: Type, definitions: Definitions) -> tuple[Scalar, ...]:
    resolved = resolve(type, definitions)
    members = resolved.members if isinstance(resolved, Union) else (type,)
    found = (resolve(member, definitions) for member in members)
    return tuple(one for one in found if isinstance(one, Scalar))
