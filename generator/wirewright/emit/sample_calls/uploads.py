"""The files in a multipart body, as a caller passes them."""

from typing import Any, TypeAlias

from wirewright import media_types
from wirewright.api.records import Content, Encoding
from wirewright.api.types import FILE, Definitions, ListOf, Type
from wirewright.samples.fitting import narrow, type_inside

Upload: TypeAlias = tuple[str, bytes, str]
"""A filename, the content and a content type."""


def upload(text: str, content_type: str | None) -> Upload:
    return "upload.bin", text.encode(), content_type or media_types.OCTET_STREAM


def uploads_in(
    content: Content, value: Any, definitions: Definitions
) -> dict[str, Any]:
    """Give the file, or the list of files, for each field that takes them."""
    if content.format != "multipart" or not isinstance(value, dict):
        return {}
    holder = narrow(content.type, value, definitions)
    files: dict[str, Any] = {}
    for name, item in value.items():
        if _holds_files(type_inside(holder, name), item, definitions):
            content_type = content_type_of(encoding_of(content, name))
            if isinstance(item, list):
                files[name] = [upload(text, content_type) for text in item]
            else:
                files[name] = upload(item, content_type)
    return files


def encoding_of(content: Content, name: str) -> Encoding:
    return next((e for e in content.encodings if e.wire_name == name), Encoding(name))


def content_type_of(encoding: Encoding) -> str | None:
    """Give the first of a part's media types that is no range."""
    allowed = [one.strip() for one in (encoding.content_type or "").split(",")]
    return next((one for one in allowed if one and not media_types.is_range(one)), None)


def _holds_files(type: Type, value: Any, definitions: Definitions) -> bool:
    found = narrow(type, value, definitions)
    if isinstance(found, ListOf) and value:
        return narrow(found.item, value[0], definitions) == FILE
    return found == FILE
