"""Parses and matches media types, for every stage of the generator.

SDKs have their own, in `runtime/text/media_types.py`. The mock and the generated tests
judge SDKs, so they do not share it; a test holds the two to the same results.
"""

import re
from email.message import Message
from fnmatch import fnmatchcase

FORM = "application/x-www-form-urlencoded"
JSON_PATCH = "application/json-patch+json"
OCTET_STREAM = "application/octet-stream"

_JSON_LINES = re.compile(r"(x-)?(jsonl|jsonlines|ndjson)|(.*\+)?json-seq")
_JSON = re.compile(r".*\+json|(x-amz-)?json.*")


def essence(media_type: str) -> str:
    """Give the type and subtype, in lower case and without parameters."""
    return media_type.partition(";")[0].strip().lower()


def subtype(media_type: str) -> str:
    return essence(media_type).partition("/")[2]


def parameter(header: str, name: str) -> str | None:
    """Give a parameter of a header such as Content-Type or Content-Disposition."""
    message = Message()
    message["content-type"] = header
    try:
        value = message.get_param(name)
    except (TypeError, ValueError):
        return None
    return value[2] if isinstance(value, tuple) else value


def without_parameter(media_type: str, name: str) -> str:
    return re.sub(rf"(?i)\s*;\s*{name}\s*=[^;]*", "", media_type).strip()


def is_range(media_type: str) -> bool:
    return "*" in essence(media_type)


def covers(pattern: str, media_type: str) -> bool:
    """Tell whether a media type is `pattern`, or lies in that range."""
    only_stars = essence(pattern).replace("[", "[[]").replace("?", "[?]")
    return fnmatchcase(essence(media_type), only_stars)


def is_json(media_type: str) -> bool:
    """Tell whether a body of this type is one JSON value."""
    return bool(_JSON.fullmatch(subtype(media_type))) and not is_json_lines(media_type)


def is_json_lines(media_type: str) -> bool:
    """JSON Lines under any of its names, or a JSON text sequence."""
    return bool(_JSON_LINES.fullmatch(subtype(media_type)))


def is_json_sequence(media_type: str) -> bool:
    """RFC 7464: each record begins with a record separator."""
    return essence(media_type).endswith("json-seq")


def is_merge_patch(media_type: str) -> bool:
    """RFC 7396, or Kubernetes' strategic kind: null removes a field."""
    return essence(media_type).endswith("merge-patch+json")


def is_html(media_type: str) -> bool:
    return essence(media_type) in ("text/html", "application/xhtml+xml")


def is_xml(media_type: str) -> bool:
    """Tell whether a body of this type is an XML document. XHTML and SVG are."""
    return essence(media_type).endswith(("/xml", "+xml"))
