"""Takes one request through routing, credentials and checks, to its response."""

from collections.abc import Callable

from wirewright.api.records import Api, Operation
from wirewright.document import Document
from wirewright.mock.checking import Call, RequestChecker
from wirewright.mock.choosing import Chosen, choose, declared_response
from wirewright.mock.errors import as_declared, as_problem, undeclared_error
from wirewright.mock.headers import DeclaredHeaders
from wirewright.mock.messages import ErrorResponse, Incoming, Outgoing
from wirewright.mock.pages import Pages
from wirewright.mock.preferences import Preferences, read_preferences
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

    def respond(self, request: Incoming) -> Outgoing:
        operation, place, remark = None, "(no operation)", ""
        try:
            if self._asks_for_a_token(request):
                place = TOKEN_PATH
                response = issue_token(request)
            else:
                found = self._router.find(request)
                operation, place = found[0][0], found[0][0].path
                call = self._accepted(found, request)
                operation, place = call.operation, call.operation.path
                preferences = read_preferences(request)
                response = self._response_to(call, preferences)
                response.delay, response.drop = preferences.delay, preferences.drop
                remark = f": the {response.drop} is dropped" if response.drop else ""
        except ErrorResponse as error:
            response, remark = (
                self._error_response(error, operation, request),
                f": {error}",
            )
        self._log(f"{request.method} {place} {response.status}{remark}")
        return response

    def _accepted(
        self, found: list[tuple[Operation, dict[str, str]]], request: Incoming
    ) -> Call:
        """Only their schemas tell `/files/{id}` from `/files/{name}`."""
        errors = []
        for operation, path in found:
            try:
                require_credentials(operation, self._api.schemes, request)
                return self._requests.check(operation, request, path)
            except ErrorResponse as error:
                errors.append(error)
        raise errors[0]

    def _asks_for_a_token(self, request: Incoming) -> bool:
        return request.path == TOKEN_PATH and (
            not self._has_token_path or "grant_type" in token_form(request)
        )

    def _error_response(
        self, error: ErrorResponse, operation: Operation | None, request: Incoming
    ) -> Outgoing:
        if operation is None:
            return as_problem(error)
        accept = request.headers.get("accept", "")
        return as_declared(error, operation, accept, self._values)

    def _response_to(self, call: Call, preferences: Preferences) -> Outgoing:
        accept = call.request.headers.get("accept", "")
        chosen = choose(call.operation, preferences, accept)
        if chosen.status >= 400 and not declared_response(
            call.operation, chosen.status
        ):
            return undeclared_error(chosen.status)
        headers = self._headers.of(call.operation, chosen.response, call.request.origin)
        response = Outgoing(chosen.status, headers=headers)
        if chosen.status not in (204, 205, 304):
            try:
                self._fill(response, call, chosen)
            except NoSample as error:
                message = (
                    f"no response can be built ({error}): give the response an example"
                )
                raise ErrorResponse(501, message) from None
        return response

    def _fill(self, response: Outgoing, call: Call, chosen: Chosen) -> None:
        content, media_type, values = chosen.content, chosen.media_type, self._values
        if not content or not media_type:
            return
        response.media_type = media_type
        is_plain_success = chosen.response.is_success and not chosen.example
        pages = self._pages_of(call.operation) if is_plain_success else None
        if pages and pages.serves(content):
            data, headers = pages.page(call)
            response.headers |= headers
            response.body = values.written(content, data, media_type)
        else:
            response.body = values.body(content, media_type, chosen.example)

    def _pages_of(self, operation: Operation) -> Pages | None:
        if operation.paging and operation.call not in self._pages:
            self._pages[operation.call] = Pages(
                operation, operation.paging, self._values
            )
        return self._pages.get(operation.call)
