"""Repairs or removes what is malformed outside schemas, so that later stages can trust it."""

import re
from collections.abc import Callable
from typing import Any

from wirewright.document.grammar import METHODS, OBJECTS, fields_of, is_extension, walk
from wirewright.document.normalize import coercion
from wirewright.document.normalize.schemas import ensure_schema
from wirewright.document.source.source_map import Node, Report, did_you_mean, shown

LOCATIONS = ("path", "query", "header", "cookie", "querystring", "body", "formData")
_SCHEMES = ("apiKey", "http", "oauth2", "openIdConnect", "mutualTLS", "basic")
_STYLES: tuple[str, ...] = ("form", "simple", "label", "matrix", "deepObject", "cookie")
_STYLES += ("spaceDelimited", "pipeDelimited", "tabDelimited")
_STATUS = re.compile(r"[1-5](\d\d|XX)|default")
_TOKEN = re.compile(r"[!#$%&'*+.^_`|~0-9A-Za-z-]+")
# Fields that YAML authors leave unquoted as a matter of course.
_OFTEN_NUMBERS = ("version", "title", "default")
_NEEDS = {"server": "url", "tag": "name"}


def repair(root: Node, report: Report) -> None:
    objects = []
    for kind, node in walk(root, skip="schema"):
        objects.append((kind, node))
        _mend_fields(kind, node, report)
        if hint := _RULES.get(kind):
            hint(node, report)
    unusable = {id(node) for kind, node in objects if _is_unusable(kind, node, report)}
    for kind, node in objects if unusable else ():
        for field, inner in OBJECTS[kind].items():
            members = node.get(field)
            if inner[0] == "[" and members:
                kept = [i for i, item in enumerate(members) if id(item) not in unusable]
                report.places.keep(members, kept)
            elif inner[0] == "{" and members:
                for name in [n for n, item in members.items() if id(item) in unusable]:
                    del members[name]
    _describe(root, report)


def _mend_fields(kind: str, node: Node, report: Report) -> None:
    if kind == "path":
        _lower_methods(node, report)
    elif kind == "envelope":
        return
    fields = fields_of(kind, node)
    for field in list(node):
        inner, value = fields.get(field), node[field]
        if inner is None:
            continue
        if inner == "text":
            coercion.text(node, field, report, quietly=field in _OFTEN_NUMBERS)
        elif inner == "flag":
            coercion.flag(node, field, report)
        elif inner == "texts":
            coercion.texts(node, field, report)
        elif inner[0] == "[":
            _list(node, field, report)
        elif inner[0] == "{":
            _map(kind, node, field, inner[1:-1], report)
        elif type(value) is dict or inner == "envelope":
            continue
        elif inner == "operation":
            _lost(node, field, "an operation", report)
        elif inner == "schema":
            ensure_schema(node, field, report)
        elif inner == "scopes" and type(value) is list:
            names = {name: "" for name in value if type(name) is str}
            coercion.replace(node, field, names, "an object", report)
        else:
            coercion.drop(node, field, "an object", report)


def _lost(node: Node, key: str, expected: str, report: Report) -> None:
    message = f"`{key}` must be {expected}, not {shown(node[key])}"
    report.error(node, key, message, "Check the indentation below it, or remove it.")
    del node[key]


def _list(node: Node, field: str, report: Report) -> None:
    if type(node[field]) is dict and node[field]:
        coercion.replace(node, field, [node[field]], "a list", report)
    if type(items := node[field]) is not list:
        coercion.drop(node, field, "a list", report)
        return
    key = {"servers": "url", "tags": "name"}.get(field)
    for index, item in enumerate(items):
        if type(item) is str and (key or field == "security"):
            meant: Node = {key: item} if key else {item: []}
            message = f"an item of `{field}` must be an object, not {shown(item)}"
            hint = f"Write `{key}: {item}`." if key else f"Write `{item}: []`."
            report.warning(items, index, message, hint, "bare-item")
            items[index] = report.places.made(meant, items, index)
    coercion.keep_items(items, field, (dict,), "an object", report)


def _map(owner: str, node: Node, field: str, kind: str, report: Report) -> None:
    members = node[field]
    holds_operations = kind in ("path", "operation") and field != "pathItems"
    if kind == "example" and type(members) is list:
        named = {f"example{n}": item for n, item in enumerate(members, 1)}
        coercion.replace(node, field, members := named, "an object", report)
    if type(members) is not dict:
        if holds_operations and members:
            _lost(node, field, "an object", report)
        else:
            coercion.drop(node, field, "an object", report)
        return
    for name, value in list(members.items()):
        if is_extension(owner, field, name):
            continue
        if kind == "schema":
            ensure_schema(members, name, report)
        elif kind == "example" and not _is_example(value):
            message = (
                f"the example `{name}` has no `value`; it is read as the value itself"
            )
            report.warning(
                members, name, message, "Put it under `value`.", "bare-example"
            )
            members[name] = report.places.made({"value": value}, members, name)
        elif type(value) is dict:
            continue
        elif holds_operations and (value or kind == "operation"):
            _lost(members, name, "an object", report)
        elif kind in ("response", "media", "path", "header"):
            meant = {"description": value} if type(value) is str else {}
            coercion.replace(members, name, meant, "an object", report)
        else:
            coercion.drop(members, name, "an object", report)


def _is_example(value: Any) -> bool:
    known = {"value", "dataValue", *OBJECTS["example"]}
    return type(value) is dict and (
        any(key == "value" or key.endswith("Value") and key in known for key in value)
        or all(key in known or key.startswith("x-") for key in value)
    )


def _rename(node: Node, old: str, new: str, report: Report) -> None:
    entries = list(node.items())
    node.clear()
    node.update((new if key == old else key, value) for key, value in entries)
    report.places.move(node, new, node, old)


def _lower_methods(item: Node, report: Report) -> None:
    for key, value in list(item.items()):
        if key in OBJECTS["path"] or key.startswith("x-"):
            continue
        if key.lower() in METHODS and key.lower() not in item:
            message = f"the method `{key}` is read as `{key.lower()}`"
            report.warning(item, key, message, "Write it in lower case.", "method-case")
            _rename(item, key, key.lower(), report)
        elif key.startswith("/") or (
            type(value) is dict and ("responses" in value or "operationId" in value)
        ):
            hint = (
                "Check its indentation. Other methods go under `additionalOperations`."
            )
            message = f"`{key}` is not a method, so its operation would be lost"
            report.error(item, key, message, did_you_mean(key, METHODS, hint))


def _root(root: Node, report: Report) -> None:
    for key, value in root.items():
        holds_paths = (
            type(value) is dict
            and key not in OBJECTS["root"]
            and not key.startswith("x-")
            and any(name.startswith("/") for name in (key, *value))
        )
        if holds_paths:
            message = f"`{key}` is not under `paths`, so its operations would be lost"
            report.error(root, key, message, "Check its spelling and indentation.")
    paths = root.setdefault("paths", report.places.made({}, root))
    extra = root.pop("x-ms-paths", {})
    for path, item in extra.items():
        if path in paths:
            item = report.places.merged(paths[path], item, item)
            if any(
                method in paths[path] and method in extra[path] for method in METHODS
            ):
                message = f"`{path}` has the same method under `paths` too"
                report.error(
                    extra, path, message, "Tell them apart with a query string."
                )
        paths[path] = item
        report.places.move(paths, path, extra, path)
    for path in [path for path in paths if not path.startswith(("/", "x-"))]:
        message = f"the path `{path}` does not start with `/`"
        if f"/{path}" in paths or path in METHODS:
            report.error(paths, path, message, "Check its spelling and indentation.")
        else:
            report.warning(paths, path, message, f"Write `/{path}`.", "path-slash")
            _rename(paths, path, f"/{path}", report)


def _path(item: Node, report: Report) -> None:
    others = item.get("additionalOperations", {})
    for method in others:
        if not _TOKEN.fullmatch(method):
            message = f"{shown(method)} is not an HTTP method"
            report.error(others, method, message, "Use one word, such as `COPY`.")


def _operation(operation: Node, report: Report) -> None:
    for key, value in operation.items():
        if type(value) is dict and (
            key.startswith("/") or (key in METHODS and "responses" in value)
        ):
            message = f"`{key}` stands inside another operation, so it would be lost"
            report.error(operation, key, message, "Indent it less.")
    responses = operation.setdefault("responses", report.places.made({}, operation))
    for status in list(responses):
        if _STATUS.fullmatch(status) or status.startswith("x-"):
            continue
        meant = status.strip().lower().replace("x", "X")
        hint = "Use a code such as `200`, a range such as `4XX`, or `default`."
        if _STATUS.fullmatch(meant) and meant not in responses:
            message = f"the status `{status}` is read as `{meant}`"
            report.warning(responses, status, message, hint, "status-case")
            _rename(responses, status, meant, report)
        else:
            message = f"`{status}` is not a status; its response is ignored"
            report.warning(responses, status, message, hint, "status")
            del responses[status]


def _choice(node: Node, key: str, choices: tuple[str, ...], report: Report) -> None:
    value = node.get(key)
    if value is None or value in choices:
        return
    meant = next((c for c in choices if c.lower() == value.strip().lower()), None)
    hint = did_you_mean(value, choices, f"Use one of {', '.join(choices)}.")
    outcome = f"is read as `{meant}`" if meant else "is ignored"
    message = f"{shown(value)} is not a value of `{key}`; it {outcome}"
    report.warning(node, key, message, hint, f"choice-{key}")
    if meant:
        node[key] = meant
    else:
        del node[key]


def _parameter(parameter: Node, report: Report) -> None:
    _choice(parameter, "in", LOCATIONS, report)
    _choice(parameter, "style", _STYLES, report)
    if parameter.get("in") == "path" and not parameter.get("required"):
        message = f"the path parameter `{parameter.get('name')}` is read as required"
        report.warning(
            parameter, "required", message, "Add `required: true`.", "optional-path"
        )
        parameter["required"] = True


def _scheme(scheme: Node, report: Report) -> None:
    _choice(scheme, "type", _SCHEMES, report)
    _choice(scheme, "in", ("header", "query", "cookie"), report)


def _requirement(requirement: Node, report: Report) -> None:
    for name in list(requirement):
        coercion.texts(requirement, name, report)
        requirement.setdefault(name, [])


def _scopes(scopes: Node, report: Report) -> None:
    for name, description in scopes.items():
        if type(description) is not str:
            scopes[name] = ""


def _variable(variable: Node, report: Report) -> None:
    if "default" not in variable:
        variable["default"] = next(iter(variable.get("enum", ())), "")
        message = f"the variable has no `default`; {shown(variable['default'])} is used"
        report.warning(variable, None, message, "Add a `default`.", "variable-default")


def _is_unusable(kind: str, node: Node, report: Report) -> bool:
    needed = [_NEEDS[kind]] if kind in _NEEDS else []
    if kind == "parameter":
        needed = ["in"] if node.get("in") == "body" else ["name", "in"]
    elif kind == "scheme":
        by_type = {"apiKey": ["name", "in"], "http": ["scheme"]}
        needed = ["type", *by_type.get(node.get("type", ""), [])]
    for field in needed:
        if field not in node or (field == "name" and not node[field]):
            name = "security scheme" if kind == "scheme" else kind
            message = f"this {name} has no usable `{field}`; it is ignored"
            report.warning(node, None, message, f"Add `{field}`.", f"incomplete-{kind}")
            return True
    return False


def _describe(root: Node, report: Report) -> None:
    info = root.setdefault("info", report.places.made({}, root))
    for field, default in (("title", "API"), ("version", "0")):
        if field not in info:
            message = f"`info` has no `{field}`; {shown(default)} is used"
            report.warning(info, None, message, f"Add `{field}` under `info`.")
            info[field] = default


_RULES: dict[str, Callable[[Node, Report], None]] = {
    "root": _root,
    "path": _path,
    "operation": _operation,
    "parameter": _parameter,
    "scheme": _scheme,
    "requirement": _requirement,
    "scopes": _scopes,
    "variable": _variable,
}
