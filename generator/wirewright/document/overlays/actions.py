"""OpenAPI Overlay 1.0 and 1.1: update, copy and remove."""

import re
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from jsonpath_rfc9535 import JSONPathError

from wirewright.diagnostics import InputError, Position
from wirewright.document.overlays.selection import Match, Selector
from wirewright.document.refs.bundling import mounted
from wirewright.document.refs.references import Resolver, is_ref
from wirewright.document.source import limits
from wirewright.document.source.source_map import (
    Key,
    Node,
    Report,
    did_you_mean,
    measure,
    shown,
)

_FIELDS = ("target", "description", "update", "copy", "remove")
_LAST_NAME = re.compile(r"""(.+?)(?:\.(\w+)|\[['"]([^'"]*)['"]\])""")


def apply_overlays(
    root: Node, paths: Sequence[Path], resolver: Resolver, report: Report
) -> None:
    editor = _Editor(root, resolver, report)
    for path in paths:
        try:
            source = resolver.files.named(path)
            # What an overlay writes becomes part of the document, its refs included.
            source.uri = resolver.entry.uri
            for action in _actions(source.root, source.name, report):
                editor.apply(action)
                resolver.forget()
        except InputError as error:
            report.found.extend(error.diagnostics)
    if report.found.has_errors:
        # The errors of a half-corrected document would only mislead.
        raise InputError([])
    measure(root, lambda: report.places.position(root))


def _actions(overlay: Any, name: str, report: Report) -> list[Node]:
    if not isinstance(overlay, dict) or "overlay" not in overlay:
        hint = "An overlay starts with `overlay: 1.1.0` and lists `actions`."
        raise InputError.of("this is not an overlay", hint, Position(name, 1, 1))
    version = report.places.text(overlay, "overlay")[:60]
    if not re.fullmatch(r"1\.[01](\.\d+)?", version):
        message = f"overlay version {version} is not supported"
        report.error(overlay, "overlay", message, "Overlay 1.0 and 1.1 are read.")
        return []
    actions = overlay.get("actions")
    if not isinstance(actions, list):
        hint = "List each change under `actions`, starting with `- target:`."
        report.error(overlay, "actions", "the overlay has no list of `actions`", hint)
        return []
    return [a for index, a in enumerate(actions) if _is_sound(actions, index, report)]


def _is_sound(actions: list[Any], index: int, report: Report) -> bool:
    action = actions[index]
    if not isinstance(action, dict):
        message = f"an action must be an object, not {shown(action)}"
        report.error(actions, index, message, "Start it with `- target:`.")
        return False
    errors: list[tuple[str | None, str, str]] = []
    for key in action:
        if key not in _FIELDS and not key.startswith("x-"):
            hint = did_you_mean(key, _FIELDS, "Check its indentation.")
            errors.append((key, f"an action has no field `{key}`", hint))
    for key, default in (("target", None), ("copy", "")):
        if not isinstance(action.get(key, default), str):
            hint = "Give a JSONPath such as `$.info`."
            errors.append((key, f"the action's `{key}` must be a JSONPath", hint))
    if not isinstance(action.get("remove", False), bool):
        errors.append(
            ("remove", "`remove` must be true or false", "Write `remove: true`.")
        )
    elif not action.get("remove") and "update" in action and "copy" in action:
        errors.append(
            ("copy", "an action has both `update` and `copy`", "Use two actions.")
        )
    for at, message, hint in errors:
        report.error(action, at, message, hint)
    return not errors


class _Editor:
    def __init__(self, root: Node, resolver: Resolver, report: Report) -> None:
        self._resolver = resolver
        self._report = report
        self._places = report.places
        self._selector = Selector(root, resolver)
        self._added = 0

    def apply(self, action: Node) -> None:
        matches = self._select(action, "target")
        if matches is None:
            return
        if not matches:
            message = f"the target `{action['target']}` matches nothing"
            self._report.warning(
                action, "target", message, self._near(action["target"])
            )
        elif action.get("remove"):
            self._remove(action, matches)
        elif "update" in action:
            self._update(matches, action, "update")
        elif "copy" in action:
            self._copy(action, matches)
        else:
            hint = "Add `update`, `copy` or `remove: true`."
            self._report.warning(action, None, "this action does nothing", hint)

    def _select(self, action: Node, key: str) -> list[Match] | None:
        try:
            return self._selector.select(action[key])
        except (JSONPathError, RecursionError, OverflowError, ValueError) as error:
            problem = "it is past the limit of nesting"
            if not isinstance(error, RecursionError):
                problem = str(error.args[0]) if error.args else "it cannot be read"
            self._report.error(
                action,
                key,
                f"`{action[key][:200]}` is not a valid JSONPath: {problem}",
                "Follow RFC 9535. A name with `/`, `-` or a leading digit goes in "
                "brackets: `$.paths['/pets'].get.responses['200']`.",
            )
            return None

    def _near(self, query: str) -> str:
        """Advice from the longest start of the query that does match."""
        advice = "Correct the target, or remove the action if the document no longer needs it."
        while found := _LAST_NAME.fullmatch(query[:500]):
            query, name = found[1], found[2] or found[3]
            try:
                matches = self._selector.select(query)
            except JSONPathError:
                break
            if matches:
                objects = [self._whole(match.value) for match in matches]
                keys = {key for node in objects if type(node) is dict for key in node}
                return f"`{query}` has no `{name}`. {did_you_mean(name, keys, advice)}"
        return advice

    def _remove(self, action: Node, matches: list[Match]) -> None:
        lists: dict[int, tuple[list[Any], set[Key]]] = {}
        for match in matches:
            if match.parent is None:
                message = "an overlay cannot remove the whole document"
                self._report.error(action, "target", message, "Narrow the target.")
            elif isinstance(match.parent, list):
                lists.setdefault(id(match.parent), (match.parent, set()))[1].add(
                    match.key
                )
            else:
                del match.parent[match.key]
        for items, gone in lists.values():
            self._places.keep(items, [i for i in range(len(items)) if i not in gone])

    def _copy(self, action: Node, matches: list[Match]) -> None:
        found = self._select(action, "copy")
        if found is not None and len(found) != 1:
            message = f"`copy` must select one node, and selects {len(found)}"
            hint = "Narrow it." if found else self._near(action["copy"])
            self._report.error(action, "copy", message, hint)
        elif found:
            value = found[0].value
            if _is_definition(found[0].location):
                value = self._whole(value)
            holder = {"copy": self._places.snapshot(value, action)}
            self._update(matches, self._places.like(holder, action), "copy")

    def _whole(self, value: Any) -> Any:
        target = mounted(value, self._resolver) if is_ref(value) else None
        if type(target) is not dict:
            return value
        return self._places.merged(
            target, value, (key for key in value if key != "$ref")
        )

    def _update(self, matches: list[Match], holder: Node, field: str) -> None:
        value = holder[field]
        position = self._places.position(holder, field)
        self._added += len(matches) * measure(value, lambda: position)
        if self._added > limits.EXPANSION:
            raise limits.too_many(position)
        edited: set[tuple[int, str]] = set()
        for match in matches:
            if len(match.location) > limits.NESTING:
                raise limits.too_deep(position)
            if match.parent is None and type(value) is dict:
                self._merge_object(match.value, value, (), edited)
            elif type(match.value) is list and type(value) is not list:
                match.value.append(self._places.copy(value))
                self._places.move(match.value, len(match.value) - 1, holder, field)
            else:
                self._merge(match, holder, field, edited)

    def _merge(
        self, match: Match, holder: Node, field: str, edited: set[tuple[int, str]]
    ) -> None:
        old, new = match.value, holder[field]
        if type(new) is list and is_ref(old):
            old = mounted(old, self._resolver) or old
        if type(old) is dict and type(new) is dict:
            self._merge_object(old, new, match.location, edited)
        elif type(old) is list and type(new) is list:
            for index, item in enumerate(new):
                old.append(self._places.copy(item))
                self._places.move(old, len(old) - 1, new, index)
        elif old is None or not any(type(one) in (dict, list) for one in (old, new)):
            match.parent[match.key] = self._places.copy(new)
            self._places.move(match.parent, match.key, holder, field)
        elif new is not None:
            where = ".".join(map(str, match.location)) or "$"
            message = f"cannot merge {shown(new)} into `{where}`, which is {shown(old)}"
            hint = "To replace it, remove it in an earlier action."
            self._report.error(holder, field, message, hint)

    def _merge_object(
        self,
        node: Node,
        update: Node,
        location: tuple[Key, ...],
        edited: set[tuple[int, str]],
    ) -> None:
        target: Any = mounted(node, self._resolver) if is_ref(node) else None
        for key in update:
            owner = node
            # Where a shared part is merely used, a plain value is meant for that use alone.
            reaches_in = type(target) is dict and key != "$ref" and key not in node
            if reaches_in and (
                _is_definition(location) or type(target.get(key)) in (dict, list)
            ):
                owner = target
            if (id(owner), key) in edited:
                continue
            edited.add((id(owner), key))
            if key in owner:
                self._merge(
                    Match(owner, key, owner[key], (*location, key)), update, key, edited
                )
            else:
                owner[key] = self._places.copy(update[key])
                self._places.move(owner, key, update, key)


def _is_definition(location: tuple[Key, ...]) -> bool:
    """Whether a ref here pulls in the thing itself: a section, path, operation or component."""
    return len(location) <= 3
