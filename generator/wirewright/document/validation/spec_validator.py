"""Runs openapi-spec-validator itself on a document as written: offline, placed, and to the end."""

import warnings
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NoReturn

import openapi_spec_validator
from jsonschema_path import SchemaPath

from wirewright.diagnostics import Diagnostic, Position
from wirewright.document.model import Document
from wirewright.document.source.source_map import Key
from wirewright.document.validation.conformance import (
    as_declared,
    specification_name,
    structural_violations,
)
from wirewright.document.validation.examples import position_of
from wirewright.document.validation.violations import Violation

_VALIDATORS: dict[str, Any] = {
    "2.0": openapi_spec_validator.OpenAPIV2SpecValidator,
    "3.0": openapi_spec_validator.OpenAPIV30SpecValidator,
    "3.1": openapi_spec_validator.OpenAPIV31SpecValidator,
    "3.2": openapi_spec_validator.OpenAPIV32SpecValidator,
}
# The kinds of warning under which `conformance` reports the same violation, at a better place.
_MIRRORED = {
    "DuplicateOperationIDError": {"duplicate-id"},
    "ExtraParametersError": {"undeclared-required"},
    "UnresolvableParameterError": {"undeclared-path", "unused-path"},
    "tags": {"duplicate-tag", "tag-parent"},
}
_LONGEST_MESSAGE = 200


@dataclass(frozen=True)
class _Finding:
    message: str
    # The keys that lead to the violation from a container of the document.
    start: Any
    path: tuple[Key, ...]
    rule: str = ""


def run_spec_validator(
    document: Document, said: Sequence[Diagnostic] = ()
) -> list[Diagnostic]:
    """A warning for each finding that is not among those `said`."""
    positions = {one.position for one in said}
    kinds = {one.kind for one in said}
    name = specification_name(document)
    found = (
        Diagnostic(
            "warning",
            f"openapi-spec-validator: {_shortened(finding.message)}",
            position_of(document, finding.start, finding.path),
            f"Write it as {name} requires.",
            f"validator-{finding.rule}",
        )
        for finding in _Run(document).findings()
        if kinds.isdisjoint(_MIRRORED.get(finding.rule, ()))
        and not (said and any(at in positions for at in _around(document, finding)))
    )
    return list(dict.fromkeys(found))


class _Nowhere(dict[str, Any]):
    """Handlers for every scheme, since the validator opens a URL that has none."""

    def __contains__(self, scheme: object) -> bool:
        return True

    def __missing__(self, scheme: str) -> NoReturn:
        raise LookupError("nothing is fetched")


class _Run:
    def __init__(self, document: Document) -> None:
        self._document = document
        self._found: list[_Finding] = []

    def findings(self) -> list[_Finding]:
        base = _VALIDATORS[self._document.version[:3]]
        rules = {
            name: self._contained(name, rule)
            for name, rule in base.keyword_validators.items()
        }
        members = {"keyword_validators": rules, "resolver_handlers": _Nowhere()}
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            validator = type(base.__name__, (base,), members)(
                as_declared(self._document)
            )
            # The two halves of `iter_errors`, so that a crash in one spares the other.
            with suppress(Exception):
                for error in validator.schema_validator.iter_errors(validator.schema):
                    self._note_structure(error)
            list(validator.root_validator(validator.schema_path))
        return self._found

    def _contained(self, name: str, rule: Any) -> type:
        """The rule, made to note where each error is, and to lose only its own part in a crash."""
        run = self

        class Contained(rule):  # type: ignore[misc]
            _seen: set[int] | None = None

            def __call__(self, *arguments: Any, **options: Any) -> Iterator[Any]:
                with suppress(Exception):
                    part = next(one for one in arguments if isinstance(one, SchemaPath))
                    for error in super().__call__(*arguments, **options):
                        run._note(name, error, part.read_value())
                return iter(())

            def _collect_properties(self, schema: SchemaPath) -> set[str]:
                # Left alone, it goes round for ever where a parent lists its children.
                if self._seen is None:
                    self._seen = set()
                    try:
                        return self._collect_properties(schema)
                    finally:
                        self._seen = None
                if (identity := id(schema.read_value())) in self._seen:
                    return set()
                self._seen.add(identity)
                return set(super()._collect_properties(schema))

        return Contained

    def _note(self, rule: str, error: Any, node: Any) -> None:
        message, path = error.message, tuple(error.absolute_path)
        if rule == "default":
            message, path = f"the default breaks its schema: {message}", (
                "default",
                *path,
            )
        elif type(error).__name__ in _MIRRORED:
            rule = type(error).__name__
        if rule == "ExtraParametersError":
            # Its own message lists a set, in no fixed order.
            message, path = "`required` names an undeclared property", ("required",)
        self._found.append(_Finding(message, node, path, rule))

    def _note_structure(self, error: Any) -> None:
        """Its errors stop at the first `oneOf`, so the causes below are looked up."""
        written, path = self._document.as_written, tuple(error.absolute_path)
        causes = [one for one in self._causes if one.path[: len(path)] == path]
        # The validator's own schema of a link is wrong, and `conformance` corrects it.
        if not (causes or "links" in path[-4:-1]):
            self._found.append(_Finding(error.message, written, path, "structure"))
        for cause in causes:
            # `conformance` has judged the others.
            if cause.keyword == "format":
                message = f"`{cause.path[-1]}` {cause.message}"
                self._found.append(_Finding(message, written, cause.path, "format"))

    @cached_property
    def _causes(self) -> list[Violation]:
        return structural_violations(self._document, formats=True)


def _around(document: Document, finding: _Finding) -> Iterator[Position | None]:
    """The places at which another stage would have reported the same violation."""
    paths, value = [finding.path], finding.start
    if finding.path and finding.rule not in ("default", "format"):
        paths.append(finding.path[:-1])
    with suppress(LookupError, TypeError):
        for step in finding.path:
            value = value[step]
        for key, child in _children(value):
            paths.append((*finding.path, key))
            if isinstance(value, list):
                paths += [(*finding.path, key, inner) for inner, _ in _children(child)]
    if finding.rule == "default":
        paths.append(("default",))
    return (position_of(document, finding.start, path) for path in paths)


def _children(value: Any) -> list[tuple[Key, Any]]:
    if isinstance(value, dict):
        return list(value.items())
    return list(enumerate(value)) if isinstance(value, list) else []


def _shortened(message: str) -> str:
    """A message may quote a whole value, and says what is wrong after it."""
    half = _LONGEST_MESSAGE // 2
    is_long = len(message) > _LONGEST_MESSAGE
    return f"{message[:half]} ... {message[-half:]}" if is_long else message
