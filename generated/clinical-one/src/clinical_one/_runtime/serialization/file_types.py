# Copied from wirewright's runtime. Change that, not this file.
"""Guesses a file's media type, from its name or else its first bytes."""

import mimetypes
import re
from collections.abc import Iterator
from functools import cache
from pathlib import PurePath

SIGNATURE_BYTES = 16

_SIGNATURES = {
    rb"\x89PNG": "image/png",
    rb"\xff\xd8\xff": "image/jpeg",
    rb"GIF8[79]a": "image/gif",
    rb"RIFF....WEBP": "image/webp",
    rb"II\*\0|MM\0\*": "image/tiff",
    rb"%PDF-": "application/pdf",
    rb"PK\x03\x04": "application/zip",
    rb"\x1f\x8b": "application/gzip",
}
SIGNED_TYPES = frozenset(_SIGNATURES.values())
_OFFICE = "application/vnd.openxmlformats-officedocument"
# Missing from Python's table, in some of its versions at least.
_MORE_SUFFIXES = {
    ".dcm": "application/dicom",
    ".docx": f"{_OFFICE}.wordprocessingml.document",
    ".gz": "application/gzip",
    ".jsonl": "application/x-ndjson",
    ".md": "text/markdown",
    ".pptx": f"{_OFFICE}.presentationml.presentation",
    ".webp": "image/webp",
    ".xlsx": f"{_OFFICE}.spreadsheetml.sheet",
    ".yaml": "application/yaml",
    ".yml": "application/yaml",
}


def type_by_name(name: str | None) -> str | None:
    suffix = PurePath(name or "").suffix.lower()
    return _MORE_SUFFIXES.get(suffix) or _known_types().types_map[True].get(suffix)


def type_by_signature(start: bytes) -> str | None:
    found = (
        media_type
        for signature, media_type in _SIGNATURES.items()
        if re.match(signature, start, re.DOTALL)
    )
    return next(found, None)


def synonyms(name: str | None, media_type: str | None) -> Iterator[str]:
    """The subtypes that a document may use for such a file, as in `image/jpg`."""
    subtype = (media_type or "").partition("/")[2]
    for word in (
        PurePath(name or "").suffix[1:],
        subtype,
        subtype.replace("jpeg", "jpg"),
    ):
        if word := word.lower().removeprefix("x-"):
            yield from (word, f"x-{word}")


@cache
def _known_types() -> mimetypes.MimeTypes:
    # An instance holds Python's own table, the same on every machine.
    return mimetypes.MimeTypes()
