"""One file of tests, and the constants and imports that they need."""

import re
from functools import cache

from wirewright.api import names
from wirewright.api.records import Group
from wirewright.emit.escaping import literal
from wirewright.emit.rendering import Renderer
from wirewright.emit.sample_calls.values import Values
from wirewright.emit.scope import Scope
from wirewright.emit.sdk import Sdk
from wirewright.emit.testing.views import Test

_LONGEST_INLINE = 30
_LONGEST_NAME = 44
_FITS_TRIPLE_QUOTES = re.compile(r"(?:[!-\[\]-~\xa1-\xac\xae-\u02ff\n]| (?!\n))*+")


class TestModule:
    def __init__(
        self,
        sdk: Sdk,
        doc: str,
        group: Group | None = None,
        *,
        names_constants: bool = True,
    ) -> None:
        self.scope = Scope(sdk.package)
        self.values = Values(self.scope, sdk.api.definitions)
        self.tests: list[Test] = []
        self._variables = {"api": sdk.api, "group": group, "doc": doc}
        self._names_constants = names_constants
        # How often each name was wanted.
        self._taken = dict.fromkeys(["ENVIRONMENT", "README"], 1)
        self._constants: dict[str, str] = {}
        self._new: list[tuple[str, str]] = []

    def constant(self, hint: str, source: str) -> str:
        """Give a name for a long literal, which is then written only once."""
        is_short = len(source) <= _LONGEST_INLINE and "\n" not in source
        if is_short or not self._names_constants:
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

    def add(self, test: Test) -> None:
        """The test gets a name of its own, and the constants made since the last one."""
        test.name = self._free(f"test_{test.name}")
        test.constants, self._new = self._new, []
        self.tests.append(test)

    def render(self, renderer: Renderer) -> str:
        macros = cache(
            lambda: renderer.macros(
                "tests.py", doc="", imports="", tests=[], scope=self.scope
            )
        )
        for test in self.tests:
            test._macros = macros
        return renderer.module(
            "tests.py", self.scope, tests=self.tests, **self._variables
        )

    def _free(self, wanted: str) -> str:
        name = wanted
        while name in self._taken:
            self._taken[wanted] += 1
            name = f"{wanted}_{self._taken[wanted]}"
        self._taken[name] = 1
        return name
