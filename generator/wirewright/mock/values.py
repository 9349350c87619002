"""The data of a response, and its bytes in each format."""

import json
import re
from contextlib import suppress
from typing import Any

from wirewright import media_types
from wirewright.api.contents import essence
from wirewright.api.records import Api, Content, Example
from wirewright.api.types import STRING
from wirewright.document.validation.examples import Violation
from wirewright.mock.shapes import Shape, as_text
from wirewright.samples import NoSample, Samples
from wirewright.samples.sampler import schema_of
from wirewright.samples.xml import write_xml

_STREAM_ITEMS = 3
# Not text in any common encoding, so a client that decodes it by mistake is found out.
_BYTES = bytes(range(256))


class Values:
    def __init__(self, api: Api, samples: Samples) -> None:
        self.samples = samples
        self._definitions = api.definitions
        self._data: dict[int, Any] = {}

    def shape(self, content: Content) -> Shape:
        return Shape([content.type], self._definitions)

    def faults(self, content: Content, data: Any) -> list[Violation]:
        return self.samples.checker.violations(schema_of(content), data, "response")

    def fits(self, content: Content, data: Any) -> bool:
        return self.samples.checker.is_valid(schema_of(content), data, "response")

    def data(self, content: Content) -> Any:
        """The first valid example, or else a built value. It is shared: do not change it."""
        if id(content) not in self._data:
            self._data[id(content)] = self.samples.for_content(content, "response")
        return self._data[id(content)]

    def body(
        self, content: Content, media_type: str, example: Example | None
    ) -> bytes | list[bytes]:
        """An example that was asked for by name is sent even if it breaks its schema."""
        is_stream = content.format in ("events", "json-lines")
        if is_stream or content.format == "binary":
            example = example or next(iter(content.examples), None)
        if example and isinstance(example.value, str) and content.format != "json":
            return _encoded(example.value, media_type)
        if is_stream:
            return [_framed(one, content) for one in self._items(content, example)]
        if content.format == "binary":
            return _BYTES
        data = example.value if example else self.data(content)
        return self.written(content, data, media_type)

    def written(self, content: Content, data: Any, media_type: str) -> bytes:
        if content.format == "json":
            text = json.dumps(data, ensure_ascii=False)
        elif content.format == "xml":
            text = write_xml(data, content, self._definitions)
        else:
            text = as_text(data)
        return _encoded(text, media_type)

    def _items(self, content: Content, example: Example | None) -> list[Any]:
        if example:
            items = (
                example.value if isinstance(example.value, list) else [example.value]
            )
            if all(self.fits(content, item) for item in items):
                return items
        items = [self.data(content)]
        with suppress(NoSample):
            for variant in range(1, _STREAM_ITEMS):
                items.append(
                    self.samples.value(
                        content.type, "response", schema=content.schema, variant=variant
                    )
                )
        return items


def _framed(item: Any, content: Content) -> bytes:
    if content.format == "events":
        is_plain = content.type == STRING
        text = as_text(item) if is_plain else json.dumps(item)
        lines = "".join(f"data: {line}\n" for line in re.split(r"\r\n?|\n", text))
        return f"{lines}\n".encode("utf-8", "replace")
    start = "\x1e" if essence(content.media_type).endswith("json-seq") else ""
    return f"{start}{json.dumps(item)}\n".encode("ascii")


def _encoded(text: str, media_type: str) -> bytes:
    try:
        return text.encode(
            media_types.parameter(media_type, "charset") or "utf-8", "replace"
        )
    except LookupError:
        return text.encode("utf-8", "replace")
