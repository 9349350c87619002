"""Properties of the JSON codec."""

import datetime as dt
import json
import re
from typing import Annotated, Any, Literal

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pydantic import Field

from wirewright.runtime.faults import UnreadableError
from wirewright.runtime.models.adapter import Mode, Walk
from wirewright.runtime.models.codec import Codec
from wirewright.runtime.models.markers import ModelMeta, Nullable, Unique
from wirewright.runtime.models.model import Model
from wirewright.runtime.text import json_text, patterns

quick = settings(max_examples=300)


class Leaf(Model):
    __wire__ = ModelMeta(additional=int)

    the_name: Annotated[str | None, Field(alias="a", max_length=1), Nullable()] = None


class Tree(Model):
    a: Annotated[int | None, Field(ge=0)] = None
    b: Annotated[list[Literal["a", "b"] | int] | None, Unique()] = None
    c: dt.date | Leaf | list[Leaf] | None = None
    d: "dict[str, Tree] | None" = None


KEYS = st.sampled_from(["a", "b", "c", "d", "the_name"])
SCALARS = st.sampled_from([None, True, -1, 0, 1, 1.5, "a", "bb", "2024-01-02"])
NEAR_TREES = st.recursive(
    SCALARS,
    lambda inner: st.lists(inner, max_size=2) | st.dictionaries(KEYS, inner),
    max_leaves=6,
)
ANY_JSON = st.recursive(
    st.none()
    | st.integers()
    | st.floats(allow_nan=False, allow_infinity=False)
    | st.text('[]{}"\\é\n'),
    lambda inner: st.lists(inner) | st.dictionaries(st.text('[{"\\'), inner),
    max_leaves=12,
)


def depth(data):
    if isinstance(data, dict | list):
        items = data.values() if isinstance(data, dict) else data
        return 1 + max(map(depth, items), default=0)
    return 0


@quick
@given(st.dictionaries(KEYS, NEAR_TREES))
def test_any_object_decodes_and_goes_back_unchanged(data):
    codec = Codec(Tree)
    tree = codec.decode_json(json.dumps(data).encode()).value
    sent = codec.encode(tree, "body")
    assert json.dumps(sent, sort_keys=True) == json.dumps(data, sort_keys=True)


@quick
@given(st.dictionaries(KEYS, NEAR_TREES))
def test_the_fast_path_and_the_walk_agree(data):
    codec, walk = Codec(Tree), Walk(Mode.RECEIVE)
    fast = codec.decode_json(json.dumps(data).encode())
    assert fast.value == codec.conversion.adapter.load(data, walk)
    assert len(fast.drift) == len(walk.problems)


@quick
@given(ANY_JSON)
def test_json_is_written_as_the_standard_library_writes_it(data):
    text = json.dumps(data, ensure_ascii=False, separators=(",", ":")).encode()
    assert json_text.dumps(json_text.loads(text)) == text


@quick
@given(ANY_JSON)
def test_the_nesting_limit_is_exact(data):
    text = json.dumps([data]).encode()
    assert Codec(Any).decode_json(text, depth([data])).value == [data]
    with pytest.raises(UnreadableError, match="limit"):
        Codec(Any).decode_json(text, depth(data))


@quick
@given(
    st.from_regex(
        r"-?(0|[1-9][0-9]{0,30})\.[0-9]{1,30}([eE][+-]?[0-9]{1,3})?", fullmatch=True
    )
)
def test_no_digit_of_a_number_is_lost(text):
    codec = Codec(float)
    number = codec.decode_json(text.encode()).value
    assert json_text.dumps(codec.encode(number, "body")).decode() == text


@pytest.mark.parametrize(
    "pattern, matching, other",
    [
        (r"^\<a\>$", "<a>", "a"),
        (r"^[[a]+$", "[a", "b"),
        (r"^[a&&b]$", "&", "c"),
        (r"^[^]$", "\n", "ab"),
        (r"^(?<one>a)(?!b).$", "ac", "ab"),
        (r"^(a)\1$", "aa", "aa\n"),
        (r"^(?<x>.)\k<x>$", "aa", "ab"),
        (r"^[\w-.]+$", "a-.", "/"),
        (r"^[+-\d\-]+$", "+-1", ","),
        (r"^\d\w$", "\u09eaé", "a-"),
        (r"^\D\W$", "\u09eaé", "1-"),
        (r"^[^\w][\W_]$", "éé", "a_"),
        (r"^\s\S$", "\ufeff\x85", "  "),
    ],
)
def test_patterns_mean_what_they_do_in_javascript(pattern, matching, other):
    codec = Codec(Annotated[str, Field(pattern=pattern)])
    assert not codec.decode_data(matching).drift
    assert codec.decode_data(other).drift


def test_only_look_around_needs_the_backtracking_engine():
    assert isinstance(patterns.compiled("^(a+)+$"), str)
    assert isinstance(patterns.compiled("^(?=a)"), re.Pattern)
    assert patterns.compiled("(") is None


def test_a_long_list_with_one_drifted_item_reports_only_that():
    data = [{"a": n} for n in range(100)]
    data[60] = {"a": -1}
    codec = Codec(list[Tree])
    trees, drift = codec.decode_json(json.dumps(data).encode())
    assert list(map(str, drift)) == ["[60].a: must be at least 0"]
    assert codec.encode(trees, "body") == data
