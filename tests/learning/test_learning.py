"""Traffic that drifted passes a strict client, once the document has learned from it."""

import json
import os
import random
import shutil
from pathlib import Path

import pytest
import yaml

from tests.learning.schemas import TEXT, WHOLE, array, enum, record, ref
from tests.support.server import Reply

VERSIONS = pytest.mark.parametrize("version", ["2.0", "3.0.3", "3.1.0"])
SPECS = Path(__file__).parents[2] / "specs"
KIT = record(
    "label",
    "doses",
    label=TEXT | {"maxLength": 5},
    doses=WHOLE,
    weight=WHOLE | {"format": "int32"},
    state=ref("State"),
    speed=enum("slow"),
    site=ref("Site"),
    home={"allOf": [ref("Site")], "description": "Where it came from."},
    box=record("size", size=WHOLE),
    tags=array(TEXT),
    made={"type": "string", "format": "date-time"},
    stock={"type": "object", "additionalProperties": record(count=WHOLE)},
)
SCHEMAS = {"Kit": KIT, "State": enum("new", "used"), "Site": record(city=TEXT)}
GOOD = {"label": "a", "doses": 1}


@VERSIONS
def test_every_common_drift_is_learned(api, version):
    api.describe(array(ref("Kit")), version, **SCHEMAS)
    drifted = [
        {"label": None, "weight": 1.5, "state": "lost", "speed": "fast", "box": {}},
        {"label": "much too long", "site": None, "home": None, "speed": None},
        GOOD | {"state": None, "tags": [None], "made": "last week", "box": None},
        GOOD | {"site": {"zip": "48933"}, "stock": {"A-1001": {"lot": 7}}},
        GOOD | {"lot": {"code": "ash-7731", "runs": [{"no": 1}, {"no": None}]}},
        GOOD | {"note": None, "history": [], "ratio": 1, "10472": True},
        GOOD | {"ratio": 0.5, "doses": "two"},
    ]
    [kits] = api.round_trip(drifted)
    assert [json.loads(kit.to_json()) for kit in kits] == drifted
    assert (kits[4].lot.code, kits[4].lot.runs[0].no) == ("ash-7731", 1)
    for text in (
        repr(kits),
        repr(kits[4].lot),
        api.overlay.read_text(),
        api.log.read_text(),
    ):
        assert not any(value in text for value in ("ash-7731", "48933"))
    assert not any(key in api.log.read_text() for key in ("10472", "A-1001"))
    for line in (
        "Kit.doses: no longer required",
        "Kit.lot: new field (object)",
        "Kit.ratio: new field (number)",
        "Kit.label: may also be null",
        "Kit.label: `maxLength` does not hold, and is removed",
        'State: new enum value "lost"',
    ):
        assert f"  {line}\n" in api.summary


def test_the_overlay_is_plain_to_read(api):
    api.describe(
        ref("Kit"), "3.0.3", Kit=record("label", "doses", label=TEXT, doses=WHOLE)
    )
    api.round_trip({"label": None, "lot": "x"})
    kit, mark = "$.components.schemas.Kit", "x-wirewright-evidence"
    lot = TEXT | {"x-wirewright-sensitive": True, mark: {"basis": "observed"}}

    def noted(note):
        return {mark: {"basis": "observed", "note": note}}

    assert api.actions == [
        {
            "description": "Kit.doses: no longer required",
            "target": f"{kit}.required[?@ == 'doses']",
            "remove": True,
        },
        {
            "target": f"{kit}.properties.doses",
            "update": noted("A response left it out."),
        },
        {
            "description": "Kit.lot: new field (string)",
            "target": kit,
            "update": {"properties": {"lot": lot}},
        },
        {
            "description": "Kit.label: may also be null",
            "target": f"{kit}.properties.label",
            "update": {"nullable": True} | noted("A response had null here."),
        },
    ]


@pytest.mark.parametrize("version", ["3.0.3", "3.1.0"])
def test_a_value_of_another_type_joins_the_declared_one(api, version):
    kit = KIT | {"properties": KIT["properties"] | {"sites": array(ref("Site"))}}
    api.describe(ref("Kit"), version, **SCHEMAS | {"Kit": kit})
    others = {
        "sites": 0,
        "site": "s",
        "home": [1],
        "box": 3,
        "tags": "t",
        "state": 4,
        "made": 5,
        "speed": True,
        "label": {"text": "secret"},
    }
    declared = {
        "sites": [{"city": "Flint"}],
        "site": {"city": "Lansing"},
        "box": {"size": 2},
        "tags": ["t"],
        "made": "2024-01-02T03:04:05Z",
    }
    odd, usual = api.round_trip(GOOD | others, GOOD | declared)
    assert (usual.site.city, usual.box.size, usual.made.year) == ("Lansing", 2, 2024)
    assert usual.sites[0].city == "Flint"
    assert odd.box == 3 and "secret" not in repr(odd)


@VERSIONS
def test_undeclared_statuses_are_declared(api, version):
    api.describe(record(label=TEXT), version)
    created, empty, gone, broken = api.round_trip(
        Reply({"label": "a", "lot": 1}, 201),
        Reply(None, 204, None),
        Reply({"reason": "expired", "code": 7}, 410),
        Reply("<html>", 500, "text/html"),
    )
    assert (created.lot, empty, gone.body.code, broken.body) == (1, None, 7, None)


def test_drift_in_a_declared_error_is_learned(api):
    api.describe(TEXT)
    document = json.loads(api.spec.read_text())
    content = {"application/json": {"schema": record(code=WHOLE)}}
    responses = document["paths"]["/kits"]["get"]["responses"]
    responses["4XX"] = {"description": "", "content": content}
    api.spec.write_text(json.dumps(document))
    [error] = api.round_trip(Reply({"code": None, "trace": "t"}, 404))
    assert error.body.trace == "t"


def test_a_body_of_another_shape_is_learned(api):
    api.describe(array(ref("Site")), Site=record(city=TEXT))
    wrapped, plain = api.round_trip({"sites": [{"city": "a"}]}, [{"city": "b"}])
    assert (wrapped.sites[0].city, plain[0].city) == ("a", "b")


def test_the_right_member_of_a_union_or_a_family_learns(api):
    api.describe(
        record(
            pay={"oneOf": [record("iban", iban=TEXT), record("card", card=TEXT)]},
            drug=ref("Drug"),
        ),
        Drug=record("form", "mg", form=TEXT, mg=WHOLE)
        | {"discriminator": {"propertyName": "form"}},
        Pill={"allOf": [ref("Drug"), record(scored=TEXT)]},
        Vial={"allOf": [ref("Drug"), record(ml=WHOLE)]},
    )
    [found] = api.round_trip(
        {"pay": {"card": "c", "brand": "b"}, "drug": {"form": "Pill", "coat": 1}}
    )
    assert (found.pay.brand, found.drug.coat) == ("b", 1)
    models = api.sdk().models
    assert "coat" not in models.Vial.model_fields
    assert "brand" not in models.ReadResponsePayWithIban.model_fields


def test_a_sensitive_enum_gives_no_value_away(api):
    api.describe(record(arm=enum("a", "b") | {"x-wirewright-sensitive": True}))
    [found] = api.round_trip({"arm": "placebo"})
    assert found.arm == "placebo"
    assert "placebo" not in api.log.read_text() + api.overlay.read_text() + repr(found)
    assert "`enum` does not hold" in api.summary


def test_names_and_values_stay_text_in_the_overlay(api):
    odd = 'it\'s "so"\\ ]'
    api.describe(record(odd, "b", **{odd: enum("a"), "b": TEXT}))
    values = ["yes", "1e3", "null", "0o7", "a: b"]
    found = api.round_trip({"b": ""}, *({odd: value, "b": ""} for value in values))
    assert len(found) == 6


def test_what_cannot_be_expressed_is_said_and_the_rest_is_learned(api):
    tagged = {
        "oneOf": [ref("Pill"), ref("Vial")],
        "discriminator": {"propertyName": "form"},
    }
    api.describe(
        record(drug=tagged),
        Pill=record("form", form=TEXT),
        Vial=record("form", form=TEXT),
    )
    api.observe(
        {"drug": {"form": "Patch"}, "lot": 1}, Reply("<html>", 200, "text/html")
    )
    line = json.loads(api.log.read_text().splitlines()[0]) | {"operation": "GET /other"}
    api.log.write_text(f"{api.log.read_text()}{json.dumps(line)}\n")
    learned, _, left = api.learn().partition("Could not express")
    assert "lot: new field" in learned
    assert (
        "GET /kits 200 at drug" in left and "GET /other" in left and "text/html" in left
    )


def test_a_correction_that_would_break_the_document_is_left_out(api):
    api.describe(ref("Page"), Page=record(kits=array(TEXT), n=WHOLE))
    document = json.loads(api.spec.read_text())
    paging = {"style": "link", "items": "kits"}
    document["paths"]["/kits"]["get"]["x-wirewright-paging"] = paging
    api.spec.write_text(json.dumps(document))
    api.observe({"kits": "none", "n": None})
    assert "GET /kits 200 at kits: with it" in api.learn()
    assert api.replay({"kits": [], "n": None})[0].n is None


@pytest.mark.parametrize("name", ["observed.yaml", "observed.json"])
def test_a_second_run_adds_to_the_overlay_and_keeps_its_edits(api, name):
    api.overlay = api.folder / name
    api.describe(ref("Site"), Site=record(city=TEXT))
    first, second = {"city": None, "geo": {"lat": 1}}, {
        "geo": {"lat": None, "lon": 2.5}
    }
    api.round_trip(first)
    edited = api.overlay.read_text().replace('sensitive": true', 'sensitive": false')
    api.overlay.write_text(
        edited := edited.replace("sensitive: true", "sensitive: false")
    )
    assert "Nothing to add" in api.learn() and api.overlay.read_text() == edited
    found = api.round_trip(first, second)
    assert "lat=1" in repr(found[0]) and "2.5" not in repr(found[1])


def test_a_document_of_several_files_learns_in_each(api):
    elsewhere = {"$ref": "parts/kits.yaml#/Kit"}
    api.describe(record(first=elsewhere, second=elsewhere))
    site = {"$ref": "#/Site"}
    mark = {"x-wirewright-evidence": {"basis": "inferred"}}
    kit = record(
        "label",
        label=TEXT | mark,
        site=site,
        home=dict(site),
        state={"$ref": "#/State"},
    )
    (api.folder / "parts").mkdir()
    parts = {"Kit": kit, "Site": record("city", city=TEXT), "State": enum("new")}
    (api.folder / "parts/kits.yaml").write_text(yaml.safe_dump(parts))
    drifted = {"label": None, "site": None, "home": {"zip": 1}, "state": "lost"}
    found, _ = api.round_trip(
        {"first": None, "second": drifted}, {"first": drifted | {"home": None}}
    )
    assert found.second.home.zip == 1
    assert "inferred" in api.overlay.read_text()


def test_a_schema_that_a_yaml_alias_repeats_learns_once(api):
    box = record("size", size=enum("s"))
    api.describe(TEXT)
    document = json.loads(api.spec.read_text())
    response = document["paths"]["/kits"]["get"]["responses"]["200"]
    response["content"]["application/json"]["schema"] = record(inner=box, outer=box)
    api.spec = api.folder / "api.yaml"
    api.spec.write_text(yaml.safe_dump(document))
    [found] = api.round_trip({"inner": {"lot": 1}, "outer": {"size": "xl"}})
    assert (found.inner.lot, found.outer.size) == (1, "xl")


def test_xml_learns_elements_and_attributes(api):
    kit = record("label", label=TEXT) | {"xml": {"name": "kit"}}
    api.describe(ref("Kit"), media_type="application/xml", Kit=kit)
    text = '<kit lot="7"><tag>a</tag><tag>b</tag><box unit="cm">3</box></kit>'
    many, one = api.round_trip(
        Reply(text, media_type="application/xml"),
        Reply("<kit><tag>c</tag></kit>", media_type="application/xml"),
    )
    assert (many.lot, many.tag, one.tag) == ("7", ["a", "b"], ["c"])
    assert (many.box.unit, many.box.text) == ("cm", "3")


def test_ctrp_learns(api):
    api.spec = shutil.copytree(SPECS / "ctrp", api.folder / "ctrp") / "openapi.yaml"
    person = {
        "id": 1,
        "firstName": None,
        "contact": [],
        "status": "RETIRED",
        "address": {"county": "Ingham"},
    }
    [found] = api.round_trip(person, call=lambda c: c.persons.get_person(1))
    assert (found.status, found.address.county) == ("RETIRED", "Ingham")


def test_a_column_of_clinical_one_learns_that_it_holds_text(api):
    api.spec = (
        shutil.copytree(SPECS / "clinical-one", api.folder / "one") / "openapi.yaml"
    )
    page = {"columns": ["SITE_WID"], "data": [["n/a"]], "hasMore": "false", "count": 1}
    ids = ("0" * 32, "1" * 32, "test")

    def call(client):
        body = {"selectColumns": ["SITE_WID"]}
        return list(client.data_hub.query_sites_iter(*ids, body=body))

    [[row]] = api.round_trip(page, call=call)
    assert row.site_wid == "n/a"


def _any_value(chance, depth=0):
    kind = chance.randrange(8 if depth < 2 else 6)
    if kind == 6:
        return [_any_value(chance, depth + 1) for _ in range(chance.randrange(3))]
    if kind == 7:
        keys = chance.sample(
            ["city", "size", "count", "extra", "4711"], chance.randrange(3)
        )
        return {key: _any_value(chance, depth + 1) for key in keys}
    return [None, True, 7, 2.5, "new", "some other text"][kind]


def _or_null(schema, version):
    if version == "3.1.0":
        return {"anyOf": [schema, {"type": "null"}]}
    return ({"allOf": [schema]} if "$ref" in schema else schema) | {"nullable": True}


@pytest.mark.parametrize("seed", range(int(os.environ.get("WIREWRIGHT_SEEDS", "6"))))
def test_any_traffic_passes_once_it_is_learned(api, seed):
    chance = random.Random(seed)
    version = ["3.0.3", "3.1.0"][seed % 2]
    more = {
        "depot": _or_null(ref("Site"), version),
        "phase": _or_null(ref("State"), version),
        "code": _or_null(TEXT | {"pattern": "^n"}, version),
        "either": {"anyOf": [WHOLE | {"maximum": 3}, array(ref("Site"))]},
        "sites": array(ref("Site")) | {"maxItems": 1},
        "doses": WHOLE | {"maximum": 5},
    }
    schemas = SCHEMAS | {"Case": {"allOf": [ref("Kit"), record(**more)]}}
    api.describe(array(ref("Case")), version, **schemas)
    keys = [*KIT["properties"] | more, "lot", "note"]
    kits = [
        {key: _any_value(chance) for key in chance.sample(keys, 6)} for _ in range(8)
    ]
    [found] = api.round_trip(kits)
    assert [json.loads(kit.to_json()) for kit in found] == kits
