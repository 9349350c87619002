"""The tests in an SDK pass as they are, and fail when the SDK is broken."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from tests.support.sdks import write_document, write_sdk
from wirewright import pipeline
from wirewright.config import Target
from wirewright.diagnostics import Diagnostics

SPEC = Path(__file__).with_name("test_generated_tests_api.yaml")


@pytest.fixture(scope="module")
def sdk(tmp_path_factory):
    folder = tmp_path_factory.mktemp("library")
    write_sdk(SPEC, folder, "library")
    return folder


def run(folder, *command, **variables):
    return subprocess.run(
        [sys.executable, "-B", "-m", *command],
        cwd=folder,
        env=os.environ | {"PYTEST_DISABLE_PLUGIN_AUTOLOAD": "1"} | variables,
        capture_output=True,
        encoding="utf-8",
        check=False,
    )


def text_of(folder, name):
    return (folder / "tests" / name).read_text(encoding="utf-8")


def test_they_pass_on_both_clients_whatever_the_environment_holds(sdk):
    variables = {
        "LIBRARY_BASE_URL": "nonsense",
        "LIBRARY_TOKEN": "",
        "ALL_PROXY": "x:y",
    }
    done = run(sdk, "pytest", "-v", "-W", "error", **variables)
    assert done.returncode == 0, done.stdout
    for name in (
        "save_book",
        "save_book_as_xml",
        "styles_as_form",
        "styles_has_no_known_outcome_after_502",
        "get_cover_stream",
        "watch_as_events",
        "by_cursor_iter",
        "by_page_iter",
        "by_link_iter",
    ):
        for manner in ("sync", "async"):
            assert f"::test_{name}[{manner}] PASSED" in done.stdout
    assert "1 skipped" in done.stdout


@pytest.mark.parametrize("mode", ["prepend", "importlib"])
def test_two_sdks_share_one_run(sdk, tmp_path, mode):
    shutil.copytree(sdk, tmp_path / "one")
    write_sdk(SPEC, tmp_path / "two", "other")
    options = [f"--import-mode={mode}", "-o", "pythonpath=one/src two/src"]
    (tmp_path / "pytest.ini").touch()
    done = run(
        tmp_path, "pytest", "-c", "pytest.ini", *options, "one/tests", "two/tests"
    )
    assert done.returncode == 0, done.stdout
    assert "2 skipped" in done.stdout


def test_they_are_tidy(sdk):
    for command in (["ruff", "check", "--no-cache"], ["black", "--diff", "--check"]):
        done = run(sdk, *command, "tests")
        assert done.returncode == 0, done.stdout


@pytest.mark.parametrize(
    ("old", "new"),
    [
        pytest.param("/books/", "/boks/", id="route"),
        pytest.param('"PUT"', '"POST"', id="method"),
        pytest.param('"dryRun"', '"dryrun"', id="optional query parameter"),
        pytest.param('"X-Trace"', '"X-Track"', id="header"),
        pytest.param('"pipeDelimited"', '"spaceDelimited"', id="style"),
        pytest.param('"penName"', '"penname"', id="nested optional field"),
        pytest.param('"errorCode"', '"errorcode"', id="field of an open error"),
        pytest.param('"heading"', '"header"', id="XML element"),
        pytest.param('"book"', '"tome"', id="XML root"),
        pytest.param("attribute=True", "attribute=False", id="XML attribute"),
        pytest.param('name="key"', 'name="kee"', id="credential"),
        pytest.param('["meta", "next"]', '["meta", "last"]', id="paging"),
        pytest.param("return await self", "return self", id="async only"),
    ],
)
def test_they_fail_when_the_sdk_is_broken(sdk, tmp_path, old, new):
    shutil.copytree(sdk, tmp_path, dirs_exist_ok=True)
    sources = [p for p in tmp_path.glob("src/**/*.py") if "_runtime" not in p.parts]
    broken = [path for path in sources if old in path.read_text(encoding="utf-8")]
    assert broken
    for path in broken:
        text = path.read_text(encoding="utf-8")
        path.write_text(text.replace(old, new), encoding="utf-8")
    done = run(tmp_path, "pytest", "-qx", "--assert=plain")
    assert done.returncode == pytest.ExitCode.TESTS_FAILED, done.stdout


def test_an_sdk_without_operations_passes_too(tmp_path):
    write_sdk(write_document(tmp_path, "paths: {}"), tmp_path, "idle")
    done = run(tmp_path, "pytest", "-q")
    assert done.returncode == pytest.ExitCode.OK, done.stdout


def test_expected_values_are_literals(sdk):
    text = text_of(sdk, "test_library.py")
    for expected in (
        '"https://api.test/styles/.1.2/;matrix=1,2"',
        '"pipes=1%7C2"',
        '"deep%5Bx%5D=1"',
        '"json=%7B%22x%22%3A1%7D"',
        '"since=2024-01-15T09%3A30%3A00Z"',
        '"cookie": "crumb=a%20b"',
        '"note=a+b%26c"',
        '("scan", "upload.bin", "image/png", b"file content")',
    ):
        assert expected in text
    assert "/books/a%2Fb" in text_of(sdk, "test_library_books.py")


def test_what_cannot_be_tested_is_counted_and_explained(sdk):
    build = pipeline.build(Target(spec=SPEC, package="library"), Diagnostics())
    assert build.notes == [
        "operations with a skipped test, for want of a valid value: 1",
        "examples not tested, as they break their own schema: 2",
    ]
    reason = "the parameter `n`: no number lies within its bounds"
    assert reason in text_of(sdk, "test_library.py")


@pytest.mark.parametrize(
    ("media_type", "properties"),
    [
        pytest.param(
            "application/xml",
            "{made: {type: integer, x-wirewright-epoch: {unit: seconds, as: date}}}",
            id="an epoch date in XML",
        ),
        pytest.param(
            "application/xml",
            '{"": {type: string}, label: {type: string}}',
            id="an empty name",
        ),
        pytest.param(
            "application/xml",
            '{"": {type: string, xml: {attribute: true}}, label: {type: string}}',
            id="an attribute with an empty name",
        ),
        pytest.param("application/xhtml+xml", "{label: {type: string}}", id="XHTML"),
    ],
)
def test_they_pass_for_unusual_xml(tmp_path, media_type, properties):
    text = f"""
    components: {{schemas: {{Kit: {{type: object, properties: {properties}}}}}}}
    paths:
      /kits:
        post:
          requestBody: &kit {{content: {{{media_type}: {{schema: ref(Kit)}}}}}}
          responses: {{"200": {{description: "", <<: *kit}}}}
        get:
          responses:
            "200":
              description: ""
              content: {{{media_type}: {{schema: {{type: string}}}}, application/json: {{}}}}
    """
    write_sdk(write_document(tmp_path, text), tmp_path, "depot")
    done = run(tmp_path, "pytest", "-q")
    assert done.returncode == pytest.ExitCode.OK, done.stdout
    assert "skipped" not in done.stdout


def test_fields_with_one_xml_name_give_a_skip_that_says_why(tmp_path):
    schemas = """
    components:
      schemas:
        Kit:
          required: [near, far]
          properties:
            near: {type: array, items: {type: string, xml: {name: site}}}
            far: {type: string, xml: {name: site}}
    paths:
      /kits:
        post:
          requestBody: {content: {application/xml: {schema: ref(Kit)}}}
          responses: {"204": {description: ""}}
    """
    write_sdk(write_document(tmp_path, schemas), tmp_path, "depot")
    assert "XML cannot tell its fields apart" in text_of(tmp_path, "test_depot.py")


def test_an_example_with_a_name_that_xml_cannot_write_has_no_round_trip(tmp_path):
    text = """
    paths:
      /kits:
        post:
          requestBody:
            content:
              application/xml:
                schema: {properties: {lot no: {type: string}}}
                example: {lot no: A}
          responses: {"204": {description: ""}}
    """
    write_sdk(write_document(tmp_path, text), tmp_path, "depot")
    assert "its XML names cannot be written" in text_of(tmp_path, "test_depot.py")
    assert not (tmp_path / "tests/test_examples_of_depot.py").exists()
