"""What a drift log holds, and how `learn` reads it."""

import asyncio
import json
import logging
import multiprocessing
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress

import pytest

from tests.cli.conftest import project, shared_cache
from tests.learning.schemas import TEXT, record
from tests.support.server import Reply
from wirewright.diagnostics import Diagnostics
from wirewright.learning.observations import read_logs

__all__ = ["project", "shared_cache"]

LINE = {
    "operation": "GET /kits/{id}",
    "status": 200,
    "media_type": "application/json",
    "place": ["lot"],
    "drift": "undeclared",
    "seen": "string",
    "model": "Kit",
    "model_depth": 0,
}


@pytest.fixture(scope="module")
def sdk(make_sdk):
    return make_sdk("""
        paths:
          /kits/{id}:
            get:
              operationId: read
              parameters: [{name: id, in: path, required: true, schema: {type: string}}]
              responses: {"200": {description: "", content: {application/json: {schema: ref(Kit)}}}}
        components: {schemas: {Kit: {properties: {label: {type: string}}}}}
        """)


@pytest.fixture
def log(tmp_path):
    return tmp_path / "drift.jsonl"


def lines(log):
    return [json.loads(line) for line in log.read_text().splitlines()]


def test_each_departure_is_written_once_by_any_number_of_clients(sdk, server, log):
    server.reply({"lot": "ash-7731"})
    for _ in range(2):
        with sdk.Client(base_url=server.url, drift_log=log) as client:
            client.read("subject-1")
            client.with_options(timeout=5).read("subject-2")
    assert lines(log) == [LINE]


def test_the_environment_names_the_log_of_an_async_client(
    sdk, server, log, monkeypatch
):
    monkeypatch.setenv(f"{sdk.__name__.upper()}_DRIFT_LOG", str(log))
    server.reply({"lot": "a"})

    async def read():
        async with sdk.AsyncClient(base_url=server.url) as client:
            await client.read("1")

    asyncio.run(read())
    assert lines(log) == [LINE]


def test_a_strict_client_logs_before_it_raises(sdk, server, log):
    server.reply({"lot": "a"})
    client = sdk.Client(base_url=server.url, drift_log=log, strict_responses=True)
    with pytest.raises(sdk.errors.ResponseDecodeError):
        client.read("1")
    assert lines(log) == [LINE]


def test_no_value_and_no_key_that_looks_like_data_is_written(sdk, server, log):
    people = {"Rivera": {"age": 61}, "a@b.example": {}, "S-1001": ["placebo"]}
    replies = [
        Reply(people | {"label": 8675309, "by_subject": people}),
        Reply([people]),
        Reply({"detail": "Rivera is on placebo", "seen": people}, 409),
        Reply("Rivera", 500, "text/plain"),
    ]
    with sdk.Client(base_url=server.url, drift_log=log) as client:
        for reply in replies:
            server.reply(reply)
            with suppress(sdk.errors.ApiError):
                client.read("S-1001")
            with suppress(sdk.errors.ApiError):
                client.request("GET", "/subjects/S-1001")
    assert {line["drift"] for line in lines(log)} == {
        "type",
        "undeclared",
        "unreadable",
        "status",
    }
    for secret in ("Rivera", "b.example", "1001", "placebo", "61", "8675309"):
        assert secret not in log.read_text()


def test_a_conforming_response_leaves_no_file(sdk, server, log):
    server.reply({"label": "a"})
    assert sdk.Client(base_url=server.url, drift_log=log).read("1").label == "a"
    assert not log.exists()


@pytest.mark.parametrize("name", ["", "no/such/folder.jsonl", "nul\0"])
def test_a_log_that_cannot_be_written_fails_no_call(
    sdk, server, tmp_path, caplog, name
):
    server.reply({"lot": "a"})
    client = sdk.Client(base_url=server.url, drift_log=f"{tmp_path}/{name}")
    assert client.read("1") == client.read("1")
    assert [r.levelno for r in caplog.records] == [logging.WARNING]


@pytest.mark.skipif(
    "fork" not in multiprocessing.get_all_start_methods(), reason="it forks"
)
@pytest.mark.filterwarnings("ignore:.*fork.*:DeprecationWarning")
def test_threads_and_processes_share_a_log(sdk, log):
    import httpx2

    names = [f"lot_{a}{b}" for a in "aeiou" for b in "bcdfg"]

    def respond(request):
        return httpx2.Response(200, json={request.url.path.rpartition("/")[2]: 1})

    def read_all():
        http = httpx2.Client(transport=httpx2.MockTransport(respond))
        client = sdk.Client(
            base_url="http://127.0.0.1", http_client=http, drift_log=log
        )
        with ThreadPoolExecutor(4) as pool:
            list(pool.map(client.read, names * 2))

    children = [
        multiprocessing.get_context("fork").Process(target=read_all) for _ in range(3)
    ]
    for child in children:
        child.start()
    for child in children:
        child.join()
    assert {line["place"][0] for line in lines(log)} == {*names}


def test_half_a_line_does_not_spoil_the_next(sdk, server, log):
    log.write_text('{"operation": "GET')
    server.reply({"lot": "a"})
    sdk.Client(base_url=server.url, drift_log=log).read("1")
    warnings = Diagnostics()
    assert [one.place for one in read_logs([log], warnings)] == [("lot",)]
    assert [(one.position.line, one.message) for one in warnings] == [
        (1, "this line is skipped: it is not JSON")
    ]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_a_log_may_have_been_saved_by_an_editor(log, encoding):
    other = LINE | {"place": ["größe"]}
    text = f"\r\n{json.dumps(LINE)} \r\n\r\n{json.dumps(other, ensure_ascii=False)}"
    log.write_bytes(text.encode(encoding))
    warnings = Diagnostics()
    assert {one.place for one in read_logs([log, log], warnings)} == {
        ("lot",),
        ("größe",),
    }
    assert not list(warnings)


@pytest.mark.parametrize(
    "text, reason",
    [
        ("openapi: 3.1.0", "it is not JSON"),
        ("[1]", "it is not a JSON object"),
        ('{"level": "info"}', "it has no `operation`"),
        (json.dumps(LINE | {"place": [1]}), "its `place` is not a list of names"),
        (json.dumps(LINE | {"status": "200"}), "its `status` has the wrong type"),
        (json.dumps(LINE | {"seen": "date"}), "its `seen` is not a JSON type"),
    ],
)
def test_another_kind_of_file_is_rejected(api, text, reason):
    api.describe(record(label=TEXT))
    api.log.write_text(text)
    assert f"drift.jsonl:1:1: error: this is not a drift log: {reason}" in api.learn(2)
    assert not api.overlay.exists()


def test_an_empty_log_gives_an_overlay_that_changes_nothing(api):
    api.describe(record(label=TEXT))
    api.log.touch()
    assert "0 corrections" in api.learn()
    assert api.replay({"label": "a"})[0].label == "a"


def test_a_file_that_is_no_overlay_is_not_replaced(api):
    api.describe(record(label=TEXT))
    api.observe({"lot": 1})
    api.overlay.write_text("notes: mine\n")
    assert "this is not an overlay" in api.learn(2)
    assert api.overlay.read_text() == "notes: mine\n"


def test_a_configured_target_learns(project):
    project.run("generate")
    [operation] = json.loads(
        next(project.folder.rglob(".wirewright.json")).read_text()
    )["operations"][:1]
    line = LINE | {
        "operation": f"{operation['method']} {operation['path']}",
        "model": "",
    }
    project.write("drift.jsonl", json.dumps(line))
    assert "lot: new field (string)" in project.run("learn", "drift.jsonl").stdout
    assert "x-wirewright-sensitive: true" in project.read("observed.yaml")
