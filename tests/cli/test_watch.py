import signal
import subprocess
import sys
import threading

import pytest

from tests.publish.folders import tree, write
from wirewright.cli.watch import Inputs


@pytest.mark.skipif(sys.platform == "win32", reason="sends a POSIX signal")
def test_it_follows_every_input_and_outlives_invalid_saves(project):
    def next_run():
        lines = []
        for line in watcher.stdout:
            if line.startswith("Watching"):
                return "".join(lines)
            lines.append(line)
        pytest.fail(f"the watcher stopped: {lines}")

    watcher = project.start(
        *("generate", "--watch", "--force"),
        stderr=subprocess.STDOUT,
        # A test run in the background would pass on its deafness to Ctrl-C.
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    )
    guard = threading.Timer(120, watcher.kill)
    guard.start()
    try:
        assert "added" in next_run()
        sound = tree(project / "out")
        project.write("kit.yaml", "properties: {")
        assert "kit.yaml:" in next_run()
        assert tree(project / "out") == sound
        project.write("kit.yaml", "properties: {lotNumber: {type: string}}")
        assert "changed" in next_run()
        assert any(
            b"lot_number" in (text or b"") for text in tree(project / "out").values()
        )

        project.edit("pyproject.toml", '"sdk"', "depot")
        assert "invalid TOML" in next_run()
        project.edit("pyproject.toml", "depot", '"depot"')
        assert "package depot" in next_run()
        project.write("python/extra.py", "EXTRA = 1\n")
        assert "src/depot/extra.py" in next_run()

        project.write("out/README.md", "mine")
        project.edit("api.yaml", "getKit", "fetchKit")
        assert "edited by hand" in next_run()
        watcher.send_signal(signal.SIGINT)
        assert watcher.communicate()[0] == ""
        assert watcher.returncode == 0
    finally:
        guard.cancel()
        watcher.kill()


def test_a_save_during_a_run_is_not_missed(tmp_path):
    inputs = Inputs()
    inputs.add(write(tmp_path / "api.yaml", "one"))
    inputs.add(write(tmp_path / "api.yaml", "another"))
    waiter = threading.Thread(target=inputs.wait_for_change, daemon=True)
    waiter.start()
    waiter.join(30)
    assert not waiter.is_alive()
