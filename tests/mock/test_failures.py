"""Undeclared statuses, delays and dropped connections."""

from pathlib import Path

import ctrp
import httpx2
import pytest

from tests.mock.documents import INTEGER, operation, parameter, response, saying
from wirewright.mock import serve


@pytest.fixture(scope="module")
def api(start):
    lines = {"200": response(INTEGER, "application/x-ndjson")}
    return start(
        {
            "/kit": {"get": saying("a whole kit", parameter("n", "query", INTEGER))},
            "/lines": {"get": operation(responses=lines)},
            "/nothing": {"get": operation(responses={"204": {"description": ""}})},
        }
    )


@pytest.mark.parametrize("status", [401, 429, 503, 504, 599])
def test_an_undeclared_error_is_problem_json(api, status):
    reply = api.get(
        "/kit", headers={"prefer": f"code={status}", "accept": "text/plain"}
    )
    assert (reply.status_code, reply.json()["status"]) == (status, status)
    assert reply.headers.get("retry-after") == ("1" if status in (429, 503) else None)


@pytest.mark.parametrize("status", [202, 204, 304])
def test_any_other_undeclared_status_has_no_body(api, status):
    reply = api.get("/kit", headers={"prefer": f"code={status}"})
    assert (reply.status_code, reply.content) == (status, b"")


def test_a_delay_holds_back_only_its_own_response(api):
    with pytest.raises(httpx2.ReadTimeout):
        api.get("/kit", headers={"prefer": "delay=600"}, timeout=0.05)
    assert api.get("/kit", headers={"prefer": "delay=.01, code=504"}).status_code == 504


@pytest.mark.parametrize(
    ("path", "prefer"),
    [
        ("/kit", "drop"),
        ("/kit", "delay=0.01; drop=response"),
        ("/nothing", "drop=body"),
    ],
)
def test_a_dropped_response(api, path, prefer):
    with pytest.raises(httpx2.RemoteProtocolError, match="without sending a response"):
        api.get(path, headers={"prefer": prefer})
    assert api.get("/kit").text == "a whole kit"


@pytest.mark.parametrize("path", ["/kit", "/lines"])
def test_a_dropped_body_ends_halfway(api, path):
    whole, received = api.get(path).content, b""
    with api.stream("GET", path, headers={"prefer": "drop=body"}) as reply:
        assert reply.status_code == 200
        with pytest.raises(httpx2.RemoteProtocolError):
            for chunk in reply.iter_raw():
                received += chunk
    assert received == whole[: len(whole) // 2]


def test_a_bad_request_is_not_hidden_by_a_failure(api):
    reply = api.get("/kit?n=x", headers={"prefer": "drop, delay=600, code=504"})
    assert reply.status_code == 400


def test_other_preferences_are_ignored(api):
    prefer = 'return=minimal, note="drop code=500", backdrop'
    assert api.get("/kit", headers={"prefer": prefer}).text == "a whole kit"


def test_an_sdk_cannot_know_the_outcome_of_such_a_write():
    spec = Path(__file__).parents[2] / "specs/ctrp/openapi.yaml"
    body = {"@class": "gov.nih.nci.po.webservices.types.HealthCareFacility"}
    body |= {"status": "PENDING", "organizationId": 1}
    with serve(spec) as mock, ctrp.Client(base_url=mock.url, token="t") as client:
        for prefer in ("code=504", "drop"):
            with pytest.raises(ctrp.errors.OutcomeUnknownError):
                client.organizations.create_organization_role(
                    body=body, options={"headers": {"Prefer": prefer}}
                )
