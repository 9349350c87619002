import json
import re
from pathlib import Path

import pytest

from tests.changes.depot import DEPOT, edited
from wirewright.changes.change import Change
from wirewright.changes.formats import as_json, as_markdown, as_text
from wirewright.changes.report import Report

ROOT = Path(__file__).parents[2]
PAGE = (ROOT / "docs/diff.md").read_text(encoding="utf-8")


def test_the_same_document_has_no_changes(compared):
    text = edited("summary: Read a kit.", "x-odd: .nan")
    assert as_text([compared(text, text)]) == "No changes: the documents are the same."


def test_text(compared):
    new = edited("maxLength: 40", "maxLength: 20", "Read a kit.", "Get a kit.")
    assert as_text([compared(new)]).splitlines() == [
        "Breaking changes (1)",
        "  models.Order.depot: limit changed from `maxLength: 40` to `maxLength: 20`",
        "    affects orders.place_order",
        "",
        "Documentation changes (1)",
        "  kits.get_kit: documentation changed",
        "",
        "Suggested version bump: major, from 1.4.2 to 2.0.0.",
    ]


def test_json_has_the_documented_shape(compared):
    documented = json.loads(re.search(r"```json\n(.*?)```", PAGE, re.DOTALL)[1])
    documented["targets"][0]["changes"][0]["message"] = "new required argument `lot`"
    line = "        - {name: fullDetail"
    added = "        - {name: lot, in: query, required: true, schema: {}}\n"
    assert json.loads(as_json([compared(edited(line, added + line))])) == documented


def test_every_kind_is_documented():
    sources = (ROOT / "generator/wirewright/changes").glob("*.py")
    code = "".join(path.read_text(encoding="utf-8") for path in sources)
    kinds = set(re.findall(r'Difference\(\s*"([a-z-]+)"', code))
    stems = {re.sub("(added|removed|renamed)$", "", kind) for kind in kinds}
    assert len(stems) > 20
    assert [stem for stem in stems if f"`{stem}`" not in PAGE] == []


def test_text_from_a_document_stays_in_a_code_span(compared):
    odd = json.dumps("` <b>@team</b> [x](y)\n# Title\n::error::##[group]")
    new = edited("[new, used]", f"[new, used, {odd}]", "shipSpeed:", f"{odd}:")
    markdown = as_markdown([compared(new, DEPOT)])
    assert "@team" in markdown
    assert not re.search(r"[<@\[`]|Title", re.sub(r"`[^`\n]+`", "", markdown))
    assert not re.search(r"##\[|^::", markdown, re.MULTILINE)


@pytest.mark.parametrize(
    "old, level, expected",
    [
        ("1.4.2", "breaking", "2.0.0"),
        ("1.4.2", "compatible", "1.5.0"),
        ("1", "documentation", "1.0.1"),
        ("0.4.2", "breaking", "0.5.0"),
        ("0.4.2", "compatible", "0.4.3"),
        ("2024.01.15", "breaking", None),
    ],
)
def test_the_next_version(old, level, expected):
    assert Report(None, [Change(level, "", "", "")], old, old).next_version == expected
