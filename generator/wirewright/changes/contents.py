"""Compares what two versions of a method send, return and raise."""

from collections.abc import Iterator, Mapping, Sequence

from wirewright.api.formats import FORMATS
from wirewright.api.records import Content, Operation, Response
from wirewright.api.types import ANY, FILE, Type, Union, Xml
from wirewright.changes.arguments import required_differences
from wirewright.changes.change import (
    BOTH,
    NEITHER,
    Difference,
    Direction,
    docs_differences,
    listed,
    prose_differences,
    quoted,
    sensitivity_differences,
    within,
)
from wirewright.changes.models import xml_differences
from wirewright.changes.pairing import pair_up
from wirewright.changes.types import Types, kinds_of, rendered

_VALUE = FORMATS["json"].noun
_BODILESS = ("204", "205")


def body_differences(
    old: Operation, new: Operation, types: Types
) -> Iterator[Difference]:
    if old.body and new.body:
        before, after = old.body.contents, new.body.contents
        taker = _taker(before[0], after, types)
        differences = [
            *required_differences(old.body.required, new.body.required),
            *_media_types(before, after, types),
            *_shared_formats(before, after, types, Direction.SENT),
            *_forms(_by_form(before[:1]), _by_form([taker]), types, Direction.SENT),
            *docs_differences(old.body.docs, new.body.docs),
        ]
        if old.body_argument != new.body_argument:
            message = f"renamed to {quoted(new.body_argument)}"
            differences.append(Difference("argument-renamed", message, BOTH))
        yield from within(f"argument {quoted(old.body_argument)}", differences)
    elif old.body:
        yield Difference("argument-removed", "argument `body` removed", BOTH)
    elif new.body:
        need, breaks = (
            ("required", BOTH) if new.body.required else ("optional", NEITHER)
        )
        yield Difference("argument-added", f"new {need} argument `body`", breaks)


def _taker(old: Content, offered: Sequence[Content], types: Types) -> Content:
    """Where a value that was sent as `old` goes now: to the first that can hold its kind."""
    versions = types.versions
    kinds = kinds_of(_type_of(old), versions.old.definitions)
    able = [
        one
        for one in offered
        if one.traits.noun == old.traits.noun
        and (held := kinds_of(_type_of(one), versions.new.definitions))
        and (held & kinds or "Any" in kinds or ("Any" in held and "bytes" not in kinds))
    ]
    return (able or offered)[0]


def response_differences(
    old: Operation, new: Operation, types: Types
) -> Iterator[Difference]:
    before, after = ([r.status for r in o.responses] for o in (old, new))
    if removed := [status for status in before if status not in after]:
        yield Difference("status", f"status {listed(removed)} no longer declared")
    if added := [status for status in after if status not in before]:
        yield Difference("status", f"new status {listed(added)}")
    yield from _results(old, new, types)
    for status in dict.fromkeys([*before, *after]):
        one, other = _failure(old, status), _failure(new, status)
        if one and other:
            yield from within(f"error {quoted(status)}", _errors(one, other, types))
    yield from _envelopes(old, new, types)
    if old.download and new.download:
        had, has = (
            (
                {"a stream of messages": one.messages.type}
                if one.messages
                else {_VALUE: FILE}
            )
            for one in (old, new)
        )
        yield from within(
            quoted(old.download), _forms(had, has, types, Direction.RECEIVED)
        )


def _results(old: Operation, new: Operation, types: Types) -> Iterator[Difference]:
    successes = pair_up(
        _successes(old),
        _successes(new),
        lambda response: response.status,
        lambda response: bool(response.contents),
    )
    # What has happened inside a wrapper that both versions take off is reported with it.
    as_declared = _unwrapped(old) == _unwrapped(new) and (
        not old.unwrap
        or types.versions.is_same(old.results[0].type, new.results[0].type)
    )
    found: list[Difference] = []
    for one, other in successes.pairs:
        if one.contents and other.contents:
            found += _media_types(one.contents, other.contents, types)
        if as_declared:
            found += _shared_formats(
                one.contents, other.contents, types, Direction.RECEIVED
            )
        if other.contents and old.may_return_undescribed and _is_undescribed(one):
            plain, typed = {_VALUE: ANY}, _by_form(other.contents[:1])
            found += _forms(plain, typed, types, Direction.RECEIVED)
        found += docs_differences(one.docs, other.docs)
    before, after = _returned(old, as_declared), _returned(new, as_declared)
    if before and after:
        found += _forms(before, after, types, Direction.RECEIVED)
        if new.may_return_nothing and not old.may_return_nothing:
            found.append(Difference("nullability", "may now be `None`", BOTH))
        elif old.may_return_nothing and not new.may_return_nothing:
            found.append(Difference("nullability", "may no longer be `None`"))
        if _unwrapped(old) != _unwrapped(new):
            part = f"the field {quoted(new.unwrap[0])} of " if new.unwrap else ""
            found.append(Difference("result", f"now {part}the whole response"))
    elif before:
        # Nothing was promised of an undescribed result.
        breaks = NEITHER if old.has_undescribed_result else BOTH
        yield Difference("result", f"returns `None`, not {_described(before)}", breaks)
    elif after:
        yield Difference("result", f"returns {_described(after)}, not `None`")
    yield from within("result", found)


def _successes(operation: Operation) -> list[Response]:
    return [response for response in operation.responses if response.is_success]


def _is_undescribed(response: Response) -> bool:
    return not response.contents and response.status not in _BODILESS


def _unwrapped(operation: Operation) -> str | None:
    return operation.unwrap[0] if operation.unwrap else None


def _returned(operation: Operation, as_declared: bool) -> dict[str, Type]:
    """What a call returns where the caller asks for no media type."""
    if operation.has_undescribed_result:
        return {_VALUE: ANY}
    if operation.unwrap and not as_declared:
        return {_VALUE: operation.unwrap[1]}
    return _by_form([c for one in _successes(operation) for c in one.contents[:1]])


def _by_form(contents: Sequence[Content]) -> dict[str, Type]:
    forms: dict[str, list[Type]] = {}
    for content in contents:
        forms.setdefault(content.traits.noun, []).append(_type_of(content))
    return {form: Union(tuple(ts)) if ts[1:] else ts[0] for form, ts in forms.items()}


def _type_of(content: Content) -> Type:
    return FILE if content.traits.is_file else content.type


def _described(forms: Mapping[str, Type]) -> str:
    return " or ".join(
        quoted(rendered(type)) if form == _VALUE else form
        for form, type in forms.items()
    )


def _forms(
    old: Mapping[str, Type], new: Mapping[str, Type], types: Types, direction: Direction
) -> Iterator[Difference]:
    if old.keys() != new.keys():
        breaks = NEITHER if new.keys() < old.keys() else BOTH
        yield Difference(
            "type", f"now {_described(new)}, not {_described(old)}", breaks
        )
    for form, type in old.items():
        if form in new:
            yield from types.compare(type, new[form], direction)


def _paired(
    old: Sequence[Content], new: Sequence[Content]
) -> list[tuple[Content, Content]]:
    return pair_up(
        old, new, lambda c: (c.media_type, c.format), lambda c: c.format
    ).pairs


def _shared_formats(
    old: Sequence[Content], new: Sequence[Content], types: Types, direction: Direction
) -> Iterator[Difference]:
    """The types that `media_type` picks. The preferred one is the method's own."""
    for one, other in _paired(old, new):
        if one is not old[0] or other is not new[0]:
            yield from types.compare(one.type, other.type, direction)


def _media_types(
    old: Sequence[Content], new: Sequence[Content], types: Types
) -> Iterator[Difference]:
    pairs = _paired(old, new)
    before, after = ([c.media_type for c in contents] for contents in (old, new))
    for one, other in pairs:
        before.remove(one.media_type)
        after.remove(other.media_type)
        if one.media_type != other.media_type:
            message = f"now {quoted(other.media_type)}, not {quoted(one.media_type)}"
            yield Difference("media-type", message)
        yield from sensitivity_differences(one.sensitive, other.sensitive)
        had, has = (
            {e.wire_name for e in c.encodings if e.takes_file} for c in (one, other)
        )
        if had - has:
            yield Difference(
                "type", f"{listed(sorted(had - has))} takes no file now", BOTH
            )
        if _layout(one) != _layout(other):
            message = f"the parts of {quoted(other.media_type)} are written another way"
            yield Difference("wire", message)
        if types.versions.uses_xml:
            yield from xml_differences(one.xml or Xml(), other.xml or Xml())
        yield from prose_differences(one.examples, other.examples)
    if removed := [one for one in before if one not in after]:
        yield Difference("media-type", f"no longer offered as {listed(removed)}", BOTH)
    if added := [one for one in after if one not in before]:
        yield Difference("media-type", f"now offered as {listed(added)}")
    first, second = old[0].media_type, new[0].media_type
    if first != second and any(c.media_type == first for c in new):
        message = f"{quoted(second)} is now preferred to {quoted(first)}"
        yield Difference("media-type", message)


def _layout(content: Content) -> list[tuple[object, ...]]:
    written = (
        (
            one.wire_name,
            one.content_type,
            one.style,
            one.explode,
            one.allow_reserved or None,
        )
        for one in content.encodings
    )
    return [one for one in written if any(part is not None for part in one[1:])]


def _failure(operation: Operation, status: str) -> Response | None:
    """The response that describes a failure with this status, if it is one."""
    by_status = {response.status: response for response in operation.responses}
    wider = (f"{status[0]}XX", "default") if status[0] in "45" else ()
    found = next((by_status[s] for s in (status, *wider) if s in by_status), None)
    return found if found and not found.is_success else None


def _errors(old: Response, new: Response, types: Types) -> Iterator[Difference]:
    # The server chooses an error's media type, so a new one is like a new status.
    kept = [other for one, other in _paired(old.contents, new.contents)]
    before, after = _by_form(old.contents[:1]), _by_form((kept or new.contents)[:1])
    if before and after:
        yield from _media_types(old.contents, new.contents, types)
        yield from _shared_formats(
            old.contents, new.contents, types, Direction.RECEIVED
        )
        yield from _forms(before, after, types, Direction.RECEIVED)
    elif before:
        yield Difference(
            "error-body", f"its body is no longer {_described(before)}", BOTH
        )
    elif after:
        yield Difference("error-body", f"its body is now {_described(after)}")
    if old.status == new.status:
        yield from docs_differences(old.docs, new.docs)


def _envelopes(old: Operation, new: Operation, types: Types) -> Iterator[Difference]:
    before, after = old.envelope, new.envelope
    if before and after:
        if len({(e.result, e.error, e.status, e.success) for e in (before, after)}) > 1:
            yield Difference("envelope", "its envelope is read another way")
        if before.type and after.type:
            differences = types.compare(before.type, after.type, Direction.RECEIVED)
            yield from within("envelope", differences)
        elif before.type:
            message = "the error for a failed envelope no longer has a typed body"
            yield Difference("error-body", message, BOTH)
    elif before:
        message = "no longer takes off an envelope, or raises for a failure in one"
        yield Difference("envelope", message, BOTH)
    elif after:
        message = "now takes off an envelope, and raises for a failure in one"
        yield Difference("envelope", message)
