# Copied from wirewright's runtime. Change that, not this file.
"""The base class of every model in an API that speaks XML."""

from typing import Self

from ..models.adapter import Purpose
from ..models.model import Model, codec_of
from ..text.json_text import DEFAULT_MAX_DEPTH


class XmlModel(Model):
    """A model that also reads and writes XML."""

    @classmethod
    def from_xml(cls, text: str | bytes, *, strict: bool = False) -> Self:
        """Read XML as a call would read a response. With `strict`, drift is an error.

        Raises:
            ValueError: The text is not XML of this model, or has a DOCTYPE.
        """
        from .content import XmlContent

        # Text is decoded already, whatever encoding it declares: a mark says so.
        content = (
            text.lstrip("\ufeff").encode("utf-8-sig") if isinstance(text, str) else text
        )
        xml = XmlContent(cls)
        xml.codec = codec_of(cls)
        return cls._received(xml.decode(content, None, DEFAULT_MAX_DEPTH), strict)

    def to_xml(self) -> str:
        """Write every field that is set as XML, read-only ones included."""
        from . import writer as xml_writer
        from .content import root_of

        root = root_of(type(self))
        return xml_writer.write(
            self, self.__adapter__(), root, Purpose.WHOLE, ""
        ).decode()
