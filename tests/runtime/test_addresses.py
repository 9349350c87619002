import os

import pytest

from wirewright.runtime.errors import ConfigurationError
from wirewright.runtime.operations.addresses import Addresses
from wirewright.runtime.operations.servers import Server, Variable
from wirewright.runtime.settings import ConfigResolver, Settings

VARIABLES = {"tenant": Variable("acme"), "zone": Variable("eu", choices=["eu", "us"])}
SERVERS = [Server("https://{tenant}.{zone}.example.com/v1/", VARIABLES)]
UPLOADS = [Server("https://upload.example.com")]
TOKENS = "https://id.example.com/token"


def addresses(servers=SERVERS, base_url=None, **variables):
    return Addresses(
        servers,
        variables,
        ConfigResolver("depot", Settings(base_url=base_url), os.environ, {}),
    )


def test_variables_and_an_operations_own_servers():
    assert addresses().base_for([]) == "https://acme.eu.example.com/v1"
    assert (
        addresses(tenant="b", zone="us").base_for([]) == "https://b.us.example.com/v1"
    )
    assert addresses().base_for(UPLOADS) == "https://upload.example.com"
    assert addresses([]).base_for(UPLOADS) == "https://upload.example.com"
    assert addresses().base_for([Server("/v2")]) == "https://acme.eu.example.com/v2"


def test_another_base_url_stands_for_every_server(monkeypatch):
    monkeypatch.setenv("DEPOT_BASE_URL", "https://env.test/")
    assert addresses().base_for(UPLOADS) == "https://env.test"
    assert addresses(base_url="https://own.test").base_for([]) == "https://own.test"


@pytest.mark.parametrize(
    "given, named",
    [
        ({"servers": []}, "DEPOT_BASE_URL"),
        ({"servers": [Server("/v1")]}, "DEPOT_BASE_URL"),
        ({"base_url": "example.com"}, "base_url"),
        ({"base_url": "https://example.com?a=1"}, "base_url"),
        ({"zone": "mars"}, "eu, us"),
        ({"tenant": "other.test#"}, "tenant"),
        ({"tenant": "other.test/"}, "tenant"),
        ({"tennant": "b"}, "tennant"),
    ],
)
def test_unusable_settings_are_named(given, named):
    with pytest.raises(ConfigurationError, match=named):
        addresses(**given).base_for([])


def test_the_token_url_stays_with_the_documents_domain():
    for own in (
        addresses(tenant="b"),
        addresses(base_url="https://acme.us.example.com/v1"),
    ):
        assert own.token_url("token_url", TOKENS) == TOKENS
    assert addresses().token_url("token_url", "/t") == "https://acme.eu.example.com/t"
    anywhere = [Server("https://{host}", {"host": Variable("api.example.com")})]
    for other in (
        addresses(anywhere, host="own.test"),
        addresses([], "https://own.test"),
    ):
        with pytest.raises(ConfigurationError, match="DEPOT_TOKEN_URL"):
            other.token_url("token_url", TOKENS)
