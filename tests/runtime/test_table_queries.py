"""Rows that are built by keyword, and queries that run on them in memory."""

from datetime import UTC, datetime
from decimal import Decimal

import pytest
from clinical_one.tables import SiteQuery, SiteRow
from clinical_one.toolkit import QueryError, run_query

ROWS = [
    SiteRow(site_wid=10, city="Lyon", dh_timestamp=datetime(2026, 1, 2, tzinfo=UTC)),
    SiteRow(site_wid=9, city="L*on", dh_timestamp=datetime(2026, 1, 2, tzinfo=UTC)),
    SiteRow(site_wid=2, city=None, dh_timestamp=datetime(2026, 1, 1, tzinfo=UTC)),
]
KEYS = SiteQuery().select("site_wid")


def keys(query):
    _, rows = run_query(SiteRow.__table__, query, [row.to_texts() for row in ROWS])
    return [int(key) for [key] in rows]


def test_a_row_reads_back_what_it_was_built_from():
    moment = datetime(2026, 3, 9, 14, 5, 27, 123456, UTC)
    row = SiteRow(object_version_number=Decimal("1.10"), version_end=moment, city=None)
    assert list(row.to_dict().values()) == [Decimal("1.10"), moment, None]
    with pytest.raises(TypeError, match="did you mean CITY"):
        SiteRow(citty="Lyon")
    with pytest.raises(ValueError, match="site_wid takes integer"):
        SiteRow(site_wid=1.5)


@pytest.mark.parametrize(
    ("test", "found"),
    [
        (("SITE_WID", ">", 2), [10, 9]),
        (("SITE_WID", "NOT BETWEEN", 3, 9), [2, 10]),
        (("CITY", "NOT IN", "Lyon"), [9]),
        (("CITY", "LIKE", "L_o%"), [10, 9]),
        (("CITY", "LIKE", "L*on"), [9]),
        (("CITY", "IS"), [2]),
        (("DH_TIMESTAMP", "=", "2026-01-01T01:00:00+01:00"), [2]),
    ],
)
def test_a_filter_compares_in_the_columns_type_and_null_passes_none(test, found):
    assert keys(KEYS.where(*test)) == found


def test_the_servers_order_comes_before_the_callers():
    assert keys(KEYS.order_by("SITE_WID")) == [2, 9, 10]
    assert keys(KEYS.order_by("SITE_WID", descending=True)) == [2, 10, 9]


@pytest.mark.parametrize(
    ("query", "message"),
    [
        ({"selectColumns": ["CITTY"]}, "did you mean CITY"),
        (KEYS.where("SITE_WID", "=", "many"), "values of the type integer"),
        ({"orderColumns": [{"columnName": "CITY"}] * 2}, "CITY twice"),
    ],
)
def test_a_bad_query_is_rejected(query, message):
    with pytest.raises(QueryError, match=message):
        keys(query)
