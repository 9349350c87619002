"""Recognises pagination from the names and shapes in a request and its response.

A wrong guess could lose rows, so whatever is ambiguous is left out.
"""

import re
from dataclasses import replace
from typing import Any

from wirewright.api import names
from wirewright.api.lookup import Lookup
from wirewright.api.paging.page import PageShape, page_shape
from wirewright.api.paging.slots import (
    Slot,
    body_slots,
    named,
    object_parameter_slots,
    only,
    parameter_slots,
    plain,
)
from wirewright.api.paging_record import Paging, Style
from wirewright.api.records import Operation
from wirewright.api.types import Model, Union, resolve

# These match names as `plain` spells them.
PAGE = r"(current|start)?page(number|num|no|nr|index|idx)?|pagingpage|paginationpage"
OFFSET = r"(page|paging|pagination)?(offset|skip)(count)?|start(index|at|position|row)"
_SIZE = (
    r"(page|paging|pagination)?(size|limit)|(items|results)?perpage|pagelen(gth)?"
    r"|max(results?|items|records|count|pagesize)?(count)?|take|rows|count"
)
_TOKEN = r"(page|paging|pagination|continuation)?(token|cursor|marker|key)|continuation"
_CURSOR = (
    r"x?(ms)?(next|start|starting|after)?(page|paging|pagination|continuation)?(cursor|marker)"
    r"|x?(ms)?(next|nextpage|page|paging|pagination|continuation|nextcontinuation|skip|start)token"
    r"|(page|paging|pagination)?after|next(page|key)?|continu(e|ation)|scrollid|bookmark"
    r"|(page|pagination)key"
)
_NEXT_CURSOR = rf"x?next({_TOKEN})|({_TOKEN})s?next|endcursor|cursors?after|aftercursor"
# Under another name than the parameter's, these are no echo of it.
_OTHER_CURSOR = r"cursor|continuation(token)?|scrollid|bookmark"
# These are the next one whenever a response has them. `marker` may be an echo.
_ONWARD = r".*(next|continu|pagination|cursor|scroll|bookmark).*"
_NEXT_LINK = (
    r"(odata|hydra)?next(page|results?)?(link|url|uri|href|path)|(url|link)next(page)?"
    r"|nextrecordsurl"
)
_NEXT = r"x?(hydra)?next(page)?"
_AFTER_AN_ID = r"start(ing)?after(id)?|afterid"

# These match descriptions, in lower case.
_SAYS_URL = r"\b(url|uri|link|href)"
_SAYS_NEXT = r"\b(next|subsequent|following|more|additional|continu\w+)\b"
_SAYS_ECHO = r"\b(current|this) (page|cursor|request)|\becho"
_SAYS_TOKEN = r"\b(token|cursor|opaque)\b|next-page"
_SAYS_RETURNED = r"\b(previous|prior|preceding|last) (response|call|request)"
_SAYS_LAST_ID = r"\bid of the last\b"
_SAYS_TIME = r"time ?stamp|\bdate\b|\bepoch|\biso.?8601"
_IS_NO_COUNT = (
    r"time ?zone|\b(utc|gmt|bytes?|\w*seconds?|minutes?|hours?|days?|pixels?|token|cursor)\b"
    r"|timestamp|identifier|\bid of|greater than the|specified \w+ number|character"
)
_SAYS_PAGE_NUMBER = r"page (number|index)|number of (the )?pages?\b|which page|pages to"
_SAYS_POSITION = r"\b(skip|index|pagina\w+|paging|results?|items?|records?|rows?)\b"
_READS = frozenset(
    {"browse", "describe", "fetch", "filter", "find", "get", "history", "list", "lookup",
     "paginate", "query", "read", "retrieve", "scan", "search"}
)  # fmt: skip
_WRITES = frozenset(
    {"add", "create", "delete", "import", "insert", "move", "purge", "remove", "save",
     "send", "set", "start", "submit", "update", "upload"}
)  # fmt: skip
_NUMBERS = ("integer", "number", "decimal")
_POSITIONS = ("string", "any", *_NUMBERS)


def recognised_paging(
    lookup: Lookup, operation: Operation, node: dict[str, Any]
) -> Paging | None:
    if operation.method not in ("GET", "POST", "QUERY"):
        return None
    if operation.safe_to_repeat is False or not (page := page_shape(lookup, operation)):
        return None
    return _Recogniser(lookup, operation, node, page).paging()


def inferred(style: Style, page: PageShape, position: Slot | None) -> Paging:
    """The parts of the record that follow from the page and the position."""
    parameter = position.parameter if position else None
    return Paging(
        style=style,
        item=page.item,
        items=page.items,
        parameter=parameter,
        body=position.path if position and not parameter else (),
        inside=position.path[1:] if position and parameter else (),
        first=_stated_first(position) if position and style == "page" else 1,
        more=page.more,
        total=page.total if style in ("offset", "page") else (),
        pages=page.pages if style == "page" else (),
    )


def _stated_first(position: Slot) -> int | None:
    """Only a minimum rules page 0 out. A stated 0 may also stand for "all"."""
    limits = [dict(scalar.limits) for scalar in position.scalars]
    starts_at_1 = any(
        one.get("minimum") == 1 or one.get("exclusiveMinimum") == 0 for one in limits
    )
    return 1 if starts_at_1 else None


class _Recogniser:
    def __init__(
        self,
        lookup: Lookup,
        operation: Operation,
        node: dict[str, Any],
        page: PageShape,
    ) -> None:
        self._definitions = lookup.definitions
        self._operation = operation
        self._node = node
        self._page = page
        self._parameters = parameter_slots(operation, lookup.definitions)
        self._fields = object_parameter_slots(operation, lookup.definitions)
        is_get = operation.method == "GET"
        self._body = [] if is_get else body_slots(operation, lookup.definitions)
        self._headers = [
            name
            for status, response in node.get("responses", {}).items()
            if status.startswith("2")
            for name in response.get("headers", {})
        ]

    def paging(self) -> Paging | None:
        if self._operation.method == "GET":
            # Beside an offset, a cursor may need a switch, and end the list without it.
            rules = [self._link, self._offset_beside_a_cursor, self._cursor]
            rules += [self._last_item, self._counting]
        elif (is_a_read := self._is_a_read()) is False:
            return None
        elif is_a_read:
            rules = [self._cursor, self._last_item, self._counting]
        else:
            rules = [self._named_cursor]
        paging = next(filter(None, (rule() for rule in rules)), None)
        size = only(named(self._parameters, _SIZE, "integer"))
        return paging and replace(paging, size=size.parameter if size else None)

    def _is_a_read(self) -> bool | None:
        """An iterator must not repeat a write. None where the names do not tell."""
        operation = self._operation
        if operation.method == "QUERY" or operation.safe_to_repeat:
            return True
        last_segment = re.sub(r"\{.*?\}", "", operation.path).rstrip("/").split("/")[-1]
        title = f"{self._node.get('operationId', '')} {last_segment}"
        words = set(names.snake(title).split("_"))
        words.update(operation.docs.summary.lower().split()[:1])
        return False if words & _WRITES else bool(words & _READS) or None

    def _inputs(self, pattern: str, *kinds: str) -> list[Slot]:
        """Where both have it, as in AWS's documents, the server reads the body."""
        return named(self._body, pattern, *kinds) or [
            one
            for one in named(self._parameters, pattern, *kinds)
            or named(self._fields, pattern, *kinds)
            if one.parameter and not one.parameter.media_type
        ]

    def _link(self) -> Paging | None:
        slots = self._page.slots
        certain = named(slots, _NEXT_LINK, "string", "any")
        bare = [one for one in slots if re.fullmatch(_NEXT, one.name)]
        bare = [one for one in bare if one.holds("string", "any")]
        certain += [one for one in bare if _is_a_url(one)]
        link = inferred("link", self._page, None)
        if certain:
            # A path may be relative to anything, so a whole URL comes first.
            return replace(link, next=min(certain, key=lambda s: "path" in s.name).path)
        if "link" in map(plain, self._headers):
            return link
        if not (slot := only(bare)) or self._named_cursor():
            return None
        # It may be a URL, a cursor or a number, which only its value will tell.
        position = only(self._inputs(_CURSOR, *_POSITIONS)) or only(
            self._inputs(f"{PAGE}|{OFFSET}", *_POSITIONS)
        )
        if position or named(slots, "prev(ious)?(page)?", "string", "any"):
            return replace(
                inferred("link", self._page, position), next=slot.path, body=()
            )
        return None

    def _offset_beside_a_cursor(self) -> Paging | None:
        return self._offset() if self._inputs(_CURSOR, *_POSITIONS) else None

    def _cursor(self) -> Paging | None:
        return self._named_cursor() or self._cursor_in_a_header() or self._bare_cursor()

    def _named_cursor(self) -> Paging | None:
        slots = self._page.slots
        positions = self._inputs(_CURSOR, *_POSITIONS) or self._cursors_by_description()
        # A field that is named after a parameter says which parameter it is for.
        pairs = [
            (position, field)
            for position in positions
            or self._inputs(f"{OFFSET}|start|token|from", "string")
            for field in named(slots, _next_of(position.name), *_POSITIONS)
        ]
        if not pairs and (position := only(positions)):
            pairs = [(position, one) for one in named(slots, _NEXT_CURSOR, *_POSITIONS)]
            if position.name == "after":
                pairs = pairs or [
                    (position, s) for s in named(slots, "lastid", "string")
                ]
        # Beside a field that is called `next`, one with the parameter's name is an echo.
        if not pairs and all(map(_is_a_url, named(slots, _NEXT, *_POSITIONS))):
            pairs = [
                (position, field)
                for position in positions
                for field in slots
                if field.name == position.name and self._points_onward(position, field)
            ]
            if not pairs and (position := only(positions)):
                others = named(slots, _OTHER_CURSOR, "string")
                pairs = [
                    (position, field)
                    for field in others
                    if field.name != position.name and not field.mentions(_SAYS_ECHO)
                ]
        if len(pairs) != 1:
            return None
        [(position, field)] = pairs
        return replace(inferred("cursor", self._page, position), next=field.path)

    def _cursors_by_description(self) -> list[Slot]:
        """A `page` or an `offset` that is text, and is said to be a token."""
        found = self._inputs(f"{PAGE}|{OFFSET}|start|position", "string")
        return [one for one in found if one.mentions(_SAYS_TOKEN)]

    def _points_onward(self, position: Slot, field: Slot) -> bool:
        """Whether a field with a parameter's own name is the next value, and not an echo."""
        if not field.holds(*_POSITIONS):
            return False
        if field.mentions(_SAYS_NEXT):
            return True
        is_onward = re.fullmatch(_ONWARD, field.name) or position.mentions(
            _SAYS_RETURNED
        )
        return bool(is_onward) and not field.mentions(_SAYS_ECHO)

    def _bare_cursor(self) -> Paging | None:
        position = only(self._inputs(_CURSOR, *_POSITIONS))
        fields = [one for one in self._page.slots if re.fullmatch(_NEXT, one.name)]
        field = only([one for one in fields if one.holds(*_POSITIONS)])
        if not (position and field) or _is_a_url(field):
            return None
        return replace(inferred("cursor", self._page, position), next=field.path)

    def _cursor_in_a_header(self) -> Paging | None:
        pattern = rf".*({_NEXT_CURSOR}|continuation(token)?)"
        position = only(self._inputs(_CURSOR, *_POSITIONS))
        if not position:
            # The header has the next value of `page`, be that a token or a number.
            position, pattern = only(self._inputs("page", "string")), ".*nextpage"
        if not position:
            return None
        mentioned = re.findall(r"\b(?:X|opc)(?:-[A-Za-z]+)+", position.docs.description)
        headers = {
            name.lower(): name
            for name in (*mentioned, *self._headers)
            if re.fullmatch(pattern, plain(name))
        }
        if len(headers) != 1:
            return None
        [header] = headers.values()
        return replace(inferred("cursor", self._page, position), header=header)

    def _last_item(self) -> Paging | None:
        pattern = f"{_AFTER_AN_ID}|after" if self._page.more else _AFTER_AN_ID
        described = self._inputs("marker|after", "string", "integer")
        position = only(
            self._inputs(pattern, "string", "integer")
            or [one for one in described if one.mentions(_SAYS_LAST_ID)]
        )
        if not position or position.mentions(f"{_SAYS_TIME}|opaque|\\btoken"):
            return None
        item = resolve(self._page.item, self._definitions)
        members = item.members if isinstance(item, Union) else (self._page.item,)
        models = [resolve(member, self._definitions) for member in members]
        if not all(isinstance(one, Model) and one.field("id") for one in models):
            return None
        return replace(inferred("cursor", self._page, position), last_item=("id",))

    def _counting(self) -> Paging | None:
        by_offset, by_page = self._offset(), self._page_number()
        if by_offset and by_page:
            return by_offset if self._inputs("limit", *_POSITIONS) else by_page
        return by_offset or by_page

    def _offset(self) -> Paging | None:
        has_size = bool(self._inputs(f"{_SIZE}|top", *_POSITIONS))
        position = self._count(OFFSET)
        if position is None and has_size:
            # These are as often times, so the description has to say what they are.
            position = self._count("start|from|first|marker")
            if not (position and position.mentions(r"\b(offset|index|skip)\b")):
                return None
        if position is None or position.mentions(f"{_IS_NO_COUNT}|{_SAYS_PAGE_NUMBER}"):
            return None
        # This may count pages. If so, only a total would show that rows were missed.
        if position.mentions("page offset") and not self._page.total:
            return None
        is_likely = has_size or self._page.total or position.mentions(_SAYS_POSITION)
        is_bare_number = position.holds("integer") and not position.text.strip()
        if not (is_likely or is_bare_number) or position.mentions(_SAYS_TIME):
            return None
        if position.name == "startat" and not position.holds("integer"):
            return None
        return inferred("offset", self._page, position)

    def _page_number(self) -> Paging | None:
        position = self._count(PAGE)
        if position is None or position.mentions(_SAYS_TOKEN):
            return None
        if position.mentions(r"\b(url|slug|title)\b") and not position.holds("integer"):
            return None
        page = self._page
        is_counted = self._inputs(_SIZE, *_POSITIONS) or page.total or page.pages
        has_number = any(str(one).isdecimal() for one in position.docs.default)
        if not position.holds(*_NUMBERS) and not (
            is_counted or has_number or position.mentions(r"number|pagina|results")
        ):
            return None
        return inferred("page", page, position)

    def _count(self, pattern: str) -> Slot | None:
        """The one input of such a name that can hold a count."""
        page = self._page
        if not (page.is_plainly_a_list or page.more or page.pages):
            return None
        found = self._inputs(pattern, *_POSITIONS)
        return only([one for one in found if one.parameter or one.holds("integer")])


def _next_of(name: str) -> str:
    """`nextPageToken` for `pageToken`, and `next_page.offset` for `offset`."""
    return f"next(page)?{name.removeprefix('next')}"


def _is_a_url(slot: Slot) -> bool:
    formats = {scalar.format for scalar in slot.scalars}
    if formats & {"uri", "url", "uri-reference", "iri"}:
        return True
    if slot.mentions(r"\b(cursor|token)\b") and not slot.mentions(_SAYS_URL):
        return False
    return slot.mentions(_SAYS_URL) or "links" in map(plain, slot.path[:-1])
