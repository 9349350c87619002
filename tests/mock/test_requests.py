import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.mock.documents import (
    INTEGER,
    TEXT,
    listing,
    operation,
    parameter,
    record,
    response,
    saying,
)

# Each schema allows one value only, so a 204 proves that it was read exactly.
LIST = listing(INTEGER, const=[3, 4])
NAMES = listing(TEXT, const=["a,b", "c"])
OBJECT = record(r=INTEGER, on={"type": "boolean"}) | {"const": {"r": 1, "on": True}}
NESTED = record(to=record(ids=listing(INTEGER))) | {"const": {"to": {"ids": [3, 4]}}}
STYLES = [
    ("path", "simple", False, LIST, "3,4"),
    ("path", "simple", False, NAMES, "a%2Cb,c"),
    ("path", "simple", False, TEXT | {"const": "a/b %+é"}, "a%2Fb%20%25+%C3%A9"),
    ("path", "simple", False, OBJECT, "r,1,on,true"),
    ("path", "simple", True, OBJECT, "r=1,on=true"),
    ("path", "label", False, LIST, ".3,4"),
    ("path", "label", True, LIST, ".3.4"),
    ("path", "label", True, OBJECT, ".r=1.on=true"),
    ("path", "matrix", False, LIST, ";v=3,4"),
    ("path", "matrix", True, LIST, ";v=3;v=4"),
    ("path", "matrix", True, OBJECT, ";r=1;on=true"),
    ("query", "form", True, LIST, "v=3&v=4"),
    ("query", "form", True, listing(INTEGER, const=[1]), "v=1"),
    ("query", "form", False, LIST, "v=3,4"),
    ("query", "form", False, LIST, "v=3%2C4"),
    ("query", "form", True, OBJECT, "r=1&on=true&other=x"),
    ("query", "form", False, OBJECT, "v=r,1,on,true"),
    ("query", "form", True, {"oneOf": [INTEGER | {"const": 9}, {"const": "3"}]}, "v=3"),
    ("query", "spaceDelimited", False, LIST, "v=3%204"),
    ("query", "pipeDelimited", False, LIST, "v=3%7C4"),
    ("query", "deepObject", True, NESTED, "v[to][ids][0]=3&v[to][ids][1]=4"),
    ("query", "deepObject", True, NESTED, "v[to][ids][]=3&v[to][ids][]=4"),
    ("header", "simple", False, LIST, "3, 4"),
    ("header", "simple", True, OBJECT, "r=1,on=true"),
    ("header", "simple", False, listing(OBJECT), '{"r":1,"on":true},{"r":1,"on":true}'),
    ("cookie", "form", False, LIST, "other=x; v=3,4"),
]
ORDER = record(
    ["depot"],
    depot=TEXT,
    count={"type": "integer", "format": "int32"},
    ids=listing(INTEGER),
    to=record(zip=INTEGER),
    id=INTEGER | {"readOnly": True},
) | {"additionalProperties": False, "xml": {"name": "order"}}
UPLOAD = record(
    ["scan"],
    scan={"type": "string", "format": "binary"},
    pages=INTEGER,
    notes=listing(record(["by"], by=TEXT)),
)
JSON, XML, FORM = (
    "application/json",
    "application/xml",
    "application/x-www-form-urlencoded",
)
LINES, MULTIPART = "application/x-ndjson", "multipart/form-data; boundary=b"


@pytest.fixture(scope="module")
def api(start):
    paths = {}
    for index, (where, style, explode, schema, _) in enumerate(STYLES):
        one = parameter("v", where, schema, style=style, explode=explode, required=True)
        path = f"/style/{index}" + ("/{v}" if where == "path" else "")
        paths[path] = {"get": operation(one)}
    name = parameter("name", "path", TEXT)
    in_json = {"name": "v", "in": "query", "content": {JSON: {"schema": OBJECT}}}
    acl = parameter("acl", "query", TEXT, required=True)
    paths |= {
        "/kits/{name}": {"get": saying("any", name), "delete": operation(name)},
        "/kits/{name}#acl": {"get": saying("acl", name, acl)},
        "/kits/{name}.csv": {"get": saying("csv", name)},
        "/kits/mine": {"get": saying("mine")},
        "/kits/mine?view=full": {"get": saying("full")},
        "/lots/{id}": {"get": saying("id", parameter("id", "path", INTEGER))},
        "/lots/{name}": {"get": saying("name", name)},
        "/json": {"get": operation(in_json)},
        "/orders": {"post": operation(body=response(ORDER, JSON, XML, FORM, LINES))},
        "/uploads": {"post": operation(body=response(UPLOAD, "multipart/form-data"))},
        "/state": {
            "post": operation(
                body=response({"type": "string", "enum": ["ON"]}, "text/plain")
            )
        },
    }
    return start(paths, servers=[{"url": "https://depot.example/v1"}])


@pytest.mark.parametrize(
    "path, text",
    [
        ("/kits/mine", "mine"),
        ("/kits/m%69ne", "mine"),
        ("/kits/mine?view=full", "full"),
        ("/kits/7", "any"),
        ("/lots/7", "id"),
        ("/lots/seven", "name"),
        ("/kits/7?acl", "acl"),
        ("/kits/7.csv", "csv"),
        ("/kits/mine%2Fyours", "any"),
    ],
)
def test_the_most_literal_path_wins(api, path, text):
    assert api.get(path).text == text


@pytest.mark.parametrize("path", ["/", "/kits", "/kits/", "/kits/a/b", "/v1/kits/7"])
def test_other_paths_are_404(api, path):
    assert api.get(path).status_code == 404


def test_another_method_is_405(api):
    reply = api.put("/kits/7")
    assert (reply.status_code, reply.headers["allow"]) == (405, "DELETE, GET")


def send(api, index, text):
    where, path = STYLES[index][0], f"/style/{index}"
    if where in ("path", "query"):
        return api.get(path + ("/" if where == "path" else "?") + text)
    return api.get(path, headers={"v" if where == "header" else "cookie": text})


@pytest.mark.parametrize("index", range(len(STYLES)))
def test_each_style_is_read_and_checked(api, index):
    where, *_, text = STYLES[index]
    assert send(api, index, text).status_code == 204
    wrong = text.translate(str.maketrans("31c", "557")).replace("%25", "")
    assert f"{where} parameter `v`" in send(api, index, wrong).json()["detail"]
    if where != "path":
        missing = api.get(f"/style/{index}").json()["detail"]
        assert missing == f"{where} parameter `v` is required"


def test_a_parameter_in_json(api):
    assert api.get("/json", params={"v": '{"r":1,"on":true}'}).status_code == 204
    assert "not valid JSON" in api.get("/json?v=r").json()["detail"]


def multipart(*parts):
    head = '--b\r\nContent-Disposition: form-data; name="{}"\r\n\r\n{}\r\n'
    return "".join(head.format(*part) for part in parts) + "--b--\r\n"


def post(api, path, media_type, body):
    return api.post(path, content=body, headers={"content-type": media_type})


@pytest.mark.parametrize(
    "path, media_type, body",
    [
        ("/orders", f"{JSON}; charset=UTF-8", '{"depot": "a", "count": 2147483647}'),
        ("/orders", XML, "<order><depot>a</depot><ids>1</ids><ids>2</ids></order>"),
        (
            "/orders",
            XML,
            b"<?xml version='1.0' encoding='latin1'?><order><depot>\xe9</depot></order>",
        ),
        ("/orders", FORM, "depot=12&count=2&ids=1&to[zip]=3"),
        ("/orders", FORM, "depot=a&zip=3"),
        ("/orders", LINES, '{"depot": "a"}\n{"depot": "b"}\n'),
        ("/uploads", MULTIPART, multipart(("scan", ""), ("notes", '{"by": "a"}'))),
        ("/state", "text/plain", "ON"),
    ],
)
def test_a_good_body_passes(api, path, media_type, body):
    assert post(api, path, media_type, body).status_code == 204


def test_a_file_from_a_real_client_passes(api):
    files = {"scan": ("é.png", bytes(range(256)) + b"\r\n--")}
    assert api.post("/uploads", files=files, data={"pages": "2"}).status_code == 204


@pytest.mark.parametrize(
    "path, media_type, body, reason",
    [
        ("/orders", JSON, "", "the body is required"),
        ("/orders", JSON, "{}", "the body lacks the required `depot`"),
        ("/orders", JSON, '{"depot": "a", "id": 1}', "`id`"),
        (
            "/orders",
            JSON,
            '{"depot": "a", "count": 2147483648}',
            "`count` must fit in 32",
        ),
        ("/orders", JSON, '{"depot": NaN}', "not valid JSON"),
        ("/orders", JSON, b'{"depot": "\xff"}', "not valid utf-8"),
        pytest.param("/orders", JSON, "[" * 100_000, "nested too deeply", id="deep"),
        ("/orders", XML, "<order><depot>a</depot><count>x</count></order>", "`count`"),
        ("/orders", XML, "<ordre/>", "must be <order>"),
        ("/orders", XML, "<order>", "not well-formed"),
        ("/orders", XML, "<!DOCTYPE order []><order/>", "DOCTYPE"),
        ("/orders", FORM, "depot=a&ids=1&ids=x", "`ids[1]` must be an integer"),
        ("/orders", FORM, "depot=a&dpeot=b", "`dpeot` is not a known property"),
        ("/orders", FORM, "depot=a&depot=b", "`depot` must be text"),
        ("/orders", LINES, '{"depot": "a"}\n{}', "line 2 of the body lacks"),
        ("/uploads", MULTIPART, multipart(("pages", "1")), "`scan`"),
        ("/uploads", MULTIPART, multipart(("scan", ""), ("pages", "x")), "`pages`"),
        ("/uploads", MULTIPART, multipart(("scan", ""), ("notes", "{}")), "`by`"),
        ("/uploads", MULTIPART, multipart(("scan", ""))[:-7], "closing boundary"),
        ("/uploads", MULTIPART, "--b\r\nno header\r\n\r\n--b--", "not valid multipart"),
        ("/uploads", "multipart/form-data", "x", "no `boundary`"),
        ("/state", "text/plain", "OFF", "the body must be"),
    ],
)
def test_a_bad_body_is_400_and_the_error_is_named(api, path, media_type, body, reason):
    reply = post(api, path, media_type, body)
    assert reply.status_code == 400
    assert reason in reply.json()["detail"]


@pytest.mark.parametrize("media_type", ["text/csv", "", f"{JSON}; charset=martian"])
def test_another_media_type_is_415(api, media_type):
    assert post(api, "/orders", media_type, "{}").status_code == 415


def pieces(*choices):
    return st.lists(st.sampled_from(choices), max_size=10).map("".join)


@settings(max_examples=150)
@given(
    st.integers(0, len(STYLES) - 1),
    pieces(*"v=&,;[]{}%-0é", "r", "to", "%ff", "%00", "1e999", "v=", "v["),
    st.sampled_from([JSON, XML, FORM, LINES, MULTIPART, f"{JSON}; charset=hex", "*/*"]),
    pieces(*'{}[]":=&<>\x00', "\\ud800", "to", "depot", "<order>", "--b", "--", "\r\n"),
)
def test_no_request_is_a_500(api, index, text, media_type, body):
    assert send(api, index, text.replace("é", "%C3%A9")).status_code in (204, 400, 404)
    path = "/uploads" if media_type == MULTIPART else "/orders"
    assert post(api, path, media_type, body).status_code in (204, 400, 415)
