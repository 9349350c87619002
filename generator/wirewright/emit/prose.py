"""What docstrings and the reference say of a thing."""

import json

from wirewright.api.records import Operation
from wirewright.api.types import Docs, Evidence
from wirewright.emit.escaping import plain

_LONGEST_DEFAULT = 60
_IDEMPOTENT = ("DELETE", "GET", "HEAD", "OPTIONS", "PUT", "QUERY", "TRACE")
_ERRORS = {
    "400": "BadRequestError",
    "401": "AuthenticationError",
    "403": "PermissionDeniedError",
    "404": "NotFoundError",
    "409": "ConflictError",
    "422": "BadRequestError",
    "429": "RateLimitError",
}


def paragraphs(docs: Docs) -> list[str]:
    """Give the prose of the document, and then our notes on it."""
    summary, description = plain(docs.summary), plain(docs.description)
    found = [summary] if not description.startswith(summary.rstrip(".")) else []
    return [text for text in (*found, description, " ".join(notes(docs))) if text]


def notes(docs: Docs) -> list[str]:
    found = ["Deprecated."] if docs.deprecated else []
    for default in docs.default:
        text = json.dumps(default, ensure_ascii=False)
        if default is not None and len(text) <= _LONGEST_DEFAULT:
            found.append(f"The server's default is `{text}`.")
    return found + [_mark(evidence) for evidence in docs.evidence]


def _mark(evidence: Evidence) -> str:
    note = " ".join(evidence.note.split())
    return f"[{evidence.basis}: {note}]" if note else f"[{evidence.basis}]"


def described(docs: Docs) -> str:
    return "\n\n".join(paragraphs(docs))


def one_line(docs: Docs) -> str:
    return " ".join(" ".join(paragraphs(docs)).split())


def error_class(status: str) -> str:
    """Give the error that an SDK raises for a declared status."""
    return (
        "ServerError" if status.startswith("5") else _ERRORS.get(status, "StatusError")
    )


def is_repeatable(operation: Operation) -> bool:
    if operation.safe_to_repeat is None:
        return operation.method in _IDEMPOTENT
    return operation.safe_to_repeat
