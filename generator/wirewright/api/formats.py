"""The formats of a body, and their traits.

Code that treats formats differently asks for a trait, or ends its `match` with
`assert_never`, so that the type checker finds every place that a new format needs.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Literal, TypeAlias

Format: TypeAlias = Literal[
    "json", "form", "multipart", "xml", "text", "json-lines", "events", "binary"
]
"""How a body is written, in order of preference."""


@dataclass(frozen=True, kw_only=True)
class Traits:
    # The module and the class in the runtime that write and read it.
    runtime_class: tuple[str, str]
    # What it is sent as where the document gives only a range, such as `*/*`.
    usual_media_type: str
    # It is passed as it is, so its schema cannot make a model of it.
    is_opaque: bool = False
    # It is a file: bytes, whatever its schema says.
    is_file: bool = False
    # It is a series of items, and a content's type is that of one item.
    is_streamed: bool = False
    # It is an object whose fields are written one by one, each by its `Encoding`.
    has_fields: bool = False
    # What a report calls a body of this format.
    noun: str = "a value"


FORMATS: Mapping[Format, Traits] = {
    "json": Traits(
        runtime_class=("serialization.content", "JsonContent"),
        usual_media_type="application/json",
    ),
    "form": Traits(
        runtime_class=("serialization.forms", "FormContent"),
        usual_media_type="application/x-www-form-urlencoded",
        has_fields=True,
    ),
    "multipart": Traits(
        runtime_class=("serialization.multipart", "MultipartContent"),
        usual_media_type="multipart/form-data",
        has_fields=True,
    ),
    "xml": Traits(
        runtime_class=("xml.content", "XmlContent"),
        usual_media_type="application/xml",
    ),
    "text": Traits(
        runtime_class=("serialization.content", "TextContent"),
        usual_media_type="text/plain",
        is_opaque=True,
    ),
    "json-lines": Traits(
        runtime_class=("streaming.streams", "JsonLinesContent"),
        usual_media_type="application/jsonl",
        is_streamed=True,
        noun="a stream of lines",
    ),
    "events": Traits(
        runtime_class=("streaming.streams", "EventStreamContent"),
        usual_media_type="text/event-stream",
        is_streamed=True,
        noun="a stream of events",
    ),
    "binary": Traits(
        runtime_class=("serialization.content", "BinaryContent"),
        usual_media_type="application/octet-stream",
        is_opaque=True,
        is_file=True,
    ),
}
