# Copied from wirewright's runtime. Change that, not this file.
"""Keeps secrets out of messages, and out of the logs of the HTTP libraries."""

import json
import logging
import re
from collections.abc import Iterable
from contextvars import ContextVar
from urllib.parse import quote, quote_plus

import httpx2

MASK = "***"

in_call: ContextVar[bool] = ContextVar("in_call", default=False)
"""True while the HTTP libraries work for this package, and not for anyone else."""

_LIBRARY_LOGGERS = (
    "httpx2",
    "httpcore2.connection",
    "httpcore2.http11",
    "httpcore2.http2",
    "httpcore2.proxy",
    "httpcore2.socks",
    "hpack.hpack",
    "hpack.table",
)
# A shorter secret is masked only as a whole word, or it would riddle the message.
_SURELY_NO_WORD = 8
_SHORTEST_IN_ANY_CASE = 4
_QUOTE_ENTITIES = (
    *(("&quot;", one) for one in ("&#x27;", "&#39;", "&#039;", "&apos;")),
    ("&#34;", "&#39;"),
)


def quiet_library_logs() -> None:
    """Filter what the libraries log of our calls: whole URLs, and headers."""
    for name in _LIBRARY_LOGGERS:
        logging.getLogger(name).addFilter(_without_values)


def _without_values(record: logging.LogRecord) -> bool:
    if not in_call.get():
        return True
    if not record.name.startswith("httpcore2"):
        return False
    record.msg, record.args = str(record.msg).partition(" ")[0], ()
    return True


def mask(text: str, secrets: Iterable[str]) -> str:
    """Replace each secret, in any of the forms that a server may echo."""
    forms = {each for secret in secrets for each in _forms(secret)}
    folded = text.casefold()
    found = [each for each in forms if each.strip() and each.casefold() in folded]
    if not found:
        return text
    found.sort(key=len, reverse=True)
    return re.sub("|".join(map(_pattern, found)), MASK, text)


def _pattern(secret: str) -> str:
    pattern = re.escape(secret)
    if len(secret) >= _SHORTEST_IN_ANY_CASE:
        pattern = f"(?i:{pattern})"
    if len(secret) >= _SURELY_NO_WORD:
        return pattern
    return rf"(?<![^\W_])(?<!\w'){pattern}(?![^\W_])"


def _forms(secret: str) -> set[str]:
    markup = secret.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;")
    return {
        secret,
        " ".join(secret.split()),
        quote(secret, safe="", errors="replace"),
        quote_plus(secret, errors="replace"),
        json.dumps(secret)[1:-1],
        json.dumps(secret, ensure_ascii=False)[1:-1],
        repr(secret)[1:-1],
        markup,
        *(markup.replace('"', two).replace("'", one) for two, one in _QUOTE_ENTITIES),
    }


def safe_cause(error: Exception, url: str) -> Exception:
    """Copy a network error without its request, its chain or any bytes that it quotes."""
    kinds = (kind for kind in type(error).__mro__ if kind.__module__ == "httpx2")
    kind = next(kinds, httpx2.NetworkError)
    text = re.split(r"(?:bytearray\()?\bb['\"]", str(error), maxsplit=1)[0]
    text = re.sub(r"\S+://\S+", MASK, text)
    target = httpx2.URL(url).raw_path.decode("ascii")
    path, _, query = target.partition("?")
    cause: Exception = kind(mask(text, [target, path, query]).rstrip(": "))
    return cause
