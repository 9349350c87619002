# Copied from wirewright's runtime. Change that, not this file.
"""What the document says of the API as a whole."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from ..auth.credentials import Scheme
from ..operations.servers import Server


@dataclass(frozen=True, kw_only=True)
class Service:
    """An API: its package, its servers and its security schemes."""

    package: str
    version: str
    servers: Sequence[Server] = ()
    schemes: Mapping[str, Scheme] = field(default_factory=dict)
    security: Sequence[Sequence[str]] | None = None
    """The alternatives for a call that the document lacks; by default, any one scheme."""
