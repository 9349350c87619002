"""One file of tests, and the constants and imports that they need."""

import re
from dataclasses import dataclass

from wirewright.api import names
from wirewright.emit.escaping import literal
from wirewright.emit.rendering import Renderer
from wirewright.emit.scope import Scope
from wirewright.emit.sdk import Sdk
from wirewright.emit.testing.values import Values

_LONGEST_INLINE = 30
_LONGEST_NAME = 44
_FITS_TRIPLE_QUOTES = re.compile(r"(?:[!-\[\]-~\xa1-\xac\xae-\u02ff\n]| (?!\n))*+")


@dataclass(frozen=True)
class Test:
    # The constants that this test is the first to use, as names and sources.
    constants: list[tuple[str, str]]
    decorators: list[str]
    name: str
    fixtures: str
    # Runs of statements, with a blank line between them.
    blocks: list[list[str]]


class TestModule:
    def __init__(self, sdk: Sdk, doc: str) -> None:
        self.scope = Scope(sdk.package)
        self.values = Values(self.scope, sdk.api.definitions)
        self.tests: list[Test] = []
        self._doc = doc
        self._taken: set[str] = set()
        self._constants: dict[str, str] = {}
        self._new: list[tuple[str, str]] = []

    @property
    def pytest(self) -> str:
        return self.scope.module("pytest")

    def constant(self, hint: str, source: str) -> str:
        """Give a name for a long literal, which is then written only once."""
        if len(source) <= _LONGEST_INLINE and "\n" not in source:
            return source
        if source not in self._constants:
            name = names.snake(hint).upper()[:_LONGEST_NAME].strip("_")
            name = self._free(
                name if len(name) > 1 and name[0].isalpha() else "PAYLOAD"
            )
            self._constants[source] = name
            self._new.append((name, source))
        return self._constants[source]

    def xml(self, hint: str, text: str) -> str:
        """Give a name for an XML document, which keeps its lines where it can."""
        lines = text.strip() + "\n"
        is_plain = '"""' not in lines and _FITS_TRIPLE_QUOTES.fullmatch(lines)
        source = f'"""\\\n{lines}"""' if is_plain else literal(text.strip())
        return self.constant(f"{hint}_xml", source)

    def add(
        self, name: str, fixtures: str, blocks: list[list[str]], *decorators: str
    ) -> None:
        name = self._free(f"test_{name}")
        blocks = [block for block in blocks if block]
        self.tests.append(Test(self._new, list(decorators), name, fixtures, blocks))
        self._new = []

    def skip(self, name: str, reason: str) -> None:
        self.add(name, "", [[f"{self.pytest}.skip({literal(reason)})"]])

    def render(self, renderer: Renderer) -> str:
        return renderer.python(
            "tests.py", doc=self._doc, imports=self.scope.imports(), tests=self.tests
        )

    def _free(self, wanted: str) -> str:
        name, number = wanted, 1
        while name in self._taken:
            number += 1
            name = f"{wanted}_{number}"
        self._taken.add(name)
        return name
