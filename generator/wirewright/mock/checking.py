"""Reads a request's parameters and body, and holds them to the document's schemas."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any
from urllib.parse import unquote, unquote_plus

from wirewright import media_types
from wirewright.api.parameter_record import Parameter
from wirewright.api.records import Api, Content, Operation
from wirewright.api.types import Model, Type
from wirewright.document.validation.examples import SchemaChecker
from wirewright.mock.forms import read_form, read_multipart
from wirewright.mock.media import declared_for
from wirewright.mock.messages import ErrorResponse, Incoming, Pairs, Unreadable
from wirewright.mock.shapes import Shape, parse_json
from wirewright.mock.styles import Style, belongs
from wirewright.samples.sampler import schema_of
from wirewright.samples.xml import BadXml, read_xml

_XML_ENCODING = re.compile(rb"""<\?xml[^>]*?encoding\s*=\s*["']([\w.-]+)""")


@dataclass
class Call:
    """A request that has passed its checks, as JSON data."""

    operation: Operation
    request: Incoming
    # By the parameter's Python name, which is unique across locations.
    arguments: dict[str, Any] = field(default_factory=dict)
    body: Any = None


class RequestChecker:
    def __init__(self, api: Api, checker: SchemaChecker) -> None:
        self._definitions = api.definitions
        self._checker = checker
        self._keys = [scheme.parameter[0] for scheme in api.schemes if scheme.parameter]

    def check(
        self, operation: Operation, request: Incoming, path: Mapping[str, str]
    ) -> Call:
        call = Call(operation, request)
        errors = []
        for parameter in operation.parameters:
            place = f"{parameter.location} parameter `{parameter.wire_name}`"
            try:
                errors += self._take_parameter(call, parameter, path, place)
            except Unreadable as error:
                errors.append(f"{place} {error}")
        try:
            errors += self._take_body(call)
        except Unreadable as error:
            errors.append(f"the body {error}")
        if errors:
            raise ErrorResponse(400, errors)
        return call

    def _errors(self, place: str, schema: Any, type: Type, value: Any) -> list[str]:
        try:
            errors = self._checker.violations(schema, value, "request") or list(
                Shape([type], self._definitions).overflows(value)
            )
        except RecursionError:
            raise Unreadable("is nested too deeply") from None
        return [
            f"in {place}, {error}" if error.path else f"{place} {error}"
            for error in errors
        ]

    def _take_parameter(
        self, call: Call, parameter: Parameter, path: Mapping[str, str], place: str
    ) -> list[str]:
        first: list[str] = []
        for value in self._readings(call, parameter, path):
            if not (
                errors := self._errors(place, parameter.schema, parameter.type, value)
            ):
                call.arguments[parameter.name] = value
                return []
            first = first or errors
        return first or ([f"{place} is required"] if parameter.required else [])

    def _readings(
        self, call: Call, parameter: Parameter, path: Mapping[str, str]
    ) -> Iterator[Any]:
        name, request = parameter.wire_name, call.request
        shape = Shape([parameter.type], self._definitions)
        is_json = "json" in (parameter.media_type or "")
        if parameter.location == "querystring":
            if request.query and shape.is_object and not is_json:
                yield read_form(request.query, shape, ())
            elif text := unquote(request.query):
                yield parse_json(text) if is_json else shape.typed(text)
            return
        written = Shape([], self._definitions) if parameter.media_type else shape
        if parameter.location in ("path", "header"):
            in_path = parameter.location == "path"
            style = Style(
                parameter.style, parameter.explode, unquote if in_path else str.strip
            )
            raw = path.get(name) if in_path else request.headers.get(name.lower())
            found = iter(()) if raw is None else style.from_text(name, raw, written)
        else:
            decode = unquote_plus if parameter.location == "query" else unquote
            style = Style(parameter.style, parameter.explode, decode)
            found = style.from_pairs(name, self._pairs(call, parameter), written)
        for texts in found:
            if is_json and isinstance(texts, str):
                yield parse_json(texts)
            elif parameter.media_type and shape.is_object and isinstance(texts, str):
                yield read_form(texts, shape, ())
            else:
                yield shape.typed(texts)
                # Digits may also be the text that a union or an enum allows.
                yield texts

    def _pairs(self, call: Call, parameter: Parameter) -> Pairs:
        """The pairs of a query or of cookies, but for those that others lay claim to."""
        request, name = call.request, parameter.wire_name
        pairs = (
            request.query_pairs if parameter.location == "query" else request.cookies
        )
        others = self._keys + [
            other.wire_name
            for other in call.operation.parameters
            if other.location == parameter.location and other is not parameter
        ]
        rivals = [other for other in others if not belongs(name, other)]
        return [p for p in pairs if not any(belongs(p[0], other) for other in rivals)]

    def _take_body(self, call: Call) -> list[str]:
        declared, request = call.operation.body, call.request
        content_type = request.headers.get("content-type", "")
        if not declared:
            if request.body:
                raise ErrorResponse(415, "this operation takes no body")
            return []
        content = declared_for(
            content_type or "application/octet-stream", declared.contents
        )
        if not request.body:
            if not declared.required:
                return []
            if not (content_type and content) or content.format in ("json", "xml"):
                return ["the body is required"]
        if content is None:
            offered = " or ".join(one.media_type for one in declared.contents)
            given = (
                f"not {content_type}" if content_type else "and needs a Content-Type"
            )
            raise ErrorResponse(415, f"the body must be {offered}, {given}")
        if content.format == "binary":
            return []
        call.body = self._parse(content, request.body, content_type)
        if content.format == "json-lines":
            return [
                error
                for number, line in enumerate(call.body, 1)
                for error in self._errors(
                    f"line {number} of the body", content.schema, content.type, line
                )
            ]
        errors = self._errors("the body", schema_of(content), content.type, call.body)
        return (
            list(map(self._in_xml_terms, errors)) if content.format == "xml" else errors
        )

    def _in_xml_terms(self, error: str) -> str:
        for model in self._definitions.values():
            if isinstance(model, Model) and model.xsi_type:
                error = error.replace(f"`{model.xsi_type[0]}`", "`xsi:type`")
        return error

    def _parse(self, content: Content, body: bytes, content_type: str) -> Any:
        shape = Shape([content.type], self._definitions)
        if content.format == "multipart":
            return read_multipart(body, content_type, shape, content.encodings)
        text = _decoded(body, content_type)
        if content.format == "json":
            return parse_json(text)
        if content.format == "json-lines":
            lines = (line.strip("\x1e \t\r") for line in text.split("\n"))
            return [parse_json(line) for line in lines if line]
        if content.format == "form":
            is_whole = shape.is_text and not shape.is_object
            return text if is_whole else read_form(text, shape, content.encodings)
        if content.format == "xml":
            try:
                return read_xml(text, content, self._definitions)
            except BadXml as error:
                raise Unreadable(f"cannot be read: {error}") from None
        return shape.typed(text)


def _decoded(body: bytes, content_type: str) -> str:
    declaration = _XML_ENCODING.match(body)
    charset = media_types.parameter(content_type, "charset") or (
        declaration[1].decode("ascii") if declaration else "utf-8"
    )
    try:
        return body.decode(charset).removeprefix("\ufeff")
    except UnicodeError:
        raise Unreadable(f"is not valid {charset}") from None
    except (LookupError, ValueError):
        raise ErrorResponse(415, f"the charset {charset} is unknown") from None
