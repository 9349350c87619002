import os
import shutil
from dataclasses import replace

import pytest

from tests.publish.folders import OPERATION, tree, write
from wirewright import cache, locations
from wirewright.build import Build
from wirewright.cache import Entry, file_digest
from wirewright.config import Target
from wirewright.diagnostics import Diagnostic, Position

WARNINGS = [
    Diagnostic("warning", "odd", Position("api.yaml", 3, 5), "Fix it.", "oddity"),
    Diagnostic("warning", "nowhere", None),
]


def restart():
    cache._generator_at_start.cache_clear()


@pytest.fixture
def target(tmp_path, monkeypatch):
    """A target, in an installation small enough to change."""
    monkeypatch.setenv("WIREWRIGHT_CACHE_DIR", str(tmp_path / "cache"))
    monkeypatch.setattr(locations, "PACKAGE", write(tmp_path / "code/a.py", "a").parent)
    monkeypatch.setattr(
        locations, "TEMPLATES", write(tmp_path / "bundled/a.jinja", "a").parent
    )
    monkeypatch.syspath_prepend(
        write(tmp_path / "site/black-1.dist-info/M", "").parent.parent
    )
    write(tmp_path / "part.yaml", "a")
    restart()
    yield Target(
        spec=write(tmp_path / "api.yaml", "a"),
        output=tmp_path / "out",
        overlays=(write(tmp_path / "overlay.yaml", "a"),),
        templates=write(tmp_path / "templates/a.jinja", "a").parent,
        modules=write(tmp_path / "modules/deep/a.py", "a").parent.parent,
        project=tmp_path,
    )
    restart()


def built(target):
    inputs = [target.spec, *target.overlays, target.project / "part.yaml"]
    return Build(
        package="sdk",
        files={"a.py": "é = '\U0001f48a'\r\n", "empty": "", "z.md": "z\n"},
        operations=[OPERATION],
        inputs={path: file_digest(path) for path in inputs},
        notes=["1 test is skipped"],
    )


def store(target):
    Entry(target).store(
        built(target), WARNINGS, {target.project / "missing.json": None}
    )


def load(target):
    return Entry(target).load(lambda _: None)


def test_a_build_comes_back_whole_with_its_warnings(target):
    assert load(target) is None
    store(target)
    read = []
    assert Entry(target).load(read.append) == (built(target), WARNINGS)
    assert set(read) == {*built(target).inputs, target.project / "missing.json"}


@pytest.mark.parametrize(
    "path",
    [
        "api.yaml",
        "overlay.yaml",
        "part.yaml",
        "missing.json",
        "templates/a.jinja",
        "templates/new.jinja",
        "modules/deep/a.py",
        "code/a.py",
        "bundled/a.jinja",
        "site/black-2.dist-info/M",
    ],
)
def test_any_change_misses_even_with_the_same_size_and_time(target, path):
    store(target)
    file = target.project / path
    status = file.stat() if file.exists() else target.spec.stat()
    os.utime(write(file, "b"), ns=(status.st_atime_ns, status.st_mtime_ns))
    restart()
    assert load(target) is None


@pytest.mark.parametrize("path", ["part.yaml", "modules/deep/a.py"])
def test_a_deleted_input_misses(target, path):
    store(target)
    (target.project / path).unlink()
    assert load(target) is None


@pytest.mark.parametrize(
    "setting",
    [
        {"package": "other"},
        {"version": "2"},
        {"distribution": "other"},
        {"dependencies": ("rich",)},
        {"extras": {"a": ("rich",)}},
        {"scripts": {"a": "b:c"}},
        {"overlays": ()},
        {"modules": None},
        {"allow_outside": True},
    ],
    ids=str,
)
def test_another_setting_misses(target, setting):
    store(target)
    assert load(replace(target, **setting)) is None


def test_a_derived_package_may_be_asked_for_by_name_but_not_the_reverse(target):
    named = replace(target, package="sdk")
    store(target)
    assert load(named)[0] == built(target)
    store(named)
    assert load(target) is None


def test_compiled_modules_are_no_input(target):
    store(target)
    write(target.modules / "__pycache__/a.pyc", "")
    assert load(target)[0] == built(target)


def test_a_build_from_remote_refs_is_not_kept(target):
    Entry(target).store(replace(built(target), uses_remote=True), [], {})
    assert load(target) is None


@pytest.mark.parametrize("path", ["templates/a.jinja", "bundled/a.jinja"])
def test_a_build_during_which_a_template_was_saved_is_not_kept(target, path):
    entry = Entry(target)
    write(target.project / path, "b")
    entry.store(built(target), [], {})
    assert tree(target.project / "cache") == {}


def test_any_damage_is_a_miss(target):
    store(target)
    (file,) = cache.cache_folder().iterdir()
    sound = file.read_bytes()
    for at in range(0, len(sound), 7):
        for damaged in (
            sound[:at],
            sound[:at] + bytes([sound[at] ^ 1]) + sound[at + 1 :],
        ):
            file.write_bytes(damaged)
            assert load(target) is None
    store(target)
    assert load(target)[0] == built(target)


def test_a_cache_that_cannot_be_written_does_no_harm(target):
    write(target.project / "cache", "a file, not a folder")
    store(target)
    assert load(target) is None


@pytest.mark.parametrize("bound", ["MAX_ENTRIES", "MAX_BYTES"])
def test_the_least_recently_used_entry_goes_first(target, monkeypatch, bound):
    first, second, third = (replace(target, version=number) for number in "123")
    store(first)
    store(second)
    files = list(cache.cache_folder().iterdir())
    for file in files:
        os.utime(file, (1, 1))
    room = {"MAX_ENTRIES": 2, "MAX_BYTES": files[0].stat().st_size * 5 // 2}
    monkeypatch.setattr(cache, bound, room[bound])
    other = shutil.copy(target.spec, cache.cache_folder())
    load(first)
    store(third)
    assert [bool(load(each)) for each in (first, second, third)] == [True, False, True]
    assert os.path.exists(other)
