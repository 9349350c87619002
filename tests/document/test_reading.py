"""Encodings, YAML and JSON, positions and limits."""

import hashlib
import json

import pytest
import yaml
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from wirewright.diagnostics import InputError
from wirewright.document.source import limits

TEXT = 'openapi: 3.1.0\ninfo:\n  title: Büro €\n  version: "1"\n  description: |\n    a\n    b\n'
HEAD = '{"openapi": "3.1.0", "info": {"title": "T", "version": 1.10},\n'
QUICK = settings(
    max_examples=60,
    database=None,
    suppress_health_check=[HealthCheck.function_scoped_fixture],
)
VALUES = st.recursive(
    st.none() | st.booleans() | st.integers() | st.text(max_size=8),
    lambda inner: st.lists(inner, max_size=3)
    | st.dictionaries(st.text(max_size=5), inner, max_size=3),
    max_leaves=10,
)


@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32"]
)
def test_encodings_and_line_ends_read_alike(folder, encoding, newline):
    content = TEXT.replace("\n", newline).encode(encoding)
    path = folder.write("api.yaml", content)
    document = folder.open()
    assert document.root["info"] == {
        "title": "Büro €",
        "version": "1",
        "description": "a\nb\n",
    }
    assert document.inputs == {path: hashlib.sha256(content).hexdigest()}
    assert folder.warnings == []


def test_windows_1252_is_read_with_a_placed_warning(folder):
    folder.write("api.yaml", TEXT.encode("cp1252"))
    assert folder.open().root["info"]["title"] == "Büro €"
    [warning] = folder.warnings
    assert (warning.position.line, warning.position.column) == (3, 11)


@pytest.mark.parametrize(
    "written, value",
    [
        *[
            (text, text)
            for text in ("NO", "on", "12:30:00", "2024-01-15", "1_000", "=")
        ],
        ("1e-9", 1e-9),
        ("010", 10),
        ("0o17", 15),
        ("0x1F", 31),
        ("~", None),
        ("True", True),
        ("'true'", "true"),
        ("!!str 12", "12"),
        ("9223372036854775807", 2**63 - 1),
        ('"\\ud83d\\ude00"', "😀"),
        ("a\x92b\u2028c\x85", "a\x92b\u2028c\x85"),
        ("|\n  \tcode", "\tcode"),
    ],
)
def test_scalars_follow_yaml_1_2(folder, written, value):
    found = folder.load(f"x-value: {written}").root["x-value"]
    assert (found, type(found)) == (value, type(value))


def test_a_tag_constructs_nothing(folder):
    root = folder.load("x-value: !!python/object/apply:os.getcwd []").root
    assert root["x-value"] == []
    assert "tag" in folder.warnings[0].message


@pytest.mark.parametrize(
    "name, text",
    [
        ("api.yaml", "openapi: 3.0\ninfo: {title: T, version: 1.10}"),
        ("api.json", HEAD + '"paths": {}}'),
    ],
)
def test_a_version_stays_as_written(folder, name, text):
    folder.write(name, text)
    assert folder.open(name).root["info"]["version"] == "1.10"
    assert folder.warnings == []


def test_merge_keys_keep_their_order_and_places(folder):
    document = folder.load("""
        x-a: &a {one: 1, two: 2, deep: {}}
        x-b: {zero: 0, <<: [*a, {one: 9, three: 3}], two: own, 200: ok}
    """)
    merged = document.root["x-b"]
    assert list(merged.items()) == [
        *[("zero", 0), ("one", 1), ("deep", {}), ("three", 3)],
        *[("two", "own"), ("200", "ok")],
    ]
    assert merged["deep"] is not document.root["x-a"]["deep"]
    assert [document.position(merged, key).line for key in ("one", "two")] == [3, 4]


@pytest.mark.parametrize("name", ["api.json", "api.yaml"])
def test_the_last_of_a_duplicate_key_wins(folder, name):
    comment = "# YAML\n" if name.endswith("yaml") else "\n"
    folder.write(
        name, f'{comment}{HEAD}"x-a": {{"b": 1}},\n"x-a": {{"b": 2}}}}'.encode()
    )
    assert folder.open(name).root["x-a"] == {"b": 2}
    assert [(w.position.line, "x-a" in w.message) for w in folder.warnings] == [
        (4, True)
    ]


@pytest.mark.parametrize(
    "name, text, line, words",
    [
        ("api.yaml", "openapi: 3.1.0\ninfo:\n\ttitle: T", 3, "tab"),
        ("api.yaml", "openapi: 3.1.0\ninfo: a: b", 2, "mapping values"),
        ("api.yaml", "openapi: 3.1.0\ninfo: 'open\n\n", 2, "never closed"),
        ("api.yaml", "openapi: 3.1.0\n<<<<<<< HEAD\ninfo: {}", 2, "merge conflict"),
        ("api.yaml", "openapi: 3.1.0\n---\nopenapi: 3.1.0", 3, "second YAML document"),
        ("api.yaml", "openapi: 3.1.0\nx-a: &a [*a]", 2, "anchor"),
        ("api.yaml", "openapi: 3.1.0\n[a]: 1", 2, "key must be text"),
        ("api.yaml", "x: 1\nopenapi: 9.0.0", 2, "9.0.0"),
        ("api.yaml", "name: other", 1, "not an OpenAPI document"),
        ("api.yaml", "", 1, "empty"),
        ("api.yaml", "```yaml\nopenapi: 3.1.0\n```", 1, "Markdown"),
        ("api.yaml", "openapi:\xa03.1.0\ninfo: {}", 2, "no-break space"),
        ("api.json", "// note\n" + HEAD, 1, "comment"),
        ("api.yaml", "openapi: 3.1.0\n\0", 2, "not text"),
        ("api.json", HEAD + '"paths": {},\n}', 2, "trailing comma"),
        ("api.json", HEAD + "// none\n}", 2, "comment"),
        ("api.json", HEAD + '"paths": {', 2, "ends early"),
    ],
)
def test_an_unreadable_file_is_placed_and_explained(folder, name, text, line, words):
    folder.write(name, text)
    [error] = folder.errors(folder.open, name)
    assert (error.position.line, words in error.message) == (line, True), error
    assert error.hint


def test_half_a_surrogate_pair_is_replaced(folder):
    folder.write("api.json", HEAD + r'"x-a": "\ud83d \ud83d\ude00 \\ud83d"}')
    assert folder.open("api.json").root["x-a"] == "\ufffd 😀 \\ud83d"
    assert len(folder.warnings) == 1


BOMB = "x-0: &a0 [1]\n" + "".join(
    f"x-{n}: &a{n} [{', '.join([f'*a{n - 1}'] * 10)}]\n" for n in range(1, 12)
)
TOWER = "x-0: &a0 []\n" + "".join(f"x-{n}: &a{n} [*a{n - 1}]\n" for n in range(1, 500))


def doubling_schemas(levels):
    """Few values, but each mapping would become a model."""
    return "x-0: &s0 {type: string}\n" + "".join(
        f"x-{n + 1}: &s{n + 1} {{properties: {{a: *s{n}, b: *s{n}}}}}\n"
        for n in range(levels)
    )


def test_a_longer_file_may_repeat_more(folder):
    text = TEXT + doubling_schemas(12)
    folder.write("short.yaml", text)
    assert "limit" in folder.errors(folder.open, "short.yaml")[0].message
    folder.write("long.yaml", text + "# " + "-" * 30_000)
    assert "x-12" in folder.open("long.yaml").root


@pytest.mark.parametrize(
    "name, text",
    [
        ("api.yaml", TEXT + BOMB),
        ("api.yaml", TEXT + TOWER),
        ("api.yaml", TEXT + doubling_schemas(15)),
        ("api.yaml", TEXT + "x-a: " + "[" * 200_000),
        ("api.yaml", TEXT + "x-a:\n" + "- " * 200_000),
        ("api.json", HEAD + '"x-a": ' + "[" * 200_000),
        ("api.json", HEAD + '"x-a": ' + "[" * 200 + "]" * 200 + "}"),
        ("api.json", HEAD + '"x-a": ' + "9" * 5000 + "}"),
    ],
    ids=range(8),
)
def test_input_past_a_limit_is_rejected(folder, name, text):
    folder.write(name, text)
    [error] = folder.errors(folder.open, name)
    assert "limit" in error.message


def test_a_file_past_the_size_limit_is_rejected(folder, monkeypatch):
    monkeypatch.setattr(limits, "FILE_BYTES", 10)
    assert "limit" in folder.errors(folder.load, "")[0].message


def test_a_missing_file_gets_a_suggestion(folder):
    folder.write("api.yaml", TEXT)
    assert "api.yaml" in folder.errors(folder.open, "api.yml")[0].hint


@QUICK
@given(VALUES, st.sampled_from([None, 1, "\t"]))
def test_each_json_key_is_found_at_its_position(folder, value, indent):
    root = {"openapi": "3.1.0", "x-a": value}
    text = json.dumps(root, indent=indent, ensure_ascii=False)
    folder.write("api.json", text.encode())
    document = folder.open("api.json")
    assert document.root["x-a"] == value
    stack = [document.root["x-a"]]
    while stack:
        node = stack.pop()
        if isinstance(node, dict | list):
            for key in node if isinstance(node, dict) else range(len(node)):
                at = document.position(node, key)
                rest = "\n".join(text.split("\n")[at.line - 1 :])[at.column - 1 :]
                expected = key if isinstance(node, dict) else node[key]
                assert json.JSONDecoder().raw_decode(rest)[0] == expected
                stack.append(node[key])


@QUICK
@given(VALUES)
def test_yaml_gives_back_what_was_dumped(folder, value):
    quoted = yaml.safe_dump({"x-a": value}, default_style='"')
    assert folder.load(quoted).root["x-a"] == value


@QUICK
@given(st.text("ab:-?[]{},&*!|>'\"%#< \n\t\\1.", max_size=30))
def test_any_text_loads_or_is_rejected_with_a_place(folder, text):
    try:
        assert folder.load(f"x-a: {text}").root["openapi"] == "3.1.0"
    except InputError as fault:
        assert all(found.position for found in fault.diagnostics)


def test_a_stray_byte_does_not_garble_the_rest(folder):
    folder.write("api.yaml", TEXT.encode() + b"x-a: caf\xe9")
    root = folder.open().root
    assert (root["info"]["title"], root["x-a"]) == ("Büro €", "café")
    assert [warning.position.line for warning in folder.warnings] == [8]
