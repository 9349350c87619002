"""Rows and queries, through the SDK that has a table."""

import asyncio
import copy
import logging
import pickle
from datetime import UTC, date, datetime
from decimal import Decimal

import pytest
from clinical_one import AsyncClient, Client, errors, models
from clinical_one.tables import SiteColumn, SiteQuery

from tests.support.data_hub import PLACE, data_hub

CITIES = {"selectColumns": ["CITY"]}
CELLS = {
    "SITE_ID_NAME": "007",
    "SITE_WID": "42",
    "OBJECT_VERSION_NUMBER": "1.10",
    "VERSION_END": "3099-12-31T00:00:00.000Z",
    "CITY": None,
    "PHONE": "555-0142",
}


@pytest.fixture
def hub(server):
    server.respond = data_hub([])
    with Client(base_url=server.url, token="t") as client:
        yield client.data_hub


@pytest.fixture(params=["query_sites", "query_sites_iter"])
def send(request, hub):
    return lambda body, **more: list(
        getattr(hub, request.param)(*PLACE, body=body, **more)
    )


@pytest.fixture
def row_of(hub, server):
    def read(cells):
        server.respond = data_hub([cells])
        [row] = hub.query_sites_iter(*PLACE, body=SiteQuery().select(cells))
        return row

    return read


def where(column, operator, *values):
    entry = {"columnName": column, "operator": operator, "value": list(values)}
    return CITIES | {"whereColumns": [entry]}


def test_cells_take_their_types(row_of):
    row = row_of(CELLS)
    assert (row.site_id_name, row.site_wid, row.city) == ("007", 42, None)
    assert row.object_version_number.as_tuple() == Decimal("1.10").as_tuple()
    assert row.version_end == datetime(3099, 12, 31, tzinfo=UTC)
    assert (
        row["site_wid"] == row[SiteColumn.SITE_WID] == row.to_dict()["SITE_WID"] == 42
    )
    assert (row.to_texts(), row.unconverted()) == (CELLS, [])


def test_an_unselected_column_is_no_null(row_of):
    row = row_of(CELLS)
    with pytest.raises(AttributeError, match="country was not selected: add COUNTRY"):
        _ = row.country
    with pytest.raises(KeyError, match="COUNTRY was not selected"):
        row["country"]
    assert "city" in row and "country" not in row


def test_a_cell_that_does_not_fit_is_kept_and_logged_without_its_value(row_of, caplog):
    caplog.set_level(logging.DEBUG, "clinical_one")
    row = row_of({"SITE_WID": "", "VERSION_END": "31-DEC-99", "CITY": "Lyon"})
    assert (row.site_wid, row.version_end) == ("", "31-DEC-99")
    assert row.unconverted() == ["SITE_WID", "VERSION_END"]
    assert "VERSION_END" in caplog.text and "DEC-99" not in caplog.text


def test_a_strict_client_rejects_a_cell_that_does_not_fit(server):
    server.respond = data_hub([{"SITE_WID": "many"}])
    with (
        Client(base_url=server.url, strict_responses=True) as client,
        pytest.raises(errors.ResponseDecodeError, match="SITE_WID"),
    ):
        list(client.data_hub.query_sites_iter(*PLACE, body=SiteQuery()))


def test_cells_that_drift_into_numbers_keep_their_column_types(row_of):
    row = row_of({"SITE_WID": 42, "ZIP_POSTAL_CODE": 48912})
    assert (row.site_wid, row.zip_postal_code) == (42, "48912")


def test_the_header_places_the_cells_and_secrets_stay_hidden(hub, server):
    header = ["NEW", "phone", "CITY"]
    server.reply({"columns": header, "data": [["a", "b", "Lyon"]], "hasMore": "false"})
    [row] = hub.query_sites_iter(*PLACE, body=CITIES)
    assert (row["NEW"], row.phone) == ("a", "b")
    assert repr(row) == "SiteRow(phone=<hidden>, city='Lyon', <1 undeclared>)"


@pytest.mark.parametrize(
    ("page", "reason"),
    [
        ({"columns": ["CITY"], "data": [["a"], ["b", "c"]]}, "row 2 has 2 cells for 1"),
        ({"columns": ["CITY"], "data": [[]]}, "row 1 has 0 cells"),
        ({"columns": ["CITY"], "data": ["a"]}, "row 1 is not a list"),
        ({"data": [["a"]]}, "no list of column names"),
    ],
)
def test_rows_that_do_not_line_up_are_an_error(hub, server, page, reason):
    server.reply(page | {"hasMore": "false"})
    with pytest.raises(errors.ResponseDecodeError, match=reason) as caught:
        list(hub.query_sites_iter(*PLACE, body=CITIES))
    assert b'"data"' in caught.value.content


def test_rows_and_queries_pickle(row_of):
    for one in (row_of(CELLS), SiteQuery().where("city", "=", "Lyon")):
        assert pickle.loads(pickle.dumps(one)) == copy.deepcopy(one) == one


def test_async_rows_cross_pages(server):
    server.respond = data_hub([{"SITE_WID": str(n)} for n in range(120)])

    async def read():
        async with AsyncClient(base_url=server.url) as client:
            rows = client.data_hub.query_sites_iter(*PLACE, body=SiteQuery())
            return [row.site_wid async for row in rows]

    assert asyncio.run(read()) == list(range(120))


def test_a_built_query_is_sent_by_wire_names(send, server):
    start = SiteQuery().select(SiteColumn.CITY, "site_wid")
    query = (
        start.where("site_wid", "IN", range(1, 3))
        .where(SiteColumn.VERSION_START, "BETWEEN", date(2026, 1, 1), "2026-02-01")
        .where("PHONE", "IS NOT")
        .order_by("City", descending=True)
    )
    send(query)
    sent = server.last.json
    # `_iter` adds the columns by which it notices a shift.
    assert sent.pop("selectColumns")[:2] == ["CITY", "SITE_WID"]
    assert sent == {
        "whereColumns": [
            {"columnName": "SITE_WID", "operator": "IN", "value": ["1", "2"]},
            {
                "columnName": "VERSION_START",
                "operator": "BETWEEN",
                "value": ["2026-01-01T00:00:00.000Z", "2026-02-01"],
            },
            {"columnName": "PHONE", "operator": "IS NOT", "value": ["NULL"]},
        ],
        "orderColumns": [{"columnName": "CITY", "sortOrder": "DESC"}],
    }
    assert start == {"selectColumns": ["CITY", "SITE_WID"]}
    assert "2026" not in repr(query)


@pytest.mark.parametrize(
    "body",
    [
        {"selectColumns": ["city"], "orderColumns": []},
        {"select_columns": ("city",)},
        models.DatasetQuery(select_columns=["city"]),
    ],
)
def test_the_stable_order_is_added_to_a_copy(hub, server, body):
    before = copy.deepcopy(body)
    list(hub.query_sites_iter(*PLACE, body=body))
    order = [key["columnName"] for key in server.last.json["orderColumns"]]
    assert order == ["STUDY_ID", "SITE_ID", "PROPERTY_NAME", "VERSION_START"]
    assert body == before


def test_a_dict_takes_typed_filter_values(send, server):
    moment = datetime(2026, 3, 9, tzinfo=UTC)
    entry = {"column_name": "dh_timestamp", "operator": "IN", "value": (moment, 7)}
    send({"select_columns": ["CITY"], "where_columns": [entry]})
    [sent] = server.last.json["whereColumns"]
    assert sent["value"] == ["2026-03-09T00:00:00.000Z", "7"]
    assert entry["value"] == (moment, 7)


@pytest.mark.parametrize(
    ("body", "message"),
    [
        ({"selectColumns": []}, "at least one column"),
        ({"select_columns": ["site_cuntry"]}, "did you mean SITE_COUNTRY"),
        (models.DatasetQuery(select_columns=["CTY"]), "did you mean CITY"),
        (where("CITI", "=", "secret"), "did you mean CITY"),
        (where("CITY", "=", "secret", "b"), "= takes one value, not 2"),
        (where("CITY", "BETWEEN", "secret"), "BETWEEN takes two values"),
        (where("CITY", "IN"), "IN takes one value or more"),
        (where("CITY", "IS", "secret"), "IS takes just NULL"),
        (where("CITY", "=", None), "test for null with IS"),
        (where("CITY", "~", "secret"), "operator"),
        (CITIES | {"whereColumns": "secret"}, "whereColumns"),
        (CITIES | {"whereColumns": [7]}, "whereColumns"),
        (CITIES | {"orderColumn": []}, "orderColumn"),
        (CITIES | {"select_columns": ["PHONE"]}, "select"),
        (
            CITIES | {"orderColumns": [{"columnName": "CITY"}, {"columnName": "city"}]},
            "repeats CITY",
        ),
        (None, "body"),
    ],
)
def test_a_bad_query_is_not_sent(send, server, body, message):
    with pytest.raises(errors.RequestValidationError, match=message) as caught:
        send(body)
    assert "secret" not in str(caught.value)
    assert not server.requests


def test_checks_can_be_turned_off(send, server):
    send(where("NEW", "=", "a", "b"), options={"validate": False})
    assert (
        server.last.json["whereColumns"] == where("NEW", "=", "a", "b")["whereColumns"]
    )


@pytest.mark.parametrize(
    "step",
    [
        lambda query: query.select(),
        lambda query: query.select(7),
        lambda query: query.where("CITY", "IN", []),
        lambda query: query.where("CITY", "=", True),
        lambda query: query.order_by("CITY").order_by("city"),
    ],
)
def test_a_bad_step_fails_at_once(step):
    with pytest.raises(errors.RequestValidationError):
        step(SiteQuery())


def test_a_response_that_is_no_page_is_not_an_empty_table(hub, server):
    server.reply({"login": "required"}, {"data": None, "hasMore": "false"})
    with pytest.raises(errors.ResponseDecodeError, match="not a page"):
        list(hub.query_sites_iter(*PLACE, body=CITIES))
    assert list(hub.query_sites_iter(*PLACE, body=CITIES)) == []
