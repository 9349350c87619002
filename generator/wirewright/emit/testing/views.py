"""What `tests.py.jinja` is told of each test. Text is Python source unless it says otherwise."""

from dataclasses import dataclass, field
from typing import Any, ClassVar, Literal, NamedTuple

from wirewright.api.records import Operation
from wirewright.api.types import Model
from wirewright.emit.escaping import literal
from wirewright.emit.sample_calls.calls import CallView


class ResponseView(NamedTuple):
    """What the server is to send. Only `content` is source."""

    status: int
    media_type: str | None = None
    content: str | None = None
    headers: dict[str, str] | None = None

    @property
    def arguments(self) -> str:
        """Those of `server.reply`."""
        body = [literal(self.media_type), self.content] if self.content else []
        headers = [f"headers={literal(self.headers)}"] if self.headers else []
        return ", ".join([str(self.status), *body, *headers])


class BodyView(NamedTuple):
    """A request's body, read in one of the ways that `conftest.py` offers."""

    read_as: Literal["content", "json", "xml", "form", "parts"]
    expected: str


class RequestView(NamedTuple):
    """What must have been sent, as values."""

    method: str
    url: str
    query: list[str]
    headers: dict[str, str]
    # None where it is not checked.
    body: BodyView | None
    # The header in which the client sends a key of its own making.
    idempotency_key: str | None = None


class ResultView(NamedTuple):
    """What a call must return."""

    expected: str
    # Whether it may hold models, and so is compared through `as_data`.
    is_compound: bool = False
    # The class of the result, or of its first item, and a few attributes of that.
    model: str | None = None
    is_list: bool = False
    attributes: tuple[tuple[str, str], ...] = ()


class ErrorView(NamedTuple):
    """An error response, and what is raised for it."""

    response: ResponseView
    error: str
    body_type: str = "object"
    body: str = "None"


@dataclass(kw_only=True)
class Test:
    # The macro that writes it.
    kind: ClassVar[str]
    name: str
    operation: Operation | None = None
    # The constants that this test is the first to use, as names and sources.
    constants: list[tuple[str, str]] = field(default_factory=list)
    _macros: Any = field(default=None, repr=False)

    # A user's template may take a test ready-made, in these three parts.

    @property
    def decorators(self) -> list[str]:
        return [line[1:] for line in self._lines() if line.startswith("@")]

    @property
    def fixtures(self) -> str:
        head = next(line for line in self._lines() if line.startswith("def "))
        return head.partition("(")[2].removesuffix("):")

    @property
    def blocks(self) -> list[list[str]]:
        """Runs of statements, with a blank line between them."""
        body = [line[4:] for line in self._lines() if not line.startswith(("@", "def"))]
        return [run.split("\n") for run in "\n".join(body).strip().split("\n\n")]

    def _lines(self) -> list[str]:
        return str(self._macros().function(self)).split("\n")


@dataclass(kw_only=True)
class SuccessTest(Test):
    kind = "success"
    response: ResponseView
    call: CallView
    # How the result is read: as it is, or from a stream of items, events or bytes.
    reading: Literal["value", "items", "events", "bytes"] = "value"
    request: RequestView | None
    result: ResultView


@dataclass(kw_only=True)
class ErrorsTest(Test):
    kind = "error_responses"
    cases: list[ErrorView]
    call: CallView


@dataclass(kw_only=True)
class UnknownOutcomeTest(Test):
    kind = "unknown_outcome"
    status: int
    call: CallView


@dataclass(kw_only=True)
class PaginationTest(Test):
    kind = "pagination"
    responses: list[ResponseView]
    call: CallView
    requests: list[RequestView]
    # Either the items, or for a table the attributes of each row.
    result: ResultView | None = None
    rows: list[list[tuple[str, str]]] = field(default_factory=list)


@dataclass(kw_only=True)
class JsonExampleTest(Test):
    kind = "json_example"
    model: Model
    payload: str
    # A schema allows keys that it does not declare, but a strict reading would not.
    is_strict: bool


@dataclass(kw_only=True)
class XmlExampleTest(JsonExampleTest):
    kind = "xml_example"
    # The same as the model would write it.
    written: str


@dataclass(kw_only=True)
class SkippedTest(Test):
    kind = "skipped"
    reason: str


@dataclass(kw_only=True)
class OpeningTest(Test):
    """For an SDK without operations: with no test at all, pytest would fail."""

    kind = "opening"
