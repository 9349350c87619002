import hashlib
import json

import pytest

from tests.publish.folders import MANIFEST, OPERATION, put, tree, write
from wirewright.diagnostics import InputError, render
from wirewright.publish.manifest import stays_inside

FILES = {"b.py": "B = 1\n", "a.py": "A = 1\n"}


def sha256(text):
    return hashlib.sha256(text.encode()).hexdigest()


def error_of(folder, **options):
    before = tree(folder)
    with pytest.raises(InputError) as caught:
        put(folder, FILES, **options)
    assert tree(folder) == before
    return render(caught.value.diagnostics)


def test_it_holds_the_format_the_package_the_files_and_the_operations(tmp_path):
    put(tmp_path / "one", FILES)
    put(tmp_path / "two", dict(reversed(FILES.items())))
    assert tree(tmp_path / "one") == tree(tmp_path / "two")
    assert json.loads((tmp_path / "one" / MANIFEST).read_bytes()) == {
        "names": {},
        "format": 1,
        "package": "sdk",
        "files": {name: sha256(text) for name, text in FILES.items()},
        "operations": [OPERATION],
    }


@pytest.mark.parametrize(
    "text, named",
    [
        ("", "not valid JSON"),
        ('{\n"format": 1,', ":2:13: error: the manifest is not valid JSON"),
        ("[" * 100_000, "not valid JSON"),
        ("[]", "no format version"),
        ('{"format": true}', "no format version"),
        ('{"format": 1, "package": "sdk", "files": []}', "list of files"),
        (
            '{"format": 1, "package": "sdk", "files": {"a.py": null}}',
            "no hash for 'a.py'",
        ),
        (
            "{\n<<<<<<< HEAD\n",
            ":2:1: error: the manifest holds an unresolved merge conflict",
        ),
    ],
    ids=range(8),
)
def test_a_damaged_one_is_explained_and_force_rebuilds_it(tmp_path, text, named):
    put(tmp_path, FILES)
    sound = tree(tmp_path)
    write(tmp_path / MANIFEST, text)
    message = error_of(tmp_path)
    assert named in message
    assert "--force" in message
    put(tmp_path, FILES, force=True)
    assert tree(tmp_path) == sound


def test_force_removes_the_stale_files_of_both_sides_of_a_merge(tmp_path):
    sides = [
        f'    "{write(tmp_path / name, "").name}": "{sha256("")}",' for name in "xy"
    ]
    write(
        tmp_path / MANIFEST,
        "\n".join(["<<<<<<< a", sides[0], "=======", sides[1], ">>>>>>> b"]),
    )
    put(tmp_path, FILES, force=True)
    assert tree(tmp_path).keys() == {MANIFEST, *FILES}


def test_a_newer_format_is_rejected_even_by_force(tmp_path):
    write(tmp_path / MANIFEST, '{"format": 2}')
    assert "upgrade" in error_of(tmp_path, force=True)


def test_a_byte_order_mark_does_no_harm(tmp_path):
    put(tmp_path, FILES | {"stale.py": ""})
    write(
        tmp_path / MANIFEST,
        "\ufeff" + (tmp_path / MANIFEST).read_text(encoding="utf-8"),
    )
    put(tmp_path, FILES)
    assert tree(tmp_path).keys() == {MANIFEST, *FILES}


@pytest.mark.parametrize(
    "entry", ["../kept.txt", "src/../../kept.txt", "{root}/kept.txt"]
)
def test_no_entry_reaches_outside(tmp_path, entry):
    kept, out = write(tmp_path / "kept.txt", "kept"), tmp_path / "out"
    files = {entry.format(root=tmp_path): sha256("kept")}
    (out / "src").mkdir(parents=True)
    write(out / MANIFEST, json.dumps({"format": 1, "package": "sdk", "files": files}))
    assert "kept.txt" in error_of(out)
    write(
        out / ".wirewright.pending/journal.json",
        json.dumps({k: [v] for k, v in files.items()}),
    )
    put(out, FILES, force=True)
    assert kept.read_bytes() == b"kept"


@pytest.mark.parametrize(
    "path",
    [
        "",
        ".",
        "a//b",
        "a/",
        "..\\a",
        "C:a",
        ".. /a",
        "a\0",
        ".git/HEAD",
        ".GIT/x",
        MANIFEST,
    ],
)
def test_paths_that_some_system_would_misread_are_rejected(path):
    assert not stays_inside(path)


@pytest.mark.parametrize(
    "path", [".gitignore", "a..b/c", "docs/é.md", "src/a/py.typed"]
)
def test_ordinary_paths_pass(path):
    assert stays_inside(path)
