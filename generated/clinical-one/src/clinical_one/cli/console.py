# Copied by wirewright. Change the module beside the API's document instead.
"""Writes messages, in the terms of the command line. A full log is no failure."""

import os
import re
import sys
from contextlib import suppress
from typing import TextIO

from .. import errors
from ..export import ExportError

# What the SDK says to a Python caller: its methods, an error's attributes, and keywords.
_METHOD = re.compile(r"\bdata_hub\.query_\w+")
_ABOUT_AN_ATTRIBUTE = re.compile(r" [A-Z][^.]*\berror's `\w+`[^.]*\.")
_SETTINGS = "base_url|token_url|client_id|client_secret|username|password|scope|token"
_MISSING = re.compile(r"\w+ is missing: pass \w+= or set (CLINICAL_ONE_\w+)")
_KEYWORD = re.compile(rf"\b(?:({_SETTINGS})=|(?:^|(?=\w+_))({_SETTINGS})\b)")


def say(message: str) -> None:
    tell(sys.stderr, f"clinical-one: {message}")


def tell(stream: TextIO | None, text: str, end: str = "\n") -> None:
    if stream is not None:
        try:
            print(text, end=end, file=stream, flush=True)
        except OSError:
            discard_output(stream)


def discard_output(stream: TextIO) -> None:
    """Python would try to flush it again as it exits, and change the exit status."""
    with suppress(OSError, ValueError), open(os.devnull, "wb") as nowhere:
        os.dup2(nowhere.fileno(), stream.fileno())


def explained(error: errors.ApiError) -> str:
    """Give an error's message, and what to do about it."""
    message = _METHOD.sub("the query", str(error))
    if isinstance(error, errors.ConfigurationError):
        message = _MISSING.sub(r"\1 is not set", message)
        return _KEYWORD.sub(lambda m: f"CLINICAL_ONE_{(m[1] or m[2]).upper()}", message)
    return _ABOUT_AN_ATTRIBUTE.sub("", message) + _advice(error)


def _advice(error: errors.ApiError) -> str:
    if isinstance(error, ExportError) and error.as_text:
        names = ",".join(error.as_text)
        return f"\nExport to JSON Lines, or keep the text with --as-text {names}"
    if isinstance(error, errors.AuthenticationError):
        return "\nCheck CLINICAL_ONE_TOKEN, or CLINICAL_ONE_CLIENT_ID and its secret."
    if isinstance(error, errors.PermissionDeniedError):
        return "\n`clinical-one datasets` shows the right that each dataset needs."
    if isinstance(error, errors.ResponseDecodeError):
        return "\nCheck CLINICAL_ONE_BASE_URL, and that no proxy wants you to sign in."
    return ""
