"""The api stage: a document's tree in, frozen records with their Python names out."""

from wirewright.api.description import describe
from wirewright.api.records import Api

__all__ = ["Api", "describe"]
