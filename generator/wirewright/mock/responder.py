"""Takes one request through routing, credentials and checks, to its answer."""

from collections.abc import Callable

from wirewright.api.records import Api, Operation
from wirewright.document import Document
from wirewright.mock.checking import Call, RequestChecker
from wirewright.mock.choosing import Chosen, choose
from wirewright.mock.errors import as_declared, as_problem
from wirewright.mock.headers import DeclaredHeaders
from wirewright.mock.messages import Incoming, Outgoing, Refusal
from wirewright.mock.pages import Pages
from wirewright.mock.routing import Router
from wirewright.mock.security import (
    TOKEN_PATH,
    issue_token,
    require_credentials,
    token_form,
)
from wirewright.mock.values import Values
from wirewright.samples import NoSample, Samples


class Responder:
    """`log` gets a line for each request, which holds none of its values."""

    def __init__(
        self, document: Document, api: Api, log: Callable[[str], None]
    ) -> None:
        samples = Samples(document, api)
        self._api = api
        self._log = log
        self._router = Router(api.operations)
        self._requests = RequestChecker(api, samples.checker)
        self._values = Values(api, samples)
        self._headers = DeclaredHeaders(document, api, samples)
        self._pages: dict[str, Pages] = {}
        self._has_token_path = any(o.path == TOKEN_PATH for o in api.operations)

    def answer(self, request: Incoming) -> Outgoing:
        operation, place, remark = None, "(no operation)", ""
        try:
            if self._asks_for_a_token(request):
                place = TOKEN_PATH
                answer = issue_token(request)
            else:
                found = self._router.find(request)
                operation, place = found[0][0], found[0][0].path
                call = self._accepted(found, request)
                operation, place = call.operation, call.operation.path
                answer = self._respond(call)
        except Refusal as refusal:
            answer, remark = self._refuse(refusal, operation, request), f": {refusal}"
        self._log(f"{request.method} {place} {answer.status}{remark}")
        return answer

    def _accepted(
        self, found: list[tuple[Operation, dict[str, str]]], request: Incoming
    ) -> Call:
        """Only their schemas tell `/files/{id}` from `/files/{name}`."""
        refusals = []
        for operation, path in found:
            try:
                require_credentials(operation, self._api.schemes, request)
                return self._requests.check(operation, request, path)
            except Refusal as refusal:
                refusals.append(refusal)
        raise refusals[0]

    def _asks_for_a_token(self, request: Incoming) -> bool:
        return request.path == TOKEN_PATH and (
            not self._has_token_path or "grant_type" in token_form(request)
        )

    def _refuse(
        self, refusal: Refusal, operation: Operation | None, request: Incoming
    ) -> Outgoing:
        if operation is None:
            return as_problem(refusal)
        accept = request.headers.get("accept", "")
        return as_declared(refusal, operation, accept, self._values)

    def _respond(self, call: Call) -> Outgoing:
        chosen = choose(call.operation, call.request)
        headers = self._headers.of(call.operation, chosen.response, call.request.origin)
        answer = Outgoing(chosen.status, headers=headers)
        if chosen.status not in (204, 205, 304):
            try:
                self._fill(answer, call, chosen)
            except NoSample as error:
                message = (
                    f"no answer can be built ({error}): give the response an example"
                )
                raise Refusal(501, message) from None
        return answer

    def _fill(self, answer: Outgoing, call: Call, chosen: Chosen) -> None:
        content, media_type, values = chosen.content, chosen.media_type, self._values
        if not content or not media_type:
            return
        answer.media_type = media_type
        is_plain_success = chosen.response.is_success and not chosen.example
        pages = self._pages_of(call.operation) if is_plain_success else None
        if pages and pages.serves(content):
            data, headers = pages.page(call)
            answer.headers |= headers
            answer.body = values.written(content, data, media_type)
        else:
            answer.body = values.body(content, media_type, chosen.example)

    def _pages_of(self, operation: Operation) -> Pages | None:
        if operation.paging and operation.call not in self._pages:
            self._pages[operation.call] = Pages(
                operation, operation.paging, self._values
            )
        return self._pages.get(operation.call)
