"""Times one small GET through an SDK, and through bare httpx2."""

import io
import json
import sys
from collections.abc import Callable
from functools import partial
from importlib import import_module
from typing import Any

from benchmarks.probes.timing import interleave, seconds_each
from benchmarks.probes.transports import URL, responding

PET = {"id": 7, "name": "Biscuit", "status": "sold", "photoUrls": ["a.png", "b.png"]}
CONTENT = json.dumps(PET).encode("utf-8")
# Many short batches, so that most of them miss an interruption.
BATCHES_A_ROUND = 20
CALLS_A_BATCH = 50


def on_httpx2(sdk: Any) -> Callable[[], Any]:
    client = sdk.Client(base_url=URL, http_client=responding(CONTENT))
    return lambda: client.pets.get_pet(id=7)


def on_httpx(sdk: Any) -> Callable[[], Any]:
    client = sdk.Client(base_url=URL)
    client.set_httpx_client(responding(CONTENT, library="httpx"))
    get_pet = import_module("sdk.api.pets.get_pet")
    return lambda: get_pet.sync(7, client=client)


def on_urllib3(sdk: Any) -> Callable[[], Any]:
    urllib3 = import_module("urllib3")

    def urlopen(*arguments: object, **options: object) -> object:
        headers = {"Content-Type": "application/json"}
        body = io.BytesIO(CONTENT)
        return urllib3.HTTPResponse(body, headers, 200, preload_content=False)

    client = sdk.ApiClient(sdk.Configuration(host=URL))
    # urllib3 has no mock transport, so its pool responds in place of a connection.
    client.rest_client.pool_manager = pool = urllib3.PoolManager()
    pool.urlopen = urlopen
    pets = sdk.PetsApi(client)
    return lambda: pets.get_pet(7)


CALLERS = {
    "wirewright": on_httpx2,
    "openapi-python-client": on_httpx,
    "openapi-generator": on_urllib3,
    "datamodel-code-generator": on_httpx2,
}


def main(tool: str, rounds: int) -> None:
    bare, absolute = responding(CONTENT), f"{URL}/pets/7"
    calls: dict[str, Callable[[], Any]] = {
        "sdk": CALLERS[tool](import_module("sdk")),
        "relative": lambda: bare.get("/pets/7").json(),
        "absolute": lambda: bare.get(absolute).json(),
    }
    if calls["sdk"]().name != PET["name"]:
        raise SystemExit("error: the call gave the wrong pet")
    timers = {
        name: partial(seconds_each, call, CALLS_A_BATCH) for name, call in calls.items()
    }
    print(json.dumps(interleave(timers, rounds * BATCHES_A_ROUND)))


if __name__ == "__main__":
    main(sys.argv[1], int(sys.argv[2]))
