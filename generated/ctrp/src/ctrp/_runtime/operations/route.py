# Copied from wirewright's runtime. Change that, not this file.
"""An operation's path template."""

import re
from collections.abc import Mapping
from urllib.parse import quote


class Route:
    """A template, split once into literal text and placeholders."""

    def __init__(self, template: str) -> None:
        template = template.partition("#")[0]
        if not template.startswith("/"):
            template = f"/{template}"
        pieces = re.split(r"\{([^{}]+)\}", template)
        self._start, *literals = (
            quote(piece, safe="/?%:@!$&'()*+,;=") for piece in pieces[::2]
        )
        self._rest = list(zip(pieces[1::2], literals, strict=True))

    def fill(self, values: Mapping[str, str]) -> str:
        """Put in values that are already percent-encoded."""
        target = self._start
        for name, literal in self._rest:
            target += values[name] + literal
        return target
