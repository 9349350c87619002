import errno
import os
import re
import signal
import sys

import pytest

from tests.publish.folders import tree
from wirewright.cli import console, generate, main


def test_the_version(project):
    assert re.fullmatch(r"wirewright \d+\.\d+\S*\n", project.run("--version").stdout)


@pytest.mark.parametrize(
    "arguments, named",
    [
        ("", "usage: wirewright"),
        ("genrate", "Did you mean 'generate'?"),
        ("generate api.yaml", "Add -o DIR"),
        ("generate -o out", "--output needs a SPEC"),
        ("generate --target kit", "Did you mean 'kits'?"),
        ("validate api.yaml --target kits", "exclude each other"),
        ("generate --overlay http://127.0.0.1:9/a.yaml", "this is a URL"),
        ("generate api.yaml -o out --package app.depot", "needs package-only"),
        ("generate api.yaml -o out --package app.class --package-only", "identifier"),
        ("generate api.yaml -o out --package json.depot --package-only", "standard"),
        ("generate --package-only", "--package-only needs a SPEC"),
        ("generate - -o out --watch", "needs a document that is a file"),
        ("diff - -", "only one of the documents"),
        ("generate api.yaml -o out --package json", "standard library"),
        ("generate api.yaml -o out --package=", "not an identifier"),
        ("generate api.yaml --output=", "the path is empty"),
        ("generate api.yaml -o out --modules .", "lies in the modules folder"),
        ("generate api.yaml -o out --watch --package a-b", "'a_b'"),
        ("check --templates nowhere", "nowhere does not exist"),
    ],
)
def test_bad_arguments_are_explained(project, arguments, named):
    before = tree(project.folder)
    assert named in project.run(*arguments.split(), status=2).stderr
    assert tree(project.folder) == before


def test_an_error_in_the_configuration_is_placed_and_annotated(project):
    project.edit("pyproject.toml", "package", "pakage")
    done = project.run("generate", status=2, env={"GITHUB_ACTIONS": "true"})
    assert done.stderr.startswith("pyproject.toml:4:1: error: unknown key 'pakage'")
    assert done.stdout.startswith("::error file=pyproject.toml,line=4,col=1::")


def test_an_ascii_locale_reads_and_prints_any_name(project):
    project.write("vorlägen/.keep", "")
    project.edit(
        "pyproject.toml", 'package = "sdk"', 'templates = "vorlägen"\n"päckage" = 1'
    )
    done = project.run("check", status=2, env={"LC_ALL": "C", "PYTHONUTF8": "0"})
    assert "unknown key 'p\\xe4ckage'" in done.stderr
    assert done.stderr.count("error:") == 1


@pytest.mark.parametrize(
    "arguments, status", [("--help", 0), ("--version", 0), ("check -o x", 2)]
)
def test_a_closed_pipe_changes_no_status(project, arguments, status):
    reader, writer = os.pipe()
    os.close(reader)
    streams = {"stdout": writer, "stderr": writer}
    project.run(
        *arguments.split(), status=status, env={"PYTHONUNBUFFERED": ""}, **streams
    )
    os.close(writer)


def raising(error):
    def run(arguments):
        raise error

    return run


@pytest.mark.parametrize("debug", ["", "1"])
def test_a_bug_is_called_one(monkeypatch, capsys, debug):
    monkeypatch.setattr(generate, "run", raising(KeyError("lost")))
    monkeypatch.setenv("WIREWRIGHT_DEBUG", debug)
    assert main(["generate"]) == 2
    message = capsys.readouterr().err
    assert "this is a bug in wirewright: KeyError: 'lost'" in message
    assert ("Traceback" in message) == bool(debug)


@pytest.mark.parametrize("error", [MemoryError(), OSError(errno.ENOMEM, "fork")])
def test_running_out_of_memory_is_no_bug(monkeypatch, capsys, error):
    monkeypatch.setattr(generate, "run", raising(error))
    assert main(["generate"]) == 2
    message = capsys.readouterr().err
    assert "not enough memory" in message
    assert "bug" not in message


def test_ctrl_c_is_quiet(monkeypatch, capsys):
    monkeypatch.setattr(generate, "run", raising(KeyboardInterrupt()))
    assert main(["generate"]) == 130
    assert capsys.readouterr() == ("", "")


def test_quoted_text_commands_neither_a_terminal_nor_a_runner(monkeypatch, capsys):
    monkeypatch.setenv("GITHUB_ACTIONS", "true")
    console.quote(" ::warning::a\x1b[2J")
    stop, text, resume = capsys.readouterr().out.splitlines()
    assert text == " ::warning::a\\x1b[2J"
    assert resume == f"::{stop.removeprefix('::stop-commands::')}::"


def test_progress_never_reaches_a_log(monkeypatch, capsys):
    clock = iter([0, 1, 5])
    with monkeypatch.context() as patch:
        patch.setattr(console.time, "monotonic", lambda: next(clock))
        progress = console.Progress()
        progress.show("reading")
        progress.show("writing")
    assert capsys.readouterr().err == ""


def test_progress_on_a_terminal_leaves_nothing_behind(monkeypatch, capsys):
    monkeypatch.setenv("TERM", "xterm")
    monkeypatch.setattr(sys.stderr, "isatty", lambda: True)
    progress = console.Progress()
    with progress.cleared():
        progress.show("reading")
    assert capsys.readouterr().err == "\r\rreading\r       \r"


def test_the_clock_runs_within_a_step_and_the_line_fits(monkeypatch, capsys):
    monkeypatch.setenv("TERM", "xterm")
    monkeypatch.setenv("COLUMNS", "21")
    monkeypatch.setattr(sys.stderr, "isatty", lambda: True)
    monkeypatch.setattr(console.time, "monotonic", lambda: 0)
    progress = console.Progress()
    with progress.cleared():
        progress.show("a/long/path.yaml: writing tests")
        assert signal.getitimer(signal.ITIMER_REAL)[1] == 1
        monkeypatch.setattr(console.time, "monotonic", lambda: 42)
        signal.raise_signal(signal.SIGALRM)
    assert "\r[42 s] writing tests\r" in capsys.readouterr().err
    assert signal.getitimer(signal.ITIMER_REAL) == (0, 0)
