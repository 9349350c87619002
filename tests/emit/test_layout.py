"""The line wrapper, held against black itself."""

import ast
import subprocess
import sys

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from wirewright.emit.escaping import docstring, literal
from wirewright.emit.layout import fallback, format_with_black, wrap


class Shapes:
    """Statements like those of an SDK, with lengths that crowd round the limit."""

    def __init__(self, random):
        self.random = random

    def pick(self, *makers):
        return self.random.choice(makers)()

    def several(self, maker, least=1, most=4):
        return [maker() for _ in range(self.random.randint(least, most))]

    def listed(self, maker, least=1, most=4):
        return ", ".join(self.several(maker, least, most))

    def name(self):
        longest = self.random.choice([4, 8, 12, 20, 20, 40, 90])
        return "n" * self.random.randint(1, longest)

    def string(self):
        extra = self.random.choice(["", "", "", ", [", '"', "\\", "#", "é", "漢" * 9])
        return literal(self.name() + extra)

    def scalar(self):
        others = ["None", "True", "-1", "2.5", "1e-07", "[]", "{}", 'float("inf")']
        return self.pick(self.string, self.string, lambda: self.random.choice(others))

    def data(self, depth=3):
        if not depth:
            return self.scalar()

        def inner():
            return self.data(depth - 1)

        return self.pick(
            self.scalar,
            self.scalar,
            lambda: f"[{self.listed(inner, most=3)}]",
            lambda: "{" + self.listed(lambda: f"{self.string()}: {inner()}") + "}",
            lambda: self.pick(lambda: f"({inner()},)", lambda: f"({inner()}, 1)"),
            lambda: self.call(depth - 1),
        )

    def call(self, depth=2):
        arguments = self.several(lambda: self.data(depth), 0, 2)
        arguments += self.several(lambda: f"{self.name()}={self.data(depth)}", 0, 2)
        return f"{self.dotted()}({', '.join(arguments)})"

    def dotted(self):
        return ".".join(self.several(self.name, most=2))

    def type(self, depth=2):
        if not depth:
            return self.dotted()
        return self.pick(
            self.dotted,
            self.dotted,
            lambda: f"Literal[{self.listed(self.string, most=6)}]",
            lambda: f"list[{self.union(depth - 1)}]",
            lambda: f"Mapping[str, {self.union(depth - 1)}]",
            lambda: f"Annotated[{self.union(depth - 1)}, {self.call(1)}, Marker()]",
        )

    def union(self, depth=2):
        members = self.several(lambda: self.type(depth), most=self.random.randint(1, 3))
        return " | ".join(members + self.random.choice([[], ["None"]]))

    def maybe(self, text):
        return self.random.choice(["", text])

    def field(self):
        default = self.pick(lambda: "None", lambda: "None", lambda: self.data(1))
        return f"{self.name()}: {self.union()}{self.maybe(' = ' + default)}"

    def alias(self):
        return f"{self.name()}{self.maybe(': TypeAlias')} = {self.union()}"

    def function(self):
        def parameter():
            return f"{self.name()}: {self.union(1)}{self.maybe(' = None')}"

        parameters = self.pick(
            lambda: "",
            lambda: "self",
            lambda: f"self, {self.name()}: int, *, {self.listed(parameter)}",
            lambda: f"self, {self.name()}: {self.dotted()}",
        )
        body = self.random.choice([": ...", ":\n    pass"])
        head = f"{self.maybe('async ')}def {self.name()}({parameters})"
        return f"{head} -> {self.union(1)}{body}"

    def assignment(self):
        target = self.pick(lambda: f"{self.name()} = ", lambda: "return ")
        return target + self.pick(
            self.data,
            self.dotted,
            lambda: self.maybe("await ") + self.call(),
            lambda: f"{self.call(0)}.{self.call(1)}",
            lambda: f"[item {self.maybe('async ')}for item in {self.call()}]",
        )

    def assertion(self):
        subject = self.dotted() + self.maybe(f"[{self.string()}]")
        return "assert " + self.pick(
            lambda: f"{subject} == {self.data()}",
            lambda: f"{subject} is not None",
            lambda: f"isinstance({subject}, {self.dotted()})",
        )

    def header(self):
        return self.pick(
            lambda: f"class {self.name()}({self.listed(self.dotted, most=2)}):",
            lambda: f"class {self.name()}:",
            lambda: f"with {self.call(1)}{self.maybe(' as caught')}:",
            lambda: f"async for item in {self.call(1)}:",
            lambda: f"@{self.call()}\ndef test():",
        ) + ("\n    pass")

    def other(self):
        return self.pick(
            self.call,
            lambda: f"await {self.call()}",
            lambda: f"from .{self.name()} import {self.listed(self.name)}",
            lambda: f"{self.name()} = {self.call()}  # type: ignore[arg-type]",
            lambda: f"{self.name()} = {self.call()}  # noqa: B008",
        )


KINDS = ["field", "alias", "function", "assignment", "assertion", "header", "other"]


def nested(statement, depth):
    lines = ["    " * level + "if a:" for level in range(depth)]
    lines += ["    " * depth + line for line in statement.split("\n")]
    if depth and statement.startswith(("def ", "async def ", "class ", "@")):
        lines.insert(depth, "")
    return "\n".join(lines) + "\n"


def assert_settled(source):
    wrapped = wrap(source)
    assert format_with_black(wrapped) == wrapped
    assert ast.dump(ast.parse(wrapped)) == ast.dump(ast.parse(source))
    return wrapped


@pytest.mark.parametrize("kind", KINDS)
@settings(
    max_examples=60,
    suppress_health_check=list(HealthCheck),
)
@given(random=st.randoms(use_true_random=True), depth=st.integers(0, 2))
def test_black_leaves_the_result_alone(kind, random, depth):
    assert_settled(nested(getattr(Shapes(random), kind)(), depth))


LONG = "VeryLongNameOfAModel" * 2
WORDS = ", ".join(f'"value_{number}"' for number in range(12))
COMMON = [
    f'name: Annotated[{LONG} | None, Field(alias="a", max_length=3), Marker()] = None',
    f'name: Annotated[{LONG} | None, Field(alias="a", max_length=3), Marker()]',
    f"name: Literal[{WORDS}] | None = None",
    f"name: {LONG} | {LONG} | {LONG} | None = None",
    f"name: list[{LONG}{LONG}] | None = None",
    f"Alias: TypeAlias = Literal[{WORDS}]",
    f"Alias: TypeAlias = {LONG} | {LONG} | {LONG}",
    f'Alias: TypeAlias = Annotated[{LONG} | {LONG}, Tagged("k", {{"a": {LONG}}})]',
    f"class {LONG}({LONG}):\n    pass",
    f"async def name(self, a: int, *, b: Literal[{WORDS}] | None = None) -> X: ...",
    f"def name(self, body: models.{LONG} | Mapping[str, Any]) -> {LONG} | None: ...",
    f"def {LONG}() -> Operation[models.{LONG}]: ...",
    f'return Operation("a", parameters=[P({WORDS})], responses={{"200": [J({LONG})]}})',
    f"from .{LONG} import {LONG}, B",
    f"__all__ = [{WORDS}]",
    f'x = await client.a.b(1, k="v", body={{"a": [{WORDS}], "b": "{LONG * 3}"}})',
    f'NAME = "{LONG * 3}"',
    f'NAME = ["{"漢" * 20}", "{"漢" * 20}"]',
    f'assert a.b == {{"a": [{WORDS}]}}',
    f'assert a.b == "{LONG * 2}"',
    f"assert isinstance({LONG}, models.{LONG})",
    f"with pytest.raises(errors.{LONG}{LONG}) as caught:\n    pass",
    f'@pytest.mark.parametrize("a", [{WORDS}])\ndef test(): ...',
    f'NAMES = {{\n    "{LONG}": "{LONG}",\n    "b": [{WORDS}],\n}}',
    f"x = call({WORDS})  # type: ignore[arg-type]",
]


@pytest.mark.parametrize("statement", COMMON, ids=range(len(COMMON)))
def test_common_shapes_come_out_as_black_has_them_without_black(statement):
    source = nested(statement, 1)
    fallback.format_statement.cache_clear()
    assert wrap(source) == format_with_black(source)
    assert fallback.format_statement.cache_info().misses == 0


RARE = [
    f"x = {LONG} if {LONG} else {LONG}",
    f"x = sorted({LONG}, key=lambda first, second: {LONG})",
    f"x = {{key: value for key, value in {LONG}.{LONG}}}",
    f"x = call({LONG}, [{LONG}, 1,])",
    f"x = call({LONG}, {LONG})  # noqa: B008",
    f"x = {LONG}().first().second().{LONG}()",
    f"if a:\n    pass\nelif {LONG} and {LONG}:\n    pass",
    f"try:\n    pass\nexcept ({LONG}, {LONG}):\n    pass",
    f"match {LONG} + {LONG}:\n    case [{LONG}, 1] | [{LONG}, 2]:\n        pass",
    f"@mark({LONG} + {LONG} + {LONG})\ndef test(): ...",
    f"def name(\n    self,\n    a: {LONG} | {LONG} | None = None,\n) -> None: ...",
    f"x = [  # why\n    {LONG} + {LONG} + {LONG},\n]",
]


@pytest.mark.parametrize("statement", RARE, ids=range(len(RARE)))
def test_other_shapes_go_through_black(statement):
    source = nested(statement, 2)
    assert assert_settled(source) == format_with_black(source)


def test_docstrings_and_comments_are_left_alone():
    call = f"call({WORDS})"
    text = docstring(f'Say """ and [\n\n```\n{call}\n```', 0)
    head = f'{text}\n\n# {call} (\nquotes = \'"""\'\n"""{call}"""\n'
    assert wrap(f"{head}{call}\n") == head + format_with_black(call)


def test_wrapping_twice_changes_nothing():
    once = wrap("\n".join(nested(statement, 1) for statement in COMMON + RARE))
    assert wrap(once) == once


def test_black_is_not_imported_for_common_shapes():
    script = (
        "import sys; from wirewright.emit.layout import wrap;"
        f"wrap({COMMON[0]!a}); print('black' in sys.modules)"
    )
    assert subprocess.check_output([sys.executable, "-c", script]).strip() == b"False"
