"""The rules by which every Python name in an SDK is derived.

These rules are part of the public interface: changing one renames things in users' code.
"""

import keyword
import re
import unicodedata
from collections.abc import Callable, Iterable, Mapping
from functools import cache

_WORD = re.compile(
    r"[A-Z]{2,}s(?![a-z])"  # the plural of an acronym, as in userIDs
    r"|[A-Z]+[0-9]*(?![a-z])|[A-Z]?[a-z]+[0-9]*(?:(?<=[0-9])[a-z]+[0-9]*)*"
    r"|[0-9]+[a-z]*|[^\x00-\x7f]+"
)
# Written so that they split as one word.
_SPELLINGS = {"OAuth": "Oauth", "IPv": "Ipv", "ETag": "Etag"}
_SPELLING = re.compile(f"(?<![A-Z])(?:{'|'.join(_SPELLINGS)})")
_LETTERS = str.maketrans(
    {"ß": "ss", "æ": "ae", "Æ": "Ae", "ø": "o", "Ø": "O", "ł": "l"}
)
_COMPARISONS = {"<=": " lte", ">=": " gte", "!=": " ne", "<": " lt", ">": " gt"}
_COMPARISON = re.compile(f"(?:{'|'.join(_COMPARISONS)})$")
_SIGNS = {"+": "plus ", "-": "minus "}
_SYMBOLS = {
    "*": "star", "@": "at", "$": "dollar", "#": "hash", "%": "percent", "&": "and",
    "/": "slash", ".": "dot", "=": "equals", "?": "question", "+": "plus", "-": "minus",
    "_": "underscore",
}  # fmt: skip
_NOT_FILE_NAMES = {"con", "prn", "aux", "nul"} | {
    f"{port}{n}" for port in ("com", "lpt") for n in range(10)
}
_LONGEST_MODULE = 60

# Listed here, so that a new release of pydantic renames nothing.
MODEL_ATTRIBUTES = frozenset(
    {
        "construct", "copy", "dict", "from_dict", "from_json", "from_orm", "from_xml",
        "json", "model_computed_fields", "model_config", "model_construct", "model_copy",
        "model_dump", "model_dump_json", "model_extra", "model_fields",
        "model_fields_set", "model_json_schema", "model_parametrized_name",
        "model_post_init", "model_rebuild", "model_validate", "model_validate_json",
        "model_validate_strings", "mro", "parse_file", "parse_obj", "parse_raw",
        "schema", "schema_json", "to_dict", "to_json", "to_xml", "update_forward_refs",
        "validate",
    }
)  # fmt: skip
CLIENT_ATTRIBUTES = frozenset({"aclose", "close", "with_response"})
# A group or an operation may have one of these names, and then hides ours.
YIELDING_CLIENT_ATTRIBUTES = frozenset({"request", "with_options"})
ROW_ATTRIBUTES = frozenset({"to_dict", "to_texts", "unconverted"})
CLIENT_KEYWORDS = frozenset(
    {
        "auth", "base_url", "headers", "hooks", "http_client", "limits", "max_retries",
        "media_type", "self", "server_variables", "strict_responses", "timeout",
    }
)  # fmt: skip


class Namespace:
    """Hands out names, each once. A keyword or a taken name gets a trailing underscore."""

    def __init__(self, taken: Iterable[str] = ()) -> None:
        self._taken = set(taken)

    def __contains__(self, name: str) -> bool:
        return name in self._taken

    def reserve(self, taken: Iterable[str]) -> None:
        self._taken.update(taken)

    def claim(self, name: str) -> str:
        while name in self._taken or keyword.iskeyword(name):
            name += "_"
        self._taken.add(name)
        return name

    def claim_all(
        self,
        originals: Iterable[str],
        derive: Callable[[str], str],
        chosen: Mapping[str, str] | None = None,
    ) -> dict[str, str]:
        """Name several things at once, in a way that their order does not affect.

        Names that the document chose go first, then those that needed no change. No
        name is the original of another thing, so a dict may be keyed by either.
        """
        chosen = chosen or {}
        wanted = {one: chosen.get(one) or derive(one) for one in originals}
        given = {}
        for one in sorted(wanted, key=lambda o: (o not in chosen, wanted[o] != o, o)):
            name = self.claim(wanted[one])
            while name != one and name in wanted and one not in chosen:
                name = self.claim(name)
            given[one] = name
        return {one: given[one] for one in wanted}


def is_usable(name: str) -> bool:
    """Whether a name from elsewhere can stand in generated code as it is."""
    return (
        name.isidentifier()
        and not (keyword.iskeyword(name) or name.startswith("_"))
        and unicodedata.is_normalized("NFKC", name)
    )


@cache
def words(text: str) -> tuple[str, ...]:
    spoken = _COMPARISON.sub(lambda match: _COMPARISONS[match[0]], text)
    if spoken[:1] in _SIGNS and spoken[1:2].isdigit():
        spoken = _SIGNS[spoken[0]] + spoken[1:]
    if not spoken.isascii():
        spoken = "".join(map(_plain_letter, unicodedata.normalize("NFKC", spoken)))
    spoken = _SPELLING.sub(lambda match: _SPELLINGS[match[0]], spoken.replace("'", ""))
    symbols = (_SYMBOLS[symbol] for symbol in text if symbol in _SYMBOLS)
    return tuple(_WORD.findall(spoken)) or tuple(symbols)


def _plain_letter(letter: str) -> str:
    """Take the accent off a Latin letter. Other scripts stay as they are."""
    if "\u0300" <= letter <= "\u036f":
        return ""
    base = unicodedata.normalize("NFKD", letter.translate(_LETTERS))
    if base[0].isascii():
        return base.encode("ascii", "ignore").decode()
    # Unicode 3.2 is the one table that every Python version has.
    return (
        letter
        if unicodedata.ucd_3_2_0.category(letter)[0] in "LM"
        and f"a{letter}".isidentifier()
        else " "
    )


def snake(text: str, prefix: str = "field") -> str:
    """`prefix` leads a name that would otherwise be empty or start with a digit."""
    name = "_".join(words(text)).lower()
    return name if name.isidentifier() else f"{prefix}_{name}".rstrip("_")


def pascal(text: str) -> str:
    """Give a part of a class name."""
    parts = words(text.lower() if text.isupper() else text)
    return "".join(word[0].upper() + word[1:] for word in parts)


def class_name(text: str) -> str:
    """A name that will do for a class stays as the document has it."""
    if text.isascii() and text.isidentifier() and text[0].isupper():
        return text
    name = pascal(text)
    return name if name[:1].isupper() else f"Schema{name}"


def constant_name(name: str) -> str:
    """Give an enum's member for a snake-case name. Distinct names stay distinct."""
    return "".join(letter.upper() if letter.isascii() else letter for letter in name)


def module_name(name: str) -> str:
    """Give a module's name, which any file system can hold."""
    letters = (c if c.isascii() else f"u{ord(c):x}" for c in snake(name, "module"))
    module = "".join(letters)[:_LONGEST_MODULE]
    return f"{module}_" if module in _NOT_FILE_NAMES else module


def package_name(title: str) -> str:
    """Name a package after a document's title."""
    return module_name(snake(title, "api"))


def full_method_name(method: str, path: str) -> str:
    """Name every variable: `GET /pets/{id}/tags` is `get_pets_by_id_tags`."""
    return snake(f"{method.lower()} {path.replace('{', ' by ')}")


def method_name(method: str, path: str) -> str:
    """Name an operation that has no id: `GET /pets/{id}` is `get_pets_by_id`."""
    fixed = re.sub(r"\{[^}]*\}", " ", path)
    last_variables = re.search(r"(?:/\{[^}/]*\})+(?:\.\w+)?/?$", path)
    keys = re.findall(r"\{([^}]*)\}", last_variables[0]) if last_variables else []
    by = f" by {' and '.join(keys)}" if keys else ""
    return snake(f"{method.lower()} {fixed if fixed.strip('/ ') else 'root'}{by}")
