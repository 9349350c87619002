"""The record of how an operation is paginated."""

from dataclasses import dataclass
from typing import Literal, TypeAlias

from wirewright.api.parameter_record import Parameter
from wirewright.api.types import Type

OUR_EXTENSION = "x-wirewright-paging"

Style: TypeAlias = Literal["offset", "page", "cursor", "link"]
WirePath: TypeAlias = tuple[str, ...]


@dataclass(frozen=True, kw_only=True)
class Paging:
    """Paths start at the value that the plain method returns, unless they say otherwise."""

    method: str = ""
    # The extension that describes it, or None if it was recognised from names and shapes.
    source: str | None = None
    style: Style
    item: Type
    items: WirePath
    # What takes the position: a parameter, or else a place in the request body. Beside a
    # link, the parameter takes what turns out to be no URL.
    parameter: Parameter | None = None
    body: WirePath = ()
    # Where the parameter is an object, its field that takes the position.
    inside: WirePath = ()
    size: Parameter | None = None
    default_size: int | None = None
    # The first page's number. None leaves it for the server to show.
    first: int | None = 1
    # Where the next cursor or link is: in the result, a header, or the last item.
    next: WirePath = ()
    header: str | None = None
    last_item: WirePath = ()
    # Links are fetched with GET, whatever the operation's own method.
    by_get: bool = False
    more: WirePath = ()
    total: WirePath = ()
    pages: WirePath = ()

    @property
    def is_inferred(self) -> bool:
        """Other tools' extensions say nothing of the first position either."""
        return self.source != OUR_EXTENSION

    @property
    def counts(self) -> bool:
        return self.style in ("offset", "page")
