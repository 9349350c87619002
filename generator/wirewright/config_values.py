"""Parses the value of one setting."""

import os
import re
from collections.abc import Callable
from pathlib import Path
from typing import Any

from wirewright.locations import native

_NAME = re.compile(r"[A-Za-z0-9]([A-Za-z0-9._-]*[A-Za-z0-9])?")


def is_url(text: str) -> bool:
    return text.startswith(("http://", "https://"))


class BadValue(Exception):
    """Its arguments are the end of a sentence about the key, and a hint."""


def as_text(value: object) -> str:
    if not isinstance(value, str):
        raise BadValue(
            f"must be a string, not {value!r}", "Write one value, in quotes."
        )
    if not value.strip():
        raise BadValue("is empty", "Give it a value, or remove it.")
    return value.strip()


def as_flag(value: object) -> bool:
    if not isinstance(value, bool):
        raise BadValue(
            f"must be true or false, not {value!r}", "Write it without quotes."
        )
    return value


def as_path(value: object) -> Path:
    text = as_text(value)
    if is_url(text):
        raise BadValue("is a URL", "Save the file in the project, and give its path.")
    if re.search(r"[\\\x00-\x1f]", text):
        raise BadValue(
            f"has a backslash or a control character: {text!r}",
            "Write paths with forward slashes, which work on every system.",
        )
    return Path(os.path.expanduser(native(text)))


def as_path_or_url(value: object) -> Path | str:
    return text if is_url(text := as_text(value)) else as_path(value)


def as_name(value: object) -> str:
    if not _NAME.fullmatch(text := as_text(value)):
        raise BadValue(
            f"has an invalid name, {text!r}",
            "Use letters and digits, with '-', '_' or '.' between them.",
        )
    return text


def as_version(value: object) -> str:
    from packaging.version import InvalidVersion, Version

    try:
        Version(text := as_text(value))
    except InvalidVersion:
        raise BadValue(
            f"is no Python version: {value!r}", 'Write it like "1.4.0".'
        ) from None
    return text


def as_requirement(value: object) -> str:
    from packaging.requirements import InvalidRequirement, Requirement

    try:
        Requirement(text := as_text(value))
    except InvalidRequirement:
        hint = 'Write it like "pyarrow>=20".'
        raise BadValue(f"has an invalid requirement, {value!r}", hint) from None
    return text


def as_entry_point(value: object) -> str:
    module, _, function = (text := as_text(value)).partition(":")
    if not all(part.isidentifier() for part in f"{module}.{function}".split(".")):
        hint = 'Write it like "package.module:function".'
        raise BadValue(f"has an invalid entry point, {text!r}", hint)
    return text


Parser = Callable[[object], Any]


def list_of(parse: Parser) -> Parser:
    def parse_list(value: object) -> tuple[Any, ...]:
        if not isinstance(value, list):
            raise BadValue(
                f"must be a list, not {value!r}", "Put it in square brackets."
            )
        return tuple(map(parse, value))

    return parse_list


def table_of(parse: Parser) -> Parser:
    def parse_table(value: object) -> dict[str, Any]:
        if not isinstance(value, dict):
            raise BadValue(
                f"must be a table, not {value!r}", "Write it like {name = ...}."
            )
        return {as_name(name): parse(item) for name, item in value.items()}

    return parse_table
