"""The tests of one operation: each success and media type, its errors, its other methods."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from typing import Literal, TypeAlias

from wirewright import media_types
from wirewright.api import names, negotiation
from wirewright.api.records import Content, Operation, Response
from wirewright.api.types import ListOf, resolve
from wirewright.emit import prose
from wirewright.emit.escaping import literal
from wirewright.emit.expressions import mapped
from wirewright.emit.sample_calls.planner import (
    Payload,
    Planner,
    status_of,
    status_with,
    successes_of,
)
from wirewright.emit.testing.module import TestModule
from wirewright.emit.testing.paging import add_paging_test
from wirewright.emit.testing.steps import Steps
from wirewright.emit.testing.views import (
    ErrorsTest,
    ErrorView,
    ResponseView,
    ResultView,
    SkippedTest,
    SuccessTest,
    UnknownOutcomeTest,
)
from wirewright.emit.testing.wire import json_text
from wirewright.samples import NoSample

# The name of a test, and what adds the test under that name.
_Case: TypeAlias = tuple[str, Callable[[str], None]]
# A gateway sends these when it does not know what became of a request.
_GATEWAY_STATUSES = (502, 504, 520, 524)


def add_tests(module: TestModule, planner: Planner, operation: Operation) -> bool:
    """Say whether none of them had to be skipped."""
    is_whole = True
    for name, add in _Tests(Steps(module, planner.api, operation), planner).all():
        try:
            add(name)
            continue
        except NoSample as error:
            reason = f"No value could be built for {error}"
        except UnicodeEncodeError as error:
            reason = f"A name or a value cannot be written in {error.encoding}"
        module.add(SkippedTest(name=name, operation=operation, reason=reason))
        is_whole = False
    return is_whole


def _give_up(error: NoSample, name: str) -> None:
    raise error


class _Tests:
    """Each method finds all of its values before it renders any, which adds imports."""

    def __init__(self, steps: Steps, planner: Planner) -> None:
        self._steps = steps
        self._planner = planner
        self._operation = steps.operation
        self._module = steps.module

    def all(self) -> Iterator[_Case]:
        operation = self._operation
        yield from self._successes()
        formats = [content.format for content in successes_of(operation)]
        if operation.envelope and formats[:1] == ["json"]:
            yield f"{operation.name}_in_an_envelope", self._enveloped
        yield from self._errors()
        if operation.download:
            yield operation.download, self._download
        if paging := operation.paging:
            yield paging.method, partial(add_paging_test, self._steps, self._planner)

    def _successes(self) -> Iterator[_Case]:
        """One for each response, and one for each media type of the body that is left."""
        operation, results = self._operation, successes_of(self._operation)
        bodies = operation.body.contents if operation.body else ()
        responses = [r for r in operation.responses if r.is_success]
        responses.sort(key=lambda response: response.status)
        responses = responses or [Response("200", (), True)]
        cases: list[tuple[Response, Content | None, str | None]] = []
        for response in responses:
            for content in negotiation.readable(response.contents):
                is_usual = content.media_type == results[0].media_type
                is_usual = is_usual or "/" not in content.media_type
                wanted = None if is_usual else negotiation.concrete(content)
                cases.append((response, content, wanted))
            cases += [] if response.contents else [(response, None, None)]
        sent = [negotiation.chosen(bodies, wanted)[0] for *_, wanted in cases if bodies]
        for body in negotiation.readable(bodies):
            # A call cannot ask for what is no media type.
            if "/" in body.media_type and not any(body is other for other in sent):
                wanted, first = negotiation.concrete(body), responses[0]
                offered = negotiation.readable(first.contents)
                result = negotiation.chosen(offered, wanted)[0] if offered else None
                cases.append((first, result, wanted))
        for response, result, wanted in cases:
            words = [operation.name]
            words += [] if response is responses[0] else [response.status.lower()]
            if wanted and (named := negotiation.matching([*results, *bodies], wanted)):
                words.append(f"as_{_short_name(named)}")
            status = status_of(operation, response)
            yield "_".join(words), partial(self._success, status, result, wanted)

    def _success(
        self, status: int, content: Content | None, wanted: str | None, name: str
    ) -> None:
        call = self._planner.call(self._operation, wanted, is_whole=True)
        payload = self._planner.response(content) if content else None
        self._module.add(
            SuccessTest(
                name=name,
                operation=self._operation,
                response=self._steps.response(status, payload),
                call=self._steps.call(call),
                reading=_reading(content),
                request=self._steps.request(call),
                result=self._result(payload),
            )
        )

    def _result(self, payload: Payload | None) -> ResultView:
        if payload is None:
            return ResultView("None")
        type, data = payload.content.type, payload.data
        if payload.content.traits.is_file:
            return ResultView(self._steps.content(payload))
        if payload.content.traits.is_streamed:
            type, data = ListOf(type), [data]
        elif self._operation.unwrap and isinstance(data, dict):
            key, type = self._operation.unwrap
            is_list = isinstance(resolve(type, self._planner.api.definitions), ListOf)
            data = [] if is_list and data.get(key) is None else data.get(key)
        return self._steps.result(type, data)

    def _enveloped(self, name: str) -> None:
        operation, envelope = self._operation, self._operation.envelope
        assert envelope
        call = self._planner.call(operation, None, is_whole=False)
        payload = self._planner.response(successes_of(operation)[0])
        entries = {}
        if envelope.status and envelope.success:
            entries[envelope.status] = literal(envelope.success[0])
        entries[envelope.result] = self._steps.named(
            payload.content.type, literal(payload.data)
        )
        status = status_with(operation, payload.content)
        self._module.add(
            SuccessTest(
                name=name,
                operation=operation,
                response=ResponseView(status, payload.media_type, mapped(entries)),
                call=self._steps.call(call),
                request=None,
                result=self._result(payload),
            )
        )

    def _error_contents(self) -> Iterator[tuple[int, Content | None]]:
        for response in self._operation.responses:
            status = status_of(self._operation, response)
            if not response.is_success and status >= 400:
                contents = negotiation.readable(response.contents)
                yield from ((status, content) for content in contents)
                yield from [] if contents else [(status, None)]

    def _errors(self) -> Iterator[_Case]:
        """An error response whose body cannot be built is skipped alone."""
        operation, name = self._operation, self._operation.name
        responses, gateways = [], []
        for status, content in self._error_contents():
            if status in _GATEWAY_STATUSES and not operation.is_idempotent:
                gateways.append(status)
                continue
            try:
                payload = self._planner.response(content) if content else None
            except NoSample as error:
                yield f"{name}_{status}", partial(_give_up, error)
            else:
                responses.append((status, payload))
        if responses:
            yield f"{name}_errors", partial(self._error_responses, responses)
        for status in dict.fromkeys(gateways):
            add = partial(self._unknown_outcome, status)
            yield f"{name}_has_no_known_outcome_after_{status}", add

    def _error_responses(
        self, responses: list[tuple[int, Payload | None]], name: str
    ) -> None:
        call = self._planner.call(self._operation, None, is_whole=False)
        self._module.add(
            ErrorsTest(
                name=name,
                operation=self._operation,
                cases=[self._error(*response) for response in responses],
                call=self._steps.call(call),
            )
        )

    def _error(self, status: int, payload: Payload | None) -> ErrorView:
        response = self._steps.response(status, payload)
        error = prose.error_class(str(status))
        if payload is None or payload.content.traits.is_streamed:
            return ErrorView(response, error)
        if payload.content.traits.is_file:
            return ErrorView(response, error, "bytes", self._steps.content(payload))
        values, type = self._module.values, payload.content.type
        body_type = values.class_of(type, payload.data) or "object"
        body = self._steps.named(type, values.decoded(type, payload.data))
        return ErrorView(response, error, body_type, body)

    def _unknown_outcome(self, status: int, name: str) -> None:
        call = self._planner.call(self._operation, None, is_whole=False)
        self._module.add(
            UnknownOutcomeTest(
                name=name,
                operation=self._operation,
                status=status,
                call=self._steps.call(call),
            )
        )

    def _download(self, name: str) -> None:
        operation, steps = self._operation, self._steps
        call = self._planner.call(operation, None, is_whole=False)
        content = operation.downloadable[0]
        payload = self._planner.response(operation.messages or content)
        if not (operation.messages or content.traits.is_file):
            # JSON of any shape is streamed as it is.
            as_file = replace(content, format="binary")
            payload = replace(payload, content=as_file, data=json_text(payload.data))
        payload = replace(payload, media_type=negotiation.concrete(content))
        self._module.add(
            SuccessTest(
                name=name,
                operation=operation,
                response=steps.response(status_with(operation, content), payload),
                call=steps.call(call, operation.download),
                reading="items" if operation.messages else "bytes",
                request=steps.request(call, is_download=True),
                result=self._result(payload),
            )
        )


def _reading(content: Content | None) -> Literal["value", "items", "events"]:
    if content is None or not content.traits.is_streamed:
        return "value"
    return "events" if content.format == "events" else "items"


def _short_name(content: Content) -> str:
    subtype = media_types.subtype(negotiation.concrete(content))
    return names.snake(subtype if content.traits.is_opaque else content.format).strip(
        "_"
    )
