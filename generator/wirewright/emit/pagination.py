"""What an SDK says of a paginated operation: in its record, and in a docstring."""

from typing import assert_never

from wirewright.api.paging_record import Paging
from wirewright.api.records import Operation
from wirewright.emit.escaping import literal
from wirewright.emit.expressions import call, unless
from wirewright.emit.scope import Scope


def iterator_doc(operation: Operation) -> str:
    paging = operation.paging
    assert paging
    noun = "row" if operation.table else "item"
    paragraphs = [
        f"Yield every {noun} of `{operation.name}`, holding one page at a time."
    ]
    if paging.is_inferred:
        basis = f"read from `{paging.source}`" if paging.source else "recognised"
        paragraphs.append(f"Pagination was {basis}: {_scheme(paging)}.")
    if size := paging.size:
        paragraphs.append(
            f"`{size.name}` is the size of a page, not a limit on the total."
        )
    return "\n\n".join(paragraphs)


def _scheme(paging: Paging) -> str:
    position = f"the body's `{'.'.join(paging.body)}`"
    if paging.parameter:
        position = f"`{'.'.join((paging.parameter.name, *paging.inside))}`"
    if paging.next:
        pointer = f"the response's `{'.'.join(paging.next)}`"
    elif paging.last_item:
        pointer = f"the last item's `{'.'.join(paging.last_item)}`"
    else:
        pointer = f"the `{paging.header or 'Link'}` header"
    match paging.style:
        case "offset":
            return f"an offset in {position}"
        case "page":
            return f"a page number in {position}"
        case "cursor":
            return f"a cursor in {position}, taken from {pointer}"
        case "link" if paging.parameter:
            return f"a link, or a value for {position}, in {pointer}"
        case "link":
            return f"a link to the next page in {pointer}"
        case unknown:
            assert_never(unknown)


def paging_record(scope: Scope, paging: Paging) -> str:
    return call(
        scope.runtime("pagination.iterators", f"{paging.style.title()}Paging"),
        parameter=literal(paging.parameter.name) if paging.parameter else None,
        body=unless(paging.body),
        inside=unless(paging.inside),
        size=literal(paging.size.name) if paging.size else None,
        default_size=unless(paging.default_size),
        first=unless(paging.first, 1),
        items=unless(paging.items),
        next=unless(paging.next),
        header=unless(paging.header),
        last_item=unless(paging.last_item),
        by_get=unless(paging.by_get, False),
        more=unless(paging.more),
        total=unless(paging.total),
        pages=unless(paging.pages),
        inferred=unless(paging.is_inferred, False),
    )
