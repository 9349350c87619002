"""What an SDK says of a paginated operation: in its record, and in a docstring."""

from wirewright.api.paging_record import Paging
from wirewright.api.records import Operation
from wirewright.emit.escaping import literal
from wirewright.emit.expressions import call, unless
from wirewright.emit.scope import Scope


def iterator_doc(operation: Operation) -> str:
    assert operation.paging
    noun = "row" if operation.table else "item"
    doc = f"Yield every {noun} of `{operation.name}`, holding one page at a time."
    if size := operation.paging.size:
        doc += f"\n\n`{size.name}` is the size of a page, not a limit on the total."
    return doc


def paging_record(scope: Scope, paging: Paging) -> str:
    return call(
        scope.runtime("pagination.iterators", f"{paging.style.title()}Paging"),
        parameter=literal(paging.parameter.name) if paging.parameter else None,
        size=literal(paging.size.name) if paging.size else None,
        default_size=unless(paging.default_size),
        first=unless(paging.first, 1),
        items=unless(paging.items),
        next=unless(paging.next),
        more=unless(paging.more),
        total=unless(paging.total),
    )
