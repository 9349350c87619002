"""Rows that are edited while they are read are neither lost nor repeated."""

import asyncio
import json
import random
import sqlite3
from contextlib import closing
from pathlib import Path

import pytest
from clinical_one import AsyncClient, errors
from clinical_one.tables import SiteQuery

from tests.support.data_hub import PLACE, data_hub, edit, live_hub, site

CURRENT = SiteQuery().select("CITY").where("IS_CURRENT", "=", "Y")


def edited_at(server, rows, requests, index=3, cap=50):
    def before():
        if len(server.requests) in requests:
            edit(rows, [n for n, r in enumerate(rows) if r["IS_CURRENT"] == "Y"][index])

    server.respond = live_hub(rows, before, cap)


def versions(rows):
    return sorted(
        (r["SITE_ID_NAME"], r["VERSION_START"], r["IS_CURRENT"]) for r in rows
    )


def written(name):
    if name.endswith(".jsonl"):
        return versions(map(json.loads, Path(name).read_text().splitlines()))
    with closing(sqlite3.connect(name)) as database:
        database.row_factory = sqlite3.Row
        return versions(database.execute("SELECT * FROM sites"))


@pytest.mark.parametrize("name", ["a.jsonl", "a.db"])
@pytest.mark.parametrize("flags", [[], ["--current"]])
@pytest.mark.parametrize("seed", range(8))
def test_the_output_is_the_dataset_as_it_ended_up(program, server, name, flags, seed):
    chance = random.Random(seed)
    rows = [site(n) for n in range(chance.randint(12, 30))]
    requests = chance.sample(range(2, 9), 3)
    edited_at(server, rows, requests, chance.randrange(12), chance.randint(2, 7))
    columns = ["--columns", "site_id_name,version_start,is_current"]
    assert program("-o", name, *columns, *flags)[0] == 0
    kept = [row for row in rows if row["IS_CURRENT"] == "Y" or not flags]
    assert written(name) == versions(kept)


def test_a_pipe_gets_only_the_last_pass(program, server):
    edited_at(server, [site(n) for n in range(120)], [2])
    flags = ["--current", "--columns", "site_id_name", "--format", "csv", "-o", "-"]
    status, out, err = program(*flags)
    assert status == 0 and "rows shifted" in err
    assert sorted(out.splitlines()[1:]) == [f"{n:03}" for n in range(120)]


@pytest.mark.parametrize("name", ["a.csv", "a.parquet", "a.xlsx", "a.db"])
def test_rows_that_never_settle_are_a_failure(program, server, tmp_path, name):
    edited_at(server, [site(n) for n in range(120)], range(100))
    status, _, err = program("--current", "--columns", "city", "-o", name)
    assert status == 1 and "each of 5 passes" in err
    assert not list(tmp_path.iterdir())


def test_an_iterator_stops_before_it_would_skip_a_row(hub_client, server):
    edited_at(server, [site(n) for n in range(120)], [2])
    rows = []
    with pytest.raises(errors.PagingError, match="shifted after row 50"):
        rows.extend(hub_client.data_hub.query_sites_iter(*PLACE, body=CURRENT))
    assert [row.to_dict() for row in rows] == [{"CITY": "Lyon"}] * 50


def test_so_does_an_async_one(server):
    edited_at(server, [site(n) for n in range(120)], [3])

    async def read():
        async with AsyncClient(base_url=server.url) as client:
            async for _ in client.data_hub.query_sites_iter(*PLACE, body=CURRENT):
                pass

    with pytest.raises(errors.PagingError, match="shifted after row 99"):
        asyncio.run(read())


def test_an_edit_of_a_row_that_is_still_to_come_is_no_shift(hub_client, server):
    edited_at(server, [site(n) for n in range(120)], [2], index=100)
    assert len(list(hub_client.data_hub.query_sites_iter(*PLACE, body=CURRENT))) == 120


@pytest.mark.parametrize("cap", [1, 2, 50])
@pytest.mark.parametrize("limit", [None, 0, 1, 2, 3])
def test_pages_of_any_size_give_each_row_once(hub_client, server, cap, limit):
    server.respond = data_hub([site(n) for n in range(7)], cap)
    body = SiteQuery().select("SITE_ID_NAME")
    rows = hub_client.data_hub.query_sites_iter(
        *PLACE, body=body, limit=limit, offset=1
    )
    assert [int(row.site_id_name) for row in rows] == list(range(1, 7))


def test_a_server_that_ignores_the_offset_is_an_error(hub_client, server):
    server.reply({"columns": ["CITY"], "data": [["a"], ["b"]], "hasMore": "true"})
    with pytest.raises(errors.PagingError):
        list(hub_client.data_hub.query_sites_iter(*PLACE, body=CURRENT))
    assert len(server.requests) == 2
