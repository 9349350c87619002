import pytest

from tests.support.sdks import api_of, write_document
from tests.support.server import Reply

DONE = "responses: {'204': {description: Done.}}"


def calls(folder, *operations):
    """Each operation is its path, its id and its tag."""
    lines = [
        f"  '{path}': {{get: {{operationId: '{id}', tags: ['{tag}'], {DONE}}}}}"
        for path, id, tag in operations
    ]
    api, _ = api_of(write_document(folder, "\n".join(["paths:", *lines])))
    return [(one.call, *(alias for alias, _ in one.aliases)) for one in api.operations]


@pytest.mark.parametrize(
    "path, id, tag, expected",
    [
        ("/a", "bays/list-full", "bays", ("bays.list_full", "bays_list_full")),
        ("/a", "bays_list", "Bays", ("bays.list", "bays_list")),
        ("/a", "yard.bays.get", "bays", ("bays.get", "yard_bays_get")),
        ("/a", "BaysController_all", "bays", ("bays.all", "bays_controller_all")),
        (
            "/bays/{id}",
            "read_bay_bays__id__get",
            "",
            ("read_bay", "read_bay_bays_id_get"),
        ),
        ("/v1/bays/", "all_bays__get", "", ("all", "all_bays_get")),
        ("/", "root__get", "", ("root", "root_get")),
        ("/bays/{bay_id}", "BaysBayIdGetBay", "", ("get_bay", "bays_bay_id_get_bay")),
        ("/a", "bays_import", "bays", ("bays.bays_import",)),
        ("/a", "bays_2fa", "bays", ("bays.bays_2fa",)),
        ("/a", "bays", "bays", ("bays.bays",)),
        ("/a", "list_bays_here", "bays", ("bays.list_bays_here",)),
        ("/a", "close_a_get", "", ("close_a_get",)),
        ("/a", "request_a_get", "", ("request_a_get",)),
    ],
)
def test_what_a_framework_added_is_dropped(tmp_path, path, id, tag, expected):
    assert calls(tmp_path, (path, id, tag)) == [expected]


def test_an_ambiguous_short_name_is_given_to_nobody(tmp_path):
    found = calls(
        tmp_path,
        ("/a", "read_a_get", "bays"),
        ("/b", "read_b_get", "bays"),
        ("/c", "bays_list", "bays"),
        ("/d", "list", "bays"),
    )
    assert found == [
        ("bays.read_a_get",),
        ("bays.read_b_get",),
        ("bays.bays_list",),
        ("bays.list",),
    ]


def test_every_method_of_an_operation_keeps_its_long_name(make_sdk, server):
    sdk = make_sdk("""
        paths:
          /scan:
            get:
              operationId: bays_scan
              tags: [bays]
              responses: {'200': {description: A scan., content: {image/png: {}}}}
    """)
    server.reply(Reply(b"scan", 200, "image/png"))
    bays = sdk.Client(base_url=server.url).bays
    assert bays.scan() == bays.bays_scan() == b"scan"
    assert bays.bays_scan_stream == bays.scan_stream


def test_a_numbered_schema_is_named_by_its_title(make_sdk):
    models = make_sdk(schemas="""
        def-0:
          title: crate
          properties: {lid: {properties: {colour: {type: string}}}}
        def-1: {title: Bay, properties: {crate: ref(def-0)}}
        def-2: {title: Bay, properties: {depth: {type: integer}}}
    """).models
    assert (models.Def0, models.Def0Lid) == (models.Crate, models.CrateLid)
    assert models.Def0.__name__ == "Crate"
    assert not hasattr(models, "Bay")
    bay = models.Def1.from_dict({"crate": {"lid": {"colour": "red"}}})
    assert isinstance(bay.crate.lid, models.CrateLid)
