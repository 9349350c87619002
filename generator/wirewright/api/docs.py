"""Reads what a node of the document says about itself."""

from collections.abc import Mapping
from typing import Any

from wirewright.api.types import Docs, Evidence


def docs_of(node: Mapping[str, Any]) -> Docs:
    return Docs(
        summary=str(node.get("summary") or "").strip(),
        description=str(node.get("description") or "").strip(),
        deprecated=node.get("deprecated") is True,
        evidence=evidence_of(node.get("x-wirewright-evidence")),
        default=(node["default"],) if "default" in node else (),
        examples=_examples(node),
        chosen_name=str(node.get("x-wirewright-name", "")),
    )


def evidence_of(marks: Any) -> tuple[Evidence, ...]:
    listed = [marks] if isinstance(marks, dict) else marks or []
    return tuple(
        Evidence(mark["basis"], mark.get("note", "").strip()) for mark in listed
    )


def _examples(node: Mapping[str, Any]) -> tuple[Any, ...]:
    examples = node.get("examples")
    if isinstance(examples, dict):
        listed = (one for one in examples.values() if isinstance(one, dict))
        examples = [one["value"] for one in listed if "value" in one]
    first = [node["example"]] if "example" in node else []
    return (*first, *(examples if isinstance(examples, list) else ()))
