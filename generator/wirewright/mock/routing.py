"""Finds the operation that a request is for."""

import re
from collections.abc import Iterable
from urllib.parse import unquote

from wirewright.api.records import Operation
from wirewright.mock.messages import ErrorResponse, Incoming, form_pairs

_VARIABLE = re.compile(r"\{([^{}]+)\}")


class _Segment:
    def __init__(self, template: str) -> None:
        pieces = _VARIABLE.split(template)
        self.names = pieces[1::2]
        self._literals = [unquote(piece) for piece in pieces[::2]]
        self.vagueness = bool(self.names), -len("".join(self._literals))

    def match(self, text: str) -> dict[str, str] | None:
        """The variables' values, still percent-encoded."""
        if not self.names:
            return {} if unquote(text) == self._literals[0] else None
        found = re.fullmatch("(.+)".join(map(_in_any_encoding, self._literals)), text)
        return dict(zip(self.names, found.groups(), strict=True)) if found else None


def _in_any_encoding(literal: str) -> str:
    return "".join(
        f"(?:{re.escape(character)}|(?i:%{character.encode().hex('%')}))"
        for character in literal
    )


class _Route:
    """Some documents tell operations on one path apart by a `?query` or a `#fragment`."""

    def __init__(self, operation: Operation) -> None:
        self.operation = operation
        path, _, query = operation.path.partition("#")[0].partition("?")
        self._segments = [_Segment(one) for one in path.removeprefix("/").split("/")]
        self._query = [(name, _Segment(value)) for name, value in form_pairs(query)]
        self.vagueness = [one.vagueness for one in self._segments], -len(self._query)

    def match(self, texts: list[str], query: dict[str, str]) -> dict[str, str] | None:
        if len(texts) != len(self._segments):
            return None
        if any(name not in query for name, _ in self._query):
            return None
        values: dict[str, str] = {}
        for segment, text in (
            *zip(self._segments, texts, strict=True),
            *((segment, query[name]) for name, segment in self._query),
        ):
            if (found := segment.match(text)) is None:
                return None
            values |= found
        return values

    def distance(self, request: Incoming) -> tuple[object, ...]:
        query = dict(request.query_pairs)
        given = [
            (
                parameter.wire_name in query
                if parameter.location == "query"
                else parameter.wire_name.lower() in request.headers
            )
            for parameter in self.operation.parameters
            if parameter.required and parameter.location in ("query", "header")
        ]
        return self.vagueness, not all(given), -sum(given)


class Router:
    def __init__(self, operations: Iterable[Operation]) -> None:
        self._routes = [_Route(operation) for operation in operations]

    def find(self, request: Incoming) -> list[tuple[Operation, dict[str, str]]]:
        """The operations that fit equally well, each with its path parameters as written."""
        texts = request.path.removeprefix("/").split("/")
        query = dict(request.query_pairs)
        found = [
            (route, values)
            for route in self._routes
            if (values := route.match(texts, query)) is not None
        ]
        if not found:
            raise ErrorResponse(404, "the document has no such path")
        fitting = [one for one in found if one[0].operation.method == request.method]
        if not fitting:
            allowed = ", ".join(sorted({route.operation.method for route, _ in found}))
            message = f"this path takes {allowed}, not {request.method}"
            raise ErrorResponse(405, message, {"Allow": allowed})
        fitting.sort(key=lambda one: one[0].distance(request))
        best = fitting[0][0].vagueness
        return [(r.operation, values) for r, values in fitting if r.vagueness == best]
