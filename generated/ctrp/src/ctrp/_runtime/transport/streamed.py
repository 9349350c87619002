# Copied from wirewright's runtime. Change that, not this file.
"""The base of the contents that are read while they arrive."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from typing import TypeAlias

from ..faults import Fault
from ..serialization.content import Content
from .raw_response import RawResponse

Report: TypeAlias = Callable[[RawResponse, Sequence[Fault], bytes], None]
"""Takes the drift found in some bytes of a response: logs it, or raises if strict."""


class StreamedContent(Content, ABC):
    """A content whose response is handed over while it is still arriving."""

    is_streamed = True

    @abstractmethod
    def stream(self, response: RawResponse, report: Report, is_async: bool) -> object:
        """Make the iterator over a response that was left open."""
