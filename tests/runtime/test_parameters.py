from typing import Any
from urllib.parse import parse_qsl, unquote

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.support.calls import READ, operation
from wirewright.runtime.errors import ConfigurationError, RequestValidationError
from wirewright.runtime.operations.operation import Parameter
from wirewright.runtime.serialization.parameters import Parts

WORD, LIST, OBJECT = "a b", ["x", "y,z"], {"R": 1, "G": True}


def written(value, location, **details):
    parts = Parts()
    Parameter("c", location, Any, **details).write(value, parts, True)
    return parts


@pytest.mark.parametrize(
    "style, explode, texts",
    [
        ("simple", False, ["a%20b", "x,y%2Cz", "R,1,G,true"]),
        ("simple", True, ["a%20b", "x,y%2Cz", "R=1,G=true"]),
        ("label", False, [".a%20b", ".x,y%2Cz", ".R,1,G,true"]),
        ("label", True, [".a%20b", ".x.y%2Cz", ".R=1.G=true"]),
        ("matrix", False, [";c=a%20b", ";c=x,y%2Cz", ";c=R,1,G,true"]),
        ("matrix", True, [";c=a%20b", ";c=x;c=y%2Cz", ";R=1;G=true"]),
    ],
)
def test_path_styles(style, explode, texts):
    parts = [
        written(v, "path", style=style, explode=explode) for v in (WORD, LIST, OBJECT)
    ]
    assert [each.path["c"] for each in parts] == texts


@pytest.mark.parametrize(
    "value, details, query",
    [
        ("", {}, "c="),
        ([], {}, ""),
        (LIST, {}, "c=x&c=y%2Cz"),
        (OBJECT, {}, "R=1&G=true"),
        (LIST, {"explode": False}, "c=x,y%2Cz"),
        (OBJECT, {"explode": False}, "c=R,1,G,true"),
        ([1, 2], {"style": "spaceDelimited"}, "c=1%202"),
        ([1, 2], {"style": "pipeDelimited"}, "c=1%7C2"),
        ([1, 2], {"style": "tabDelimited"}, "c=1%092"),
        ({"a": {"b": [7]}}, {"style": "deepObject"}, "c%5Ba%5D%5Bb%5D%5B0%5D=7"),
        ("a/b?%41&d#+%", {"allow_reserved": True}, "c=a/b?%41%26d%23%2B%25"),
        ("a", {"media_type": "application/json"}, "c=%22a%22"),
    ],
)
def test_query_styles(value, details, query):
    assert "&".join(written(value, "query", **details).query) == query


def test_a_whole_query_string():
    form = written(
        OBJECT, "querystring", media_type="application/x-www-form-urlencoded"
    )
    assert form.query == ["R=1", "G=true"]
    assert written([1], "querystring", media_type="application/json").query == [
        "%5B1%5D"
    ]


def test_header_and_cookie_styles():
    assert written(OBJECT, "header", explode=True).headers[b"c"] == (
        b"c",
        b"R=1,G=true",
    )
    assert written("a; b=c", "cookie").cookies == [b"c=a%3B%20b=c"]
    assert written([1, 2], "cookie").cookies == [b"c=1", b"c=2"]
    assert written("50%", "cookie", style="cookie").cookies == [b"c=50%"]


@settings(max_examples=100)
@given(st.text(min_size=1).filter(lambda text: text not in (".", "..")))
def test_any_text_stays_one_value(text):
    segment = written(text, "path").path["c"]
    assert unquote(segment) == text and not set(segment) & set("/?#\\")
    assert parse_qsl("&".join(written(text, "query").query)) == [("c", text)]
    assert unquote(written(text, "cookie").cookies[0].decode()) == f"c={text}"


@pytest.mark.parametrize(
    "value", ["", ".", "..", None, [], [".."], "\ud800"], ids=ascii
)
def test_a_path_value_cannot_change_the_route_even_unchecked(connect, server, value):
    get = operation(path="/kits/{id}/lots", parameters=[Parameter("id", "path", str)])
    with pytest.raises(RequestValidationError, match="id: "):
        connect().send(get, id=value, options={"validate": False})
    assert server.requests == []


def test_literal_text_fixed_query_and_fragment(connect, server):
    parameters = [Parameter("id", "path", int), Parameter("q", "query", str)]
    get = operation(path="/é/{id}?kind=a#variant", parameters=parameters)
    connect(base_url=f"{server.url}/v1/").send(get, id=7, q="x")
    assert server.last.target == "/v1/%C3%A9/7?kind=a&q=x"


def test_every_fault_is_named_at_once(connect):
    parameters = [
        Parameter("from", "query", int, argument="from_"),
        Parameter("to", "query", int, required=True),
    ]
    with pytest.raises(RequestValidationError) as caught:
        connect().send(operation(parameters=parameters), from_="x")
    assert caught.value.fields == ["from_", "to"]


@pytest.mark.parametrize("value", ["a\r\nX-Other: 1", "a\nb", "a\0"], ids=ascii)
def test_no_source_can_add_a_header(connect, server, value):
    parameters = [
        Parameter("h", "header", str),
        Parameter("c", "cookie", str, style="cookie"),
    ]
    get, caller = operation(parameters=parameters), connect()
    for arguments in (
        {"h": value},
        {"c": value},
        {"options": {"headers": {"h": value}}},
        {"options": {"headers": {value: "h"}}},
        {"options": {"media_type": f"a/{value}"}},
    ):
        with pytest.raises(RequestValidationError) as caught:
            caller.send(get, **arguments)
        assert "X-Other" not in str(caught.value)
    with pytest.raises(ConfigurationError, match="headers"):
        connect(headers={"h": value})
    assert server.requests == []


def test_options_replace_what_has_the_same_name(connect, server):
    get = operation(
        parameters=[Parameter("a", "query", int), Parameter("b", "query", int)]
    )
    options = {
        "query": {"a": ["x", True]},
        "headers": {"x-site": "2", "Content-Length": "9"},
    }
    connect(headers={"X-Site": "1"}).send(get, options=options, a=1, b=2)
    assert server.last.query == [("b", "2"), ("a", "x"), ("a", "true")]
    assert server.last.headers["X-Site"] == "2"
    assert "Content-Length" not in server.last.headers


@pytest.mark.parametrize(
    "options", [{"timout": 1}, {"timeout": -1}, {"max_retries": "2"}, {"validate": 0}]
)
def test_bad_options_are_named(connect, options):
    with pytest.raises(RequestValidationError, match=f"options.{next(iter(options))}"):
        connect().send(READ, options=options)
