"""The tests of one operation: each success and media type, its failures, its other methods."""

from collections.abc import Callable, Iterator
from functools import partial

from wirewright.api import names
from wirewright.api.records import Content, Operation, Response
from wirewright.api.types import ListOf, resolve
from wirewright.emit import prose
from wirewright.emit.escaping import literal
from wirewright.emit.expressions import listed
from wirewright.emit.testing import media
from wirewright.emit.testing.exchanges import Payload, Planner, successes_of
from wirewright.emit.testing.module import TestModule
from wirewright.emit.testing.paging import add_paging_test
from wirewright.emit.testing.statements import Statements
from wirewright.samples import NoSample

_STREAMED = ("events", "json-lines")
_COLUMNS = ("status", "error", "media_type", "content", "body_type", "body")


def add_tests(module: TestModule, planner: Planner, operation: Operation) -> bool:
    """Say whether none of them had to be skipped."""
    is_whole = True
    for name, add in _Tests(Statements(module, planner.api, operation), planner).all():
        try:
            add(name)
        except NoSample as error:
            module.skip(name, f"No value could be built for {error}")
            is_whole = False
        except UnicodeEncodeError as error:
            module.skip(
                name, f"A name or a value cannot be written in {error.encoding}"
            )
            is_whole = False
    return is_whole


def _give_up(error: NoSample, name: str) -> None:
    raise error


class _Tests:
    """Each method finds all of its values before it spells any."""

    def __init__(self, statements: Statements, planner: Planner) -> None:
        self._say = statements
        self._planner = planner
        self._operation = statements.operation
        self._module = statements.module

    def all(self) -> Iterator[tuple[str, Callable[[str], None]]]:
        operation = self._operation
        yield from self._successes()
        formats = [content.format for content in successes_of(operation)]
        if operation.envelope and formats[:1] == ["json"]:
            yield f"{operation.name}_in_an_envelope", self._enveloped
        yield from self._refusals()
        if operation.download:
            yield operation.download, self._download
        if paging := operation.paging:
            yield paging.method, partial(add_paging_test, self._say, self._planner)

    def _successes(self) -> Iterator[tuple[str, Callable[[str], None]]]:
        """One for each answer, and one for each media type of the body that is left."""
        operation, results = self._operation, successes_of(self._operation)
        bodies = operation.body.contents if operation.body else ()
        responses = [r for r in operation.responses if r.is_success]
        responses.sort(key=lambda response: response.status)
        responses = responses or [Response("200", (), True)]
        cases: list[tuple[Response, Content | None, str | None]] = []
        for response in responses:
            for content in media.readable(response.contents):
                is_usual = content.media_type == results[0].media_type
                is_usual = is_usual or "/" not in content.media_type
                wanted = None if is_usual else media.concrete(content)
                cases.append((response, content, wanted))
            cases += [] if response.contents else [(response, None, None)]
        sent = [media.chosen(bodies, wanted)[0] for *_, wanted in cases if bodies]
        for body in media.readable(bodies):
            # A call cannot ask for what is no media type.
            if "/" in body.media_type and not any(body is other for other in sent):
                wanted, first = media.concrete(body), responses[0]
                answers = media.readable(first.contents)
                answer = media.chosen(answers, wanted)[0] if answers else None
                cases.append((first, answer, wanted))
        for response, answer, wanted in cases:
            words = [operation.name]
            words += [] if response is responses[0] else [response.status.lower()]
            if wanted and (named := media.matching([*results, *bodies], wanted)):
                words.append(f"as_{names.snake(media.label(named)).strip('_')}")
            status = self._status(response)
            yield "_".join(words), partial(self._success, status, answer, wanted)

    def _status(self, response: Response) -> int:
        """A range or `default` gets a status that nothing else declares."""
        if response.status.isdecimal():
            return int(response.status)
        declared = {one.status for one in self._operation.responses}
        if response.status != "default":
            firsts = [response.status[0]]
        elif response.is_success:
            firsts = ["2"]
        else:
            firsts = [digit for digit in "54" if f"{digit}XX" not in declared]
        free = (f"{first}{rest:02}" for first in firsts for rest in (0, *range(10, 99)))
        return int(next((one for one in free if one not in declared), 0))

    def _success(
        self, status: int, content: Content | None, wanted: str | None, name: str
    ) -> None:
        call = self._planner.call(self._operation, wanted, is_whole=True)
        answer = self._planner.answer(content) if content else None
        reply, made = self._say.reply(status, answer), self._say.call(call)
        if content and content.format in _STREAMED:
            items = "[event.data for event in stream]"
            items = items if content.format == "events" else "list(stream)"
            act = [f"with {made} as stream:", f"    result = {items}"]
        else:
            act = [f"result = {made}"]
        self._say.add(name, [[reply], act, self._say.sent(call), self._result(answer)])

    def _result(self, answer: Payload | None) -> list[str]:
        if answer is None:
            return ["assert result is None"]
        type, data = answer.content.type, answer.data
        if answer.content.format == "binary":
            return [f"assert result == {self._say.content(answer)}"]
        if answer.content.format in _STREAMED:
            type, data = ListOf(type), [data]
        elif self._operation.unwrap and isinstance(data, dict):
            key, type = self._operation.unwrap
            is_list = isinstance(resolve(type, self._planner.api.definitions), ListOf)
            data = [] if is_list and data.get(key) is None else data.get(key)
        name = partial(self._say.named, type)
        return self._module.values.assertions("result", type, data, name)

    def _enveloped(self, name: str) -> None:
        envelope = self._operation.envelope
        assert envelope
        call = self._planner.call(self._operation, None, is_whole=False)
        answer = self._planner.answer(successes_of(self._operation)[0])
        first = min(r.status for r in self._operation.responses if r.is_success)
        status = int(first) if first.isdecimal() else 200
        said = {envelope.status: envelope.success[0]} if envelope.success else {}
        inner = self._say.named(answer.content.type, literal(answer.data))
        entries = [
            f"{literal(key)}: {literal(word)}" for key, word in said.items() if key
        ]
        whole = ", ".join([*entries, f"{literal(envelope.result)}: {inner}"])
        reply = f"server.reply({status}, {literal(answer.media_type)}, {{{whole}}})"
        act = f"result = {self._say.call(call)}"
        self._say.add(name, [[reply], [act], self._result(answer)])

    def _failures(self) -> Iterator[tuple[int, Content | None]]:
        for response in self._operation.responses:
            if not response.is_success and (status := self._status(response)) >= 400:
                contents = media.readable(response.contents)
                yield from ((status, content) for content in contents)
                yield from [] if contents else [(status, None)]

    def _refusals(self) -> Iterator[tuple[str, Callable[[str], None]]]:
        """A failure whose body cannot be built is skipped alone."""
        name, failures = self._operation.name, []
        for status, content in self._failures():
            try:
                answer = self._planner.answer(content) if content else None
            except NoSample as error:
                yield f"{name}_{status}", partial(_give_up, error)
            else:
                failures.append((status, answer))
        if failures:
            yield f"{name}_failures", partial(self._refused, failures)

    def _refused(self, failures: list[tuple[int, Payload | None]], name: str) -> None:
        operation, say = self._operation, self._say
        call = self._planner.call(operation, None, is_whole=False)
        errors, pytest = self._module.scope.own("", "errors"), self._module.pytest
        rows, gateways = [], []
        for status, answer in failures:
            if status in (502, 504) and not prose.is_repeatable(operation):
                gateways.append(status)
            else:
                error = f"{errors}.{prose.error_class(str(status))}"
                rows.append(f"({status}, {error}, {', '.join(self._cells(answer))})")
        made = f"    {say.call(call)}"
        if rows:
            blocks = [
                ["server.reply(status, media_type, content)"],
                [f"with {pytest}.raises(error) as caught:", made],
                [
                    "assert caught.type is error",
                    "assert caught.value.status_code == status",
                    "assert isinstance(caught.value.body, body_type)",
                    "assert as_data(caught.value.body) == body",
                ],
            ]
            mark = f"{pytest}.mark.parametrize({literal(_COLUMNS)}, {listed(rows)})"
            say.add(name, blocks, mark, columns=", ".join(_COLUMNS))
        for status in dict.fromkeys(gateways):
            raises = f"with {pytest}.raises({errors}.OutcomeUnknownError):"
            blocks = [[f"server.reply({status})"], [raises, made]]
            say.add(f"{operation.name}_has_no_known_outcome_after_{status}", blocks)

    def _cells(self, answer: Payload | None) -> list[str]:
        """Spell a failure's media type and content, and the class and data of its body."""
        if answer is None:
            return ["None", "None", "object", "None"]
        content, type = self._say.content(answer), answer.content.type
        if answer.content.format in _STREAMED:
            return [literal(answer.media_type), content, "object", "None"]
        if answer.content.format == "binary":
            return [literal(answer.media_type), content, "bytes", content]
        values = self._module.values
        body_type = values.class_of(type, answer.data) or "object"
        body = self._say.named(type, values.decoded(type, answer.data))
        return [literal(answer.media_type), content, body_type, body]

    def _download(self, name: str) -> None:
        files = [c for c in successes_of(self._operation) if c.format == "binary"]
        response = next(
            one
            for one in self._operation.responses
            if any(content is files[0] for content in one.contents)
        )
        call = self._planner.call(self._operation, None, is_whole=False)
        answer = self._planner.answer(files[0])
        act = [
            f"with {self._say.call(call, self._operation.download)} as download:",
            '    result = b"".join(download)',
        ]
        reply = self._say.reply(self._status(response), answer)
        sent = self._say.sent(call, files)
        self._say.add(name, [[reply], act, sent, self._result(answer)])
