import json
import re
import signal
import socket
import subprocess
import sys
from pathlib import Path

import clinical_one
import ctrp
import httpx2
import pytest

from tests.mock.documents import TEXT, parameter, saying
from wirewright.cli import main
from wirewright.diagnostics import InputError
from wirewright.mock import serve

ROOT = Path(__file__).parents[2]
ID = "7D41E0B95C2A4F6E8B13A9C04D5E72F1"


@pytest.fixture
def spec(tmp_path):
    paths = {"/kits/{name}": {"get": saying("kit", parameter("name", "path", TEXT))}}
    info = {"title": "Depot", "version": "1"}
    path = tmp_path / "api.json"
    document = {"openapi": "3.1.0", "info": info, "paths": paths}
    path.write_text(json.dumps(document), encoding="utf-8")
    return path


def test_the_port_is_local_and_is_given_back(spec):
    with serve(spec) as mock:
        url = httpx2.URL(mock.url)
        assert url.host == "127.0.0.1"
        assert httpx2.get(f"{mock.url}/kits/1", trust_env=False).text == "kit"
        with pytest.raises(InputError, match="in use"), serve(spec, port=url.port):
            pass
    with serve(spec, port=url.port) as again:
        assert again.url == mock.url


@pytest.mark.skipif(
    sys.platform == "win32" or signal.getsignal(signal.SIGINT) == signal.SIG_IGN,
    reason="a child process would not take SIGINT",
)
def test_the_command_applies_an_overlay_logs_no_value_and_stops_quietly(spec):
    overlay = spec.with_name("overlay.json")
    action = {"target": "$.paths", "update": {"/added": {"get": saying("new")}}}
    info = {"title": "More", "version": "1"}
    text = json.dumps({"overlay": "1.0.0", "info": info, "actions": [action]})
    overlay.write_text(text, encoding="utf-8")
    command = [sys.executable, "-m", "wirewright", "mock", spec, "--port=0"]
    with subprocess.Popen(
        [*command, "--overlay", overlay],
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        encoding="utf-8",
    ) as process:
        try:
            url = process.stdout.readline().split()[-1]
            assert httpx2.get(f"{url}/added", trust_env=False).text == "new"
            httpx2.get(f"{url}/kits/secret", trust_env=False)
        finally:
            process.send_signal(signal.SIGINT)
        log = process.communicate(timeout=60)[1]
    assert (process.returncode, log) == (0, "GET /added 200\nGET /kits/{name} 200\n")


def test_a_busy_port_is_exit_2(spec, capsys):
    with socket.create_server(("127.0.0.1", 0)) as busy:
        port = busy.getsockname()[1]
        assert main(["mock", str(spec), f"--port={port}"]) == 2
    assert f"port {port} is in use" in capsys.readouterr().err


def test_a_missing_extra_is_exit_2(spec, capsys, monkeypatch):
    monkeypatch.setitem(sys.modules, "uvicorn", None)
    assert main(["mock", str(spec)]) == 2
    assert "pip install 'path/to/wirewright[mock]'" in capsys.readouterr().err


@pytest.mark.parametrize(
    "arguments, reason",
    [
        ([], "one document"),
        (["absent.yaml"], "absent.yaml"),
        (["--port=70000"], "65535"),
    ],
)
def test_unusable_arguments_are_exit_2(arguments, reason, capsys, monkeypatch):
    monkeypatch.chdir(ROOT)
    assert main(["mock", *arguments]) == 2
    assert reason in capsys.readouterr().err


@pytest.mark.parametrize("package", ["mock", "samples"])
def test_the_mock_shares_no_code_with_the_runtime(package):
    paths = (ROOT / "generator/wirewright" / package).glob("*.py")
    text = "".join(path.read_text(encoding="utf-8") for path in paths)
    imports = re.findall(r"^ *(?:from|import) .*", text, re.MULTILINE)
    assert imports
    assert [line for line in imports if "runtime" in line] == []


def test_the_documented_fixture_works(tmp_path):
    page = (ROOT / "docs/testing.md").read_text(encoding="utf-8")
    page = page.partition("### From pytest")[2]
    code = re.search(r"^```python\n(.*?)^```", page, re.DOTALL | re.MULTILINE)[1]
    test = tmp_path / "test_documented.py"
    test.write_text(code, encoding="utf-8")
    command = [sys.executable, "-m", "pytest", "-q", "-c", "pyproject.toml", test]
    command += ["-p", "no:cacheprovider"]
    done = subprocess.run(
        command, cwd=ROOT, capture_output=True, text=True, check=False
    )
    assert "2 passed" in done.stdout, done.stdout


def test_a_search_finds_the_same_people_in_json_and_xml():
    found = []
    with serve(ROOT / "specs/ctrp/openapi.yaml") as mock:
        for media_type in ("application/json", "application/xml"):
            with ctrp.Client(
                base_url=mock.url, token="t", media_type=media_type
            ) as client:
                hits = client.persons.search_persons_iter(last_name="Quill", limit=10)
                found.append([hit.id for hit in hits])
    assert found[0] == found[1] == list(range(41001, 41026))


def test_an_sdk_shows_the_error_that_the_mock_names():
    with (
        serve(ROOT / "specs/clinical-one/openapi.yaml") as mock,
        clinical_one.Client(base_url=mock.url, token="t") as client,
        pytest.raises(clinical_one.errors.BadRequestError, match="`siteId`") as caught,
    ):
        client.visits.randomize_or_dispense(
            ID, "test", body={}, options={"validate": False}
        )
    assert caught.value.body.error_data.error_code == "VALIDATION_ERROR"


def test_a_missing_subtype_is_named_as_in_xml():
    headers = {"authorization": "Bearer t", "content-type": "application/xml"}
    example = (ROOT / "specs/ctrp/examples/provider-new.xml").read_text(
        encoding="utf-8"
    )
    body = re.sub(r'xsi:type="[^"]*"', "", example)
    with serve(ROOT / "specs/ctrp/openapi.yaml") as mock:
        url = f"{mock.url}/person-rest-service/role"
        reply = httpx2.post(url, content=body, headers=headers, trust_env=False)
    assert (reply.status_code, reply.text) == (
        400,
        "the body lacks the required `xsi:type`",
    )
