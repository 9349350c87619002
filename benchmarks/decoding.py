"""The time to turn a large response into models."""

import json
import re

from benchmarks.bench import Bench
from benchmarks.documents import ROOT, Tree, read
from benchmarks.probes.persons import COUNT
from benchmarks.processes import Failure, attempt
from benchmarks.report import Bar, Section, duration, ratio, table
from benchmarks.tools import OURS

BARS = {
    "JSON": ("Decoding ÷ `json.loads`", 2.3),
    "JSON, a new field in all": ("The same, a new field in each record", 2.7),
    "JSON, a new enum value in all": ("The same, a new enum value in each record", 5),
    "XML": ("The same in XML ÷ a bare lxml parse", 6),
}


def persons_only(root: Tree) -> Tree:
    """A document of `PersonList`, the schemas that it needs, and one operation."""
    schemas, pending = {}, ["PersonList"]
    while pending:
        if (name := pending.pop()) not in schemas:
            schemas[name] = root["components"]["schemas"][name]
            text = json.dumps(schemas[name], default=float)
            pending += re.findall(r'"#/components/schemas/(\w+)"', text)
    content = {"schema": {"$ref": "#/components/schemas/PersonList"}}
    response = {"description": "People.", "content": {"application/json": content}}
    operation = {"operationId": "listPersons", "responses": {"200": response}}
    return {
        "openapi": "3.1.0",
        "info": {"title": "Persons", "version": "1"},
        "paths": {"/persons": {"get": operation}},
        "components": {"schemas": schemas},
    }


def report(bench: Bench) -> Section:
    document = read(ROOT / "specs/ctrp/openapi.yaml", persons_only)
    rows, ours = [], {}
    for tool in bench.tools:
        cases = attempt(bench.probe, "decoding", tool, document)
        if isinstance(cases, Failure):
            rows.append([tool.name, f"failed: {cases}"])
            continue
        for case, found in cases.items():
            if "error" in found:
                rows.append([tool.name, case, f"raises {found['error']}"])
                continue
            times = found["sdk"], found["bare"]
            rows.append([tool.name, case, *map(duration, times), ratio(*times)])
            if tool is OURS:
                ours[case] = found["sdk"] / found["bare"]
    blocks = [
        (
            f"{COUNT:,} invented CTRP persons, with the garbage collector off. wirewright's"
            " time is that of a whole call over an in-memory transport; a peer's is that of"
            " its models alone. The bare parse is `json.loads`, or `lxml.etree.fromstring`."
            f" Medians of {bench.rounds} interleaved rounds."
        ),
        table(["Tool", "Response", "Decoding", "Bare parse", "Ratio"], rows),
    ]
    bars = [Bar(what, most, ours.get(case)) for case, (what, most) in BARS.items()]
    return Section("Decoding", blocks, bars)
