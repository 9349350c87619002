"""Decides which values stay out of `repr`, logs and error messages."""

from collections.abc import Iterator
from functools import lru_cache

from wirewright.api.catalogue import Catalogue
from wirewright.api.merging import Merged
from wirewright.runtime.text.secret_names import is_secret_name

_MARK = "x-wirewright-sensitive"
_HOLDING = frozenset(
    {
        "additionalProperties",
        "anyOf",
        "items",
        "oneOf",
        "patternProperties",
        "prefixItems",
    }
)
_is_secret_name = lru_cache(4096)(is_secret_name)


def holds_sensitive(merged: Merged, catalogue: Catalogue) -> bool:
    """Whether the document marks a value, or an item or a member of it."""
    return any(
        one.keywords.get(_MARK) or one.keywords.get("format") == "password"
        for one in _with_contents(merged, catalogue)
    )


def is_secret(name: str, merged: Merged, catalogue: Catalogue) -> bool:
    """Whether a value has a secret's name, could be one, and has not opted out."""
    if not _is_secret_name(name):
        return False
    schemas = list(_with_contents(merged, catalogue))
    return all(one.keywords.get(_MARK) is not False for one in schemas) and any(
        _could_be_secret(one, name, catalogue) for one in schemas
    )


def _could_be_secret(merged: Merged, name: str, catalogue: Catalogue) -> bool:
    if merged.enum or merged.properties or catalogue.branchings(merged):
        return False
    if merged.types == ["integer"]:
        # A PIN may be a number, but `max_tokens` is a count.
        return name.lower().endswith(("pin", "code", "otp", "cvv", "cvc", "password"))
    is_time = merged.keywords.get("format") in ("date", "date-time")
    return not is_time and (not merged.types or "string" in merged.types)


def _with_contents(merged: Merged, catalogue: Catalogue) -> Iterator[Merged]:
    """A model hides its own fields, but a list, a map or a union cannot."""
    waiting, seen = [merged], set()
    while waiting:
        yield (merged := waiting.pop())
        if not (_HOLDING.isdisjoint(merged.keywords) or merged.properties):
            inner = merged.inside("items") + merged.inside("additionalProperties")
            inner += [p for b in catalogue.branchings(merged) for p in b.branches]
            for part in merged.having("prefixItems"):
                inner += map(part.inner, part.schema["prefixItems"])
            for part in merged.having("patternProperties"):
                inner += map(part.inner, part.schema["patternProperties"].values())
            waiting += [catalogue.merge([p]) for p in inner if id(p.schema) not in seen]
            seen |= {id(part.schema) for part in inner}
