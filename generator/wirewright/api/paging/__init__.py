"""Finds how an operation is paginated: by our extension, another tool's, or its shape."""

from dataclasses import replace
from typing import Any

from wirewright.api import names
from wirewright.api.lookup import Lookup
from wirewright.api.paging.declared import declared_paging
from wirewright.api.paging.other_tools import is_turned_off, paging_by_another_tool
from wirewright.api.paging.recognition import recognised_paging
from wirewright.api.paging_record import OUR_EXTENSION, Paging
from wirewright.api.records import Operation

__all__ = ["paging_of"]


def paging_of(
    lookup: Lookup, operation: Operation, node: dict[str, Any], methods: names.Namespace
) -> Paging | None:
    """`node` is the operation's, and `methods` the names in use beside its own."""
    extension = node.get(OUR_EXTENSION)
    if extension:
        paging: Paging | None = declared_paging(lookup, operation, extension)
    elif extension is False or is_turned_off(node):
        return None
    else:
        paging = paging_by_another_tool(lookup, operation, node) or recognised_paging(
            lookup, operation, node
        )
    if paging is None:
        return None
    return replace(paging, method=methods.claim(f"{operation.name.rstrip('_')}_iter"))
