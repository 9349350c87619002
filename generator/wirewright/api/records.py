"""The records for an API. One operation drives its method, tests, docs, mock and diff."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, Literal

from wirewright import media_types
from wirewright.api.formats import FORMATS, Format, Traits
from wirewright.api.paging_record import Paging
from wirewright.api.parameter_record import Parameter
from wirewright.api.table_record import Table
from wirewright.api.types import ANY, NO_DOCS, Definitions, Docs, Type, Xml

_IDEMPOTENT_METHODS = ("DELETE", "GET", "HEAD", "OPTIONS", "PUT", "QUERY", "TRACE")
_BODILESS = ("204", "205")
_REDIRECTS = ("301", "302", "303", "307", "308")


@dataclass(frozen=True)
class Example:
    name: str
    # JSON data, or the text of a body in another format.
    value: Any
    summary: str = ""


@dataclass(frozen=True)
class Encoding:
    """How one field of a form is written."""

    wire_name: str
    content_type: str | None = None
    style: str | None = None
    explode: bool | None = None
    allow_reserved: bool = False
    # The schema calls it a URI, which is how an uploaded file reads back.
    takes_file: bool = False


@dataclass(frozen=True)
class Content:
    media_type: str
    format: Format
    # For JSON Lines, the type of one line; for events, of one event's data.
    type: Type
    examples: tuple[Example, ...] = ()
    encodings: tuple[Encoding, ...] = ()
    # The root element, where the model's own does not serve.
    xml: Xml | None = None
    # Its values are secret as a whole, rather than field by field.
    sensitive: bool = False
    # The document's schema for `type`, to check values independently of the SDK.
    schema: Any = field(default=True, compare=False, repr=False)

    @property
    def traits(self) -> Traits:
        return FORMATS[self.format]

    @cached_property
    def essence(self) -> str:
        return media_types.essence(self.media_type)

    @property
    def is_any_json(self) -> bool:
        """JSON of any shape, which is also how frameworks declare files and streams."""
        return self.format == "json" and self.type == ANY

    @property
    def is_merge_patch(self) -> bool:
        """Any field of it may be left out, or be null to remove it."""
        return self.format == "json" and media_types.is_merge_patch(self.media_type)


@dataclass(frozen=True)
class Body:
    contents: tuple[Content, ...]
    required: bool
    docs: Docs = NO_DOCS


@dataclass(frozen=True)
class Response:
    # "200", "4XX" or "default".
    status: str
    contents: tuple[Content, ...]
    # `default` is one where the operation declares no other.
    is_success: bool
    docs: Docs = NO_DOCS


@dataclass(frozen=True)
class Variable:
    name: str
    default: str
    choices: tuple[str, ...] = ()


@dataclass(frozen=True)
class Server:
    url: str
    variables: tuple[Variable, ...] = ()
    docs: Docs = NO_DOCS


@dataclass(frozen=True)
class Scheme:
    """A way to authenticate."""

    name: str
    kind: Literal["api-key", "basic", "bearer", "oauth"]
    # What each credential is (`token`, `api_key`, ...), to the client's keyword for it.
    keywords: Mapping[str, str]
    # For an API key: its name, and `header`, `query` or `cookie`.
    parameter: tuple[str, str] | None = None
    http_scheme: str = "Bearer"
    # `client_credentials` or `password`, to the document's token URL.
    grants: Mapping[str, str] = field(default_factory=dict)
    docs: Docs = NO_DOCS


@dataclass(frozen=True)
class Envelope:
    """Property names are as on the wire."""

    result: str
    error: str | None
    status: str | None
    success: tuple[str, ...]
    type: Type | None


@dataclass(frozen=True)
class Operation:
    name: str
    # The client's attribute that holds it, or None if it sits on the client.
    group: str | None
    method: str
    path: str
    # Those of the path come first, in URL order.
    parameters: tuple[Parameter, ...]
    body: Body | None
    responses: tuple[Response, ...]
    # Alternatives, each a combination of schemes by name.
    security: tuple[tuple[str, ...], ...] = ()
    servers: tuple[Server, ...] = ()
    # None leaves it to the HTTP method.
    safe_to_repeat: bool | None = None
    # The header in which each call sends a key of its own, the same at every attempt.
    idempotency_key: str | None = None
    outcome_check: str = ""
    envelope: Envelope | None = None
    # The wire name and the type of the field that is returned in place of the response.
    unwrap: tuple[str, Type] | None = None
    paging: Paging | None = None
    table: Table | None = None
    # The method that streams the response, if there is one.
    download: str | None = None
    # What that method yields in place of bytes: the lines of a grpc-gateway stream.
    messages: Content | None = None
    docs: Docs = NO_DOCS
    # The document's `operationId`.
    id: str = field(default="", compare=False)
    # Pairs of another name that programs may use, and the method that it stands for.
    aliases: tuple[tuple[str, str], ...] = ()

    @property
    def body_argument(self) -> str:
        """A parameter that was called `body` before there was one keeps its name."""
        name = "body"
        while any(parameter.name == name for parameter in self.parameters):
            name += "_"
        return name

    @property
    def call(self) -> str:
        return f"{self.group}.{self.name}" if self.group else self.name

    @property
    def is_idempotent(self) -> bool:
        """Whether it is safe to repeat."""
        if self.safe_to_repeat is not None:
            return self.safe_to_repeat
        return self.method in _IDEMPOTENT_METHODS or self.idempotency_key is not None

    @property
    def results(self) -> list[Content]:
        """The contents of every success."""
        return [c for r in self.responses if r.is_success for c in r.contents]

    @property
    def downloadable(self) -> list[Content]:
        """The contents that the `_stream` method may ask for, the preferred one first."""
        responses = sorted(self.responses, key=lambda response: response.status)
        results = [c for r in responses if r.is_success for c in r.contents]
        if files := [content for content in results if content.traits.is_file]:
            return files
        if self.messages:
            return [content for content in results if content.format == "json"]
        return [] if self.envelope else [c for c in results if c.is_any_json]

    @property
    def has_undescribed_result(self) -> bool:
        """No success has a schema, so a call returns whatever came."""
        statuses = {r.status for r in self.responses if r.is_success}
        is_bodiless = self.method == "HEAD" or (statuses and statuses <= {*_BODILESS})
        return not (self.results or is_bodiless)

    @property
    def may_return_undescribed(self) -> bool:
        """Some successes have a schema; for another, a call returns whatever came."""
        successes = [r for r in self.responses if r.is_success]
        if not self.results:
            return False
        if [r.status for r in successes] == ["default"]:
            return any(r.status in _REDIRECTS for r in self.responses)
        return any(not r.contents and r.status not in _BODILESS for r in successes)

    @property
    def may_return_nothing(self) -> bool:
        return not self.results or any(
            response.status == "304" or (response.is_success and not response.contents)
            for response in self.responses
        )

    @property
    def contents(self) -> Iterator[Content]:
        yield from self.body.contents if self.body else ()
        for response in self.responses:
            yield from response.contents


@dataclass(frozen=True)
class Group:
    name: str
    class_name: str
    async_class_name: str
    module: str
    docs: Docs = NO_DOCS


@dataclass(frozen=True)
class Api:
    title: str
    version: str
    docs: Docs
    servers: tuple[Server, ...]
    schemes: tuple[Scheme, ...]
    groups: tuple[Group, ...]
    operations: tuple[Operation, ...]
    definitions: Definitions

    @cached_property
    def uses_xml(self) -> bool:
        return any(c.format == "xml" for o in self.operations for c in o.contents)

    def operations_of(self, group: Group | None) -> list[Operation]:
        return list(self._by_group.get(group.name if group else None, ()))

    @cached_property
    def _by_group(self) -> dict[str | None, list[Operation]]:
        found: dict[str | None, list[Operation]] = {}
        for operation in self.operations:
            found.setdefault(operation.group, []).append(operation)
        return found
