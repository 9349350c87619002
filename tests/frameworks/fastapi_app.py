"""A seed library, written as FastAPI's tutorial would have it."""

import itertools
import json
from datetime import datetime
from typing import Annotated, Literal

from fastapi import Depends, FastAPI, Form, Header, HTTPException, Query, UploadFile
from fastapi.middleware.gzip import GZipMiddleware
from fastapi.responses import Response, StreamingResponse
from fastapi.security import OAuth2PasswordBearer, OAuth2PasswordRequestForm
from pydantic import BaseModel, Field

app = FastAPI(title="Seed library")
app.add_middleware(GZipMiddleware)
bearer = OAuth2PasswordBearer(tokenUrl="/token")
ids = itertools.count(1)
packets, photos = {}, {}


class Token(BaseModel):
    access_token: str
    token_type: str


class PacketChange(BaseModel):
    species: str | None = Field(None, min_length=2)
    note: str | None = None
    bed: tuple[int, str] | None = None
    packed_at: datetime | None = None


class NewPacket(PacketChange):
    species: str = Field(min_length=2)


class Packet(NewPacket):
    id: int


class PacketPage(BaseModel):
    items: list[Packet]
    total: int


@app.middleware("http")
async def add_request_id(request, call_next):
    response = await call_next(request)
    response.headers["X-Request-ID"] = f"req-{next(ids)}"
    return response


def logged_in(token: Annotated[str, Depends(bearer)]):
    if token != "made-up-4471":
        raise HTTPException(401, "Invalid token")


def found(packet_id: int, _: Annotated[None, Depends(logged_in)]):
    if packet_id not in packets:
        raise HTTPException(404, "No such packet")
    return packets[packet_id]


Found = Annotated[Packet, Depends(found)]


@app.post("/token")
def log_in(form: Annotated[OAuth2PasswordRequestForm, Depends()]) -> Token:
    if (form.username, form.password) != ("ines", "sweet & pea"):
        raise HTTPException(400, f"{form.password} is not the password")
    return Token(access_token="made-up-4471", token_type="bearer")


@app.post("/packets", status_code=201, dependencies=[Depends(logged_in)])
def add_packet(new: NewPacket) -> Packet:
    packet = Packet(
        id=next(ids),
        packed_at=datetime.fromisoformat("2031-03-04T05:06"),
        **new.model_dump(exclude={"packed_at"}),
    )
    packets[packet.id] = packet
    return packet


@app.get("/packets", dependencies=[Depends(logged_in)])
def list_packets(
    species: str, skip: int = 0, limit: Annotated[int, Query(le=3)] = 3
) -> PacketPage:
    hits = [each for each in packets.values() if each.species == species]
    return PacketPage(items=hits[skip : skip + limit], total=len(hits))


@app.get("/packets/{packet_id}")
def read_packet(packet: Found) -> Packet:
    return packet


@app.patch("/packets/{packet_id}")
def change_packet(packet: Found, change: PacketChange) -> Packet:
    packets[packet.id] = packet.model_copy(update=change.model_dump(exclude_unset=True))
    return packets[packet.id]


@app.delete("/packets/{packet_id}")
def remove_packet(packet: Found, edition: Annotated[Literal["2031"], Header()]):
    del packets[packet.id]
    return {"removed": packet.id, "edition": edition}


@app.put("/packets/{packet_id}/photo")
async def add_photo(packet: Found, photo: UploadFile, caption: Annotated[str, Form()]):
    photos[packet.id] = await photo.read(), photo.content_type
    return {"name": photo.filename, "caption": caption}


@app.get("/packets/{packet_id}/photo")
def read_photo(packet: Found):
    content, media_type = photos[packet.id]
    return Response(content, media_type=media_type)


@app.get("/catalogue")
def read_catalogue():
    return StreamingResponse(iter(["species\n", "Nigella\n"]), media_type="text/csv")


@app.get("/sowings")
def follow_sowings():
    lines = (json.dumps({"row": row}) + "\n" for row in range(3))
    return StreamingResponse(lines, media_type="application/x-ndjson")
