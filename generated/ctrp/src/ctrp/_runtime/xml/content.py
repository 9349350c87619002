# Copied from wirewright's runtime. Change that, not this file.
"""XML bodies."""

from ..errors import invalid_request
from ..faults import UnreadableError
from ..models.adapter import Purpose
from ..models.codec import Decoded
from ..models.markers import Xml
from ..serialization.content import Content, Payload
from ..text.media_types import parse_media_type
from . import reader as xml_reader
from . import writer as xml_writer
from .parser import parse


class XmlContent(Content):
    """XML. `root` describes the root element, where the model's own name does not."""

    format = "xml"
    family = "xml"
    fallback_type = "application/xml"

    def __init__(
        self,
        annotation: object,
        media_type: str = fallback_type,
        root: Xml | None = None,
    ) -> None:
        super().__init__(annotation, media_type)
        self.root = root

    def encode(self, value: object, media_type: str, validate: bool) -> Payload:
        loaded = self.codec.check(value, "body", validate)
        root = self.root or root_of(self.annotation, loaded)
        adapter = self.codec.conversion.adapter
        data = xml_writer.write(loaded, adapter, root, Purpose.REQUEST, "body")
        return Payload(
            media_type, _in_charset(data, parse_media_type(media_type).charset)
        )

    def decode(self, content: bytes, charset: str | None, max_depth: int) -> Decoded:
        element = parse(content, charset)
        root = self.root or root_of(self.annotation)
        adapter = self.codec.conversion.adapter
        try:
            data = xml_reader.read(element, adapter, root, max_depth)
        except RecursionError:
            raise UnreadableError("it nests deeper than Python's limit") from None
        # The tree and the models need not be in memory together.
        del element
        return self.codec.decode_data(data, keeps_order=True)


def _in_charset(utf8: bytes, charset: str | None) -> bytes:
    """Recode a document. What the charset lacks becomes a character reference."""
    if charset in (None, "utf-8"):
        return utf8
    assert charset
    try:
        return xml_writer.recode(utf8, charset)
    except ValueError:
        raise invalid_request("body", f"cannot be written in {charset}") from None


def root_of(annotation: object, value: object = None) -> Xml:
    """Describe a model's root element. For a union, the value's class decides."""
    cls = annotation if hasattr(annotation, "__wire__") else type(value)
    if not hasattr(cls, "__wire__"):
        return Xml("root")
    own = cls.__wire__.xml
    return Xml(own.name or getattr(cls, "__name__", None), own.namespace, own.prefix)
