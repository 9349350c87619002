"""What docstrings and the reference say of a thing."""

import json
from collections.abc import Iterable
from dataclasses import replace

from wirewright.api.records import Operation
from wirewright.api.types import Docs, Evidence
from wirewright.emit.escaping import plain

_LONGEST_DEFAULT = 60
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


def unmarked(docs: Docs) -> Docs:
    """Leave out the provenance marks, for a part whose method or model gathers them."""
    return replace(docs, evidence=()) if docs.evidence else docs


def provenance(own: Docs, parts: Iterable[tuple[str, Docs]]) -> str:
    """Give each provenance mark of a thing and of its named parts, once."""
    found: dict[str, dict[str, list[str]]] = {}
    for subject, docs in [("", own), *parts]:
        for evidence in docs.evidence:
            note = " ".join(evidence.note.split())
            found.setdefault(evidence.basis, {}).setdefault(note, []).append(subject)
    return "\n\n".join(_gathered(*basis) for basis in found.items())


def _gathered(basis: str, subjects_by_note: dict[str, list[str]]) -> str:
    sentences = []
    for note, subjects in subjects_by_note.items():
        # What is said of the whole need not be said of its parts.
        named = "" if "" in subjects else ", ".join(dict.fromkeys(subjects))
        if named:
            sentences.append(f"({named}) {note}" if note else f"Applies to {named}.")
        elif note:
            sentences.append(note)
    return _mark(Evidence(basis, " ".join(sentences)))


def method_provenance(operation: Operation) -> str:
    parts = [(parameter.name, parameter.docs) for parameter in operation.parameters]
    parts += [("body", operation.body.docs)] if operation.body else []
    parts += [(response.status, response.docs) for response in operation.responses]
    return provenance(operation.docs, parts)


def described_with(own: Docs, parts: Iterable[tuple[str, Docs]]) -> str:
    """Describe a model or a table, and end with the marks of all of it."""
    return "\n\n".join(
        filter(None, [*paragraphs(unmarked(own)), provenance(own, parts)])
    )


def described(docs: Docs) -> str:
    return "\n\n".join(paragraphs(docs))


def one_line(docs: Docs) -> str:
    return " ".join(" ".join(paragraphs(docs)).split())


def error_class(status: str) -> str:
    """Give the error that an SDK raises for a declared status."""
    return (
        "ServerError" if status.startswith("5") else _ERRORS.get(status, "StatusError")
    )
