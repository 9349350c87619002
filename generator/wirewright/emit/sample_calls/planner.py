"""Chooses the values of a call and of its response, as JSON data."""

import re
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Any

from wirewright import media_types
from wirewright.api import negotiation
from wirewright.api.parameter_record import Parameter
from wirewright.api.records import Api, Content, Operation, Response
from wirewright.api.table_record import Column, Table
from wirewright.api.types import FILE, Model, walk
from wirewright.document import Document
from wirewright.emit.sample_calls.uploads import uploads_in
from wirewright.samples import NoSample, Samples
from wirewright.samples.fitting import Direction, fits, narrow
from wirewright.samples.sampler import schema_of
from wirewright.samples.xml import BadXml, read_xml, write_xml
from wirewright.samples.xml_text import plain_text

# The transport decides these, so a test neither passes nor expects them.
TRANSPORT_HEADERS = (
    "accept-encoding",
    "connection",
    "content-length",
    "host",
    "transfer-encoding",
    "user-agent",
)
_MOST_PARTS_SHOWN = 25
_NO_FILTER = re.compile("after|before|cursor|expand|fields|order|page|sort|token")
_NO_SEGMENT: list[Any] = ["", ".", "..", [], {}]


@dataclass(frozen=True)
class Payload:
    """A body as JSON data, with its text if it travels as XML."""

    content: Content
    media_type: str
    data: Any
    xml: str = ""


@dataclass(frozen=True)
class Call:
    operation: Operation
    arguments: list[tuple[Parameter, Any]]
    body: Payload | None
    # The call's `media_type` option.
    wanted: str | None


class Planner:
    def __init__(self, document: Document, api: Api) -> None:
        self.api = api
        self.samples = Samples(document, api)
        self._arguments: dict[tuple[object, ...], Any] = {}
        self._payloads: dict[tuple[object, ...], Payload] = {}

    def call(self, operation: Operation, wanted: str | None, is_whole: bool) -> Call:
        """A whole call passes what is optional too."""
        arguments = []
        for parameter in operation.parameters:
            if parameter.must_be_given:
                arguments.append((parameter, self._argument(parameter)))
            elif is_whole and not (parameter.required or _is_the_transports(parameter)):
                try:
                    arguments.append((parameter, self._argument(parameter)))
                except NoSample:
                    continue
        call, body = Call(operation, arguments, None, wanted), operation.body
        if body and (is_whole or body.required or operation.table):
            return self._with_body(call, is_whole)
        return call

    def example(self, operation: Operation, is_least: bool = False) -> Call:
        """Give a call that is short, yet likely to be accepted by the real server.

        It has one of a search's filters, and unless `is_least`, the document's own body.
        """
        call = self.call(operation, None, is_whole=False)
        if not (operation.body or call.arguments):
            call = replace(call, arguments=self._filter(operation))
        if is_least or not operation.body:
            return call
        if call.body is None and operation.method not in ("GET", "DELETE"):
            with suppress(NoSample):
                call = self._with_body(call, is_whole=False)
        if not ((body := call.body) and isinstance(body.data, dict)):
            return call
        examples = self.samples.small_example(body.content, _MOST_PARTS_SHOWN)
        data = next((one for one in examples if isinstance(one, dict)), body.data)
        if body.content.format == "multipart":
            data = self._first_file(body.content, data) | data
        return replace(call, body=replace(body, data=data))

    def _first_file(self, content: Content, data: dict[str, Any]) -> dict[str, Any]:
        """An upload is made for its file, even where the schema leaves that optional."""
        definitions = self.api.definitions
        model = narrow(content.type, data, definitions)
        if isinstance(model, Model) and not uploads_in(content, data, definitions):
            for field in model.fields:
                if FILE in walk(field.type) and not field.read_only:
                    with suppress(NoSample):
                        return {
                            field.wire_name: self.samples.value(field.type, "request")
                        }
        return {}

    def _filter(self, operation: Operation) -> list[tuple[Parameter, Any]]:
        """Choose a text parameter that has an example, for a call with no other argument."""
        paging = operation.paging
        filters = [
            one
            for one in operation.parameters
            if one.location == "query"
            and any(isinstance(value, str) for value in one.docs.examples)
            and not (one.docs.deprecated or one.sensitive)
            and not (paging and one in (paging.parameter, paging.size))
            and not _NO_FILTER.search(one.name)
        ]
        for one in sorted(filters, key=lambda one: "name" not in one.name):
            with suppress(NoSample):
                return [(one, self._argument(one))]
        return []

    def _with_body(self, call: Call, is_whole: bool) -> Call:
        operation, wanted, body = call.operation, call.wanted, call.operation.body
        if not (body and body.contents):
            return call
        content, media_type = negotiation.chosen(body.contents, wanted)
        if media_types.is_range(media_type):
            # A range is no Content-Type, so the call has to name a type within it.
            media_type = negotiation.concrete(content)
            wanted = wanted or media_type
        payload = self._payload(content, media_type, "request", is_whole)
        if table := operation.table:
            # Which names and filters a table takes is more than its schema says.
            if is_whole and content.examples:
                query = self.samples.for_content(content, "request")
            else:
                query = self._data(content, "request", is_whole=False)
                query[table.select] = [one.wire_name for one in columns_of(table)]
            payload = self.payload_of(content, media_type, query)
        return replace(call, body=payload, wanted=wanted)

    def response(self, content: Content) -> Payload:
        return self._payload(content, negotiation.concrete(content), "response", True)

    def payload_of(self, content: Content, media_type: str, data: Any) -> Payload:
        if content.format != "xml":
            return Payload(content, media_type, data)
        definitions = self.api.definitions
        text = write_xml(data, content, definitions, "  ", plain_dates=True)
        try:
            # XML has no way to say an empty list or a null, so the data may shrink.
            read = read_xml(text, content, definitions)
        except BadXml as error:
            raise NoSample(f"its XML names cannot be written: {error}") from None
        if not fits(content.type, read, definitions) and fits(
            content.type, data, definitions
        ):
            raise NoSample(
                "XML cannot tell its fields apart, or say one that is required"
            )
        return Payload(content, media_type, read, text)

    def _argument(self, parameter: Parameter) -> Any:
        # Many operations share a parameter, and each has several calls.
        examples = repr((parameter.docs.examples, parameter.docs.default))
        place = parameter.wire_name, parameter.location, parameter.style
        key = (id(parameter.schema), place, examples)
        if key not in self._arguments:
            self._arguments[key] = self._new_argument(parameter)
        return self._arguments[key]

    def _new_argument(self, parameter: Parameter) -> Any:
        try:
            value = self.samples.for_parameter(parameter)
            if not _can_travel(parameter, value):
                type, schema = parameter.type, parameter.schema
                value = self.samples.value(type, "request", schema=schema, variant=1)
            if not _can_travel(parameter, value):
                raise NoSample(f"no value was found for a {parameter.location}")
        except NoSample as error:
            raise NoSample(f"the parameter `{parameter.wire_name}`: {error}") from None
        return value

    def _payload(
        self, content: Content, media_type: str, direction: Direction, is_whole: bool
    ) -> Payload:
        schema = content.schema
        is_ref = isinstance(schema, dict) and schema.keys() == {"$ref"}
        is_shared = is_ref and not (
            content.examples or content.encodings or content.xml
        )
        source = schema["$ref"] if is_shared else id(content)
        key = (source, content.format, media_type, direction, is_whole)
        if key not in self._payloads:
            try:
                data = self._data(content, direction, is_whole)
                self._payloads[key] = self.payload_of(content, media_type, data)
            except NoSample as error:
                raise NoSample(f"the {direction}'s {media_type}: {error}") from None
        payload = self._payloads[key]
        return Payload(content, media_type, payload.data, payload.xml)

    def _data(self, content: Content, direction: Direction, is_whole: bool) -> Any:
        if is_whole:
            data = self.samples.for_content(content, direction, complete=True)
        else:
            schema = schema_of(content)
            data = self.samples.value(content.type, direction, schema=schema, depth=0)
        is_parts = isinstance(data, list) or content.type == FILE
        if not isinstance(data, dict) and (
            content.traits.has_fields
            and not (content.format == "multipart" and is_parts)
        ):
            raise NoSample("its schema is no object, so it has no fields")
        return data


def _is_the_transports(parameter: Parameter) -> bool:
    name = parameter.wire_name.lower()
    return parameter.location == "header" and name in TRANSPORT_HEADERS


def _can_travel(parameter: Parameter, value: Any) -> bool:
    if parameter.location == "path":
        return value is not None and value not in _NO_SEGMENT
    if parameter.location == "header" or parameter.style == "cookie":
        text = plain_text(value)
        if not (text.isascii() and text.isprintable() and text == text.strip()):
            return False
    return value is not None


def successes_of(operation: Operation) -> Sequence[Content]:
    """Give what a call may ask for, the preferred one first."""
    responses = sorted(operation.responses, key=lambda response: response.status)
    return [c for r in responses if r.is_success for c in r.contents]


def status_of(operation: Operation, response: Response) -> int:
    """A range or `default` gets a status that nothing else declares, or 0."""
    if response.status.isdecimal():
        return int(response.status)
    declared = {one.status for one in operation.responses}
    if response.status != "default":
        firsts = [response.status[0]]
    elif response.is_success:
        firsts = ["2"]
    else:
        firsts = [digit for digit in "54" if f"{digit}XX" not in declared]
    free = (f"{first}{rest:02}" for first in firsts for rest in (0, *range(10, 99)))
    return int(next((one for one in free if one not in declared), 0))


def status_with(operation: Operation, content: Content | None) -> int:
    """Give the status of the first success that has `content`."""
    for response in sorted(operation.responses, key=lambda one: one.status):
        has_it = any(one is content for one in response.contents)
        if response.is_success and (has_it or content is None):
            return status_of(operation, response)
    return 200


def columns_of(table: Table) -> list[Column]:
    """Give the first column of each type."""
    first: dict[str, Column] = {}
    for column in table.columns:
        first.setdefault(column.type, column)
    return list(first.values())
