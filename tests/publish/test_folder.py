import os
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.publish.folders import MANIFEST, build, put, tree, write
from wirewright.diagnostics import InputError, render
from wirewright.publish.folder import compare, publish
from wirewright.publish.report import differences_report, summary

OLD = {
    "README.md": "Read\nme\n",
    "src/sdk/a.py": "A = 1\n",
    "src/sdk/old/b.py": "B = 1\n",
}
NEW = {"README.md": "Read\nme\n", "src/sdk/a.py": "A = 2\n", "docs/é.md": "é\n"}


@pytest.fixture
def out(tmp_path):
    put(tmp_path / "out", OLD)
    return tmp_path / "out"


def error_of(folder, files, **options):
    before = tree(folder)
    with pytest.raises(InputError) as caught:
        put(folder, files, **options)
    assert tree(folder) == before
    return render(caught.value.diagnostics)


def report(folder, files):
    (plan,) = compare({folder: build(files)})
    return list(differences_report(plan, "out"))


def test_stale_files_and_emptied_folders_go(out, tmp_path):
    write(out / "src/sdk/old/__pycache__/b.cpython-311.pyc", "compiled")
    plan = put(out, NEW)
    put(tmp_path / "fresh", NEW)
    assert tree(out) == tree(tmp_path / "fresh")
    assert summary(plan) == (
        "1 added, 1 changed, 1 removed, 1 unchanged",
        ["added   docs/é.md", "changed src/sdk/a.py", "removed src/sdk/old/b.py"],
    )


def test_a_users_files_and_folders_stay(out):
    write(out / "src/sdk/old/mine.py", "mine")
    (out / "empty").mkdir()
    put(out, NEW, force=True)
    assert tree(out / "src/sdk/old") == {"mine.py": b"mine"}
    assert (out / "empty").is_dir()


def test_nothing_is_touched_when_nothing_changed(out):
    def stamps():
        return {
            p: (p.stat().st_ino, p.stat().st_mtime_ns) for p in [out, *out.rglob("*")]
        }

    before = stamps()
    assert summary(put(out, OLD)) == ("up to date (3 files)", [])
    assert stamps() == before
    put(out, NEW)
    assert stamps()[out / "README.md"] == before[out / "README.md"]


@pytest.mark.parametrize("files", [OLD, NEW])
@pytest.mark.parametrize("path", ["src/sdk/a.py", "src/sdk/old/b.py"])
def test_a_hand_edit_is_lost_only_by_force(out, tmp_path, path, files):
    write(out / path, OLD[path] + "MINE = 1\n")
    message = error_of(out, files)
    assert f"{path} was edited by hand" in message
    assert "--force" in message
    put(out, files, force=True)
    put(tmp_path / "fresh", files)
    assert tree(out) == tree(tmp_path / "fresh")


def test_a_hand_edit_is_placed(out):
    write(out / "README.md", "Read\nthis\n")
    assert "README.md:2:1: error" in error_of(out, OLD)


def test_a_file_that_is_not_ours_is_left_alone(tmp_path):
    write(tmp_path / "README.md", "mine\n")
    assert "README.md was not written by wirewright" in error_of(tmp_path, OLD)


def test_a_file_that_already_has_the_new_text_is_no_conflict(out):
    for path, text in NEW.items():
        write(out / path, text)
    assert put(out, NEW).unchanged == 3
    (out / MANIFEST).unlink()
    assert summary(put(out, NEW))[1] == [f"added   {MANIFEST}"]


def test_crlf_is_neither_drift_nor_an_edit(out):
    for path in [*OLD, MANIFEST]:
        (out / path).write_bytes((out / path).read_bytes().replace(b"\n", b"\r\n"))
    assert report(out, OLD) == []
    put(out, NEW)
    assert (out / "README.md").read_bytes() == b"Read\r\nme\r\n"
    assert (out / "src/sdk/a.py").read_bytes() == b"A = 2\n"


def test_one_conflict_leaves_every_folder_as_it_was(tmp_path):
    for name in ("a", "b", "c"):
        put(tmp_path / name, OLD)
    write(tmp_path / "b/README.md", "mine")
    write(tmp_path / "c" / MANIFEST, "{")
    before = tree(tmp_path)
    with pytest.raises(InputError) as caught:
        publish({tmp_path / name: build(NEW) for name in ("a", "b", "c", "deep/new")})
    assert tree(tmp_path) == before
    assert len(caught.value.diagnostics) == 2


@pytest.mark.parametrize("files", [OLD, OLD | {"src/sdk/old/c.py": "C = 1\n"}])
def test_nothing_is_written_through_a_linked_folder(out, tmp_path, files):
    shutil.move(out / "src/sdk/old", tmp_path / "elsewhere")
    (out / "src/sdk/old").symlink_to(tmp_path / "elsewhere")
    assert "old stands in the way" in error_of(out, files, force=True)
    assert tree(tmp_path / "elsewhere") == {"b.py": b"B = 1\n"}


def test_nothing_is_deleted_through_a_linked_folder(tmp_path):
    out = tmp_path / "out"
    put(out, {"a/b/c.py": "", "a/empty/d.py": ""})
    (out / "a/empty/d.py").unlink()
    shutil.move(out / "a", tmp_path / "elsewhere")
    (out / "a").symlink_to(tmp_path / "elsewhere")
    put(out, NEW, force=True)
    assert tree(tmp_path / "elsewhere") == {"b": None, "b/c.py": b"", "empty": None}


def test_a_linked_file_is_not_shown_and_only_the_link_is_replaced(out, tmp_path):
    private = write(tmp_path / "private.txt", "private")
    (out / "README.md").unlink()
    (out / "README.md").symlink_to(private)
    assert report(out, OLD) == ["out/README.md is a link, not a generated file"]
    assert "is a link" in error_of(out, OLD)
    put(out, OLD, force=True)
    assert private.read_bytes() == b"private"
    assert not (out / "README.md").is_symlink()


@pytest.mark.parametrize("name", [MANIFEST, ".wirewright.pending"])
def test_our_own_names_may_not_be_links(tmp_path, name):
    write(tmp_path / "elsewhere/kept", "kept")
    (tmp_path / "out").mkdir()
    (tmp_path / "out" / name).symlink_to(tmp_path / "elsewhere")
    assert name in error_of(tmp_path / "out", OLD, force=True)
    assert tree(tmp_path / "elsewhere") == {"kept": b"kept"}


def test_the_output_folder_itself_may_be_a_link(out, tmp_path):
    (tmp_path / "link").symlink_to(out)
    put(tmp_path / "link", NEW)
    assert report(out, NEW) == []
    assert not (out / "src/sdk/old").exists()


def test_a_users_folder_in_a_files_place_survives_force(out):
    write(out / "docs/é.md/notes.txt", "mine")
    assert "stands in the way" in error_of(out, NEW, force=True)


@pytest.mark.parametrize("folder", ["file", "file/below"])
def test_an_output_that_cannot_be_a_folder_is_rejected(tmp_path, folder):
    write(tmp_path / "file", "mine")
    with pytest.raises(InputError, match="cannot use the folder"):
        put(tmp_path / folder, OLD)
    assert tree(tmp_path) == {"file": b"mine"}


def test_a_build_cannot_reach_outside(tmp_path):
    assert "cannot hold a file named" in error_of(tmp_path / "out", {"../a.py": ""})
    assert tree(tmp_path) == {}


def test_the_report_names_each_kind_of_drift_and_writes_nothing(out):
    write(out / "README.md", "Read\nit")
    before = tree(out)
    assert report(out, NEW) == [
        "--- out/src/sdk/a.py\ton disk",
        "+++ out/src/sdk/a.py\tgenerated",
        "@@ -1 +1 @@",
        "-A = 1",
        "+A = 2",
        "",
        "--- out/README.md\ton disk",
        "+++ out/README.md\tgenerated",
        "@@ -1,2 +1,2 @@",
        " Read",
        "-it",
        "\\ No newline at end of file",
        "+me",
        "",
        "out/README.md was edited by hand",
        "out/docs/é.md is missing",
        "out/src/sdk/a.py is out of date",
        "out/src/sdk/old/b.py is stale",
    ]
    assert tree(out) == before


def test_a_long_report_is_cut_and_still_names_every_file(tmp_path):
    put(tmp_path, {f"{n}.py": "a\n" * 500 for n in range(20)})
    lines = report(tmp_path, {f"{n}.py": "b\n" * 500 for n in range(20)})
    assert len(lines) < 4100
    assert "... (603 more lines)" in lines
    assert sum(line.endswith("is out of date") for line in lines) == 20


def test_comparing_creates_no_folder(tmp_path):
    assert "out/README.md is missing" in report(tmp_path / "out", OLD)
    assert tree(tmp_path) == {}


paths = st.lists(st.sampled_from("abc"), min_size=1, max_size=3).map("/".join)
builds = st.dictionaries(paths, st.sampled_from(["", "x\n", "y\n"]), max_size=5).map(
    lambda files: {
        p: t for p, t in files.items() if not any(q.startswith(f"{p}/") for q in files)
    }
)


@settings(max_examples=60)
@given(builds, builds)
def test_history_leaves_no_trace_even_where_files_become_folders(first, second):
    with tempfile.TemporaryDirectory() as name:
        used, fresh = Path(name, "used"), Path(name, "fresh")
        put(used, first)
        put(used, second)
        put(fresh, second)
        assert tree(used) == tree(fresh)


def test_names_beyond_ascii_work_under_an_ascii_locale(out, tmp_path):
    script = (
        "import pathlib, sys; from tests.publish.folders import put; out = sys.argv[1]\n"
        f"put(pathlib.Path(out), { {'ü/é.py': ''}!a}); put(pathlib.Path(out), {NEW!a})"
    )
    subprocess.run(
        [sys.executable, "-c", script, out],
        cwd=Path(__file__).parents[2],
        env=os.environ | {"LC_ALL": "C", "PYTHONUTF8": "0"},
        check=True,
    )
    put(tmp_path / "fresh", NEW)
    assert tree(out) == tree(tmp_path / "fresh")
