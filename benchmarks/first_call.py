"""Programs that import an SDK and make one call, with values from its document."""

import json
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

from benchmarks.probes.transports import URL
from benchmarks.processes import Failure

_HTTP = """
import httpx2
def respond(request):
    return httpx2.Response({status}, headers={headers!r}, content={content!r})
http = httpx2.Client(transport=httpx2.MockTransport(respond))
"""
_HEADERS = {"Content-Type": "application/json"}
BASELINE = _HTTP.format(status=200, headers=_HEADERS, content=b'{"id":7}') + f"""
import pydantic
class Pet(pydantic.BaseModel):
    id: int
Pet.model_validate_json(http.get("{URL}/pets/7").content)
"""


def programs(document: Path, groups: list[str]) -> dict[str, str]:
    """Give a program by its method's name: in each group, that of the largest response."""
    # A child's peak memory starts at its parent's, so this process must stay small.
    with ProcessPoolExecutor(1) as pool:
        found = pool.submit(_programs, document, groups).result()
    if not found:
        raise Failure("no method of these groups returns JSON")
    return found


def _programs(path: Path, groups: list[str]) -> dict[str, str]:
    from wirewright.api import describe
    from wirewright.diagnostics import Diagnostics
    from wirewright.document import load
    from wirewright.emit.sample_calls.planner import Planner, status_with
    from wirewright.samples import NoSample

    document = load(path, Diagnostics())
    planner = Planner(document, describe(document, Diagnostics()))
    candidates: dict[str, list[tuple[int, str, str]]] = {name: [] for name in groups}
    for operation in planner.api.operations:
        result = next((c for c in operation.results if c.format == "json"), None)
        if result is None or (operation.group or "") not in candidates:
            continue
        try:
            call = planner.call(operation, None, is_whole=False)
            content = json.dumps(planner.response(result).data, default=float).encode()
        except NoSample:
            continue
        if call.body and call.body.content.format != "json":
            continue
        arguments = {parameter.name: value for parameter, value in call.arguments}
        arguments |= {"body": call.body.data} if call.body else {}
        status = status_with(operation, result)
        code = _HTTP.format(status=status, headers=_HEADERS, content=content) + f"""
import json
from sdk import Client
client = Client(base_url={URL!r}, http_client=http)
client.{operation.call}(**json.loads({json.dumps(arguments, default=float)!r}))
"""
        candidates[operation.group or ""].append((len(content), operation.call, code))
    return dict(max(found)[1:] for found in candidates.values() if found)
