"""Document text stays text: checked by Python, black, ruff, tomllib and a renderer."""

import ast
import html
import re
import subprocess
import sys
import tomllib
import unicodedata

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from markdown_it import MarkdownIt

from wirewright.emit.escaping import (
    cell,
    code,
    docstring,
    literal,
    markdown,
    plain,
    toml_string,
)
from wirewright.emit.layout import format_with_black

seeded = settings(max_examples=200)
render = MarkdownIt("commonmark").enable("table").render


def texts(pieces):
    return st.lists(st.sampled_from(pieces), max_size=14).map("".join)


CODE_PIECES = [
    *["'", '"', '"""', "'''", "\\", "\n", "\n\n\n", " ", "    ", "- ", ">>> ", "```"],
    *["word", "some words " * 5, "x" * 80, "é", "漢字 " * 12, "|", "\\N{", "\\x"],
]
HIDDEN_PIECES = [*"\0\t\r\f\x08\x1a\x1b\x85\xa0\u200b\u2028\u202e\ufeff\ud800"]
MARKDOWN_PIECES = [
    *["<script>", "<img src=x onerror=y>", "<!--", "&lt;script&gt;", "`<script>`"],
    *["`", "``", "```", "~~~", "\\", "|", "\n", "\n\n", "\r", " ", "    ", "word"],
    *["# ", "===", "---", "> ", "- ", "1. ", "\n-|-\n", "[a]", "(", ")", ":", '"'],
    *["(javascript:x)", "http://a.example", "<http://a.example>", "<b>", "</b>"],
    *["<pre>", "</pre>", "<code>", "</code>", '<a href="data:x">', "</a>", "<br>"],
]
awkward = texts(CODE_PIECES + HIDDEN_PIECES)
values = st.recursive(
    st.none()
    | st.booleans()
    | st.integers()
    | st.floats(allow_nan=False, allow_infinity=False)
    | st.binary(max_size=8)
    | texts(CODE_PIECES).map(str.encode)
    | awkward,
    lambda inner: st.lists(inner, max_size=3)
    | st.lists(inner, max_size=3).map(tuple)
    | st.dictionaries(awkward, inner, max_size=3),
    max_leaves=5,
)


@seeded
@given(values)
def test_a_literal_reads_back_and_is_spelled_as_black_spells_it(value):
    source = literal(value)
    assert repr(ast.literal_eval(source)) == repr(value)
    assert source.isprintable()
    # Black adds only white space and commas when it breaks a line.
    formatted = format_with_black(f"[{source}]")
    assert re.sub(r"[\s,]", "", formatted) == re.sub(r"[\s,]", "", f"[{source}]")


@pytest.mark.parametrize(
    ("value", "source"),
    [
        ('say "hi"', "'say \"hi\"'"),
        ("\"'", '"\\"\'"'),
        ("Zoë 漢\u202e\U000e0041", r'"Zoë 漢\u202e\U000e0041"'),
        ("\U0001fae8", '"\U0001fae8"'),  # Unassigned in the tables of Python 3.11.
        (b"\xff\n'", 'b"\\xff\\n\'"'),
        ([1e22, 1e-7, -0.0], "[1e22, 1e-07, -0.0]"),
        ((float("-inf"), float("nan")), '(float("-inf"), float("nan"))'),
        ((1,), "(1,)"),
    ],
)
def test_literal_spelling(value, source):
    assert literal(value) == source


def test_no_control_format_or_separator_character_is_left_in_a_literal():
    hidden = {"Cc", "Cf", "Cs", "Co", "Zl", "Zp", "Zs"}
    characters = map(chr, range(0x20000))
    text = "".join(char for char in characters if unicodedata.category(char) in hidden)
    assert literal(text).isascii()


def test_other_values_have_no_literal():
    with pytest.raises(TypeError, match="set"):
        literal({1})


def module(text):
    return (
        f"{docstring(text, 0)}\n\n\nclass Model:\n    {docstring(text, 4)}\n\n"
        f"    field: int\n    {docstring(text, 4)}\n\n"
        f"    def method(self):\n        {docstring(text, 8)}\n"
    )


def shown(text):
    return ast.get_docstring(ast.parse(module(text).encode()).body[1])


@seeded
@given(awkward)
def test_black_leaves_a_docstring_alone(text):
    source = module(text)
    assert format_with_black(source) == source
    assert shown(text).replace("\n", "").isprintable()


@seeded
@given(texts(CODE_PIECES).filter(str.strip))
def test_a_docstring_keeps_every_word(text):
    assert shown(text).split() == text.split()


@seeded
@given(st.lists(st.text('ab"\\', min_size=1, max_size=12), min_size=1, max_size=40))
def test_prose_fits_the_line(words):
    assert max(map(len, module(" ".join(words)).split("\n"))) <= 88


def test_ruff_accepts_any_docstring(tmp_path):
    pieces = ["", *CODE_PIECES, *HIDDEN_PIECES]
    for number, piece in enumerate(pieces):
        for form, text in enumerate([piece, f"{piece}a{piece}\n{piece}b{piece}"]):
            path = tmp_path / f"case_{number}_{form}.py"
            path.write_text(module(text), encoding="utf-8")
    command = [sys.executable, "-m", "ruff", "check", "--isolated", "--no-cache"]
    result = subprocess.run([*command, tmp_path], capture_output=True, check=False)
    assert result.returncode == 0, result.stdout.decode()


def test_docstring_layout():
    row, line = "| cell " * 20 + "|", "call(" + "a, " * 40 + ")"
    text = f" Title.\r\n\n\n\n  1. {'word ' * 20}\n{row}\n```\n{line}\n```"
    assert docstring(text, 4).split("\n") == [
        '"""Title.',
        "",
        "      1." + " word" * 16,
        "        " + " word" * 4,
        "    " + row,
        "    ```",
        "    " + line,
        "    ```",
        '    """',
    ]


@pytest.mark.parametrize(
    ("text", "source"),
    [
        ("  Plain. ", '"""Plain."""'),
        ("", '"""No description."""'),
        (r"Matches \d+", r'r"""Matches \d+"""'),
        ('"Quoted"', '""" "Quoted" """'),
        ("a\0b\u200bc\xa0d", r'r"""a\x00bc d"""'),
        ("  One\n  two", '"""One\ntwo\n"""'),
        ("One\n  two", '"""\nOne\n  two\n"""'),
    ],
)
def test_docstring_spelling(text, source):
    assert docstring(text, 0) == source


@pytest.mark.parametrize(
    ("text", "tidied"),
    [
        ("<p>One</p>\n<P class='x'>Two<br/>three</P>", "One\n\nTwo\nthree"),
        ("<ul>\n <li>a</li>\n <li><p>b</p></li>\n</ul>", "- a\n- b"),
        ("<b>Note: </b>use <code>a&lt;b</code>", "**Note:** use `a<b`"),
        ('<a href="https://a.example/?b&amp;c">x</a>', "[x](https://a.example/?b&c)"),
        ("<pre><code>a &gt; b</code></pre>", "```\na > b\n```"),
        ("| a<br>b |", "| a b |"),
        ("&lt;p&gt; &#233;", "<p> é"),
    ],
)
def test_plain_turns_html_into_text(text, tidied):
    assert plain(text) == tidied


@pytest.mark.parametrize(
    "text",
    [
        "GET /files/<id>/<table>?code=<code>&copy=1&notes;",
        "a < b and b > c, List<a>",
        "`<br>` and\n```\n<p>&amp;</p>\n```",
    ],
)
def test_plain_keeps_what_is_not_html(text):
    assert plain(text) == text


HARMLESS_TAGS = {
    *["p", "br", "hr", "em", "strong", "code", "pre", "a", "blockquote"],
    *["ul", "ol", "li", "table", "thead", "tbody", "tr", "th", "td"],
}


def assert_harmless(page):
    assert set(re.findall(r"</?([^\s>]*)", page)) <= HARMLESS_TAGS
    assert not re.search(r'href="(?!https?:|mailto:)\w+:', page)


@settings(seeded, max_examples=500)
@given(texts(MARKDOWN_PIECES))
def test_markdown_leaves_the_page_alone(text):
    page = render(f"Before\n\n{markdown(text)}\n\nAfter")
    assert_harmless(page)
    assert page.startswith("<p>Before</p>") and page.endswith("<p>After</p>\n")


@pytest.mark.parametrize(
    ("text", "safe"),
    [
        ("## Title\n<id> and `<id>`", "**Title**\n&lt;id> and `<id>`"),
        ("- a\n  ~~~json\n  <b>", "- a\n\n```json\n<b>\n```"),
        ("[a](https://a.example) [b](data:x)", r"[a](https://a.example) [b]\(data:x)"),
        ("a|b\n-|-\n`x|<i>`|c", "a|b\n-|-\n`x\\|<i>`|c"),
        ("https://a.example`<i>`", "https://a.example `<i>`"),
    ],
)
def test_markdown_spelling(text, safe):
    assert markdown(text) == safe


def rendered_cells(content):
    page = render(f"| a | b |\n|---|---|\n| {content} | last |")
    assert_harmless(page)
    return re.findall(r"<td>(.*)</td>", page)


@seeded
@given(texts(MARKDOWN_PIECES))
def test_a_cell_stays_in_its_column(text):
    assert rendered_cells(cell(text))[1:] == ["last"]


@seeded
@given(
    texts([piece for piece in MARKDOWN_PIECES if piece.isprintable()]).filter(str.strip)
)
def test_code_shows_its_text(text):
    content, last = rendered_cells(code(text))
    assert (html.unescape(content), last) == (f"<code>{text}</code>", "last")


@seeded
@given(awkward | st.text())
def test_a_toml_string_reads_back(text):
    document = tomllib.loads(f"key = {toml_string(text)}")
    assert document == {"key": text.replace("\ud800", "\ufffd")}
