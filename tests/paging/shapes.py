"""Operations of the shapes that real APIs have."""

import json

from tests.support.sdks import write_document

TEXT, WHOLE, FLAG = {"type": "string"}, {"type": "integer"}, {"type": "boolean"}


def record(**properties):
    return {"type": "object", "properties": properties}


def said(schema, description):
    return schema | {"description": description}


ROWS = {"type": "array", "items": record(id=WHOLE)}
TEXTS = {"type": "array", "items": TEXT}


def listing(gives, takes=None, headers=(), name="listCrates", more=None, **parameters):
    def as_json(schema):
        return {"content": {"application/json": {"schema": schema}}}

    response = {"description": "", **as_json(gives)}
    response["headers"] = {header: {"schema": TEXT} for header in headers}
    return {
        "operationId": name,
        "parameters": [
            {"name": key, "in": "query", "schema": schema}
            for key, schema in parameters.items()
        ],
        "responses": {"200": response},
        **({"requestBody": as_json(takes)} if takes else {}),
        **(more or {}),
    }


def document(folder, operations, **top):
    paths = {
        f"/crates{number or ''}": {"post" if "requestBody" in one else "get": one}
        for number, one in enumerate(operations)
    }
    return write_document(folder, json.dumps({"paths": paths, **top}))


def fern(**keys):
    return {"x-fern-pagination": keys}


def speakeasy(kind, inputs, **outputs):
    return {
        "x-speakeasy-pagination": {"type": kind, "inputs": inputs, "outputs": outputs}
    }


ODD = record(load=ROWS, spare=ROWS, onward=TEXT)
SCHEMES = {
    "a page number in `page`": listing(ROWS, page=WHOLE),
    "an offset in `skip`": listing(
        record(data=ROWS, included=ROWS), skip=WHOLE, limit=WHOLE
    ),
    "a page number in `page_number`": listing(
        record(data=record(items=ROWS, total=WHOLE), code=WHOLE), pageNumber=WHOLE
    ),
    "an offset in `offset`": listing(
        record(entries=ROWS, next_marker=TEXT), marker=TEXT, offset=WHOLE
    ),
    "an offset in the body's `offset`": listing(
        ROWS, record(offset=WHOLE, limit=WHOLE)
    ),
    "a link to the next page in the `Link` header": listing(
        ROWS, headers=["link"], page=WHOLE
    ),
    "a link to the next page in the response's `_links.next.href`": listing(
        record(_embedded=record(crates=ROWS), _links=record(next=record(href=TEXT)))
    ),
    "a link, or a value for `cursor`, in the response's `next`": listing(
        record(data=ROWS, next=TEXT), cursor=TEXT
    ),
    "a cursor in `marker`, taken from the response's `NextMarker`": listing(
        record(Crates=ROWS, Marker=TEXT, NextMarker=TEXT), Marker=TEXT
    ),
    "a cursor in `after`, taken from the response's `pageInfo.endCursor`": listing(
        record(nodes=ROWS, pageInfo=record(endCursor=TEXT, hasNextPage=FLAG)),
        after=TEXT,
    ),
    "a cursor in `offset`, taken from the response's `next_page.offset`": listing(
        record(data=ROWS, next_page=record(offset=TEXT)), offset=said(TEXT, "A token.")
    ),
    "a cursor in the body's `NextToken`, taken from the response's `NextToken`": listing(
        record(Crates=ROWS, NextToken=TEXT),
        record(NextToken=TEXT, Bay=WHOLE),
        NextToken=TEXT,
    ),
    "a cursor in `cursor`, taken from the `X-Next-Cursor` header": listing(
        ROWS, headers=["X-Next-Cursor"], cursor=TEXT
    ),
    "a cursor in `starting_after`, taken from the last item's `id`": listing(
        record(data=ROWS, has_more=FLAG), starting_after=WHOLE
    ),
    "a page number in `pageable.page`": listing(
        record(content=ROWS, totalElements=WHOLE, last=FLAG),
        pageable=record(page=WHOLE | {"minimum": 0}, size=WHOLE),
    ),
    "a cursor in `after`, taken from the response's `pagination.cursor`": listing(
        record(data=ROWS, pagination=record(cursor=TEXT)), after=TEXT, before=TEXT
    ),
    "a cursor in `offset`, taken from the response's `offset`": listing(
        record(records=ROWS, offset=TEXT),
        offset=said(TEXT, "The token from the previous response."),
    ),
    "a cursor in `page`, taken from the response's `next_token`": listing(
        record(data=ROWS, next_token=TEXT), page=said(TEXT, "An opaque value.")
    ),
    "a cursor in `page`, taken from the `opc-next-page` header": listing(
        ROWS, headers=["opc-next-page"], page=TEXT, limit=WHOLE
    ),
    "a cursor in `marker`, taken from the last item's `id`": listing(
        record(crates=ROWS), marker=said(WHOLE, "The ID of the last-seen item.")
    ),
    "a link, or a value for `continuation`, in the response's `next`": listing(
        record(data=ROWS, continuation=TEXT, next=TEXT), continuation=TEXT
    ),
    "`x-ms-pageable`: a link to the next page in the response's `onward`": listing(
        ODD,
        record(bay=WHOLE),
        more={"x-ms-pageable": {"nextLinkName": "onward", "itemName": "load"}},
    ),
    "`x-fern-pagination`: a cursor in the body's `at.key`, taken from the response's `onward`": listing(
        ODD,
        record(at=record(key=TEXT)),
        more=fern(
            cursor="$request.at.key",
            next_cursor="$response.onward",
            results="$response.load",
        ),
    ),
    "`x-fern-pagination`: a page number in `leaf`": listing(
        ODD, leaf=WHOLE, more={"x-fern-pagination": True}
    ),
    "`x-speakeasy-pagination`: an offset in `past`": listing(
        ODD,
        past=WHOLE,
        more=speakeasy(
            "offsetLimit", [{"name": "past", "type": "offset"}], results="$.load"
        ),
    ),
    "`x-speakeasy-pagination`: a cursor in `since`, taken from the last item's `id`": listing(
        ODD,
        since=WHOLE,
        more=speakeasy(
            "cursor",
            [{"name": "since", "type": "cursor"}],
            results="$.load",
            nextCursor="$.load[-1].id",
        ),
    ),
}
ROOT = fern(offset="$request.leaf", results="$response.load")
LEFT_OUT = {
    "no list": listing(record(text=TEXT), page=WHOLE),
    "a thing that has a list": listing(record(text=TEXT, tags=TEXTS), page=WHOLE),
    "two lists": listing(record(boxes=ROWS, pallets=ROWS), page=WHOLE),
    "an echo of an offset": listing(
        record(data=ROWS, offset=TEXT), offset=said(TEXT, "A token.")
    ),
    "a web page": listing(ROWS, page=said(TEXT, "The page's URL."), limit=WHOLE),
    "a time zone": listing(ROWS, offset=said(WHOLE, "Hours from UTC."), limit=WHOLE),
    "an id": listing(ROWS, offset=said(WHOLE, "Identifier of the first."), limit=WHOLE),
    "pages to skip": listing(ROWS, offset=said(WHOLE, "The page number."), limit=WHOLE),
    "a token that never comes": listing(
        ROWS, offset=said(TEXT, "A token."), limit=WHOLE
    ),
    "a start of unknown kind": listing(ROWS, start=WHOLE, limit=WHOLE),
    "a cursor that never comes": listing(ROWS, cursor=TEXT),
    "an echo": listing(record(crates=ROWS, marker=TEXT), marker=TEXT),
    "a next that may be anything": listing(record(lines=ROWS, next=TEXT)),
    "after a time": listing(ROWS, starting_after=said(TEXT, "A timestamp.")),
    "a write": listing(ROWS, record(page=WHOLE), name="createListEntries"),
    "perhaps a write": listing(ROWS, record(page=WHOLE), name="dispense"),
    "not idempotent": listing(
        ROWS, page=WHOLE, more={"x-wirewright-retry": {"safe": False}}
    ),
    "turned off": listing(ROWS, page=WHOLE, more={"x-wirewright-paging": False}),
    "one page": listing(
        ROWS, page=WHOLE, more={"x-ms-pageable": {"nextLinkName": None}}
    ),
    "a misspelt field": listing(
        ODD,
        at=TEXT,
        more=fern(
            cursor="$request.at", next_cursor="$response.on", results="$response.load"
        ),
    ),
    "nonsense": listing(ODD, more=speakeasy([], 7) | fern(results=[], offset={})),
}
