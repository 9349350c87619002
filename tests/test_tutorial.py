"""Follows the tutorial: writes each file that it shows, and runs each command."""

import os
import re
import shlex
import subprocess
import sys

from tests.support.golden import ROOT

BLOCK = re.compile(r"(?ms)(?:^`([\w.]+)`:\n\n)?^```(\w+)\n(.*?)^```")


def test_every_step_works_and_the_check_can_fail(tmp_path):
    def run(line):
        return subprocess.run(
            [sys.executable, "-m", *shlex.split(line, comments=True)],
            cwd=tmp_path,
            env=os.environ | {"WIREWRIGHT_CACHE_DIR": str(tmp_path / ".cache")},
            capture_output=True,
            text=True,
            check=False,
        )

    commands = []
    page = (ROOT / "docs/tutorial.md").read_text(encoding="utf-8")
    for name, language, text in BLOCK.findall(page):
        if language != "sh":
            (tmp_path / name).write_text(text, encoding="utf-8")
        for line in text.splitlines() if language == "sh" else ():
            done = run(line)
            assert done.returncode == 0, done.stdout + done.stderr
            commands.append(line)
    assert commands[-1] == "wirewright check"

    sources = (tmp_path / "sdk/src").rglob("*.py")
    generated = {line for path in sources for line in path.read_text().splitlines()}
    readme = (ROOT / "README.md").read_text(encoding="utf-8")
    (excerpt,) = (text for _, kind, text in BLOCK.findall(readme) if kind == "py")
    assert set(excerpt.splitlines()) <= generated

    document = tmp_path / "openapi.yaml"
    document.write_text(document.read_text().replace("DISPENSED]", "DISPENSED, LOST]"))
    outdated = run(commands[-1])
    assert outdated.returncode == 1 and "LOST" in outdated.stdout
