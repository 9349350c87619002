# Copied from wirewright's runtime. Change that, not this file.
"""Writes a stub's result as XML. Only an SDK whose API has XML gets this module."""

from ..models.adapter import Purpose
from ..serialization.content import Content
from ..xml.content import XmlContent, root_of
from ..xml.writer import write


def write_xml(content: Content, loaded: object) -> bytes:
    """Unlike a request, a response has its read-only fields."""
    assert isinstance(content, XmlContent)
    root = content.root or root_of(content.annotation, loaded)
    adapter = content.codec.conversion.adapter
    return write(loaded, adapter, root, Purpose.WHOLE, "result")
