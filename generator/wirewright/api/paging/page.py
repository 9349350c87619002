"""Finds the items in a response, and what the response says about the pages."""

import re
from dataclasses import dataclass

from wirewright.api.lookup import Lookup
from wirewright.api.paging.slots import (
    Slot,
    field_slots,
    is_about_the_page,
    named,
    only,
    plain,
)
from wirewright.api.paging_record import WirePath
from wirewright.api.records import Operation
from wirewright.api.types import (
    ANY,
    Definitions,
    Enumeration,
    ListOf,
    Model,
    Scalar,
    Type,
    resolve,
)

_ITEMS = re.compile(
    r"items|data|results?|entries|values?|records|content|elements|hits|rows|list"
    r"|objects|resources|collection|edges|nodes|docs|embedded|hydramember|member"
)
# Lists that come with the items.
_ASIDES = re.compile(
    r"(validation)?errors?|warnings?|links|included?s?|meta(data)?|order(by)?|sort(ing|by)?"
    r"|facets|filters?|aggregations|unreachable\w*|related\w+|schemas|query|fields|columns"
)
_MORE = (
    r"(has|is|have)?more(items|results|pages|data|records|entries)?(available)?"
    r"|hasnext(page)?|istruncated"
)
_TOTAL = (
    r"total(count|results?|items|entries|elements|records?|rows?|size|hits)?(count)?"
)
_PAGES = r"totalpages?(count)?|pages?count|pages|(num|numberof|noof)pages"
_ROUTINE = re.compile(
    r".*(page|total|count|limit|offset|cursor|token|next|prev|status|error|message).*"
    r"|size|start|end|skip|take|first|last|empty|sort|kind|object|ur[il]|href|self|ok|links"
)
# With more fields than this that are not routine, it is a thing that has a list.
_MOST_OTHER_FIELDS = 4
_DEEPEST = 2


@dataclass(frozen=True)
class PageShape:
    items: WirePath
    item: Type
    # The fields around the items.
    slots: list[Slot]
    # The list is plainly what the response is for.
    is_plainly_a_list: bool

    @property
    def more(self) -> WirePath:
        return self._path(_MORE, "boolean")

    @property
    def total(self) -> WirePath:
        return self._path(_TOTAL, "integer")

    @property
    def pages(self) -> WirePath:
        return self._path(_PAGES, "integer")

    def _path(self, pattern: str, kind: str) -> WirePath:
        slot = only(named(self.slots, pattern, kind))
        return slot.path if slot else ()


def page_shape(
    lookup: Lookup, operation: Operation, items: WirePath | None = None
) -> PageShape | None:
    """Without `items`, the list is looked for. None if there is not exactly one."""
    contents = [one for one in operation.results if one.format in ("json", "xml")]
    if not contents or contents[0] is not operation.results[0]:
        return None
    result, definitions = lookup.result(operation), lookup.definitions
    finder = _ItemFinder(operation, definitions)
    if items is None and (items := finder.find(result)) is None:
        return None
    holder, listed = None, resolve(result, definitions)
    for step in items:
        holder = listed if isinstance(listed, Model) else None
        if not (holder and (field := holder.field(step))):
            return None
        listed = resolve(field.type, definitions)
    if not isinstance(listed, ListOf):
        return None
    slots = list(field_slots(result, definitions, also=items[:-1]))
    is_plain = holder is None or finder.is_for(holder, items[-1])
    return PageShape(items, listed.item, slots, is_plain)


class _ItemFinder:
    def __init__(self, operation: Operation, definitions: Definitions) -> None:
        self._definitions = definitions
        self._ends_in_a_key = operation.path.endswith("}")
        path = re.sub(r"/(all|list|query|search)$", "", operation.path.rstrip("/"))
        last_segment = path.rpartition("/")[2]
        self._collection = plain(last_segment.partition(".")[0])

    def find(self, type: Type, depth: int = 0) -> WirePath | None:
        model = resolve(type, self._definitions)
        if not isinstance(model, Model):
            return () if isinstance(model, ListOf) and not depth else None
        lists = [
            field.wire_name
            for field in model.fields
            if isinstance(resolve(field.type, self._definitions), ListOf)
            and not self._is_an_aside(field.wire_name)
        ]
        if not lists:
            return self._find_inside(model, depth + 1) if depth < _DEEPEST else None
        usual = [name for name in lists if _ITEMS.fullmatch(plain(name))]
        of_objects = [name for name in lists if self._holds_objects(model, name)]
        # `/tickets` lists tickets, whatever else comes with them.
        asked_for = [name for name in of_objects if plain(name) == self._collection]
        name, *rivals = asked_for or usual or of_objects or lists
        return None if rivals or (depth and not self.is_for(model, name)) else (name,)

    def _find_inside(self, model: Model, depth: int) -> WirePath | None:
        found = [
            (name, *path)
            for field in model.fields
            if not is_about_the_page(name := field.wire_name)
            and not self._is_an_aside(name)
            and (path := self.find(field.type, depth))
        ]
        return found[0] if len(found) == 1 and self.is_for(model, found[0][0]) else None

    def is_for(self, holder: Model, name: str) -> bool:
        """Whether an object exists for one field, rather than being a thing that has it."""
        if _ITEMS.fullmatch(plain(name)) or plain(name) == self._collection:
            return True
        others = [
            plain(one.wire_name) for one in holder.fields if one.wire_name != name
        ]
        unusual = [one for one in others if not _ROUTINE.fullmatch(one)]
        if unusual and not self._holds_objects(holder, name):
            return False
        is_one_thing = self._ends_in_a_key and "id" in unusual
        return len(unusual) <= _MOST_OTHER_FIELDS and not is_one_thing

    def _is_an_aside(self, name: str) -> bool:
        return bool(_ASIDES.fullmatch(plain(name))) and plain(name) != self._collection

    def _holds_objects(self, holder: Model, name: str) -> bool:
        field = holder.field(name)
        held = resolve(field.type if field else ANY, self._definitions)
        if isinstance(held, ListOf):
            held = resolve(held.item, self._definitions)
        return held == ANY or not isinstance(held, Scalar | Enumeration)
