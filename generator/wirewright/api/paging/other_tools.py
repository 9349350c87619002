"""Reads the pagination extensions of AutoRest, Fern and Speakeasy.

They were written for another tool, so one that cannot be followed is passed over in silence.
"""

import re
from dataclasses import replace
from typing import Any

from wirewright.api.lookup import Lookup
from wirewright.api.paging.page import PageShape, page_shape
from wirewright.api.paging.recognition import OFFSET, PAGE, inferred
from wirewright.api.paging.slots import Slot, body_slots, parameter_slots
from wirewright.api.paging_record import Paging, Style, WirePath
from wirewright.api.records import Operation
from wirewright.api.types import Model, Type, resolve

Node = dict[str, Any]

_AUTOREST, _FERN, _SPEAKEASY = (
    "x-ms-pageable",
    "x-fern-pagination",
    "x-speakeasy-pagination",
)
_STEP = r"""\.([^.\[\]*]+)|\[['"]([^'"]+)['"]\]"""
_PATH = re.compile(rf"\$(?:request|response)?((?:{_STEP})*)(?:\[\*\])?")
_LAST = re.compile(r"\[(?:-1:?|\(@\.length ?- ?1\))\]")


class _Unusable(Exception):
    """The extension names what is not there, or says what we cannot do."""


def is_turned_off(node: Node) -> bool:
    pageable = node.get(_AUTOREST)
    has_one_page = (
        isinstance(pageable, dict) and pageable.get("nextLinkName", "") is None
    )
    return has_one_page or node.get(_FERN) is False


def paging_by_another_tool(
    lookup: Lookup, operation: Operation, node: Node
) -> Paging | None:
    reader = _Reader(lookup, operation)
    for key, read in (
        (_AUTOREST, reader.autorest),
        (_FERN, reader.fern),
        (_SPEAKEASY, reader.speakeasy),
    ):
        extension = node.get(key)
        if extension is True:
            extension = lookup.document.root.get(key)
        if isinstance(extension, dict):
            try:
                return replace(read(extension), source=key)
            except _Unusable:
                continue
    return None


class _Reader:
    def __init__(self, lookup: Lookup, operation: Operation) -> None:
        self._lookup = lookup
        self._operation = operation

    def autorest(self, node: Node) -> Paging:
        items, link = node.get("itemName") or "value", node.get("nextLinkName")
        if not (isinstance(items, str) and isinstance(link, str) and link):
            raise _Unusable
        page = self._page((items,))
        is_get = self._operation.method == "GET"
        # Another operation fetches the later pages, in a way of its own.
        if node.get("operationName") and not is_get:
            raise _Unusable
        return replace(inferred("link", page, None), next=(link,), by_get=not is_get)

    def fern(self, node: Node) -> Paging:
        page = self._page(_path(node["results"]) if "results" in node else None)
        if link := node.get("next_uri") or node.get("next_path"):
            paging = replace(inferred("link", page, None), next=self._field(link))
        elif "cursor" in node:
            position = self._input(_path(node["cursor"]))
            paging = self._by_cursor(page, position, node.get("next_cursor"))
        else:
            position = self._input(_path(node.get("offset")))
            # Fern calls both an offset, and a setting outside the document tells which.
            by_items = position.is_named(OFFSET) or (
                "step" in node and not position.is_named(PAGE)
            )
            paging = inferred("offset" if by_items else "page", page, position)
        if flag := node.get("has-next-page"):
            paging = replace(paging, more=self._field(flag))
        return paging

    def speakeasy(self, node: Node) -> Paging:
        listed, outputs = node.get("inputs") or [], node.get("outputs")
        if not (isinstance(listed, list) and isinstance(outputs, dict)):
            raise _Unusable
        inputs = {
            str(one.get("type", one.get("name"))): one
            for one in listed
            if isinstance(one, dict)
        }
        page = self._page(_path(outputs["results"]) if "results" in outputs else None)

        def position(kind: str) -> Slot:
            if kind not in inputs:
                raise _Unusable
            path = tuple(str(inputs[kind].get("name")).split("."))
            return self._input(path, in_body=inputs[kind].get("in") == "requestBody")

        if node.get("type") == "url":
            link = self._field(outputs.get("nextUrl"))
            return replace(inferred("link", page, None), next=link)
        if node.get("type") == "cursor":
            return self._by_cursor(page, position("cursor"), outputs.get("nextCursor"))
        style: Style = "page" if "page" in inputs else "offset"
        paging = inferred(style, page, position(style))
        if style == "page" and "numPages" in outputs:
            return replace(paging, pages=self._field(outputs["numPages"]))
        return paging

    def _page(self, items: WirePath | None) -> PageShape:
        if page := page_shape(self._lookup, self._operation, items):
            return page
        raise _Unusable

    def _by_cursor(self, page: PageShape, position: Slot, expression: Any) -> Paging:
        paging = inferred("cursor", page, position)
        match _LAST.split(str(expression)):
            case [items, field] if _path(items) == page.items and field:
                return replace(paging, last_item=_path(f"${field}"))
        return replace(paging, next=self._field(expression))

    def _input(self, path: WirePath, in_body: bool = False) -> Slot:
        operation, definitions = self._operation, self._lookup.definitions
        for slot in () if in_body else parameter_slots(operation, definitions):
            if slot.path == (".".join(path),):
                return slot
        for slot in body_slots(operation, definitions, also=path[:-1]):
            if slot.path == path:
                return slot
        raise _Unusable

    def _field(self, expression: Any) -> WirePath:
        """A path that the result's schema lacks would end the list after one page."""
        type: Type = self._lookup.result(self._operation)
        for step in (path := _path(expression)):
            model = resolve(type, self._lookup.definitions)
            if not isinstance(model, Model):
                break
            if not (field := model.field(step)):
                raise _Unusable
            type = field.type
        if not path:
            raise _Unusable
        return path


def _path(expression: Any) -> WirePath:
    """Read `$response.meta.next` or `$.meta['next']`."""
    if not (isinstance(expression, str) and (found := _PATH.fullmatch(expression))):
        raise _Unusable
    return tuple(dotted or quoted for dotted, quoted in re.findall(_STEP, found[1]))
