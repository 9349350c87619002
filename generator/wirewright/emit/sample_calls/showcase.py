"""Chooses the operations that an SDK's README shows: the simplest and safest of each kind."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Literal

from wirewright.api.records import Api, Content, Operation, Scheme
from wirewright.api.types import FILE, Model, resolve, walk
from wirewright.emit.escaping import literal
from wirewright.emit.sample_calls.examples import Example, example_of, result_type
from wirewright.emit.sample_calls.planner import Planner, successes_of
from wirewright.emit.scope import Scope
from wirewright.samples import NoSample
from wirewright.samples.fitting import narrow

STATIC_ROLES = {
    "api-key": ["api_key"],
    "basic": ["username", "password"],
    "bearer": ["token"],
    "oauth": ["token"],
}
"""For each kind of scheme, the credentials that need no token request."""

_GRANT_ROLES = {
    "client_credentials": ["client_id", "client_secret"],
    "password": ["username", "password"],
}
_ABSOLUTE = re.compile(r"https?://", re.IGNORECASE)
_READING = ("get", "read", "retrieve", "fetch", "show", "list", "find", "query")
_CREATING = ("create", "add")
_CREDENTIAL_WORDS = {"auth", "key", "login", "logout", "oauth", "password", "token"}
# Past these, an operation for which no values can be built is not replaced.
_MOST_TRIES = 20


@dataclass(frozen=True)
class Showcase:
    """Each is None where the API has no such operation."""

    read: Example | None
    write: Example | None
    pagination: Example | None
    upload: Example | None
    download: Example | None
    stream: Example | None
    # A call that needs credentials, and the client's keywords for them.
    authenticated: Example | None
    credentials: list[str]
    # The keyword of each URL at which those are exchanged for a token first.
    token_urls: list[str]
    # A write that is not idempotent, with the least that it needs.
    unrepeatable: Example | None
    # A call to fake, and the source of a result for it.
    stubbed: Example | None
    stub_result: str

    @property
    def any(self) -> Example | None:
        """A plain call, for what is the same in all of them."""
        return self.read or self.write


def showcase(planner: Planner, package: str) -> Showcase:
    api = planner.api

    def first(
        operations: Iterable[Operation],
        method: Literal["plain", "iterator", "download"] = "plain",
        is_least: bool = False,
        must_upload: bool = False,
    ) -> Example | None:
        ranked = sorted(operations, key=lambda one: _rank(one, api))
        for operation in ranked[:_MOST_TRIES]:
            try:
                call = planner.example(operation, is_least)
                for content in successes_of(operation)[:1]:
                    planner.response(content)
            except NoSample:
                continue
            example = example_of(call, Scope(package), api.definitions, method)
            if example.uploads or not must_upload:
                return example
        return None

    plain = [one for one in api.operations if not any(_streams(one))]
    read = first(filter(_is_read, plain))
    write = first(one for one in plain if not _is_read(one))
    general = read or write
    authenticated = general
    if api.schemes and not (general and any(general.operation.security)):
        authenticated = first(one for one in plain if any(one.security)) or general
    schemes = _schemes(authenticated.operation, api) if authenticated else []
    stub_result = _stub_result(general, planner) if general else ""
    return Showcase(
        read=read,
        write=write,
        pagination=first(
            (one for one in api.operations if one.paging), "iterator", is_least=True
        ),
        upload=first(
            (one for one in plain if _may_upload(one, api)),
            must_upload=True,
        ),
        download=first(
            (one for one in plain if one.download and _gives_file(one)), "download"
        ),
        stream=first(o for o in api.operations if o.results and all(_streams(o))),
        authenticated=authenticated if schemes else None,
        credentials=list(
            dict.fromkeys(k for one in schemes for k in _keywords(one, api))
        ),
        token_urls=[one.keywords["token_url"] for one in schemes if _grant(one)],
        unrepeatable=first(
            (one for one in plain if not one.is_idempotent), is_least=True
        ),
        stubbed=general if stub_result else None,
        stub_result=stub_result,
    )


def _is_read(operation: Operation) -> bool:
    is_query = operation.method == "POST" and bool(operation.safe_to_repeat)
    return operation.method in ("GET", "HEAD", "QUERY") or is_query


def _streams(operation: Operation) -> list[bool]:
    return [content.traits.is_streamed for content in operation.results]


def _gives_file(operation: Operation) -> bool:
    return any(content.traits.is_file for content in operation.results)


def _rank(operation: Operation, api: Api) -> tuple[object, ...]:
    words, type = operation.name.split("_"), result_type(operation)
    verbs = _READING if _is_read(operation) else _CREATING
    needed = [one for one in operation.parameters if one.must_be_given]
    body = (
        operation.body.contents[0]
        if operation.body and operation.body.contents
        else None
    )
    # Which filters a search needs is seldom in its schema.
    is_search = not needed and any(p.location == "query" for p in operation.parameters)
    return (
        operation.docs.deprecated,
        operation.method == "DELETE",
        not _CREDENTIAL_WORDS.isdisjoint(words),
        words[0] not in verbs and words[-1] not in verbs,
        not (type and isinstance(resolve(type, api.definitions), Model)),
        not _is_read(operation) and not (body and body.format != "multipart"),
        is_search,
        len(needed),
    )


def _may_upload(operation: Operation, api: Api) -> bool:
    contents = operation.body.contents[:1] if operation.body else ()
    return any(_holds_file(content, api) for content in contents)


def _holds_file(content: Content, api: Api) -> bool:
    found = resolve(content.type, api.definitions)
    if content.format != "multipart" or not isinstance(found, Model):
        return content.type == FILE
    return any(FILE in walk(field.type) for field in found.fields)


def _stub_result(example: Example, planner: Planner) -> str:
    """Give a small result with the attribute that the example prints, if there is one."""
    operation = example.operation
    if not (contents := successes_of(operation)):
        return "None"
    if contents[0].traits.is_file:
        return literal(b"file content")
    type = operation.unwrap[1] if operation.unwrap else contents[0].type
    try:
        value = planner.samples.value(type, "response", depth=0)
        model = narrow(type, value, planner.api.definitions)
        for field in model.fields if isinstance(model, Model) else ():
            if field.name == example.attribute and field.wire_name not in value:
                value[field.wire_name] = planner.samples.for_field(field)
    except NoSample:
        return ""
    return literal(value)


def _schemes(operation: Operation, api: Api) -> list[Scheme]:
    names = next(filter(None, operation.security), ())
    return [scheme for scheme in api.schemes if scheme.name in names]


def has_server(api: Api) -> bool:
    """Whether a client works without `base_url`."""
    return any(_ABSOLUTE.match(server.url) for server in api.servers)


def _grant(scheme: Scheme) -> str | None:
    """Name the grant by which a client fetches a token, if it can."""
    return next((grant for grant in _GRANT_ROLES if grant in scheme.grants), None)


def _keywords(scheme: Scheme, api: Api) -> list[str]:
    if not (grant := _grant(scheme)):
        return [scheme.keywords[role] for role in STATIC_ROLES[scheme.kind]]
    url = scheme.grants[grant]
    is_known = has_server(api) and url and "{" not in url
    roles = _GRANT_ROLES[grant] + ([] if is_known else ["token_url"])
    return [scheme.keywords[role] for role in roles]
