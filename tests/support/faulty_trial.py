"""A Clinical One that keeps failing, and counts what it carries out."""

import random
import threading
from collections import Counter

from tests.support.server import HANG_UP, Reply

ID = "0123456789ABCDEF" * 2
ROWS, LONGEST_PAGE, USES_OF_A_TOKEN = 7, 3, 60
STALL = Reply(delay=1)
BEFORE = [HANG_UP, *(Reply(status=n) for n in (429, 500, 502, 503))]
BEFORE.append(Reply(status=429, headers={"Retry-After": "0"}))
AFTER = [HANG_UP, STALL, Reply(b'{"id', cut=True), Reply(b'{"id')]
AFTER += [Reply(status=n) for n in (303, 504, 524)]
# These ask the caller's own hooks to fail.
AFTER += [Reply({}, headers={"X-Fail": where}) for where in ("httpx2", "sdk")]


class Trial:
    """A call's faults follow from the seed and its number."""

    def __init__(self, seed):
        self.seed = seed
        self.carried_out, self.attempts, self.faults = Counter(), Counter(), set()
        self.tokens = {}
        self.lock = threading.Lock()

    def respond(self, request):
        with self.lock:
            if request.path == "/token":
                token = f"token-{len(self.tokens)}"
                self.tokens[f"Bearer {token}"] = USES_OF_A_TOKEN
                return Reply({"access_token": token, "expires_in": 600})
            self.tokens[request.headers["Authorization"]] -= 1
            if self.tokens[request.headers["Authorization"]] < 0:
                return Reply(status=401)
            return self._attempt(request, int(request.headers["X-Call"]))

    def _attempt(self, request, call):
        self.attempts[call] += 1
        chance = random.Random(f"{self.seed} {call} {self.attempts[call]}")
        if chance.random() < 0.15:
            return self._fault(chance, BEFORE)
        if request.path.endswith("/sites"):
            reply = _page(call, int(dict(request.query).get("offset", 0)))
            faults = AFTER[:-2]
        else:
            self.carried_out[call] += 1
            reply, faults = Reply({"id": receipt(call)}), AFTER
        return self._fault(chance, faults) if chance.random() < 0.15 else reply

    def _fault(self, chance, replies):
        reply = chance.choice(replies)
        self.faults.add(id(reply))
        return reply


def receipt(call):
    return f"{call:032X}"


def cities(call):
    return [f"{call}-{row}" for row in range(ROWS)]


def _page(call, offset):
    data = [[city] for city in cities(call)[offset : offset + LONGEST_PAGE]]
    more = str(offset + len(data) < ROWS).lower()
    return Reply(
        {"columns": ["CITY"], "data": data, "hasMore": more, "totalResults": ROWS}
    )


def is_query(call):
    return call % 4 == 0


def start(client, call):
    """Make a call of the kind that its number stands for. A write keeps its response."""
    options = {"headers": {"X-Call": str(call)}}
    if is_query(call):
        query = {"selectColumns": ["CITY"]}
        rows = client.data_hub.query_sites_iter
        return rows(ID, ID, "test", body=query, options=options)
    path = [ID, "test"]
    if call % 4 == 1:
        method = client.visits.randomize_or_dispense
        body = dict.fromkeys(("siteId", "subjectId", "visitId"), ID)
        body |= {"studyVersion": "1.0.0.1", "visitTimestamp": "2026-03-12 09:15:00"}
    elif call % 4 == 2:
        method, body, path = client.subjects.view_code, {"reason": "SAE"}, [*path, ID]
    else:
        method = client.notifications.create_log
        body = {"approvalFlag": "N", "immediateFlag": "y", "priority": "1"}
        body |= {"category": "Shipment Failure", "entityType": "Site"}
        body |= {"createdBy": "depot", "serviceName": "ors"}
    return client.with_response(method, *path, body=body, options=options)
