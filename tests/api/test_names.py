import keyword

import pydantic
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from wirewright.api import names
from wirewright.runtime.client.base import AsyncBaseClient, BaseClient
from wirewright.runtime.xml.model import XmlModel


@pytest.mark.parametrize(
    "text, name",
    [
        ("getPersonsByCTEPId", "get_persons_by_ctep_id"),
        ("kitNumberUTF", "kit_number_utf"),
        ("X-Trace-Id", "x_trace_id"),
        ("userIDs", "user_ids"),
        ("line1", "line1"),
        ("s3Key", "s3_key"),
        ("SHA256Hash", "sha256_hash"),
        ("OAuth2Token", "oauth2_token"),
        ("IPv6Address", "ipv6_address"),
        ("address_1", "address_1"),
        ("DateCreated<", "date_created_lt"),
        ("filter[a][]", "filter_a"),
        ("@class", "class"),
        ("_links", "links"),
        ("2fa", "field_2fa"),
        ("+1", "plus_1"),
        ("-1", "minus_1"),
        ("*", "star"),
        ("", "field"),
        ("Größe", "grosse"),
        ("名前", "名前"),
    ],
)
def test_snake_case(text, name):
    assert names.snake(text) == name


@pytest.mark.parametrize(
    "text, name",
    [
        ("HTTPError", "HTTPError"),
        ("Subject_30", "Subject_30"),
        ("api.v2010.account", "ApiV2010Account"),
        ("File--Mini", "FileMini"),
        ("3DSecure", "Schema3DSecure"),
    ],
)
def test_class_names(text, name):
    assert names.class_name(text) == name


@pytest.mark.parametrize(
    "route, name",
    [
        ("GET /", "get_root"),
        ("GET /pets/{petId}", "get_pets_by_pet_id"),
        ("POST /pets/{id}/photos", "post_pets_photos"),
        ("GET /repos/{owner}/{repo}", "get_repos_by_owner_and_repo"),
    ],
)
def test_an_operation_without_an_id_is_named_by_its_route(route, name):
    assert names.method_name(*route.split()) == name


@settings(max_examples=300)
@given(st.lists(st.text(max_size=4) | st.text("aA_- 1", max_size=4), unique=True))
def test_any_texts_get_distinct_names_whatever_their_order(texts):
    for derive in (names.snake, names.class_name):
        given = names.Namespace().claim_all(texts, derive)
        assert given == names.Namespace().claim_all(texts[::-1], derive)
        assert len(set(given.values())) == len(texts)
        for text, name in given.items():
            assert name.isidentifier() and not name.startswith("_")
            assert not keyword.iskeyword(name)
            assert name == text or name not in texts
            assert compile(name, "", "eval").co_names == (name,)


def test_the_reserved_names_are_those_of_the_base_classes():
    def public(*classes):
        return {name for cls in classes for name in dir(cls) if name[0] != "_"}

    # These two give way to a field of the same name.
    yielding = {"from_model", "register"}
    assert public(XmlModel, pydantic.BaseModel) - yielding <= names.MODEL_ATTRIBUTES
    assert public(BaseClient, AsyncBaseClient) == names.CLIENT_ATTRIBUTES
