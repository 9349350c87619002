# Copied from wirewright's runtime. Change that, not this file.
"""What the document says of one operation, and one call of it."""

from collections.abc import Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field
from functools import cached_property
from typing import Any, Generic, Protocol, TypeVar

from ..options import Options
from ..serialization.content import Content
from ..serialization.parameters import Parameter
from .route import Route
from .servers import Server

__all__ = ["Body", "Call", "Operation", "Parameter"]

T = TypeVar("T")

_IDEMPOTENT = frozenset({"GET", "HEAD", "OPTIONS", "TRACE", "PUT", "DELETE", "QUERY"})
_REDIRECTS = frozenset({"301", "302", "303", "307", "308"})


@dataclass(frozen=True)
class Body:
    """The media types that a request body may take, the preferred one first."""

    contents: Sequence[Content]
    required: bool = False


class EnvelopeErrors(Protocol):
    """How an envelope reports a failure; see `Envelope`."""

    @property
    def error(self) -> str | None:
        """The key under which a failure is explained."""

    @property
    def contents(self) -> Sequence[Content]:
        """What decodes the body of a failure."""


@dataclass(eq=False, repr=False)
class Operation(Generic[T]):
    """One operation, generic in what its method returns."""

    name: str
    method: str
    path: str
    _: KW_ONLY
    parameters: Sequence[Parameter] = ()
    body: Body | None = None
    responses: Mapping[str, Sequence[Content]] = field(default_factory=dict)
    security: Sequence[Sequence[str]] = ()
    servers: Sequence[Server] = ()
    safe_to_repeat: bool | None = None
    idempotency_key: str | None = None
    outcome_check: str | None = None
    deprecated: bool = False
    envelope: EnvelopeErrors | None = None
    unwrap: str | None = None
    unwrap_list: bool = False
    messages: Content | None = None
    """Reads the response of the `_stream` method, where that is not plain bytes."""
    paging: object = None

    def __repr__(self) -> str:
        return f"<Operation {self.name}: {self.display_name}>"

    @cached_property
    def display_name(self) -> str:
        """The method and the route's template, which hold no values."""
        return f"{self.method} {self.path}"

    @cached_property
    def route(self) -> Route:
        return Route(self.path)

    @cached_property
    def repeatable(self) -> bool:
        """Whether carrying it out twice does no harm."""
        if self.safe_to_repeat is None:
            return self.method in _IDEMPOTENT or self.idempotency_key is not None
        return self.safe_to_repeat

    @cached_property
    def success_contents(self) -> Sequence[Content]:
        """Every content that a success may have, the preferred one first."""
        statuses = sorted(key for key in self.responses if key.startswith("2"))
        return [
            content
            for status in statuses or ["default"]
            for content in self.responses.get(status, ())
        ]

    @cached_property
    def succeeds_by_redirect(self) -> bool:
        """It declares a redirect and no 2xx, so `default` describes its errors."""
        has_success = any(key.startswith("2") for key in self.responses)
        return not has_success and not _REDIRECTS.isdisjoint(self.responses)

    @cached_property
    def may_stream(self) -> bool:
        return any(each.is_streamed for each in self.success_contents)

    def declared(self, status_code: int) -> Sequence[Content] | None:
        """The contents declared for a status or for its range, `default` aside."""
        exact = self.responses.get(str(status_code))
        return self.responses.get(f"{status_code // 100}XX") if exact is None else exact


@dataclass(slots=True, repr=False)
class Call(Generic[T]):
    """An operation with the caller's arguments, keyed by their Python names."""

    operation: Operation[T]
    arguments: Mapping[str, Any]
    body: Any = None
    options: Options | None = None

    def __repr__(self) -> str:
        return f"<Call of {self.operation.name}>"
