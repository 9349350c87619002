"""The headers that the document declares for a response."""

from collections.abc import Iterator
from contextlib import suppress
from typing import Any
from urllib.parse import urlsplit

from wirewright.api.records import Api, Operation, Response
from wirewright.api.types import Scalar, ScalarKind
from wirewright.document import Document, operations
from wirewright.mock.shapes import as_text
from wirewright.samples import NoSample, Samples

# A made-up value for one of these would break the exchange, or lead a pager astray.
_NOT_FROM_THE_DOCUMENT = {
    *("connection", "content-encoding", "content-length", "content-type", "date"),
    *("link", "server", "trailer", "transfer-encoding", "upgrade"),
}
_KINDS: tuple[ScalarKind, ...] = ("integer", "number", "boolean")
_LIMITS = ("minimum", "maximum", "minLength", "maxLength", "pattern")


class DeclaredHeaders:
    def __init__(self, document: Document, api: Api, samples: Samples) -> None:
        self._document = document
        self._samples = samples
        self._servers = [server.url.rstrip("/") for server in api.servers]
        self._declared = {
            (path, method, status.upper()): response.get("headers", {})
            for path, method, node in operations(document.root)
            for status, response in node.get("responses", {}).items()
            if not status.startswith("x-")
        }

    def of(
        self, operation: Operation, response: Response, origin: str
    ) -> dict[str, str]:
        key = operation.path, operation.method, response.status.upper()
        headers = {}
        for name, node in self._declared.get(key, {}).items():
            value = next(self._values(name, node), None)
            if value is not None and name.lower() not in _NOT_FROM_THE_DOCUMENT:
                items = value if isinstance(value, list) else [value]
                text = ",".join(map(as_text, items))
                is_address = name.lower() == "location"
                headers[name] = origin + self._local(text) if is_address else text
        return headers

    def _values(self, name: str, node: dict[str, Any]) -> Iterator[Any]:
        holder = next(iter(node.get("content", {}).values()), node)
        examples = holder.get("examples", {}).values()
        yield from (example["value"] for example in examples if "value" in example)
        written = holder.get("schema")
        schema = written if isinstance(written, dict) else {}
        if "$ref" in schema:
            schema = self._document.schema(schema["$ref"]) | schema
        yield from (schema[k] for k in ("example", "const", "default") if k in schema)
        yield from (*schema.get("examples", ()), *schema.get("enum", ()))
        if name.lower() == "retry-after":
            yield 1
        kind: ScalarKind = next(
            (k for k in _KINDS if k in schema.get("type", ())), "string"
        )
        if schema.get("format") in ("date", "date-time"):
            kind = schema["format"]
        limits = tuple((key, schema[key]) for key in _LIMITS if key in schema)
        with suppress(NoSample):
            type = Scalar(kind, limits, format=schema.get("format"))
            yield self._samples.value(type, "response")

    def _local(self, url: str) -> str:
        """A client that follows an example's address must not reach the real service."""
        try:
            path = urlsplit(url).path
            bases = [urlsplit(server).path for server in self._servers]
        except ValueError:
            return "/"
        base = next((one for one in bases if path.startswith(f"{one}/")), "")
        return "/" + path.removeprefix(base).lstrip("/")
