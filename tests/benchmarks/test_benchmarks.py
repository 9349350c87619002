import json
import shutil
import sys

import jsonschema_rs
import pytest

from benchmarks import npm
from benchmarks.decoding import persons_only
from benchmarks.documents import ROOT, write
from benchmarks.generation import Cold, total
from benchmarks.methods import Method, demanding
from benchmarks.probes.persons import as_json, as_xml, drifted, invent
from benchmarks.probes.timing import interleave
from benchmarks.probes.transports import URL, responding
from benchmarks.processes import Failure, last_words, run
from benchmarks.report import Bar, summary, table
from benchmarks.synthetic import synthetic
from wirewright.api import describe
from wirewright.diagnostics import Diagnostics
from wirewright.document import load, operations
from wirewright.emit.sample_calls.planner import Planner


def test_a_bar_without_a_figure_is_not_met():
    bars = [Bar("a", 1.2, 1.2), Bar("b", 1.2, 1.201), Bar("c", 1.2)]
    assert summary(bars).splitlines()[-3:] == [
        "| a | 1.2 × | 1.2 × | met |",
        "| b | 1.2 × | 1.201 × | **missed** |",
        "| c | 1.2 × |  | **not measured** |",
    ]


def test_a_failure_stays_in_its_cell():
    assert table(["a", "b"], [["x |\ny"]]).splitlines()[-1] == r"| x \| y |  |"


def test_a_tool_that_failed_once_has_no_total():
    assert total([Cold(1, 2, 30), Cold(4, 5, 20)]) == Cold(5, 7, 30)
    assert str(total([Cold(1, 2, 30), Failure("no")])) == "1 of 2 documents"


def test_rivals_take_turns_and_the_first_round_is_dropped():
    order = []
    times = {"a": iter([99, 1, 3, 2]), "b": iter([99, 5, 5, 80])}

    def timer(name):
        return lambda: order.append(name) or next(times[name])

    assert interleave({name: timer(name) for name in times}, 3) == {"a": 2, "b": 5}
    assert "".join(order) == "abbaabba"


@pytest.mark.parametrize(("groups", "sizes"), [(0, []), (2, [1, 0]), (9, [8, 7, 6, 4])])
def test_the_largest_groups_are_imported(groups, sizes):
    chosen = demanding([Method(size, "", "") for size in range(groups)])
    assert [method.group_bytes for method in chosen] == sizes


def test_a_failed_program_is_reported_with_its_cause():
    with pytest.raises(Failure, match="exit status 1: ValueError: no such thing"):
        run([sys.executable, "-c", "raise ValueError('no such thing')"])
    java = "java.lang.RuntimeException: bad ref\n\tat Generator.error(Generator.java)\n"
    assert last_words(java) == "java.lang.RuntimeException: bad ref"


@pytest.mark.parametrize("resources", [2, 20])
def test_the_synthetic_document_is_sound_and_grows_evenly(tmp_path, resources):
    diagnostics = Diagnostics()
    root = load(write(tmp_path / "a.json", synthetic(resources)), diagnostics).root
    assert list(diagnostics) == []
    assert len(list(operations(root))) == 4 * resources
    assert len(root["components"]["schemas"]) == 3 * resources


def test_validators_grow_no_faster_than_a_densely_linked_document(
    tmp_path, monkeypatch
):
    compile, sizes = jsonschema_rs.Draft202012Validator, []

    def measured(schema, **options):
        assert "registry" not in options
        sizes[-1] += len(json.dumps(schema))
        return compile(schema, **options)

    monkeypatch.setattr(jsonschema_rs, "Draft202012Validator", measured)
    for resources in (8, 80):
        document = load(write(tmp_path / "a.json", synthetic(resources)), Diagnostics())
        planner = Planner(document, describe(document, Diagnostics()))
        sizes.append(0)
        for operation in planner.api.operations:
            planner.call(operation, None, is_whole=True)
            planner.response(operation.results[0])
    assert 0 < sizes[1] <= 12 * sizes[0]


@pytest.mark.skipif(not shutil.which("npm"), reason="needs npm")
def test_a_document_is_fetched_from_a_package_once(tmp_path):
    package, folder = tmp_path / "package", tmp_path / "fetched"
    write(package / "package.json", {"name": "depot-api", "version": "1.0.0"})
    write(package / "api/depot.json", {"openapi": "3.1.0"})
    with pytest.raises(Failure, match="has no api/other.json"):
        npm.fetch(str(package), {"other.json": "api/other.json"}, folder)
    for _ in range(2):
        npm.fetch(str(package), {"a.json": "api/depot.json"}, folder)
        shutil.rmtree(package, ignore_errors=True)
    assert [path.name for path in folder.iterdir()] == ["a.json"]
    assert json.loads((folder / "a.json").read_text()) == {"openapi": "3.1.0"}


def test_the_peers_get_every_schema_that_a_person_needs(tmp_path):
    whole = load(ROOT / "specs/ctrp/openapi.yaml", Diagnostics()).root
    excerpt = load(write(tmp_path / "a.json", persons_only(whole)), Diagnostics())
    names = set(excerpt.root["components"]["schemas"])
    assert {"Person", "Address", "Country", "EntityStatus"} <= names
    assert "Organization" not in names


def test_invented_persons_conform_in_both_formats_until_they_drift():
    from ctrp import Client, errors

    def decoded(content, media_type):
        http = responding(content, media_type)
        with Client(base_url=URL, http_client=http, strict_responses=True) as client:
            found = client.persons.get_persons_by_ctep_id("1")
        return [person.model_dump(exclude_none=True) for person in found]

    persons = invent(50)
    from_json = decoded(as_json(persons), "application/json")
    assert len(from_json) == 50
    assert decoded(as_xml(persons), "application/xml") == from_json
    with pytest.raises(errors.ResponseDecodeError):
        decoded(as_json(drifted(persons, status="RETIRED")), "application/json")
