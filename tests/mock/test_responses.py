import json

import pytest

from tests.mock.documents import (
    INTEGER,
    TEXT,
    listing,
    operation,
    parameter,
    record,
    response,
)

JSON, XML = "application/json", "application/xml"
KIT = record(["doses"], doses=INTEGER | {"minimum": 5}) | {"xml": {"name": "kit"}}
ERROR = record(code=INTEGER, errors=listing(record(field=TEXT, message=TEXT)))
STALE = {"code": 409, "errors": [{"field": "lot", "message": "No such lot."}]}


@pytest.fixture(scope="module")
def api(start):
    examples = {"small": {"value": {"doses": 6}}, "large": {"value": {"doses": 60}}}
    failure = response(ERROR | {"xml": {"name": "e"}}, JSON, XML, example=STALE)
    gone = response(TEXT, "text/plain", examples={"gone": {"value": "It is gone."}})
    number = parameter("n", "query", INTEGER)
    headers = {
        "Location": {"schema": TEXT, "example": "https://depot.example/v1/kits/7"},
        "X-Left": {"schema": INTEGER | {"minimum": 70, "maximum": 70}},
    }
    responses = {
        "/kit": {
            "4XX": failure,
            "201": response(KIT, JSON, XML, examples=examples),
            "200": {"description": ""},
            "404": gone,
        },
        "/built": {"200": response(KIT, example={"doses": 1}), "400": gone},
        "/moved": {"302": {"description": "", "headers": headers}},
        "/lines": {"200": response(KIT, "application/x-ndjson")},
        "/events": {"200": response(KIT, "text/event-stream")},
        "/scan": {"200": response({"type": "string", "format": "binary"}, "image/*")},
        "/never": {"200": response(INTEGER | {"minimum": 2, "maximum": 1})},
    }
    paths = {p: {"get": operation(number, responses=r)} for p, r in responses.items()}
    return start(paths, servers=[{"url": "https://depot.example/v1"}])


def test_the_first_success_responds_with_its_first_example(api):
    reply = api.get("/kit")
    assert (reply.status_code, reply.json()) == (201, {"doses": 6})


def test_an_example_that_breaks_its_schema_gives_way_to_a_built_value(api):
    assert api.get("/built").json()["doses"] >= 5


@pytest.mark.parametrize(
    "accept, media_type",
    [
        ("*/*", JSON),
        (XML, XML),
        (f"{XML}, {JSON}", XML),
        (f"{XML};q=0.5, {JSON};q=0.9", JSON),
        (f"*/*, {JSON};q=0", XML),
        ("text/html, application/*;q=0.1", JSON),
    ],
)
def test_accept_picks_the_format(api, accept, media_type):
    reply = api.get("/kit", headers={"accept": accept})
    assert reply.headers["content-type"] == media_type
    bodies = {JSON: '{"doses": 6}', XML: "<kit><doses>6</doses></kit>"}
    assert reply.text == bodies[media_type]


def test_a_format_that_is_not_offered_is_406(api):
    assert api.get("/kit", headers={"accept": "text/csv"}).status_code == 406


@pytest.mark.parametrize(
    "prefer, status, text",
    [
        ("code=404", 404, "It is gone."),
        ("code=200", 200, ""),
        ("code=409", 409, json.dumps(STALE)),
        ("example=large", 201, '{"doses": 60}'),
        ('wait=1, code=201; example="large"', 201, '{"doses": 60}'),
        ("example=gone", 404, "It is gone."),
    ],
)
def test_prefer_picks_a_response(api, prefer, status, text):
    reply = api.get("/kit", headers={"prefer": prefer, "accept": JSON})
    assert (reply.status_code, reply.text) == (status, text)


@pytest.mark.parametrize(
    "prefer, there",
    [
        ("code=x", "200 to 599"),
        ("code=101", "200 to 599"),
        ("code=", "200 to 599"),
        ("delay=-1", "seconds"),
        ("delay=nan", "seconds"),
        ("delay=9999", "up to 3600"),
        ("drop=all", "`response` or `body`"),
        ("example=x", "small, large"),
    ],
)
def test_a_bad_preference_is_a_400_that_says_what_is_possible(api, prefer, there):
    reply = api.get("/kit", headers={"prefer": prefer})
    assert reply.status_code == 400
    assert there in reply.text


def test_an_error_response_has_the_declared_shape_and_nothing_of_another_error(api):
    reason = "query parameter `n` must be an integer, not text"
    assert api.get("/kit?n=x").json() == {"code": 400, "errors": [{"message": reason}]}
    assert (
        api.get("/kit?n=x", headers={"accept": XML}).text
        == f"<e><code>400</code><errors><message>{reason}</message></errors></e>"
    )
    assert api.get("/built?n=x").text == reason
    assert api.get("/lines?n=x").headers["content-type"] == "application/problem+json"


def test_declared_headers_are_sent_and_never_lead_to_the_real_service(api):
    reply = api.get("/moved")
    assert (reply.status_code, reply.headers["x-left"]) == (302, "70")
    assert reply.headers["location"] == api.base_url.join("/kits/7")


@pytest.mark.parametrize(
    "path, mark, end", [("/lines", "", "\n"), ("/events", "data: ", "\n\n")]
)
def test_a_stream_has_several_items_and_ends(api, path, mark, end):
    reply = api.get(path)
    assert reply.headers["transfer-encoding"] == "chunked"
    *items, rest = reply.text.split(end)
    assert (len(items), rest) == (3, "")
    assert all(json.loads(item.removeprefix(mark))["doses"] >= 5 for item in items)


def test_a_binary_response_takes_the_type_that_is_asked_for(api):
    reply = api.get("/scan", headers={"accept": "image/png"})
    assert reply.headers["content-type"] == "image/png"
    assert reply.content == bytes(range(256))


def test_a_schema_that_nothing_satisfies_is_501(api):
    reply = api.get("/never")
    assert reply.status_code == 501
    assert "give the response an example" in reply.text
