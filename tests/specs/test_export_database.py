"""A SQLite table that each run brings up to date."""

import sqlite3
from contextlib import closing
from pathlib import Path

import pytest

from tests.support.data_hub import STUDY, edit, live_hub, site
from tests.support.server import Reply

OTHER_STUDY = "C" * 32


@pytest.fixture
def rows(server):
    rows = [site(n) for n in range(60)]
    server.respond = live_hub(rows)
    return rows


def sql(statement):
    with closing(sqlite3.connect("a.db", isolation_level=None)) as database:
        return database.execute(statement).fetchall()


def since(request):
    tests = request.json.get("whereColumns", [])
    return [one["value"][0] for one in tests if one["columnName"] == "DH_TIMESTAMP"]


def test_a_second_run_fetches_only_what_is_new(program, server, rows):
    assert program("-o", "a.db")[0] == 0
    edit(rows, 3, CITY="Ames")
    server.requests.clear()
    status, out, _ = program("-o", "a.db")
    assert (status, out) == (
        0,
        "Merged 3 rows and 83 columns into the table sites of a.db\n",
    )
    assert [since(one) for one in server.requests] == [["2026-03-01T00:59:00.000Z"]]
    assert sql("SELECT count(*) FROM sites") == [(61,)]
    edited = "SELECT CITY, IS_CURRENT FROM sites WHERE SITE_ID_NAME = '003' ORDER BY 1"
    assert sql(edited) == [("Ames", "Y"), ("Lyon", "N")]


def test_each_study_and_query_has_its_own_since(program, server, rows):
    rows.append(site(7, STUDY_ID=OTHER_STUDY))
    program("-o", "a.db", "--columns", "city")
    program("-o", "a.db", "--columns", "city", "--study-id", OTHER_STUDY)
    assert [since(one) for one in server.requests[-2:]] == [
        ["2026-03-01T00:59:00.000Z"],
        [],
    ]
    server.requests.clear()
    program("-o", "a.db", "--columns", "site_id_name")
    assert since(server.requests[0]) == []
    assert sql("SELECT count(*), count(CITY), count(SITE_ID_NAME) FROM sites") == [
        (61, 61, 60)
    ]


def test_a_failed_run_changes_nothing_and_the_next_makes_up_for_it(
    program, server, rows
):
    program("-o", "a.db")
    before, healthy = Path("a.db").read_bytes(), server.respond
    rows += [site(n) for n in range(60, 200)]
    server.requests.clear()
    server.respond = lambda r: (
        healthy(r) if len(server.requests) < 3 else Reply(status=500)
    )
    assert program("-o", "a.db")[0] == 1
    assert Path("a.db").read_bytes() == before
    server.respond = healthy
    assert program("-o", "a.db")[0] == 0
    assert sql("SELECT count(*) FROM sites") == [(200,)]


@pytest.mark.parametrize("flags", [["--current"], ["--where", "IS_CURRENT = Y"]])
def test_a_filter_on_a_column_that_changes_leaves_no_stale_row(program, rows, flags):
    program("-o", "a.db", *flags)
    edit(rows, 3, CITY="Ames")
    status, out, _ = program("-o", "a.db", *flags)
    assert status == 0 and "every row again" in out
    assert sql("SELECT CITY FROM sites WHERE SITE_ID_NAME = '003'") == [("Ames",)]


def test_such_a_filter_does_not_wipe_out_another_querys_rows_unasked(program, rows):
    edit(rows, 3)
    program("-o", "a.db")
    status, _, err = program("-o", "a.db", "--current")
    assert status == 2 and "--refresh" in err
    assert sql("SELECT count(*) FROM sites") == [(61,)]
    assert program("-o", "a.db", "--current", "--refresh")[0] == 0
    assert sql("SELECT count(*) FROM sites") == [(60,)]


def test_refresh_drops_the_rows_that_the_server_no_longer_has(program, rows):
    rows.append(site(7, STUDY_ID=OTHER_STUDY))
    program("-o", "a.db", "--study-id", OTHER_STUDY)
    del rows[:50]
    program("-o", "a.db", "--refresh")
    counts = sql("SELECT STUDY_ID, count(*) FROM sites GROUP BY 1")
    assert dict(counts) == {STUDY: 10, OTHER_STUDY: 1}


def test_an_unknown_key_is_asked_for_and_must_be_unique(program, server, rows):
    flags = ["-o", "a.db", "--columns", "city"]
    status, _, err = program(*flags, dataset="blinded-kits")
    assert (status, server.requests) == (2, []) and "--key: is needed" in err
    status, _, err = program(*flags, "--key", "city", dataset="blinded-kits")
    assert status == 1 and "The key needs more columns" in err
    assert not Path("a.db").exists()
    assert program(*flags, "--key", "site_id", dataset="blinded-kits")[0] == 0
    assert sql("SELECT count(*) FROM blinded_kits") == [(60,)]


def test_a_null_in_the_key_does_not_repeat_the_row(program, rows):
    rows[-1]["PROPERTY_NAME"] = None
    program("-o", "a.db")
    program("-o", "a.db")
    assert sql("SELECT count(*) FROM sites") == [(60,)]


def test_cells_are_typed_and_exact(program, rows):
    exact = "12345678901234567890.1"
    numbers = {"OBJECT_VERSION_NUMBER": exact, "SOFTWARE_VERSION_NUMBER": "1.5"}
    cells = {"SITE_WID": "42", "VERSION_END": "31-DEC-3099 12.00.00 AM"} | numbers
    rows[:] = [site(7, **cells)]
    program("-o", "a.db")
    assert sql(f"SELECT SITE_ID_NAME, {', '.join(cells)} FROM sites") == [
        ("007", 42, "3099-12-31T00:00:00.000Z", exact, 1.5)
    ]


def test_an_unreadable_time_makes_the_next_run_read_all(program, server, rows):
    rows[0]["DH_TIMESTAMP"] = "03/04/2026"
    assert "reads them all again" in program("-o", "a.db")[2]
    program("-o", "a.db")
    assert since(server.last) == []


def test_a_dropped_table_is_filled_again(program, rows):
    program("-o", "a.db")
    sql("DROP TABLE sites")
    program("-o", "a.db")
    assert sql("SELECT count(*) FROM sites") == [(60,)]


def test_another_mode_is_not_mixed_in(program, rows):
    program("-o", "a.db")
    status, _, err = program("-o", "a.db", mode=["--mode", "active"])
    assert status == 2 and "another tenant or mode" in err


def test_what_is_not_ours_is_left_alone(program, server, rows):
    sql("CREATE TABLE sites (note)")
    assert "was not made by an export" in program("-o", "a.db")[2]
    Path("b.db").write_text("a shopping list, and no database at all")
    status, _, err = program("-o", "b.db")
    assert status == 2 and "not a database" in err
    assert Path("b.db").read_text().startswith("a shopping") and not server.requests
