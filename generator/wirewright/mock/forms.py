"""Reads forms and multipart bodies as JSON data."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any
from urllib.parse import unquote, unquote_plus

from wirewright import media_types
from wirewright.api.records import Encoding
from wirewright.mock.messages import Pairs, Unreadable, form_pairs
from wirewright.mock.shapes import Shape, parse_json
from wirewright.mock.styles import Style, belongs


def read_form(text: str, shape: Shape, encodings: Sequence[Encoding]) -> dict[str, Any]:
    return _fields(form_pairs(text), shape, encodings, unquote_plus)


def _fields(
    pairs: Pairs,
    shape: Shape,
    encodings: Sequence[Encoding],
    decode: Callable[[str], str],
) -> dict[str, Any]:
    declared = {encoding.wire_name: encoding for encoding in encodings}
    data = {}
    unknown = [p for p in pairs if not any(belongs(p[0], name) for name in shape.names)]
    for name in shape.names:
        field, encoding = shape.at(name), declared.get(name, Encoding(name))
        own = [
            (key, text)
            for key, text in pairs
            if key == name or (belongs(key, name) and key not in shape.names)
        ]
        is_styled = encoding.style is not None or encoding.explode is not None
        is_json = "json" in (encoding.content_type or "") and not is_styled
        if is_json and len(own) == 1:
            text = decode(own[0][1])
            data[name] = text if field.is_text else _json(name, text)
            continue
        kind = encoding.style or "form"
        explode = kind == "form" if encoding.explode is None else encoding.explode
        style = Style(kind, explode, decode)
        # Without an encoding, a map would take every misspelt field for its own.
        if not own and style.spreads(field) and (is_styled or not field.is_open):
            own = [
                p for p in unknown if field.is_open or p[0].split("[")[0] in field.names
            ]
            unknown = [pair for pair in unknown if pair not in own]
        if (texts := next(style.from_pairs(name, own, field), None)) is not None:
            data[name] = field.typed(texts)
    rest = Style("form", True, decode).nested(unknown)
    return {name: shape.at(name).typed(texts) for name, texts in rest.items()} | data


def _json(name: str, text: str) -> Any:
    try:
        return parse_json(text)
    except Unreadable as error:
        raise Unreadable(f"has a field `{name}` that {error}") from None


@dataclass(frozen=True)
class _Part:
    name: str | None
    media_type: str
    content: bytes

    def text(self, shape: Shape) -> str:
        """A file reads as one character for each byte, so that its length can be checked."""
        if "file" not in shape.kinds | shape.item.kinds:
            return self.content.decode("utf-8", "replace")
        return self.content.decode("latin-1")


def read_multipart(
    body: bytes, content_type: str, shape: Shape, encodings: Sequence[Encoding]
) -> Any:
    parts = _parts(body, content_type)
    if shape.is_list:
        return [shape.item.typed(part.text(shape)) for part in parts]
    if shape.is_scalar and not shape.is_object:
        return "".join(part.text(shape) for part in parts)
    pairs = []
    for part in parts:
        if part.name is None:
            raise Unreadable("has a part without a name")
        field = shape.at(part.name)
        text = part.text(field)
        if "json" in part.media_type and (field.is_object or field.item.is_object):
            _json(part.name, text)
        pairs.append((part.name, text))
    # Each item of a list has its own part, and that part says whether it is JSON.
    styles = [Encoding(e.wire_name, None, e.style, e.explode) for e in encodings]
    return _fields(pairs, shape, styles, str)


def _parts(body: bytes, content_type: str) -> list[_Part]:
    if not (boundary := media_types.parameter(content_type, "boundary")):
        raise Unreadable("has no `boundary` in its Content-Type")
    # Imported late, so that `require_extra` gets to report a missing extra.
    from python_multipart import MultipartParser

    parts: list[_Part] = []
    headers: dict[str, str] = {}
    field, value, content = bytearray(), bytearray(), bytearray()
    is_closed = False

    def end_header() -> None:
        headers[field.decode("latin-1").lower()] = value.decode("utf-8", "replace")
        field.clear()
        value.clear()

    def end_part() -> None:
        name = media_types.parameter(headers.get("content-disposition", ""), "name")
        media_type = headers.get("content-type", "").partition(";")[0].lower()
        parts.append(_Part(name and unquote(name), media_type, bytes(content)))
        headers.clear()
        content.clear()

    def end_body() -> None:
        nonlocal is_closed
        is_closed = True

    def into(buffer: bytearray) -> Callable[[bytes, int, int], None]:
        return lambda data, start, end: buffer.extend(data[start:end])

    try:
        MultipartParser(
            boundary.encode("utf-8", "replace"),
            {
                "on_header_field": into(field),
                "on_header_value": into(value),
                "on_header_end": end_header,
                "on_part_data": into(content),
                "on_part_end": end_part,
                "on_end": end_body,
            },
        ).write(body)
    except ValueError as error:
        raise Unreadable(f"is not valid multipart: {error}") from None
    if not is_closed:
        raise Unreadable("does not end with its closing boundary")
    return parts
