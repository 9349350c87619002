"""Compares two versions of a model or an alias."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace

from wirewright.api.types import (
    Alias,
    Definition,
    Enumeration,
    Field,
    Model,
    Xml,
    resolve,
)
from wirewright.changes.change import (
    BOTH,
    LOOSER,
    NEITHER,
    TIGHTER,
    Difference,
    Direction,
    docs_differences,
    listed,
    literal,
    quoted,
    sensitivity_differences,
    within,
)
from wirewright.changes.limits import key_differences
from wirewright.changes.pairing import original, pair_up
from wirewright.changes.types import Types, ancestors

Finding = tuple[str, Difference]
"""A subject, such as `models.Kit.label`, and what has happened to it."""


def definition_findings(
    old: Definition, new: Definition, types: Types
) -> Iterator[Finding]:
    subject = f"models.{old.name}"
    versions = types.versions
    if old.name != new.name:
        new_name = quoted(f"models.{new.name}")
        if old.name in versions.new.definitions:
            message, breaks = f"now another name for {new_name}", NEITHER
        else:
            message, breaks = f"renamed to {new_name}", BOTH
        yield subject, Difference("model-renamed", message, breaks)
    if isinstance(old, Model) and isinstance(new, Model):
        yield from _Models(old, new, types).findings()
    elif isinstance(old, Alias) and isinstance(new, Alias):
        yield from _of(subject, types.compare(old.type, new.type))
    elif versions.successors.get(
        original(old.name, versions.old.definitions)
    ) != new.name or isinstance(old, Model):
        now = "a class" if isinstance(new, Model) else "an alias"
        yield subject, Difference("type", f"is now {now}", BOTH)
    yield from _of(subject, docs_differences(old.docs, new.docs))


def _of(subject: str, differences: Iterable[Difference]) -> Iterator[Finding]:
    return ((subject, one) for one in differences)


class _Models:
    def __init__(self, old: Model, new: Model, types: Types) -> None:
        self.old, self.new, self.types = old, new, types
        self.versions = types.versions

    def findings(self) -> Iterator[Finding]:
        subject = f"models.{self.old.name}"
        yield from _of(subject, self._bases())
        yield from _of(subject, self._subclasses())
        yield from _of(self._declarer(lambda m: m.additional), self._additional())
        if self.versions.uses_xml:
            yield from _of(subject, xml_differences(self.old.xml, self.new.xml))
            if self.old.xsi_type != self.new.xsi_type:
                now = quoted(self.new.xsi_type[1]) if self.new.xsi_type else "absent"
                yield subject, Difference("xml", f"its `xsi:type` is now {now}")
        fields = pair_up(
            self.old.fields,
            self.new.fields,
            lambda field: field.wire_name,
            lambda field: field.name,
            lambda field: (repr(field.type), field.required, _directions(field)),
        )
        for old in fields.removed:
            gone = Difference("field-removed", "removed", _directions(old))
            yield self._subject(old), _of_field(old, gone)
        for new in fields.added:
            needed = new.required and new.constant is None
            message = f"new {'required' if new.required else 'optional'} field"
            breaks = TIGHTER & _directions(new) if needed else NEITHER
            yield self._subject(new), _of_field(
                new, Difference("field-added", message, breaks)
            )
        for old, new in fields.pairs:
            if differences := [_of_field(old, one) for one in self._field(old, new)]:
                yield from _of(self._subject(old), differences)

    def _subject(self, field: Field) -> str:
        declarer = self._declarer(lambda model: model.field(field.wire_name))
        return f"{declarer}.{field.name}"

    def _declarer(self, part: Callable[[Model], object]) -> str:
        """The highest class in which a part has changed just so, to report it there once."""
        old, new = self.old, self.new
        while (
            old.base and new.base and self.versions.successors.get(old.base) == new.base
        ):
            before = self.versions.old.definitions[old.base]
            after = self.versions.new.definitions[new.base]
            assert isinstance(before, Model) and isinstance(after, Model)
            if (part(before), part(after)) != (part(old), part(new)):
                break
            old, new = before, after
        return f"models.{old.name}"

    def _bases(self) -> Iterator[Difference]:
        before = ancestors(self.old.name, self.versions.old.definitions)
        after = ancestors(self.new.name, self.versions.new.definitions)
        kept = [self.versions.successors.get(name) for name in before]
        if self.old.base and kept[0] not in after:
            message = f"no longer a subclass of {quoted(self.old.base)}"
            yield Difference("subclass", message, BOTH)
        if self.new.base and self.new.base not in kept:
            yield Difference("subclass", f"now a subclass of {quoted(self.new.base)}")

    def _subclasses(self) -> Iterator[Difference]:
        old, new = self.old.subclasses, self.new.subclasses
        yield from self.types.tags(old, new, self.old.name)
        before = dict.fromkeys(name for _, name in old.members) if old else {}
        after = dict.fromkeys(name for _, name in new.members) if new else {}
        before.pop(self.old.name, None)
        after.pop(self.new.name, None)
        removed = []
        for name in before:
            if (successor := self.versions.successors.get(name, "")) in after:
                self.types.use(name, BOTH)
                del after[successor]
            else:
                removed.append(name)
        if removed:
            yield Difference("subclass", f"may no longer be {listed(removed)}", TIGHTER)
        if after:
            yield Difference("subclass", f"may now be {listed(after)}", LOOSER)

    def _additional(self) -> Iterator[Difference]:
        old, new = self.old.additional, self.new.additional
        if old and new:
            yield from within("undeclared fields", self.types.compare(old, new))
            yield from key_differences(self.old.key_patterns, self.new.key_patterns)
        elif old:
            message = "no longer takes undeclared fields"
            yield Difference("additional-properties", message, TIGHTER)
        elif new:
            yield Difference("additional-properties", "now takes undeclared fields")

    def _field(self, old: Field, new: Field) -> Iterator[Difference]:
        directions = _directions(old) & _directions(new)
        if old.name != new.name:
            yield Difference("field-renamed", f"renamed to {quoted(new.name)}", BOTH)
        elif old.wire_name != new.wire_name:
            # A dict that is passed as a body may be keyed by wire names.
            keys = f"from {quoted(old.wire_name)} to {quoted(new.wire_name)}"
            yield Difference("wire", f"its key changed {keys}", TIGHTER & directions)
        yield from _access(old, new)
        yield from within("", self._presence(old, new), directions)
        yield from self.types.compare(old.type, new.type, directions)
        yield from sensitivity_differences(old.sensitive, new.sensitive)
        if self.versions.uses_xml:
            yield from xml_differences(old.xml, new.xml)
        yield from docs_differences(old.docs, new.docs)

    def _presence(self, old: Field, new: Field) -> Iterator[Difference]:
        if new.required and not old.required:
            breaks = TIGHTER if new.constant is None else NEITHER
            yield Difference("required", "now required", breaks)
        elif old.required and not new.required:
            yield Difference("required", "now optional", LOOSER)
        if old.constant == new.constant or old.read_only != new.read_only:
            return
        before, after = quoted(literal(old.constant)), quoted(literal(new.constant))
        if old.constant is None:
            yield Difference("constant", f"now filled in with {after}")
        elif new.constant is None:
            breaks = TIGHTER if new.required else NEITHER
            yield Difference("constant", f"no longer filled in with {before}", breaks)
        elif not isinstance(
            resolve(new.type, self.versions.new.definitions), Enumeration
        ):
            yield Difference("constant", f"changed from {before} to {after}", BOTH)


def _of_field(field: Field, one: Difference) -> Difference:
    """A mixin's field is copied into each model that uses it."""
    origin = f"{field.wire_name} {field.type!r} {one.message}"
    return (
        one
        if one.origin or one.kind == "documentation"
        else replace(one, origin=origin)
    )


def _directions(field: Field) -> Direction:
    sent = NEITHER if field.read_only else Direction.SENT
    return sent | (NEITHER if field.write_only else Direction.RECEIVED)


def _access(old: Field, new: Field) -> Iterator[Difference]:
    if new.read_only and not old.read_only:
        yield Difference("access", "now read-only, so it is not sent", Direction.SENT)
    elif old.read_only and not new.read_only:
        if new.required and new.constant is None:
            yield Difference("access", "no longer read-only, and required", TIGHTER)
        else:
            yield Difference("access", "no longer read-only")
    if new.write_only and not old.write_only:
        yield Difference(
            "access", "now write-only, so no response has it", Direction.RECEIVED
        )
    elif old.write_only and not new.write_only:
        yield Difference("access", "no longer write-only")


def xml_differences(old: Xml, new: Xml) -> Iterator[Difference]:
    if old != new:
        before, after = quoted(_xml_place(old)), quoted(_xml_place(new))
        yield Difference("xml", f"its place in XML changed from {before} to {after}")


def _xml_place(xml: Xml) -> str:
    name = f"{xml.prefix}:" if xml.prefix else ""
    name += f"{{{xml.namespace}}}" if xml.namespace else ""
    name += xml.name or "(its own name)"
    place = "text()" if xml.text else f"@{name}" if xml.attribute else name
    return f"{_xml_place(xml.wrapper)}/{place}" if xml.wrapper else place
