# Copied from wirewright's runtime. Change that, not this file.
"""The servers that the document lists."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

_PLACEHOLDER = re.compile(r"\{([^{}]*)\}")


@dataclass(frozen=True)
class Variable:
    """A placeholder in a server's URL."""

    default: str
    choices: Sequence[str] = ()


@dataclass(frozen=True)
class Server:
    """A server's URL, which may be relative and may hold placeholders."""

    url: str
    variables: Mapping[str, Variable] = field(default_factory=dict)

    @property
    def placeholders(self) -> list[str]:
        return _PLACEHOLDER.findall(self.url)

    def expand(self, values: Mapping[str, str]) -> str:
        """Fill in the placeholders. One with no value and no default stays as it is."""
        # An empty default may end a path, but it cannot be the first label of a host.
        known = {
            name: each.default
            for name, each in self.variables.items()
            if each.default or f"//{{{name}}}." not in self.url
        }
        known.update(values)
        url = _PLACEHOLDER.sub(lambda found: known.get(found[1], found[0]), self.url)
        return url.rstrip("/")
