"""The document stage: files in, one OpenAPI 3.1 tree out."""

from wirewright.document.grammar import operations
from wirewright.document.loading import InvalidDocumentError, load
from wirewright.document.model import Document

__all__ = ["Document", "InvalidDocumentError", "load", "operations"]
