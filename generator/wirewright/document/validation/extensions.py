"""Checks the name, place and shape of each `x-wirewright-*` key."""

import keyword
import re
import unicodedata
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

from wirewright.document.grammar import fields_of
from wirewright.document.refs.references import schema_name
from wirewright.document.source.source_map import Key, Node, Report, did_you_mean, shown

PREFIX = "x-wirewright-"


@dataclass(frozen=True)
class _Scalar:
    expected: str
    accepts: Callable[[Any], bool]


@dataclass(frozen=True)
class _Record:
    required: dict[str, "_Shape"]
    optional: dict[str, "_Shape"] = field(default_factory=dict)
    or_false: bool = False


@dataclass(frozen=True)
class _Many:
    container: type
    each: "_Shape"
    or_one: bool = False


_Shape = _Scalar | _Record | _Many | tuple[str, ...]


def _is_name(value: Any) -> bool:
    return (
        isinstance(value, str)
        and value.isidentifier()
        and unicodedata.is_normalized("NFKC", value)
        and not keyword.iskeyword(value)
        and not value.startswith("_")
    )


_TEXT = _Scalar("text", lambda value: type(value) is str)
_WORD = _Scalar("a name", lambda value: type(value) is str and value != "")
_FLAG = _Scalar("true or false", lambda value: type(value) is bool)
_COUNT = _Scalar("a whole number from 0 up", lambda v: type(v) is int and v >= 0)
_NAME = _Scalar("a Python name that is no keyword and has no leading `_`", _is_name)
_PATH = _Scalar(
    "property names joined by dots", lambda v: type(v) is str and all(v.split("."))
)
_HEADER = _Scalar(
    "the name of a header",
    lambda v: type(v) is str
    and bool(re.fullmatch(r"[\w!#$%&'*+.^`|~-]+", v, re.ASCII)),
)
_EVIDENCE = _Many(list, _Record({"basis": _WORD}, {"note": _TEXT}), or_one=True)
_COLUMN = _Record(
    {"name": _WORD, "type": ("text", "integer", "decimal", "timestamp")},
    {
        **dict.fromkeys(("source-type", "section", "description", "example"), _TEXT),
        "sensitive": _FLAG,
        "evidence": _EVIDENCE,
    },
)
_TABLE = _Record(
    {"name": _NAME, "header": _PATH, "select": _WORD, "columns": _Many(list, _COLUMN)},
    {
        "where": _Record(
            dict.fromkeys(("property", "column", "operator", "values"), _WORD)
        ),
        "order": _Record(dict.fromkeys(("property", "column", "direction"), _WORD)),
        "stable-order": _Many(list, _WORD),
        "sorted-by": _Many(list, _WORD),
        "open": _FLAG,
    },
)
_PAGING = _Record(
    {"style": ("offset", "page", "cursor", "link")},
    {
        **dict.fromkeys(("parameter", "size"), _WORD),
        **dict.fromkeys(("default-size", "first"), _COUNT),
        **dict.fromkeys(("body", "items", "next", "last-item"), _PATH),
        **dict.fromkeys(("more", "total", "pages"), _PATH),
        "header": _HEADER,
    },
    or_false=True,
)
_ANY_STYLE = ("style", "size", "default-size", "items", "more", "total")
_POSITION = ("parameter", "body")
# For each style: sets of keys of which it takes one ("" for none), and its further keys.
_PAGING_KEYS: dict[str, tuple[list[tuple[str, ...]], tuple[str, ...]]] = {
    "offset": ([_POSITION], ()),
    "page": ([_POSITION], ("first", "pages")),
    "cursor": ([_POSITION, ("next", "header", "last-item")], ()),
    "link": ([("next", "header", "")], ()),
}
_RETRY = _Record({}, {"safe": _FLAG, "check": _TEXT, "idempotency-key": _HEADER})
_ENVELOPE = _Record(
    {"result": _PATH},
    {
        "schema": _Scalar("a schema", lambda value: type(value) is dict),
        "error": _PATH,
        "status": _PATH,
        "success": _Many(list, _TEXT),
    },
)
_EPOCH = _Record({"unit": ("milliseconds", "seconds"), "as": ("date", "date-time")})
_SCHEMA = ("schema", "property")
_EXTENSIONS: dict[str, tuple[tuple[str, ...], _Shape]] = {
    "name": (("operation", "tag", "parameter", *_SCHEMA, "scheme"), _NAME),
    "retry": (("operation",), _RETRY),
    "paging": (("operation",), _PAGING),
    "table": (("operation",), _TABLE),
    "envelope": (("operation",), _ENVELOPE),
    "unwrap": (_SCHEMA, _WORD),
    "sensitive": (_SCHEMA, _FLAG),
    "epoch": (_SCHEMA, _EPOCH),
    "xml-text": (("property",), _FLAG),
    "xsi-type": (_SCHEMA, _WORD),
    "xml-values": (_SCHEMA, _Many(dict, _TEXT)),
    "evidence": (
        (
            "info",
            "server",
            "scheme",
            "operation",
            "parameter",
            "body",
            "response",
            *_SCHEMA,
        ),
        _EVIDENCE,
    ),
}
_SCHEMA_TYPES = {"unwrap": "object", "xsi-type": "object", "epoch": "integer"}
_PLACES = {
    "info": "`info`",
    "operation": "an operation",
    "scheme": "a security scheme",
    "body": "a request body",
}


def check_extensions(
    objects: list[tuple[str, Node]], root: Node, report: Report
) -> None:
    """`objects` is every object of the tree with its kind, as `walk` gives them."""
    properties: set[int] = set()
    inner: list[tuple[str, Node]] = []
    for kind, node in objects:
        fields = fields_of(kind, node)
        for key, value in node.items():
            if type(value) is dict and (
                key in ("xml", "discriminator") or fields.get(key, " ")[0] == "{"
            ):
                inner.append(("", value))
                if key == "properties":
                    properties.update(map(id, value.values()))
    keys: set[str] = set().union(*(node for _, node in objects + inner))
    # A typo in the prefix must not pass as another tool's extension.
    ours = {key for key in keys if key.lower().startswith(("x-wirewr", "x_wirewr"))}
    checker = _Checker(root["components"]["schemas"], report)
    for kind, node in objects + inner if ours else ():
        for key in node:
            if key in ours:
                checker.check("property" if id(node) in properties else kind, node, key)


class _Checker:
    def __init__(self, schemas: Node, report: Report) -> None:
        self._schemas = schemas
        self._report = report

    def check(self, kind: str, node: Node, key: str) -> None:
        name = key.removeprefix(PREFIX)
        if name not in _EXTENSIONS:
            close = did_you_mean(key[len(PREFIX) :], _EXTENSIONS, "")
            hint = close.replace("`", f"`{PREFIX}", 1)
            hint = hint or f"The extensions are {', '.join(_EXTENSIONS)}."
            self._report.error(node, key, f"unknown extension `{key}`", hint)
            return
        kinds, shape = _EXTENSIONS[name]
        if kind not in kinds:
            *others, last = (_PLACES.get(place, f"a {place}") for place in kinds)
            places = f"{', '.join(others)} or {last}" if others else last
            hint = f"Move it to {places}, or check its indentation."
            self._report.error(node, key, f"`{key}` cannot stand here", hint)
        elif self._has_shape(node, key, shape, key):
            for at, at_key, message, hint in self._conflicts(name, node, node[key]):
                self._report.error(at, at_key, message, hint)

    def _has_shape(self, parent: Any, key: Key, shape: _Shape, path: str) -> bool:
        value = parent[key]
        hint = ""
        if isinstance(shape, tuple):
            if value in shape:
                return True
            expected = f"one of {', '.join(shape)}"
            hint = did_you_mean(str(value), shape, "")
        elif isinstance(shape, _Scalar):
            if shape.accepts(value):
                return True
            expected = shape.expected
            if shape is _TEXT and isinstance(value, int | float):
                hint = "Put it in quotes."
        elif isinstance(shape, _Record):
            if value is False and shape.or_false:
                return True
            if type(value) is dict:
                return self._has_fields(value, shape, path)
            expected = (
                f"an object with `{'`, `'.join(shape.required or shape.optional)}`"
            )
        elif type(value) is shape.container and value:
            members: Any = value
            keys = members if shape.container is dict else range(len(members))
            sound = [self._has_shape(value, k, shape.each, f"{path}.{k}") for k in keys]
            return all(sound)
        elif shape.or_one:
            return self._has_shape(parent, key, shape.each, path)
        else:
            expected = (
                "a list with items"
                if shape.container is list
                else "an object with keys"
            )
        message = f"`{path}` must be {expected}, not {shown(value)}"
        self._report.error(parent, key, message, hint or f"Make it {expected}.")
        return False

    def _has_fields(self, value: Node, shape: _Record, path: str) -> bool:
        known = shape.required | shape.optional
        sound = True
        for key in value:
            if key in known:
                sound &= self._has_shape(value, key, known[key], f"{path}.{key}")
            else:
                hint = did_you_mean(key, known, f"Its keys are {', '.join(known)}.")
                self._report.error(value, key, f"`{path}` has no key `{key}`", hint)
                sound = False
        for key in shape.required:
            if key not in value:
                self._report.error(
                    value, None, f"`{path}` needs `{key}`", f"Add `{key}`."
                )
                sound = False
        return sound

    def _conflicts(self, name: str, node: Node, value: Any) -> list["_Conflict"]:
        key = PREFIX + name
        if name == "paging":
            return _paging_conflicts(value) if value else []
        if name == "table":
            return _table_conflicts(node, value)
        if name == "retry" and not value.keys() & {"safe", "idempotency-key"}:
            message = f"`{key}` needs `safe` or `idempotency-key`"
            return [(value, None, message, "Add one of them.")]
        if name == "envelope" and ("status" in value) != ("success" in value):
            message = f"`{key}` needs `status` and `success` together"
            return [(node, key, message, "Give both, or neither.")]
        if name in _SCHEMA_TYPES:
            types, wanted = self._gathered(node, "type"), _SCHEMA_TYPES[name]
            if wanted not in types and (types or name == "epoch"):
                message = f"`{key}` stands only on an {wanted} schema"
                return [(node, key, message, f"Move it, or write `type: {wanted}`.")]
        if name == "xml-values":
            members = [*self._gathered(node, "enum"), *self._gathered(node, "const")]
            if not members:
                return [
                    (node, key, f"`{key}` stands only on an enum schema", "Move it.")
                ]
            spelt = [m if type(m) is str else shown(m) for m in members]
            advice = "Each key is a member as JSON spells it."
            return [
                (
                    value,
                    m,
                    f"`{m}` is not a member of the enum",
                    did_you_mean(m, spelt, advice),
                )
                for m in value
                if m not in spelt
            ]
        return []

    def _gathered(self, schema: Node, wanted: str) -> list[Any]:
        """A keyword's values in a schema and in those that it is composed of."""
        found: list[Any] = []
        stack, seen = [schema], set()
        while stack:
            part = stack.pop()
            if type(part) is not dict or id(part) in seen:
                continue
            seen.add(id(part))
            if wanted in part:
                found += part[wanted] if type(part[wanted]) is list else [part[wanted]]
            if "$ref" in part:
                stack.append(self._schemas.get(schema_name(part["$ref"]), {}))
            for composition in ("allOf", "anyOf", "oneOf"):
                stack += part.get(composition, ())
        return [value for value in found if wanted != "type" or value != "null"]


_Conflict = tuple[Any, Key | None, str, str]


def _paging_conflicts(paging: Node) -> list[_Conflict]:
    style = paging["style"]
    found: list[_Conflict] = []
    choices, optional = _PAGING_KEYS[style]
    for keys in choices:
        given, listed = [key for key in keys if key in paging], "` or `".join(keys)
        if not given and "" not in keys:
            message = f"paging by {style} needs `{listed}`"
            found.append((paging, None, message, f"Add `{keys[0]}`."))
        found += [
            (paging, key, f"`{given[0]}` and `{key}` exclude each other", "Remove one.")
            for key in given[1:]
        ]
    usable = {*_ANY_STYLE, *optional}.union(*choices)
    found += [
        (paging, key, f"paging by {style} has no use for `{key}`", "Remove it.")
        for key in paging
        if key not in usable
    ]
    if "default-size" in paging and "size" not in paging:
        hint = "Name the parameter that carries the page size."
        found.append((paging, "default-size", "`default-size` needs `size`", hint))
    return found


def _table_conflicts(operation: Node, table: Node) -> list[_Conflict]:
    found: list[_Conflict] = []
    if not operation.get(f"{PREFIX}paging"):
        message = "a table needs a paginated operation"
        found.append((table, None, message, f"Add `{PREFIX}paging`."))
    names: set[str] = set()
    for column in table["columns"]:
        if column["name"] in names:
            message = f"the column `{column['name']}` is listed twice"
            found.append((column, "name", message, "Remove one."))
        names.add(column["name"])
    order = table.get("stable-order", [])
    if order and "order" not in table:
        hint = "Say where the request carries its order."
        found.append((table, "stable-order", "`stable-order` needs `order`", hint))
    for index, name in enumerate(order):
        if name not in names:
            hint = did_you_mean(name, names, "List it under `columns`.")
            found.append((order, index, f"the table has no column `{name}`", hint))
    return found
