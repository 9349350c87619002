"""Each edit of a method or the client: all that is said of it, and the bump for undoing it."""

import pytest

from tests.changes.depot import DEPOT, edited

CASES = {
    "method renamed": (
        ["getKit", "fetchKit"],
        ["breaking kits.get_kit: renamed to `kits.fetch_kit`"],
        "major",
    ),
    "paged method renamed": (
        ["listKits", "findKits"],
        ["breaking kits.list_kits: renamed to `kits.find_kits`"],
        "major",
    ),
    "group renamed": (
        ["[kits]", "[boxes]"],
        ["breaking client.kits: renamed to `client.boxes`"],
        "major",
    ),
    "method regrouped": (
        [
            "summary: Read a kit.\n      tags: [kits]",
            "summary: Read a kit.\n      tags: [orders]",
        ],
        ["breaking kits.get_kit: moved to `orders.get_kit`"],
        "major",
    ),
    "route": (
        ["  /label:", "  /labels:"],
        ["compatible get_label: now calls `GET /labels`, not `GET /label`"],
        "minor",
    ),
    "iter removed": (
        [
            "      x-wirewright-paging: {style: offset, parameter: offset, items: data}\n",
            "      x-wirewright-paging: false\n",
        ],
        ["breaking kits.list_kits: `list_kits_iter` removed"],
        "minor",
    ),
    "paging setting": (
        ["style: page,", "style: page, first: 0,"],
        ["compatible query_rows: `query_rows_iter`: `first` changed from `1` to `0`"],
        "minor",
    ),
    "stream removed": (
        ["application/pdf: {}", "text/plain: {}"],
        [
            "breaking get_label: `get_label_stream` removed",
            "breaking get_label: result: no longer offered as `application/pdf`",
            "breaking get_label: result: type changed from `bytes` to `str`",
            "compatible get_label: result: now offered as `text/plain`",
        ],
        "major",
    ),
    "path reordered": (
        ["/sites/{site}/kits/{id}", "/sites/{id}/kits/{site}"],
        [
            "breaking kits.get_kit: positional arguments changed from `site`, `id` to `id`, `site`"
        ],
        "major",
    ),
    "path argument renamed": (
        ["{site}", "{centre}", "name: site,", "name: centre,"],
        ["breaking kits.get_kit: argument `site`: renamed to `centre`"],
        "major",
    ),
    "argument required": (
        ["fullDetail, in: query,", "fullDetail, in: query, required: true,"],
        ["breaking kits.get_kit: argument `full_detail`: now required"],
        "minor",
    ),
    "argument respelt": (
        ["fullDetail", "full_detail"],
        [
            "compatible kits.get_kit: argument `full_detail`: now sent as the query parameter `full_detail`"
        ],
        "minor",
    ),
    "argument removed": (
        ["        - {name: fullDetail, in: query, schema: {type: boolean}}\n", ""],
        ["breaking kits.get_kit: argument `full_detail` removed"],
        "minor",
    ),
    "body required": (
        ["required: false", "required: true"],
        ["breaking orders.place_order: argument `body`: now required"],
        "minor",
    ),
    "media type": (
        [
            '          application/xml: {schema: {$ref: "#/components/schemas/Order"}}\n',
            "",
        ],
        [
            "breaking orders.place_order: argument `body`: no longer offered as `application/xml`"
        ],
        "minor",
    ),
    "preferred media type": (
        [
            '          application/json: {schema: {$ref: "#/components/schemas/Order"}}\n',
            "",
        ],
        [
            "breaking orders.place_order: argument `body`: no longer offered as `application/json`"
        ],
        "minor",
    ),
    "status": (
        ['"204"', '"202"'],
        [
            "compatible orders.place_order: status `204` no longer declared",
            "compatible orders.place_order: new status `202`",
            "compatible orders.place_order: returns `Any`, not `None`",
        ],
        "minor",
    ),
    "may return none": (
        ['        "404"', '        "204": {description: empty}\n        "404"'],
        [
            "breaking kits.get_kit: result: may now be `None`",
            "compatible kits.get_kit: new status `204`",
        ],
        "minor",
    ),
    "error body": (
        [
            ', content: {application/json: {schema: {$ref: "#/components/schemas/Fault"}}}',
            "",
        ],
        ["breaking kits.get_kit: error `404`: its body is no longer `Fault`"],
        "minor",
    ),
    "error field": (
        ["code: {type: integer}", "code: {type: number}"],
        ["breaking models.Fault.code: type changed from `int` to `float`"],
        "minor",
    ),
    "unwrap": (
        ["    Kit:\n", "    Kit:\n      x-wirewright-unwrap: label\n"],
        [
            "breaking kits.get_kit: result: type changed from `Kit` to `str`",
            "compatible kits.get_kit: result: now the field `label` of the whole response",
        ],
        "major",
    ),
    "scheme": (
        ["{type: apiKey, in: header, name: X-Key}", "{type: http, scheme: bearer}"],
        [
            "breaking client: keyword `api_key` removed",
            "compatible client: scheme `key`: now sent as `Authorization: Bearer`, not the header parameter `X-Key`",
        ],
        "minor",
    ),
    "key header": (
        ["X-Key", "X-Token"],
        [
            "compatible client: scheme `key`: now sent as the header parameter `X-Token`, not the header parameter `X-Key`"
        ],
        "minor",
    ),
    "second key": (
        ["    key: {", "    other: {type: apiKey, in: query, name: k}\n    key: {"],
        ["compatible client: new keyword `other`"],
        "major",
    ),
    "anonymous": (
        ["[{key: []}]", "[{key: []}, {}]"],
        [
            "compatible client: credentials changed from `key` (`api_key`) to `key` (`api_key`) or none"
        ],
        "major",
    ),
    "server": (
        ["/v1", "/v2"],
        [
            "breaking client: the default server changed from `https://depot.example/v1` to `https://depot.example/v2`"
        ],
        "major",
    ),
    "deprecated": (
        ["summary: Read a kit.", "summary: Read a kit.\n      deprecated: true"],
        ["compatible kits.get_kit: now deprecated"],
        "minor",
    ),
    "retry": (
        ["safe: true", "safe: false"],
        [
            "breaking query_rows: no longer idempotent, so it may raise `OutcomeUnknownError`"
        ],
        "minor",
    ),
    "column": (
        ["SITE_ID, type: integer", "SITE_ID, type: text"],
        ["breaking tables.SiteRow.site_id: type changed from integer to text"],
        "major",
    ),
    "sensitivity": (
        [", sensitive: true", ""],
        [
            "breaking tables.SiteRow.arm: no longer sensitive, so logs and `repr` may show it"
        ],
        "minor",
    ),
    "prose": (
        ["Read a kit.", "Fetch a kit."],
        ["documentation kits.get_kit: documentation changed"],
        "patch",
    ),
    "outside the interface": (
        [
            "{description: placed}",
            "{description: placed, headers: {Id: {schema: {type: string}}}}",
        ],
        [
            "documentation document: changed only in ways that leave the SDK's interface as it is"
        ],
        "patch",
    ),
}


@pytest.mark.parametrize("edit, expected, undoing", CASES.values(), ids=list(CASES))
def test_an_edit(compared, edit, expected, undoing):
    changes = compared(edited(*edit)).changes
    assert [f"{c.level} {c.subject}: {c.message}" for c in changes] == expected
    assert compared(DEPOT, old=edited(*edit)).bump == undoing


def test_a_change_that_methods_share_is_told_once(compared):
    [change] = compared(
        DEPOT, old=edited("security: [{key: []}]", "security: []")
    ).changes
    assert (change.level, change.subject, len(change.calls)) == (
        "breaking",
        "client",
        5,
    )


def test_methods_that_swap_names_are_both_renamed(compared):
    new = edited("getKit", "swapped", "listKits", "getKit", "swapped", "listKits")
    assert [change.kind for change in compared(new).changes] == ["method-renamed"] * 2


def test_a_name_that_lives_on_as_an_alias_is_no_break(compared):
    unnamed = edited("      operationId: getLabel\n", "")
    old = unnamed.replace("  /label:", "  /labels/latest:")
    report = compared(edited("  /label:", "  /labels/latest:"), old=old)
    assert [(c.level, c.subject, c.message) for c in report.changes] == [
        (
            "compatible",
            "get_labels_latest",
            "now called `get_label`; the old name still works",
        )
    ]


def test_a_model_that_keeps_its_former_name_is_no_break(compared):
    old = edited("Fault", "def-0")
    new = old.replace("def-0: {", "def-0: {title: Problem, ")
    assert not compared(new, old=old).is_breaking
