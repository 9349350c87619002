"""A new user's first steps against a real Django REST Framework application."""

from decimal import Decimal

import pytest

PHOTO = b"\x89PNG\r\n\x00\xff"


@pytest.fixture(scope="module")
def api(serve):
    return serve("django_app", "/api/schema/")


@pytest.fixture(scope="module")
def client(api):
    with api.sdk.Client(base_url=api.url) as anyone:
        login = anyone.login.create(
            body={"username": "ines", "password": "sweet & pea"}
        )
        assert login.token not in repr(login)
        yield anyone.with_options(api_key=f"Token {login.token}")


def test_create_change_and_remove(api, client):
    packet = client.packets.create(body={"title": "Nigella", "grams": Decimal("1.50")})
    packet.title = "Love-in-a-mist"
    assert client.packets.update(packet.id, body=packet) == packet
    packet.grams = None
    change = api.sdk.models.PatchedPacket.from_model(packet)
    assert client.packets.partial_update(packet.id, body=change).grams is None
    assert client.packets.destroy(packet.id) is None


def test_each_kind_of_pagination(client):
    made = {client.packets.create(body={"title": f"Pea {n}"}).id for n in range(7)}
    ids = [packet.id for packet in client.packets.list_iter()]
    assert made <= set(ids) and len(ids) == client.packets.list().count
    assert [packet.id for packet in client.shelf.list_iter(limit=2)] == ids
    assert [packet.id for packet in client.newest.list_iter()] == ids[::-1]


def test_upload_and_download(client, tmp_path):
    (photo := tmp_path / "pod.png").write_bytes(PHOTO)
    packet = client.packets.create(body={"title": "Vetch", "photo": photo})
    assert packet.photo.endswith("/media/pod.png")
    assert client.packets.photo_retrieve(packet.id) == PHOTO
    client.packets.photo_retrieve_stream(packet.id).write_to(tmp_path / "copy")
    assert (tmp_path / "copy").read_bytes() == PHOTO


def test_failures(api, client):
    errors = api.sdk.errors
    client.packets.create(body={"title": "Borage"})
    with pytest.raises(
        errors.BadRequestError, match="title: packet with this"
    ) as caught:
        client.packets.create(body={"title": "Borage"})
    assert list(caught.value.data) == ["title"]
    with pytest.raises(errors.BadRequestError, match="Unable to log in"):
        client.login.create(body={"username": "ines", "password": "broad bean"})
    with pytest.raises(errors.BadRequestError, match="password: This field may not"):
        client.login.create(body={"username": "ines", "password": ""})
    with pytest.raises(errors.NotFoundError, match="No Packet matches"):
        client.packets.retrieve(0)
    with pytest.raises(errors.AuthenticationError, match="Invalid token"):
        client.with_options(api_key="Token stale").packets.list()
