"""What a stub gives, and what it records."""

import asyncio
import io
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from datetime import date
from pathlib import Path

import httpx2
import pytest
from clinical_one.tables import SiteRow
from clinical_one.testing import FakeApi

KIT = {"lotNumber": "A-1"}


@pytest.mark.parametrize("media_type", ["application/json", "application/xml"])
def test_models_and_plain_data_come_in_turn(depot, api, media_type):
    client = api.client(media_type=media_type, strict_responses=True)
    first = depot.models.Kit(id=1, lot_number="A-1")
    api.on(client.kits.get_kit).returns(first, {"lot_number": "B-2"}, KIT | {"id": 3})
    response = client.with_response(client.kits.get_kit, 1)
    assert (response.data, response.headers["Content-Type"]) == (first, media_type)
    assert [client.kits.get_kit(1).id for _ in range(3)] == [None, 3, 3]


@pytest.mark.parametrize(
    ("result", "named"),
    [
        (KIT | {"doses": "two"}, "doses"),
        ({"doses": 2}, "lotNumber|lot_number"),
        ({"lotNumber": "far too long"}, "lotNumber|lot_number"),
        (KIT | {"dosse": 2}, "dosse"),
        ([KIT], "get_kit"),
        (None, "get_kit"),
    ],
)
def test_a_result_is_held_to_the_document(api, client, result, named):
    stub = api.on(client.kits.get_kit)
    with pytest.raises(ValueError, match=named):
        stub.returns(result)
    stub.runs(lambda call: result)
    with pytest.raises(ValueError, match=named):
        client.kits.get_kit(1)


def test_a_reply_may_drift_or_be_broken(depot, testing, api, client):
    api.on(client.kits.get_kit).returns(
        testing.Reply(KIT | {"doses": "two"}, headers={"ETag": "7"}, validate=False),
        testing.Reply(b'{"lot', validate=False),
    )
    response = client.with_response(client.kits.get_kit, 1)
    assert (response.data.doses, response.headers["ETag"]) == ("two", "7")
    with pytest.raises(depot.errors.ResponseDecodeError):
        client.kits.get_kit(1)


def test_a_call_without_a_stub_names_the_method(api, client):
    with pytest.raises(AssertionError, match=r"kits\.add_kit was called"):
        client.kits.add_kit(body=KIT)
    with pytest.raises(AssertionError, match="follow_arrivals"):
        asyncio.run(api.async_client().follow_arrivals())
    assert len(api.calls) == 2


@pytest.mark.parametrize("wrong", ["kits.get_kit", print, None])
def test_only_a_method_has_a_stub(api, wrong):
    with pytest.raises(TypeError, match="takes a method"):
        api.on(wrong)


def test_a_released_name_shares_the_stub_of_the_short_one(api, client):
    api.on(client.kits.kits_get_kit).returns(KIT)
    assert client.kits.get_kit(1).lot_number == "A-1"


def test_an_operation_that_the_document_lacks(api, client):
    stub = api.on(client.request).returns({"done": True})
    assert client.request("POST", "/sweep", body={"all": True}) == {"done": True}
    (call,) = stub.calls
    assert (call.arguments, call.body) == ({"path": "/sweep"}, {"all": True})
    assert call.request.method == "POST"


@pytest.mark.parametrize("media_type", ["application/json", "application/xml"])
def test_a_body_is_recorded_as_it_was_sent(depot, api, media_type):
    def store(call):
        call.body.id = 9
        return call.body

    client, kit = api.client(media_type=media_type), depot.models.Kit(id=4, **KIT)
    stub = api.on(client.kits.add_kit).runs(store)
    assert client.kits.add_kit(body=kit).id == 9
    kit.doses = 1
    assert [call.body for call in stub.calls] == [depot.models.Kit(**KIT)]


def test_arguments_are_decoded_and_stay_out_of_repr(api, client):
    stub = api.on(client.kits.list_kits).returns([])
    client.kits.list_kits(packed_on="2031-05-04", limit=None)
    assert stub.calls[0].arguments == {"packed_on": date(2031, 5, 4)}
    assert "2031" not in repr(api.calls)


def test_files_and_streams(api, client, tmp_path):
    upload = api.on(client.kits.put_photo).returns(None)
    client.kits.put_photo(1, body={"caption": "lid", "photo": io.BytesIO(b"\r\n\x89")})
    body = upload.calls[0].body
    assert (body.caption, body.photo) == ("lid", b"\r\n\x89")

    api.on(client.kits.get_photo).returns(io.BytesIO(b"\x89PNG"))
    client.kits.get_photo_stream(1).write_to(tmp_path / "photo")
    assert client.kits.get_photo(1) == (tmp_path / "photo").read_bytes() == b"\x89PNG"

    api.on(client.follow_arrivals).returns(KIT | {"id": n} for n in range(3))
    assert [kit.id for kit in client.follow_arrivals()] == [0, 1, 2]


def test_a_list_is_served_as_pages(api, client):
    stub = api.on(client.kits.list_kits_iter)
    stub.returns([KIT | {"id": n} for n in range(5)])
    assert [kit.id for kit in client.kits.list_kits_iter(limit=2)] == [0, 1, 2, 3, 4]
    assert [kit.id for kit in client.kits.list_kits(offset=3)] == [3, 4]
    with pytest.raises(ValueError, match="doses"):
        stub.returns_pages([KIT, KIT | {"doses": "two"}])
    with pytest.raises(TypeError, match="not paginated"):
        api.on(client.kits.get_kit).returns_pages([KIT])


def test_an_async_client_awaits_a_function(api):
    async def look_up(call):
        await asyncio.sleep(0)
        return KIT | call.arguments

    async def ask():
        async with api.async_client() as client:
            api.on(client.kits.get_kit).runs(look_up)
            return await asyncio.gather(*map(client.kits.get_kit, range(3)))

    assert [kit.id for kit in asyncio.run(ask())] == [0, 1, 2]
    with pytest.raises(TypeError, match="async_client"):
        api.client().kits.get_kit(1)


def test_a_default_lies_under_other_results_and_keeps_state(api, client):
    kits = []

    def add(call):
        kits.append(KIT | {"id": len(kits)})
        return kits[-1]

    stub = api.on(client.kits.add_kit).by_default(add)
    with ThreadPoolExecutor(4) as pool:
        added = pool.map(lambda _: client.kits.add_kit(body=KIT).id, range(20))
        assert sorted(added) == list(range(20))
    stub.returns(KIT)
    assert client.kits.add_kit(body=KIT).id is None
    stub.reset()
    assert (client.kits.add_kit(body=KIT).id, len(stub.calls)) == (20, 1)


def test_settings_are_the_tests_own(depot, api, server, monkeypatch):
    for name, value in {"BASE_URL": server.url, "TOKEN": "a developer's own"}.items():
        monkeypatch.setenv(f"{depot.__name__.upper()}_{name}", value)
    theirs = httpx2.Client(headers={"X-Site": "12"}, base_url=server.url)
    login = {"client_id": "id", "client_secret": "secret"}
    clients = [
        depot.Client(http_client=api.http_client()),
        api.client(http_client=theirs, **login),
    ]
    stub = api.on(clients[0].kits.destroy_kit).returns(None)
    for client in clients:
        client.kits.destroy_kit(1)
    first, second = (call.request.headers for call in stub.calls)
    assert "Authorization" not in first and not server.requests
    assert second["Authorization"].startswith("Bearer ") and second["X-Site"] == "12"


def test_it_is_imported_only_when_asked_for_and_needs_nothing_more(depot):
    program = f"""
import sys
sys.modules.update(dict.fromkeys(["wirewright", "pytest", "starlette"]))
import {depot.__name__} as depot
depot.Client(base_url="http://127.0.0.1").kits
assert not [name for name in sys.modules if ".testing" in name]
from {depot.__name__}.testing import FakeApi
api = FakeApi()
api.on(api.client().kits.destroy_kit).returns(None)
api.client().kits.destroy_kit(1)
"""
    source = Path(depot.__file__).parents[1]
    subprocess.run([sys.executable, "-c", program], cwd=source, check=True)


def test_a_table_is_served_from_rows_that_are_built_by_keyword():
    api, study = FakeApi(), "0123456789ABCDEF" * 2
    query_sites = api.client().data_hub.query_sites_iter
    cities = ["Lyon", None, "Ames"]
    stub = api.on(query_sites).returns([SiteRow(city=city) for city in cities])
    rows = query_sites(study, study, "test", body={"selectColumns": ["CITY"]}, limit=2)
    assert [row.city for row in rows] == cities
    assert len(stub.calls) > 1
