"""Gives a field the type that it should have, or removes it, and says so."""

import math
from typing import Any

from wirewright.document.source.source_map import Key, Node, Report, shown

_FLAGS = {"true": True, "yes": True, "on": True, "1": True}
_FLAGS |= {"false": False, "no": False, "off": False, "0": False}


def drop(node: Node, key: str, expected: str, report: Report) -> None:
    report.warning(
        node,
        key,
        f"`{key}` must be {expected}, not {shown(node[key])}; it is ignored",
        f"Make it {expected}, or remove it.",
        f"ignored-{expected}",
    )
    del node[key]


def replace(node: Node, key: str, value: Any, expected: str, report: Report) -> None:
    report.warning(
        node,
        key,
        f"`{key}` must be {expected}, not {shown(node[key])}; it is read as {shown(value)}",
        f"Make it {expected}.",
        f"converted-{expected}",
    )
    if isinstance(value, dict | list):
        report.places.made(value, node, key)
    node[key] = value


def is_scalar(value: Any) -> bool:
    return isinstance(value, str | int | float)


def text(node: Node, key: str, report: Report, quietly: bool = False) -> None:
    if type(node[key]) is str:
        return
    if not is_scalar(node[key]):
        drop(node, key, "text", report)
    elif quietly:
        node[key] = report.places.text(node, key)
    else:
        replace(node, key, report.places.text(node, key), "text", report)


def texts(node: Node, key: str, report: Report) -> None:
    value = node[key]
    if is_scalar(value):
        replace(node, key, [report.places.text(node, key)], "a list", report)
    elif type(value) is not list:
        drop(node, key, "a list", report)
    elif not all(type(item) is str for item in value):
        for index, item in enumerate(value):
            if is_scalar(item):
                value[index] = report.places.text(value, index)
        keep_items(value, key, (str,), "text", report)


def keep_items(
    items: list[Any], name: Key, types: tuple[type, ...], expected: str, report: Report
) -> None:
    kept = [index for index, item in enumerate(items) if type(item) in types]
    if len(kept) == len(items):
        return
    for index, item in enumerate(items):
        if type(item) not in types:
            message = f"an item of `{name}` must be {expected}, not {shown(item)}"
            hint = f"Make it {expected}, or remove it."
            report.warning(
                items, index, f"{message}; it is ignored", hint, "ignored-item"
            )
    report.places.keep(items, kept)


def flag(node: Node, key: str, report: Report) -> None:
    if type(node[key]) is bool:
        return
    meant = _FLAGS.get(str(node[key]).strip().lower()) if is_scalar(node[key]) else None
    if meant is None:
        drop(node, key, "true or false", report)
    else:
        replace(node, key, meant, "true or false", report)


def as_number(value: Any) -> int | float | None:
    if type(value) is str:
        try:
            value = int(value) if value.strip().lstrip("+-").isdigit() else float(value)
        except ValueError:
            return None
    if type(value) is int or (type(value) is float and math.isfinite(value)):
        return value
    return None


def number(node: Node, key: str, report: Report) -> None:
    meant = as_number(node[key])
    if meant is None:
        drop(node, key, "a finite number", report)
    elif key == "multipleOf" and meant <= 0:
        drop(node, key, "above zero", report)
    elif type(node[key]) is str:
        replace(node, key, meant, "a number", report)


def count(node: Node, key: str, report: Report) -> None:
    meant = as_number(node[key])
    if meant is None or meant < 0 or meant != int(meant):
        drop(node, key, "a whole number from 0 up", report)
    elif type(node[key]) is str:
        replace(node, key, int(meant), "a number", report)
    else:
        node[key] = int(meant)
