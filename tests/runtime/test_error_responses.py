import json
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
def test_the_servers_reason_without_its_data(text, words):
    assert explain(text, "", str) == (text if words is None else words)


@pytest.mark.parametrize(
    "body, words",
    [
        # Django REST Framework, Rails and Django's forms
        (
            {"bay": ["That bay is closed."], "status_code": 400},
            "bay: That bay is closed.",
        ),
        (
            {"title": ["Too long."], "status": ["is taken"]},
            "title: Too long. - status: is taken",
        ),
        ({"bay": "That bay is closed."}, "bay: That bay is closed."),
        ({"non_field_errors": ["No such login."]}, "No such login."),
        ({"site": {"city": ["Required"]}}, "site.city: Required"),
        ([{}, {"lots": [{}, {"n": ["Too big."]}]}], "lots[1].n: Too big."),
        ({"bay": [{"message": "Closed", "code": "shut"}]}, "bay: Closed"),
        # FastAPI, Litestar, Spring, ASP.NET, Laravel, marshmallow, zod, JSON:API, GitHub
        ({"detail": [{"loc": ["body", 0], "msg": "No", "input": "B"}]}, "body.0: No"),
        (
            {"detail": "Bad", "extra": [{"message": "No", "key": "bay"}]},
            "Bad - bay: No",
        ),
        (
            {
                "errors": [
                    {"field": "bay", "defaultMessage": "No", "rejectedValue": "B"}
                ]
            },
            "bay: No",
        ),
        (
            {"title": "Bad", "errors": {"Title": ["No"], "Bay": ["X"]}},
            "Bad - Title: No - Bay: X",
        ),
        ({"message": "Bad", "errors": {"bay": "shut"}}, "Bad - bay: shut"),
        ({"errors": {"json": {"bay": ["shut"]}}}, "json.bay: shut"),
        ({"error": {"issues": [{"path": ["a", "b"], "message": "No"}]}}, "a.b: No"),
        ({"errors": [{"source": {"pointer": "/bay"}, "detail": "No"}]}, "/bay: No"),
        (
            {"errors": [{"resource": "Kit", "field": "bay", "code": "shut"}]},
            "bay: shut",
        ),
        ({"invalid-params": [{"name": "bay", "reason": "No"}]}, "bay: No"),
        # OData, FHIR, Micronaut, Kubernetes
        ({"error": {"code": "X", "message": {"lang": "en", "value": "No"}}}, "X - No"),
        ({"issue": [{"details": {"text": "Bad"}, "diagnostics": "No"}]}, "Bad - No"),
        ({"_embedded": {"errors": [{"message": "No"}], "kits": ["B"]}}, "No"),
        ({"details": {"causes": [{"field": "bay", "message": "No"}]}}, "bay: No"),
        # Data
        ({"arm": "Drug A 10 mg", "kits": ["K-1", "Drug B"]}, ""),
        ({"kit": {"note": "Gave the placebo."}}, ""),
        ({"message": "No", "notes": ["Gave the placebo."]}, "No"),
        ({"message": "Bad <kit><arm>B</arm></kit>"}, "Bad ..."),
    ],
    ids=lambda value: str(value)[:20],
)
def test_reasons_by_field(body, words):
    assert explain(json.dumps(body), "json", str, is_invalid_input=True) == words


def test_only_invalid_input_is_searched_for_fields(connect, server):
    server.reply(Reply({"notes": ["Gave the placebo."]}, 500))
    with pytest.raises(errors.ServerError, match=r"status 500\.$"):
        connect().send(READ)


@pytest.mark.parametrize(
    "reply, data",
    [
        (Reply({"left": [1]}, 409), {"left": [1]}),
        (Reply('{"left": 1}', 409, "text/plain"), {"left": 1}),
        (Reply("404", 409, "text/plain"), None),
        (Reply('{"left', 409), None),
    ],
)
def test_an_undeclared_body_is_kept_as_data(connect, server, reply, data):
    server.reply(reply)
    with pytest.raises(errors.ConflictError) as caught:
        connect().send(READ)
    assert (caught.value.data, caught.value.body) == (data, None)


@pytest.mark.parametrize(
    "headers, body, request_id",
    [
        ({"X-Request-Id": "r-7", "CF-Ray": "c"}, {}, "r-7"),
        ({"x-ms-client-request-id": "c", "x-amzn-RequestId": "r-7"}, {}, "r-7"),
        ({}, {"traceId": "r-7"}, "r-7"),
        ({}, {}, None),
    ],
)
def test_the_request_id(connect, server, headers, body, request_id):
    server.reply(Reply(body, 404, headers=headers))
    with pytest.raises(errors.NotFoundError) as caught:
        connect().send(READ)
    assert caught.value.request_id == request_id
    assert ("(request ID r-7)" in str(caught.value)) == bool(request_id)


@pytest.mark.parametrize("status", [200, 504])
def test_any_error_after_a_response_has_its_request_id(connect, server, status):
    server.reply(Reply("{", status, headers={"Request-Id": "r-7"}))
    with pytest.raises(errors.ApiError) as caught:
        connect().send(WRITE, {})
    assert caught.value.request_id == "r-7"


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
