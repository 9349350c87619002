"""1,000 mixed calls through a generated SDK, against a server that keeps failing."""

import asyncio
import random
import threading
from collections import Counter
from concurrent.futures import ThreadPoolExecutor

import clinical_one
import httpx2
import pytest
from clinical_one import errors
from clinical_one._runtime.transport import retries

from tests.support.server import HANG_UP, Reply, Server

SEED, CALLS, WORKERS = 2026, 500, 8
ID = "0123456789ABCDEF" * 2
ROWS, LONGEST_PAGE, USES_OF_A_TOKEN = 7, 3, 60
STALL = Reply(delay=10)
BEFORE = [HANG_UP, *(Reply(status=n) for n in (429, 500, 502, 503))]
BEFORE.append(Reply(status=429, headers={"Retry-After": "0"}))
AFTER = [HANG_UP, STALL, Reply(status=504), Reply(b'{"id', cut=True), Reply(b'{"id')]


class Trial:
    """Counts what it carries out. A call's faults follow from the seed and its number."""

    def __init__(self):
        self.carried_out, self.attempts, self.faults = Counter(), Counter(), Counter()
        self.tokens = {}
        self.lock = threading.Lock()

    def answer(self, request):
        with self.lock:
            if request.path == "/token":
                token = f"token-{len(self.tokens)}"
                self.tokens[f"Bearer {token}"] = USES_OF_A_TOKEN
                return Reply({"access_token": token, "expires_in": 600})
            self.tokens[request.headers["Authorization"]] -= 1
            if self.tokens[request.headers["Authorization"]] < 0:
                return Reply(status=401)
            return self.attempt(request, int(request.headers["X-Call"]))

    def attempt(self, request, call):
        self.attempts[call] += 1
        chance = random.Random(f"{SEED} {call} {self.attempts[call]}")
        if chance.random() < 0.15:
            return self.fault(chance, BEFORE)
        if request.path.endswith("/sites"):
            reply = page(call, int(dict(request.query)["offset"]))
        else:
            self.carried_out[call] += 1
            reply = Reply({"id": ID})
        return self.fault(chance, AFTER) if chance.random() < 0.12 else reply

    def fault(self, chance, replies):
        reply = chance.choice(replies)
        self.faults[id(reply)] += 1
        return reply


def cities(call):
    return [f"{call}-{row}" for row in range(ROWS)]


def page(call, offset):
    data = [[city] for city in cities(call)[offset : offset + LONGEST_PAGE]]
    more = str(offset + len(data) < ROWS).lower()
    return Reply(
        {"columns": ["CITY"], "data": data, "hasMore": more, "totalResults": ROWS}
    )


def is_query(call):
    return call % 4 == 0


def start(client, call):
    options = {"headers": {"X-Call": str(call)}}
    if is_query(call):
        query = {"selectColumns": ["CITY"]}
        return client.data_hub.query_sites_iter(
            ID, ID, "test", body=query, options=options
        )
    if call % 4 == 1:
        body = dict.fromkeys(("siteId", "subjectId", "visitId"), ID)
        body |= {"studyVersion": "1.0.0.1", "visitTimestamp": "2026-03-12 09:15:00"}
        return client.visits.randomize_or_dispense(
            ID, "test", body=body, options=options
        )
    if call % 4 == 2:
        body = {"reason": "SAE"}
        return client.subjects.view_code(ID, "test", ID, body=body, options=options)
    body = {
        "approvalFlag": "N",
        "immediateFlag": "y",
        "priority": "1",
        "createdBy": "depot",
    }
    body |= {"category": "Shipment Failure", "entityType": "Site", "serviceName": "ors"}
    return client.notifications.create_log(ID, "test", body=body, options=options)


def from_threads(settings):
    def make(call):
        rows = []
        try:
            result = start(client, call)
            rows.extend(row.city for row in (result if is_query(call) else ()))
        except errors.ApiError as error:
            return rows, error
        return rows, None

    with clinical_one.Client(**settings) as client, ThreadPoolExecutor(WORKERS) as pool:
        return list(pool.map(make, range(CALLS)))


def from_tasks(settings):
    async def make(client, turn, call):
        rows = []
        async with turn:
            try:
                if is_query(call):
                    async for row in start(client, call):
                        rows.append(row.city)
                else:
                    await start(client, call)
            except errors.ApiError as error:
                return rows, error
        return rows, None

    async def make_all():
        turn = asyncio.Semaphore(WORKERS)
        async with clinical_one.AsyncClient(**settings) as client:
            return await asyncio.gather(*(make(client, turn, n) for n in range(CALLS)))

    return asyncio.run(make_all())


@pytest.mark.parametrize("make_calls", [from_threads, from_tasks])
def test_no_write_is_repeated_and_no_row_is_lost(make_calls, monkeypatch):
    monkeypatch.setattr(retries, "backoff", lambda retries_so_far: 0.001)
    trial = Trial()
    with Server(most_requests=10 * CALLS) as server:
        server.answer = trial.answer
        settings = {"base_url": server.url, "token_url": f"{server.url}/token"}
        settings |= {"client_id": "id", "client_secret": "secret"}
        outcomes = make_calls(settings | {"timeout": httpx2.Timeout(10, read=0.3)})

    for call, (rows, error) in enumerate(outcomes):
        assert not isinstance(error, errors.RequestValidationError | errors.PagingError)
        if is_query(call):
            assert rows == (cities(call)[: len(rows)] if error else cities(call))
            assert not isinstance(error, errors.OutcomeUnknownError)
        elif isinstance(error, errors.OutcomeUnknownError):
            assert trial.carried_out[call] <= 1
        else:
            succeeded = error is None or isinstance(error, errors.ResponseDecodeError)
            assert trial.carried_out[call] == succeeded
    assert set(trial.faults) == set(map(id, BEFORE + AFTER))
    assert len(trial.tokens) > 5
    assert sum(error is None for _, error in outcomes) > CALLS * 0.6
