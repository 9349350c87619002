"""A new user's first steps against a real FastAPI application, with no flags."""

import asyncio
import random

import pytest

PHOTO = b"\x89PNG" + random.Random(1).randbytes(5000)


@pytest.fixture(scope="module")
def api(serve):
    return serve("fastapi_app", "/openapi.json")


@pytest.fixture
def client(api):
    with api.sdk.Client(base_url=api.url, token="made-up-4471") as client:
        yield client


def test_logging_in(api):
    login = {"username": "ines", "password": "sweet & pea"}
    with api.sdk.Client(base_url=api.url) as client:
        token = client.log_in(body=login)
        assert token.access_token not in repr(token)
        member = client.with_options(token=token.access_token)
        assert member.list_packets(species="None").total == 0
        with pytest.raises(api.sdk.errors.BadRequestError, match=r"\*\*\* is not"):
            client.log_in(body=login | {"password": "broad bean"})
    with api.sdk.Client(
        base_url=api.url, token_url=f"{api.url}/token", **login
    ) as client:
        assert client.list_packets(species="None").items == []


def test_create_change_and_remove(api, client):
    packet = client.add_packet(
        body={"species": "Nigella", "note": "dry", "bed": (4, "b")}
    )
    assert (packet.bed, packet.packed_at.hour) == ([4, "b"], 5)
    packet.note = None
    client.change_packet(packet.id, body=api.sdk.models.PacketChange.from_model(packet))
    assert client.read_packet(packet.id) == packet
    assert client.remove_packet(packet.id) == {"removed": packet.id, "edition": "2031"}


def test_pagination(api, client):
    ids = [client.add_packet(body={"species": "Borage"}).id for _ in range(7)]

    async def walk():
        async with api.sdk.AsyncClient(base_url=api.url, token="made-up-4471") as other:
            return [each.id async for each in other.list_packets_iter(species="Borage")]

    assert [each.id for each in client.list_packets_iter(species="Borage")] == ids
    assert asyncio.run(walk()) == ids


def test_upload_and_download(client, tmp_path):
    (photo := tmp_path / "pöd.png").write_bytes(PHOTO)
    packet = client.add_packet(body={"species": "Vetch"})
    stored = client.add_photo(packet.id, body={"photo": photo, "caption": "Zoë's"})
    assert stored == {"name": "pöd.png", "caption": "Zoë's"}
    assert client.read_photo(packet.id) == PHOTO
    client.read_photo_stream(packet.id).write_to(tmp_path / "copy")
    assert (tmp_path / "copy").read_bytes() == PHOTO


def test_streams(client):
    assert client.read_catalogue() == "species\nNigella\n"
    with client.follow_sowings_stream().json_lines() as sowings:
        assert [each["row"] for each in sowings] == [0, 1, 2]


def test_failures(api, client):
    errors = api.sdk.errors
    with pytest.raises(errors.NotFoundError, match="No such packet") as caught:
        client.read_packet(0)
    assert caught.value.request_id == caught.value.headers["X-Request-ID"]
    assert caught.value.data == {"detail": "No such packet"}
    with pytest.raises(errors.RequestValidationError, match="validate"):
        client.add_packet(body={"species": "X"})
    with pytest.raises(errors.BadRequestError, match="body.species: String should"):
        client.add_packet(body={"species": "X"}, options={"validate": False})
    with pytest.raises(errors.AuthenticationError, match="Invalid token"):
        client.with_options(token="stale-token").read_packet(1)
