"""Puts the records of a whole API together."""

from wirewright.api.catalogue import Catalogue
from wirewright.api.contents import Contents
from wirewright.api.docs import docs_of
from wirewright.api.models import Models, define_components
from wirewright.api.naming.short_names import with_short_names
from wirewright.api.operations import Operations, servers_of
from wirewright.api.records import Api
from wirewright.api.results import Results
from wirewright.api.schemas import Schemas
from wirewright.api.security import Security
from wirewright.diagnostics import Diagnostics, InputError
from wirewright.document import Document


def describe(document: Document, diagnostics: Diagnostics) -> Api:
    """Warnings go to `diagnostics`. Errors are raised together, as `InputError`."""
    found = Diagnostics()
    catalogue = Catalogue(document, found)
    schemas = Schemas(catalogue)
    security = Security(catalogue)
    aliases = define_components(schemas)
    reader = Operations(Contents(schemas), security)
    operations_with_nodes = reader.read()
    definitions = Models(schemas, aliases).define()
    results = Results(document, definitions, found)
    # An iterator that the document declares is named before one that is recognised.
    by_claim = sorted(
        enumerate(operations_with_nodes),
        key=lambda one: not one[1][1].get("x-wirewright-paging"),
    )
    operations = {
        index: results.complete(operation, node, reader.namespaces[operation.group])
        for index, (operation, node) in by_claim
    }
    diagnostics.extend(one for one in found if one.severity == "warning")
    if found.has_errors:
        raise InputError(one for one in found if one.severity == "error")
    info = document.root.get("info", {})
    api = Api(
        title=info.get("title", ""),
        version=info.get("version", ""),
        docs=docs_of(info),
        servers=servers_of(document.root),
        schemes=security.schemes,
        groups=tuple(reader.groups.values()),
        operations=tuple(operations[index] for index in sorted(operations)),
        definitions=definitions,
    )
    return with_short_names(api, document.root.get("components", {}).get("schemas", {}))
