import httpx2
import pytest
from clinical_one import Client, errors

ID = "0123456789ABCDEF" * 2


def view_code(requests, **settings):
    def record(request):
        requests.append(request)
        return httpx2.Response(200, json={})

    http = httpx2.Client(transport=httpx2.MockTransport(record))
    with Client(token="t", http_client=http, **settings) as client:
        client.subjects.view_code(ID, "test", ID, body={"reason": "SAE"})


def test_no_token_goes_to_a_guessed_host(monkeypatch):
    monkeypatch.delenv("CLINICAL_ONE_BASE_URL", raising=False)
    requests = []
    with pytest.raises(errors.ConfigurationError, match="tenant"):
        view_code(requests)
    assert requests == []
    view_code(requests, server_variables={"tenant": "acme"})
    assert requests[0].url.host == "acme.clinicalone.oraclecloud.com"
