# Copied from wirewright's runtime. Change that, not this file.
"""Makes one model of the fields that it shares with another, for `from_model`."""

from collections.abc import Callable, Iterator, Mapping
from typing import Any

from pydantic import BaseModel

from .adapter import Adapter, Mode, Problem, Purpose, Walk
from .containers import ANYTHING, ListAdapter, MapAdapter
from .members import Drift, Member
from .objects import Object
from .times import like_received
from .unions import Alternatives, Discriminated, Forward, OrNull


def copy_shared(
    source: BaseModel, target: Object, changes: Mapping[str, Any], walk: Walk
) -> BaseModel:
    """Give a `target` with what `source` has set. The server's drift goes along."""
    origin = ANYTHING.resolve(source)
    assert isinstance(origin, Object)
    known, drift = origin.drift_of(source), Drift()
    changed = {target.by_attribute.get(key) for key in changes}
    fields: dict[str, Any] = {}
    extra: dict[str, Any] = {}
    for wire_name, own, value in origin.entries(source, Purpose.WHOLE):
        member = _counterpart(wire_name, own, origin, target)
        if member is None:
            if own is None and target.additional:
                extra[wire_name] = target.load_additional(wire_name, value, walk)
            continue
        if member in changed:
            changes = _like_received(changes, member, value)
            continue
        if _is_own_tag(member, own):
            continue
        inner = Walk(Mode.BUILD)
        value = _converted(value, origin.adapter_for(own), member.adapter, inner)
        problems = [p._replace(path=(member.name, *p.path)) for p in inner.problems]
        if not problems:
            value = target.load_member(member, member.name, value, inner)
            problems = inner.problems
        kept = [p.value for p in problems if known.allows(wire_name, p)]
        if len(kept) < len(problems):
            # A null that the target cannot hold reads the same when it is left out.
            is_null = value is None and not (
                member.required or wire_name in known.cleared
            )
            if is_null or member.read_only:
                continue
            walk.problems += problems
        elif kept:
            drift.values[member.wire_name] = kept
        fields[member.name] = value
    fields, extra = _with_changes(target, fields, extra, changes, walk)
    model = target.new(fields, extra)
    drift.store(model)
    return model


def _counterpart(
    wire_name: str, own: Member | None, origin: Object, target: Object
) -> Member | None:
    if member := target.by_wire_name.get(wire_name):
        return member
    member = target.by_attribute.get(own.name) if own else None
    return None if member and member.wire_name in origin.by_wire_name else member


def _is_own_tag(member: Member, own: Member | None) -> bool:
    """Two constants name two classes, and the target keeps its own."""
    return member.constant is not None and own is not None and own.constant is not None


def _like_received(
    changes: Mapping[str, Any], member: Member, received: object
) -> dict[str, Any]:
    names = (member.name, member.wire_name)
    return {
        k: like_received(v, received) if k in names else v for k, v in changes.items()
    }


def _with_changes(
    target: Object,
    fields: dict[str, Any],
    extra: dict[str, Any],
    changes: Mapping[str, Any],
    walk: Walk,
) -> tuple[dict[str, Any], dict[str, Any]]:
    for key, value in changes.items():
        if member := target.by_attribute.get(key):
            fields[member.name] = target.load_member(member, key, value, walk)
        else:
            extra[key] = target.load_additional(key, value, walk)
    target.complete(fields, walk)
    return fields, extra


def _converted(value: Any, source: Adapter, target: Adapter, walk: Walk) -> Any:
    """Turn the models inside a value into those that the target has in their place."""
    while isinstance(target, OrNull | Forward):
        target = target.inner
    source = source.resolve(value)
    if isinstance(value, BaseModel) and isinstance(source, Object):
        return value if target.fits(value) else _as_model(value, source, target, walk)
    if isinstance(target, Alternatives) and isinstance(value, list | dict):
        target = next((each for each in target.members if each.fits(value)), target)
    steps: list[Any]
    adapter_at: Callable[[Any], Adapter]
    if isinstance(value, list) and isinstance(target, ListAdapter):
        steps, adapter_at = list(range(len(value))), target.item_at
    elif isinstance(value, dict) and isinstance(target, MapAdapter):
        steps, adapter_at = list(value), target.value_at
    else:
        # A date may be a string in the other model.
        return value if target.fits(value) else source.dump(value, Purpose.WHOLE)
    items = []
    for step, (part, item) in zip(steps, source.parts(value), strict=True):
        inner = Walk(Mode.BUILD)
        items.append(_converted(item, part, adapter_at(step), inner))
        place = step if isinstance(step, int) else "*"
        walk.problems += [p._replace(path=(place, *p.path)) for p in inner.problems]
    return items if isinstance(value, list) else dict(zip(steps, items, strict=True))


def _as_model(value: BaseModel, source: Object, target: Adapter, walk: Walk) -> Any:
    """Of several models, take one that has no problem and keeps the most fields."""
    data = source.dump(value, Purpose.WHOLE)
    attempts: list[tuple[list[Problem], BaseModel]] = []
    for candidate in _candidates(target, data):
        inner = Walk(Mode.BUILD)
        attempts.append((inner.problems, copy_shared(value, candidate, {}, inner)))
    if not attempts:
        return data
    problems, model = min(
        attempts, key=lambda a: (len(a[0]), -len(a[1].model_fields_set))
    )
    walk.problems += problems
    return model


def _candidates(target: Adapter, data: dict[str, Any]) -> Iterator[Object]:
    """Yield the models that data could become without changing its tag."""
    match target:
        case Object():
            yield target
        case Discriminated():
            tag = data.get(target.tag)
            if isinstance(tag, str | int) and tag in target.members:
                yield from _candidates(target.members[tag], data)
            elif tag is None:
                yield from _candidates(target.untagged, data)
        case Alternatives():
            for member in target.members:
                for candidate in _candidates(member, data):
                    if all(
                        field.constant
                        in (None, data.get(field.wire_name, field.constant))
                        for field in candidate.members
                    ):
                        yield candidate
