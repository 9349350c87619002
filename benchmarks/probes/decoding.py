"""Times an SDK's decoding of many persons, and a bare parse of the same bytes."""

import gc
import json
import sys
from collections.abc import Callable
from functools import partial
from importlib import import_module
from typing import Any

from benchmarks.probes.persons import as_json, as_xml, drifted, invent
from benchmarks.probes.timing import interleave, seconds_each
from benchmarks.probes.transports import URL, responding

JSON, XML = "application/json", "application/xml"
NEW_FIELD, NEW_VALUE = {"degree": "PhD"}, {"status": "RETIRED"}


def decoder(tool: str, content: bytes, media_type: str) -> Callable[[], Any]:
    """A function that gives the list of persons."""
    if tool == "wirewright":
        client = import_module("sdk").Client(
            base_url=URL,
            media_type=media_type,
            http_client=responding(content, media_type),
        )
        return lambda: client.persons.get_persons_by_ctep_id("590142")
    if tool == "datamodel-code-generator":
        model = import_module("sdk_models").PersonList
        return lambda: model.model_validate_json(content).person
    model = import_module("sdk.models").PersonList
    return lambda: model.from_dict(json.loads(content)).person


def collected(work: Callable[[], object]) -> float:
    """With the collector off, one round's cycles would weigh on the next."""
    gc.collect()
    return seconds_each(work)


def main(tool: str, rounds: int) -> None:
    persons = invent()
    ids = [person["id"] for person in persons]
    cases = {
        "JSON": (JSON, as_json(persons)),
        "JSON, a new field in all": (JSON, as_json([p | NEW_FIELD for p in persons])),
        "JSON, a new enum value in all": (
            JSON,
            as_json([p | NEW_VALUE for p in persons]),
        ),
        "JSON, one name too long": (JSON, as_json(drifted(persons, lastName="n" * 51))),
    }
    parsers = {JSON: json.loads}
    if tool == "wirewright":
        cases["XML"] = XML, as_xml(persons)
        parsers[XML] = import_module("lxml.etree").fromstring
    del persons
    gc.disable()
    found: dict[str, dict[str, object]] = {case: {} for case in cases}
    timers: dict[str, dict[tuple[str, str], Callable[[], float]]] = {}
    for case, (media_type, content) in cases.items():
        decode = decoder(tool, content, media_type)
        try:
            decoded = [person.id for person in decode()]
        except Exception as error:  # noqa: BLE001  Each SDK has errors of its own.
            found[case] = {"error": type(error).__name__}
            continue
        if decoded != ids:
            raise SystemExit(f"error: {case} gave the wrong persons")
        parse = partial(parsers[media_type], content)
        timers.setdefault(media_type, {}).update(
            {
                (case, "sdk"): partial(collected, decode),
                (case, "bare"): partial(collected, parse),
            }
        )
    # Timed one after another, the same work differs by a fifth with the heap's state.
    for rivals in timers.values():
        for (case, what), seconds in interleave(rivals, rounds).items():
            found[case][what] = seconds
    print(json.dumps(found))


if __name__ == "__main__":
    main(sys.argv[1], int(sys.argv[2]))
