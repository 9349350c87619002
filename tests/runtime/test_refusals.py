import pickle

import pytest

from tests.support.calls import READ, WRITE, Kit, operation
from tests.support.server import HANG_UP, Reply
from wirewright.runtime import errors
from wirewright.runtime.serialization.content import JsonContent, TextContent
from wirewright.runtime.transport.explanation import explain

JSON_ERROR = (
    '{"errorData": {"errorMessage": "No stock", "errorCode": "C1"}, "result": "B"}'
)
SOAP_ERROR = "<s:Fault><faultstring>A &amp; B</faultstring><arm>B</arm></s:Fault>"


@pytest.mark.parametrize(
    "text, words",
    [
        (JSON_ERROR, "C1 - No stock"),
        ('{"title": "Gone", "detail": "It left", "arm": "B"}', "Gone - It left"),
        ('{"detail": [{"msg": "Too long", "input": "B"}]}', "Too long"),
        ('{"errors": {"email": ["is taken"]}}', "email: is taken"),
        ('{"message": "Bad: {\\"arm\\": \\"B\\"}"}', "Bad: ..."),
        ('"Just text"', "Just text"),
        ('{"arm": "B"}', ""),
        ('{"arm": "B", "cut', ""),
        ("[C1-003] Visit <2> is locked.\nAsk the site.", None),
        (SOAP_ERROR, "A & B"),
        ("<oops><![CDATA[a < b]]></oops>", "a < b"),
        (
            "<html><title>Oops</title><style>p{}</style><h1>Oops</h1>\n<p>Later",
            "Oops Later",
        ),
        ("<html>" + "x" * 999, "x" * 300 + "..."),
        ("a\x1b[2Jb", "a [2Jb"),
    ],
    ids=lambda text: str(text)[:20],
)
def test_the_servers_words_without_its_data(text, words):
    assert explain(text, "", str) == (text if words is None else words)


@pytest.mark.parametrize(
    "status, name",
    [
        (400, "BadRequestError"),
        (401, "AuthenticationError"),
        (403, "PermissionDeniedError"),
        (404, "NotFoundError"),
        (409, "ConflictError"),
        (410, "StatusError"),
        (429, "RateLimitError"),
        (500, "ServerError"),
    ],
)
def test_each_status_has_its_error(connect, server, status, name):
    server.reply(Reply("Nö", status, "text/plain", {"X-Trace": "7"}))
    with pytest.raises(errors.StatusError) as caught:
        connect().send(READ)
    error = caught.value
    assert (type(error).__name__, error.text, error.headers["X-Trace"]) == (
        name,
        "Nö",
        "7",
    )
    assert str(error) == f"kits.call failed with status {status}: Nö"


def test_the_body_is_the_declared_model_where_it_decodes(connect, server):
    responses = {"404": [], "4XX": [JsonContent(Kit)], "default": [TextContent(str)]}
    caller, bodies = connect(), []
    server.reply(*(Reply({"id": 1}, n) for n in (400, 404, 500)), Reply("<html>", 400))
    for _ in range(4):
        with pytest.raises(errors.StatusError) as caught:
            caller.send(operation(responses=responses))
        bodies.append(caught.value.body)
    assert bodies == [Kit(id=1), None, '{"id": 1}', None]


@pytest.mark.parametrize("reply", [HANG_UP, Reply("{"), Reply({"id": 1}, 400), None])
def test_errors_survive_pickling(connect, server, reply):
    server.reply(reply)
    responses = {"200": [JsonContent(Kit)], "400": [JsonContent(Kit)]}
    write = operation("POST", body=WRITE.body, responses=responses)
    with pytest.raises(errors.ApiError) as caught:
        connect().send(write, {}, None if reply else {"typo": 1})
    error, twin = caught.value, pickle.loads(pickle.dumps(caught.value))
    assert (type(twin), str(twin)) == (type(error), str(error))
    assert repr(vars(twin)) == repr(vars(error))
