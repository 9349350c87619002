"""The README's and the SDK guide's examples run, and the docs' links lead somewhere."""

import re

import pytest

from tests.support.golden import ROOT
from wirewright.mock import serve

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
EXAMPLES = [
    pytest.param(code, id=f"{page}-{number}")
    for page in ("README.md", "docs/sdk.md")
    for number, code in enumerate(
        re.findall(
            r"(?ms)^```python\n(.*?)^```", (ROOT / page).read_text(encoding="utf-8")
        )
    )
]


@pytest.fixture(scope="module")
def mocks():
    with (
        serve(ROOT / "specs/ctrp/openapi.yaml") as ctrp,
        serve(ROOT / "specs/clinical-one/openapi.yaml") as clinical_one,
    ):
        yield {"CTRP": ctrp, "CLINICAL_ONE": clinical_one}


@pytest.mark.parametrize("code", EXAMPLES)
def test_an_example_prints_what_its_comments_say(code, mocks, monkeypatch, capsys):
    for prefix, mock in mocks.items():
        monkeypatch.setenv(f"{prefix}_BASE_URL", mock.url)
        monkeypatch.setenv(f"{prefix}_TOKEN_URL", mock.token_url)
        monkeypatch.setenv(f"{prefix}_CLIENT_ID", "id")
        monkeypatch.setenv(f"{prefix}_CLIENT_SECRET", "secret")
    exec(code, dict.fromkeys(["TENANT", "STUDY"], "0123456789ABCDEF" * 2))  # noqa: S102
    printed = capsys.readouterr().out.splitlines()
    promised = re.findall(r"print\(.*\)  # (.*)", code)
    assert printed[: len(promised)] == promised


def anchors(page):
    headings = re.findall(r"(?m)^#+ (.*)", page.read_text(encoding="utf-8"))
    return {re.sub(r"[^\w -]", "", text.lower()).replace(" ", "-") for text in headings}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for link in re.findall(
        r"\]\((?!https?:)([^)]+)\)", page.read_text(encoding="utf-8")
    ):
        path, _, anchor = link.partition("#")
        target = page.parent / path if path else page
        assert target.exists(), link
        assert not anchor or anchor in anchors(target), link


def test_the_readme_leads_to_every_page():
    readme = PAGES[0].read_text(encoding="utf-8")
    assert [page.name for page in PAGES[1:] if f"docs/{page.name}" not in readme] == []
