import io
import logging
import re
import traceback
from typing import Annotated, Any

import httpx2
import pytest

from tests.support.calls import Kit, operation
from tests.support.server import HANG_UP, Reply
from wirewright.runtime import errors
from wirewright.runtime.auth.credentials import ApiKey, Basic
from wirewright.runtime.models.markers import Sensitive
from wirewright.runtime.models.model import Model
from wirewright.runtime.operations.operation import Body, Parameter
from wirewright.runtime.serialization.content import JsonContent, TextContent
from wirewright.runtime.streaming.streams import JsonLinesContent
from wirewright.runtime.transport.privacy import mask

UPDATE = operation(
    "PUT",
    "/subjects/{id}",
    parameters=[Parameter("id", "path", str), Parameter("c", "cookie", str)],
    body=Body([JsonContent(Kit)]),
    responses={"default": [JsonContent(Kit)]},
    security=[["key", "basic"]],
)


@pytest.fixture
def update(connect, caplog):
    caplog.set_level(logging.DEBUG)

    def update(**settings):
        return connect(
            schemes={
                "key": ApiKey("key", "k", "query"),
                "basic": Basic("name", "word"),
            },
            credentials={"key": "hush/key", "name": "ann", "word": "hush-word"},
            headers={"X-Api-Key": "hush-header"},
            **settings,
        ).send(
            UPDATE, {"id": 1, "kitNumber": "hush-kit"}, id="hush-id", c="hush-cookie"
        )

    return update


def test_logs_show_the_route_and_no_value(update, server, caplog):
    drifted = Reply({"id": "hush"}, headers={"Set-Cookie": "session=hush"})
    server.reply(HANG_UP, drifted)
    update()
    assert "hush" not in caplog.text
    ours = [each.getMessage() for each in caplog.records if each.name == "depot"]
    assert [re.sub(r"\d+ ms", "N ms", line).partition(":")[0] for line in ours] == [
        "PUT /subjects/{id} -> RemoteProtocolError in N ms, attempt 1",
        "PUT /subjects/{id} -> 200 in N ms, attempt 2",
        "PUT /subjects/{id} drifted at id",
    ]


def test_other_users_of_httpx_keep_their_logs(update, server, caplog):
    update()
    httpx2.get(f"{server.url}/theirs")
    assert "/theirs" in caplog.text


def test_what_a_server_echoes_is_masked(update, server):
    def echo(request):
        words = f"No: {request.target} {request.query} {request.headers.raw} hush-word"
        message = f"{words} hush-kit hush-other"
        return Reply({"message": message, "kitNumber": "hush-other"}, 500)

    server.respond = echo
    with pytest.raises(errors.ServerError, match="No: /subjects/{id} ") as caught:
        update()
    credential = server.last.headers["Authorization"].split()[1]
    assert "hush" not in repr(caught.value) and credential not in repr(caught.value)
    assert "hush-kit" in caught.value.text


def test_a_sensitive_parameter_is_masked(connect, server):
    lots = Parameter("lots", "query", Annotated[list[str], Sensitive()])
    server.reply(Reply("Lot L-7 has expired", 400, "text/plain"))
    with pytest.raises(errors.BadRequestError, match=r"Lot \*\*\* has expired"):
        connect().send(operation(parameters=[lots]), lots=["L-6", "L-7"])


def test_a_network_error_and_its_chain_show_no_value(update, server, caplog):
    def quote_the_request(request):
        raise httpx2.ReadError(f"{request.url} at {request.url.raw_path.decode()}")

    server.reply(Reply(headers={"hush bad name": "1"}))
    for http in (None, {"transport": httpx2.MockTransport(quote_the_request)}):
        with pytest.raises(errors.TransportError) as caught:
            update(http=http)
        error = caught.value.with_traceback(None)
        assert "hush" not in "".join(traceback.format_exception(error)) + caplog.text
        assert error.__context__ is error.__cause__.__context__ is None


@pytest.mark.parametrize(
    "echo", ["O'NEIL & CO", "O&#x27;Neil &amp; Co", "o%27neil+%26+co"]
)
def test_a_secret_is_masked_in_any_case_and_escaping(echo):
    assert mask(f"Not a {echo}.", ["O'Neil & Co", "A"]) == "Not a ***."


def test_a_short_secret_is_masked_only_as_a_word():
    assert mask("It isn't token t.", ["t", ""]) == "It isn't token ***."


class Subject(Model):
    id: int | None = None
    description: Annotated[str | None, Sensitive()] = None
    arm: Annotated[str | None, Sensitive()] = None
    notes: dict[str, Any] | str | None = None
    history: list[Any] | None = None
    counts: dict[str, int] | None = None


@pytest.mark.parametrize("status", [500, 504])
@pytest.mark.parametrize(
    "body, words",
    [
        ({"message": "No hush left", "kitNumber": "hush"}, "No *** left"),
        ({"message": "No hush left", "details": [{"arm": "hush"}]}, "No *** left"),
        ({"message": "No", "details": {"id": 1, "description": "hush"}}, "No - ***"),
        ({"description": "No stock", "trace": 7}, "No stock"),
    ],
)
def test_a_record_inside_an_error_response_is_masked(
    connect, server, status, body, words
):
    responses = {"200": [JsonContent(Subject)], "5XX": [JsonContent(Kit)]}
    server.reply(Reply(body, status))
    with pytest.raises(errors.ApiError, match=re.escape(words)):
        connect().send(operation("POST", responses=responses))


class Visit(Model):
    kits: list[Kit] | None = None
    password: Annotated[str | None, Sensitive()] = None


@pytest.mark.parametrize(
    "result", [list[Kit], dict[str, Kit | None], Visit, list[Visit | Subject]]
)
@pytest.mark.parametrize(
    "body",
    [
        '{"message": "No h&sh left", "found": [{"kitNumber": "h&sh"}]}',
        '{"message": "No h&sh left", "found": {"refresh_token": "h&sh"}}',
        "<e><message>No h&amp;sh left</message><k:kitNumber>h&amp;sh</k:kitNumber></e>",
        "<e><message>No h&amp;sh left</message><kit kitNumber='h&amp;sh'/></e>",
        "<e><message>No h&amp;sh left</message><kitNumber><![CDATA[h&sh]]></kitN",
    ],
)
def test_a_quoted_record_is_found_in_any_format(connect, server, result, body):
    server.reply(Reply(body, 409, media_type=None))
    with pytest.raises(errors.ConflictError, match=r"No \*\*\* left$"):
        connect().send(operation(responses={"200": [JsonContent(result)]}))


def test_a_message_about_a_sensitive_field_is_not_its_value(connect, server):
    visit = [JsonContent(Visit)]
    server.reply(Reply({"password": ["hush is too short."]}, 400))
    with pytest.raises(errors.BadRequestError, match=r"password: \*\*\* is too short"):
        change = operation("POST", body=Body(visit), responses={"200": visit})
        connect().send(change, {"password": "hush"})


KITS = [{"id": 1, "kitNumber": "hush"}]


@pytest.mark.parametrize(
    "content, body",
    [
        (TextContent(str).as_sensitive(), lambda: "hush"),
        (TextContent(str).as_sensitive(), lambda: io.BytesIO(b"first\nhush\n")),
        (JsonContent(list[str]).as_sensitive(), lambda: ["hush"]),
        (JsonContent(Any), lambda: {"login": {"password": "hush"}}),
        (JsonLinesContent(Kit), lambda: b'{"kitNumber": "hush"}\n'),
        (JsonLinesContent(Kit), lambda: (kit for kit in KITS)),
        (JsonLinesContent(Kit), lambda: dict(enumerate(KITS)).values()),
    ],
)
def test_an_echo_of_the_body_is_masked(connect, server, content, body):
    server.reply(Reply({"message": "No hush here"}, 400))
    with pytest.raises(errors.BadRequestError, match=r"No \*\*\* here"):
        connect().send(operation("POST", body=Body([content])), body())
    assert b"hush" in server.last.content


def test_the_keys_of_a_sensitive_body_stay_out_of_a_validation_error(connect):
    body = Body([JsonContent(dict[str, int]).as_sensitive()])
    with pytest.raises(errors.RequestValidationError) as caught:
        connect().send(operation("POST", body=body), {"hush": "1"})
    assert "hush" not in "".join(
        traceback.format_exception(caught.value.with_traceback(None))
    )


def test_the_keys_of_a_free_form_object_are_undeclared_fields():
    free = {"arm": "hush"}
    subject = Subject(notes=free, history=[1, free], counts={"visits": 2})
    assert repr(subject) == (
        "Subject(notes={<1 undeclared>}, history=[1, {<1 undeclared>}],"
        " counts={'visits': 2})"
    )
    assert str(Subject(notes="Plain")) == "notes='Plain'"
