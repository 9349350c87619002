"""Mixed calls through a generated SDK, while the server, the hooks and the caller fail.

FAULT_TEST_CALLS sets how many. They run in rounds, each with a seed of its own.
"""

import asyncio
import multiprocessing
import os
import random
import socket
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from dataclasses import dataclass, field
from itertools import cycle

import clinical_one
import httpx2
import pytest
from clinical_one import errors
from clinical_one._runtime.transport import retries

from tests.support import faulty_trial
from tests.support.faulty_trial import Trial, cities, is_query, receipt, start
from tests.support.server import Server

CALLS = int(os.environ.get("FAULT_TEST_CALLS", "1000"))
ROUND, WORKERS, CALLS_A_CLIENT = 334, 8, 85


class HookError(Exception):
    pass


@dataclass
class Outcome:
    rows: list = field(default_factory=list)
    content: bytes = b""
    error: type | None = None

    @contextmanager
    def catching(self):
        try:
            yield
        except (errors.ApiError, HookError, asyncio.CancelledError) as error:
            self.error = type(error)


class Clients:
    """Hands out the current client. Every other one has an `http_client` with a hook."""

    def __init__(self, url, deaf_url, is_async=False):
        self.kind = clinical_one.AsyncClient if is_async else clinical_one.Client
        self.http_kind = httpx2.AsyncClient if is_async else httpx2.Client
        self.hook = self.audit_later if is_async else self.audit
        self.deaf_url, self.has_own_http = deaf_url, cycle([False, True])
        self.settings = {
            "base_url": url,
            "token_url": f"{url}/token",
            "client_id": "id",
            "client_secret": "secret",
            "timeout": httpx2.Timeout(10, read=0.3),
            "hooks": clinical_one.Hooks(on_response=self.fail_if_asked),
        }
        self.current = self.closable = None
        self.replace()

    def replace(self):
        """Give what to close, while the calls on it are still under way."""
        hooks = {"response": [self.hook]}
        http = self.http_kind(event_hooks=hooks) if next(self.has_own_http) else None
        client = self.kind(http_client=http, **self.settings)
        for group in ("data_hub", "visits", "subjects", "notifications"):
            getattr(client, group)
        old, self.closable, self.current = self.closable, http or client, client
        return old

    def audit(self, response):
        if response.headers.get("X-Fail") == "httpx2":
            httpx2.post(self.deaf_url)

    async def audit_later(self, response):
        self.audit(response)

    def fail_if_asked(self, response):
        if response.headers.get("X-Fail") == "sdk":
            raise HookError


def call_blocking(client, call):
    outcome = Outcome()
    with outcome.catching():
        if is_query(call):
            outcome.rows.extend(row.city for row in start(client, call))
        else:
            outcome.content = start(client, call).content
    return outcome


def from_threads(urls, seed):
    clients = Clients(*urls)

    def make(call):
        if call % CALLS_A_CLIENT == CALLS_A_CLIENT - 1:
            clients.replace().close()
        return call_blocking(clients.current, call)

    with ThreadPoolExecutor(WORKERS) as pool:
        outcomes = list(pool.map(make, range(ROUND)))
    clients.closable.close()
    return outcomes


def from_tasks(urls, seed):
    async def make(clients, call, outcome):
        with outcome.catching():
            if is_query(call):
                async for row in start(clients.current, call):
                    outcome.rows.append(row.city)
            else:
                outcome.content = (await start(clients.current, call)).content

    async def supervise(clients, turn, call):
        outcome, chance = Outcome(), random.Random(f"{seed} {call}")
        async with turn:
            if call % CALLS_A_CLIENT == CALLS_A_CLIENT - 1:
                await clients.replace().aclose()
            task = asyncio.create_task(make(clients, call, outcome))
            if chance.random() < 0.08:
                for _ in range(chance.randrange(1, 25)):
                    await asyncio.sleep(0)
                task.cancel()
            await task
        return outcome

    async def make_all():
        clients, turn = Clients(*urls, is_async=True), asyncio.Semaphore(WORKERS)
        calls = (supervise(clients, turn, call) for call in range(ROUND))
        outcomes = await asyncio.gather(*calls)
        await clients.closable.aclose()
        return outcomes

    return asyncio.run(make_all())


def from_forks(urls, seed):
    """Children inherit a client with open connections, and the parent goes on with it."""
    clients, context, outcomes = Clients(*urls), multiprocessing.get_context("fork"), {}

    def make(calls):
        return {call: call_blocking(clients.current, call) for call in calls}

    for half in (range(0, ROUND, 2), range(1, ROUND, 2)):
        outcomes |= make(half[:4])
        ours, *theirs = (half[4 + n :: WORKERS // 2] for n in range(WORKERS // 2))
        queue = context.Queue()
        children = [
            context.Process(target=lambda q=queue, c=calls: q.put(make(c)))
            for calls in theirs
        ]
        for child in children:
            child.start()
        outcomes |= make(ours)
        for _ in children:
            outcomes |= queue.get(timeout=120)
        for child in children:
            child.join()
        clients.replace().close()
    clients.closable.close()
    return [outcomes[call] for call in range(ROUND)]


def check(call, outcome, times_carried_out):
    error = outcome.error
    assert error not in (errors.RequestValidationError, errors.PagingError)
    if is_query(call):
        assert outcome.rows == cities(call)[: len(outcome.rows) if error else None]
        assert error is not errors.OutcomeUnknownError
    elif error in (errors.OutcomeUnknownError, asyncio.CancelledError):
        assert times_carried_out <= 1
    else:
        succeeded = error in (None, errors.ResponseDecodeError, HookError)
        assert times_carried_out == succeeded, error
        # A client without the failing hook takes the `{}` that asks for it.
        assert (
            error or outcome.content == b"{}" or receipt(call) in str(outcome.content)
        )


@pytest.mark.filterwarnings("ignore:.*fork.*:DeprecationWarning")
@pytest.mark.parametrize("seed", range(max(1, round(CALLS / (3 * ROUND)))))
@pytest.mark.parametrize("make_calls", [from_threads, from_tasks, from_forks])
def test_no_write_twice_no_row_lost_and_no_response_astray(
    make_calls, seed, monkeypatch
):
    if make_calls is from_forks and not hasattr(os, "fork"):
        pytest.skip("needs fork")
    monkeypatch.setattr(retries, "backoff", lambda retries_so_far: 0.001)
    trial = Trial(f"{make_calls.__name__} {seed}")
    with Server(most_requests=10 * ROUND) as server, socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        server.respond = trial.respond
        urls = server.url, f"http://127.0.0.1:{deaf.getsockname()[1]}"
        outcomes = make_calls(urls, seed)

    for call, outcome in enumerate(outcomes):
        check(call, outcome, trial.carried_out[call])
    assert len(trial.faults) > len(faulty_trial.BEFORE + faulty_trial.AFTER) - 3
    assert len(trial.tokens) > 5
    assert sum(outcome.error is None for outcome in outcomes) > ROUND * 0.4
