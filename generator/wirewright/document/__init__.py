"""The document stage: files in, one OpenAPI 3.1 tree out."""

from wirewright.document.grammar import operations
from wirewright.document.loading import FaultyDocumentError, load
from wirewright.document.model import Document

__all__ = ["Document", "FaultyDocumentError", "load", "operations"]
