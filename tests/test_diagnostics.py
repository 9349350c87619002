import pickle

import pytest

from wirewright.diagnostics import (
    Diagnostic,
    Diagnostics,
    InputError,
    Position,
    github_annotations,
    render,
    suggestion,
)


@pytest.fixture
def at(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.delenv("GITHUB_WORKSPACE", raising=False)

    def place(text, line=1, column=1, name="api.yaml", encoding="utf-8"):
        (tmp_path / name).write_bytes(text.encode(encoding))
        return Position(str(tmp_path / name), line, column)

    return place


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
def test_an_error_shows_its_line_and_hint(at, encoding):
    position = at("a: 1\r\n名: x\r\n", 2, 4, encoding=encoding)
    assert render([Diagnostic("error", "bad", position, "Fix it.")]).splitlines() == [
        "api.yaml:2:4: error: bad",
        "  2 | 名: x",
        "    |     ^",
        "  Fix it.",
    ]


def test_a_minified_line_is_clipped_around_the_caret(at):
    position = at("a" * 5000 + "X" + "b" * 5000, 1, 5001)
    _, line, caret = render([Diagnostic("error", "bad", position)]).splitlines()
    assert len(line) < 140
    assert line[caret.index("^")] == "X"


def test_text_cannot_steer_the_terminal(at):
    found = Diagnostic("error", "a\n::error::b\u202e", at("\x1b[2J"), "\x07")
    assert render([found]).splitlines() == [
        r"api.yaml:1:1: error: a\n::error::b\u202e",
        r"  1 | \x1b[2J",
        "    | ^",
        r"  \x07",
    ]


def test_errors_come_first_and_repeats_are_grouped(at):
    diagnostics = Diagnostics()
    for line in range(12, 0, -1):
        diagnostics.warning(at("", line), "odd", kind="odd")
    diagnostics.warning(at("", 1), "odd", kind="odd")
    assert (len(diagnostics), diagnostics.has_errors) == (12, False)
    diagnostics.error(None, "broken")
    lines = render(diagnostics).splitlines()
    assert lines[:2] == ["error: broken", "api.yaml:1:1: warning: odd"]
    assert lines[4:6] == ["  11 more like this:", "    api.yaml:2:1"]
    assert lines[-1] == "    and 3 others"


def test_annotations_are_escaped(at):
    found = Diagnostic("warning", "50%\r\n::x", at("", 2, 3, "a,b.yaml"), "Fix.")
    assert github_annotations([found]) == (
        "::warning file=a%2Cb.yaml,line=2,col=3::50%25%0D%0A::x%0AFix.\n"
    )


def test_an_input_error_crosses_processes():
    error = InputError.of("bad", "Fix.", Position("a", 1, 2))
    assert pickle.loads(pickle.dumps(error)).diagnostics == error.diagnostics
    assert str(error) == "a:1:2: error: bad"


@pytest.mark.parametrize(
    "word, meant", [("Kitt", "Kit"), ("ORDER", "Order"), ("zzz", None)]
)
def test_suggestion(word, meant):
    assert suggestion(word, ["Kit", "Order"]) == meant
