"""Every recognised scheme, through a generated SDK: its own tests, the mock, a server."""

import importlib
import subprocess
import sys

import pytest

from tests.paging.shapes import (
    ROOT,
    ROWS,
    SCHEMES,
    TEXT,
    WHOLE,
    document,
    listing,
    record,
)
from tests.support.sdks import import_sdk
from wirewright.mock import serve


@pytest.fixture(scope="module")
def generated(tmp_path_factory):
    folder = tmp_path_factory.mktemp("paging")
    operations = [
        one | {"operationId": f"list_{number}"}
        for number, one in enumerate(SCHEMES.values())
    ]
    spec = document(folder, operations, **ROOT)
    sdk = import_sdk(spec, folder)
    return spec, sdk, folder / sdk.__name__


def test_each_iterator_has_a_generated_test_that_passes(generated):
    command = [sys.executable, "-m", "pytest", "-qk", "_iter", "-p", "no:cacheprovider"]
    done = subprocess.run(
        command, cwd=generated[2], capture_output=True, text=True, check=False
    )
    assert f"{2 * len(SCHEMES)} passed" in done.stdout, done.stdout


def test_each_iterator_gets_the_mocks_items_once(generated):
    spec, sdk, _ = generated
    with serve(spec) as mock, sdk.Client(base_url=mock.url) as client:
        for number in range(len(SCHEMES)):
            ids = [row.id for row in getattr(client, f"list_{number}_iter")()]
            assert ids and len(set(ids)) == len(ids), number


@pytest.mark.parametrize("number", range(len(SCHEMES)))
def test_the_fake_serves_a_list_as_pages(generated, number):
    api = importlib.import_module(f"{generated[1].__name__}.testing").FakeApi()
    iterate = getattr(api.client(), f"list_{number}_iter")
    stub = api.on(iterate)
    stub.returns_pages([{"id": n} for n in range(1, 6)], page_size=2)
    assert [row.id for row in iterate()] == [1, 2, 3, 4, 5]
    assert len(stub.calls) >= 3


@pytest.mark.parametrize("as_model", [False, True])
def test_a_cursor_goes_into_a_copy_of_the_body(tmp_path, server, as_model):
    takes = record(bayNumber=WHOLE, paging=record(limit=WHOLE, cursor=TEXT))
    search = listing(record(crates=ROWS, nextCursor=TEXT), takes)
    sdk = import_sdk(document(tmp_path, [search]), tmp_path)
    server.reply({"crates": [{"id": 1}], "nextCursor": "b"}, {"crates": [{"id": 2}]})
    body = {"bay_number": 4, "paging": {"limit": 1}}
    body = sdk.models.ListCratesRequest(**body) if as_model else body
    before = repr(body)
    rows = sdk.Client(base_url=server.url).list_crates_iter(body=body)
    assert [row.id for row in rows] == [1, 2]
    assert server.last.json == {"bayNumber": 4, "paging": {"limit": 1, "cursor": "b"}}
    assert repr(body) == before


def test_a_page_number_goes_into_a_copy_of_an_object_parameter(tmp_path, server):
    spring = listing(record(content=ROWS), pageable=record(page=WHOLE, pageSize=WHOLE))
    spring["parameters"][0]["required"] = True
    sdk = import_sdk(document(tmp_path, [spring]), tmp_path)
    server.reply({"content": [{"id": 1}]}, {"content": [{"id": 2}]}, {"content": []})
    pageable = {"page_size": 1}
    rows = sdk.Client(base_url=server.url).list_crates_iter(pageable=pageable)
    assert [row.id for row in rows] == [1, 2]
    assert dict(server.last.query) == {"pageSize": "1", "page": "2"}
    assert pageable == {"page_size": 1}


def test_autorests_links_are_fetched_with_get(tmp_path, server):
    pageable = {"x-ms-pageable": {"nextLinkName": "nextLink"}}
    search = listing(
        record(value=ROWS, nextLink=TEXT), record(bay=WHOLE), more=pageable
    )
    sdk = import_sdk(document(tmp_path, [search]), tmp_path)
    server.reply({"value": [{"id": 1}], "nextLink": "/more"}, {"value": [{"id": 2}]})
    rows = sdk.Client(base_url=server.url).list_crates_iter(body={"bay": 4})
    assert [row.id for row in rows] == [1, 2]
    assert (server.last.method, server.last.content) == ("GET", b"")
