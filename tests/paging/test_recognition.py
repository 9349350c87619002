"""Which scheme each shape of operation is given, and which get none."""

import pytest

from tests.paging.shapes import (
    LEFT_OUT,
    ROOT,
    ROWS,
    SCHEMES,
    WHOLE,
    document,
    listing,
    record,
    said,
)
from tests.support.sdks import api_of
from wirewright.emit.pagination import iterator_doc


@pytest.mark.parametrize("scheme", SCHEMES)
def test_the_docstring_names_the_scheme(tmp_path, scheme):
    api, warnings = api_of(document(tmp_path, [SCHEMES[scheme]], **ROOT))
    assert f" {scheme}." in iterator_doc(api.operations[0])
    assert not warnings


@pytest.mark.parametrize("case", LEFT_OUT)
def test_what_is_ambiguous_gets_no_iterator(tmp_path, case):
    api, warnings = api_of(document(tmp_path, [LEFT_OUT[case]]))
    assert (api.operations[0].paging, warnings) == (None, [])


@pytest.mark.parametrize(
    "schema, first", [({}, None), ({"default": 1}, None), ({"minimum": 1}, 1)]
)
def test_only_a_minimum_says_where_pages_start(tmp_path, schema, first):
    api, _ = api_of(document(tmp_path, [listing(ROWS, page=WHOLE | schema)]))
    assert api.operations[0].paging.first == first


@pytest.mark.parametrize("path", ["/crates", "/crates/search"])
def test_of_two_lists_the_items_are_those_that_the_path_names(tmp_path, path):
    page = said(WHOLE, "Append it to the URL.")
    operation = listing(record(pallets=ROWS, crates=ROWS), page=page)
    api, _ = api_of(document(tmp_path, [], paths={path: {"get": operation}}))
    assert api.operations[0].paging.items == ("crates",)


def test_a_recognised_iterator_takes_no_name_that_was_in_use(tmp_path):
    declared = {"x-wirewright-paging": {"style": "page", "parameter": "page"}}
    operations = [
        listing(ROWS, name="list", page=WHOLE),
        listing(ROWS, name="List", page=WHOLE, more=declared),
        listing(ROWS, name="find", page=WHOLE),
        listing(ROWS, name="findIter"),
    ]
    api, _ = api_of(document(tmp_path, operations))
    names = [one.paging.method if one.paging else one.name for one in api.operations]
    assert names == ["list_iter_", "list_iter", "find_iter_", "find_iter"]
