from datetime import datetime
from decimal import Decimal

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

KITS = listing(record(["id"], id=TEXT | {"pattern": "^K-[0-9]{3}$"}, lot=TEXT))
SIZE = parameter("size", "query", INTEGER)
COLUMNS = [
    {"name": "SITE_ID", "type": "text", "example": "S-007"},
    {"name": "CITY", "type": "text", "example": "Lansing"},
    {"name": "BEDS", "type": "integer", "example": "8"},
    {"name": "SHARE", "type": "decimal"},
    {"name": "OPENED", "type": "timestamp", "example": "2026-03-25T10:00:00.000Z"},
    {"name": "STUDY_ID", "type": "text", "example": "A1"},
]


def paged(schema, paging, *parameters, example=None, **rest):
    page = response(schema, **({"example": example} if example else {}))
    rest["x-wirewright-paging"] = {"size": "size", **paging}
    return operation(SIZE, *parameters, responses={"200": page}, **rest)


@pytest.fixture(scope="module")
def api(start):
    at, cursor = parameter("at", "query", INTEGER), parameter("at", "query", TEXT)
    meta = record(more={"type": "boolean"}, total=INTEGER, at=INTEGER)
    rows = listing(listing({"type": ["string", "null"]}))
    where = listing(record(column=TEXT, sign=TEXT, values=listing(TEXT)))
    query = record(
        select=listing(TEXT), where=where, order=listing(record(column=TEXT, way=TEXT))
    )
    table = {
        "name": "Site",
        "header": "columns",
        "select": "select",
        "where": {
            "property": "where",
            "column": "column",
            "operator": "sign",
            "values": "values",
        },
        "order": {"property": "order", "column": "column", "direction": "way"},
        "columns": COLUMNS,
    }
    gets = {
        "/offset": paged(
            KITS, {"style": "offset", "parameter": "at"}, at, example=[{"id": "K-100"}]
        ),
        "/page": paged(
            record(kits=KITS, meta=meta),
            {
                "style": "page",
                "parameter": "at",
                "items": "kits",
                "more": "meta.more",
                "total": "meta.total",
            },
            at,
        ),
        "/cursor": paged(
            record(kits=KITS, next=TEXT),
            {"style": "cursor", "parameter": "at", "items": "kits", "next": "next"},
            cursor,
        ),
        "/link": paged(listing(INTEGER), {"style": "link"}),
        "/body-link": paged(
            record(kits=KITS, next={"type": ["string", "null"]}),
            {"style": "link", "items": "kits", "next": "next"},
        ),
    }
    sites = paged(
        record(columns=listing(TEXT), rows=rows, more=TEXT),
        {"style": "offset", "parameter": "at", "items": "rows", "more": "more"},
        at,
        parameter("studyId", "path", TEXT),
        example={"columns": ["CITY"], "rows": [["Lansing"], ["Lyon"], [None]]},
        body=response(query),
        **{"x-wirewright-table": table},
    )
    paths = {path: {"get": node} for path, node in gets.items()}
    return start(paths | {"/{studyId}/sites": {"post": sites}})


def test_offset_pages_are_slices_of_one_set_that_starts_with_the_example(api):
    pages = [api.get(f"/offset?size=10&at={at}").json() for at in (0, 10, 20, 25)]
    assert list(map(len, pages)) == [10, 10, 5, 0]
    everything = api.get("/offset?size=0").json()
    assert [kit for page in pages for kit in page] == everything
    assert everything == [{"id": f"K-{number}"} for number in range(100, 125)]


def test_numbered_pages_say_where_they_stand(api):
    pages = [api.get(f"/page?size=20&at={number}").json() for number in (1, 2)]
    assert [page["meta"] for page in pages] == [
        {"more": True, "total": 25, "at": 1},
        {"more": False, "total": 25, "at": 2},
    ]
    assert len({kit["id"] for page in pages for kit in page["kits"]}) == 25


def test_a_cursor_leads_on_and_is_absent_at_the_end(api):
    first = api.get("/cursor?size=20").json()
    last = api.get("/cursor", params={"size": 20, "at": first["next"]}).json()
    assert "next" not in last
    assert len({kit["id"] for kit in first["kits"] + last["kits"]}) == 25
    assert api.get("/cursor?at=made-up").status_code == 400


def test_links_lead_on_from_the_header_or_the_body(api):
    first = api.get("/link?size=20")
    last = api.get(first.links["next"]["url"])
    assert (len({*first.json(), *last.json()}), last.links) == (25, {})
    last = api.get(api.get("/body-link?size=20").json()["next"]).json()
    assert (len(last["kits"]), last["next"]) == (5, None)


def sites(api, query="size=0", **body):
    return api.post(f"/B2/sites?{query}", json=body)


def test_a_table_has_the_columns_asked_for_in_their_types(api):
    page = sites(
        api, "size=2&at=1", select=["opened", "Beds", "SHARE", "STUDY_ID"]
    ).json()
    assert page["columns"] == ["OPENED", "BEDS", "SHARE", "STUDY_ID"]
    assert page["more"] == "true"
    assert [
        (datetime.fromisoformat(a).day, int(b), Decimal(c), d)
        for a, b, c, d in page["rows"]
    ] == [
        (2, 9, Decimal("2.5"), "B2"),
        (3, 10, Decimal("3.5"), "B2"),
    ]


def test_a_size_of_zero_gives_every_row_once(api):
    page = sites(api, "size=0&at=5", select=["SITE_ID"]).json()
    assert page["rows"] == [[f"S-{number:03}"] for number in range(7, 32)]
    assert page["more"] == "false"


@pytest.mark.parametrize(
    "column, sign, values, count",
    [
        ("beds", "<", ["10"], 2),
        ("BEDS", "BETWEEN", ["9", "11"], 3),
        ("BEDS", "NOT IN", ["8", "9"], 23),
        ("SHARE", "=", ["1.50"], 1),
        ("OPENED", ">=", ["2026-03-24T11:00:00+01:00"], 2),
        ("OPENED", ">", ["2026-03-25"], 1),
        ("CITY", "LIKE", ["L_on%"], 8),
        ("CITY", "LIKE", ["L*"], 0),
        ("CITY", "<>", ["Lyon"], 9),
        ("CITY", "IS", ["NULL"], 8),
        ("CITY", "IS NOT", ["NULL"], 17),
    ],
)
def test_filters_compare_in_the_type_of_the_column(api, column, sign, values, count):
    where = [{"column": column, "sign": sign, "values": values}]
    assert len(sites(api, select=["SITE_ID"], where=where).json()["rows"]) == count


def test_rows_are_sorted_by_each_key_in_turn(api):
    order = [{"column": "city"}, {"column": "BEDS", "way": "DESC"}]
    rows = sites(api, select=["CITY", "BEDS"], order=order).json()["rows"]
    assert rows[:2] == [["Lansing", "32"], ["Lansing", "29"]]
    assert rows[-1] == [None, "10"]


@pytest.mark.parametrize(
    "body, reason",
    [
        ({"select": ["CITTY"]}, "no column `CITTY`. Did you mean CITY?"),
        ({"order": [{"column": "TOWN"}]}, "in `order`, there is no column `TOWN`"),
        ({"order": [{"column": "CITY"}, {"column": "city"}]}, "CITY twice"),
        ({"where": [{"column": "BEDS", "sign": "=", "values": ["x"]}]}, "type integer"),
        (
            {"where": [{"column": "SHARE", "sign": "<", "values": ["NaN"]}]},
            "type decimal",
        ),
        (
            {"where": [{"column": "BEDS", "sign": "BETWEEN", "values": ["1"]}]},
            "two values",
        ),
        ({"where": [{"column": "BEDS", "sign": "~", "values": ["1"]}]}, "operator"),
    ],
)
def test_a_bad_query_is_400(api, body, reason):
    rejected = sites(api, **body)
    assert rejected.status_code == 400
    assert reason in rejected.json()["detail"]
