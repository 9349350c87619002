"""Runs the Python examples of the runtime's pages. A comment on a print is its output."""

import logging
import re
from pathlib import Path

import pytest

from tests.support.server import HANG_UP, Reply

ROOT = Path(__file__).parents[2]
PAGES = ("authentication", "retries", "paging", "errors", "privacy", "testing")
EXAMPLES = [
    pytest.param(code, id=f"{page}-{number}")
    for page in PAGES
    for number, code in enumerate(
        re.findall(
            r"^```python\n(.*?)^```",
            (ROOT / "docs" / f"{page}.md").read_text(encoding="utf-8"),
            re.DOTALL | re.MULTILINE,
        ),
        start=1,
    )
    if "import pytest" not in code  # pytest itself runs that one, in tests/mock.
]
ID = "0123456789ABCDEF" * 2
VISIT = {
    **dict.fromkeys(("siteId", "subjectId", "visitId"), ID),
    "studyVersion": "1.0.0.1",
    "visitTimestamp": "2026-03-12 09:15:00",
}


def respond(request):
    if request.path == "/token":
        return Reply({"access_token": "fetched", "expires_in": 600})
    if "Authorization" not in request.headers:
        return Reply(status=401)
    if request.path.endswith("/subjectvisit"):
        return HANG_UP
    if request.path.endswith("/sites"):
        return Reply({"columns": ["CITY"], "data": [["Lyon"]], "count": 1})
    if request.path.endswith("/persons"):
        ids = range(int(dict(request.query)["offset"]), 4)
        return Reply({"personSearchResult": [{"id": n} for n in ids]})
    if request.path.endswith("/person/7"):
        return Reply({"id": 7, "lastName": "Rivera"})
    return Reply("No such person", 404, "text/plain")


@pytest.mark.parametrize("code", EXAMPLES)
def test_an_example_prints_what_it_says(code, server, monkeypatch, capsys, caplog):
    # Asking caplog for a level makes it undo the one that an example sets.
    caplog.set_level(logging.NOTSET, "ctrp")
    server.respond = respond
    monkeypatch.setenv("MY_TOKEN", "mine")
    for package in ("CTRP", "CLINICAL_ONE"):
        monkeypatch.setenv(f"{package}_BASE_URL", server.url)
        monkeypatch.setenv(f"{package}_TOKEN_URL", f"{server.url}/token")
        monkeypatch.setenv(f"{package}_CLIENT_ID", "id")
        monkeypatch.setenv(f"{package}_CLIENT_SECRET", "secret")
    exec(code, {"TENANT": ID, "STUDY": ID, "VISIT": VISIT})  # noqa: S102
    printed = capsys.readouterr().out
    assert printed
    for promised in re.findall(r"print\(.*\)  # (.*)", code):
        assert promised.removesuffix(" ...") in printed
