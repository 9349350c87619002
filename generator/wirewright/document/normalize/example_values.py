"""Brings examples into one form: `examples: {name: {value: ...}}`."""

from wirewright.diagnostics import InputError
from wirewright.document.refs.references import Resolver
from wirewright.document.source.files import Unreachable, is_remote
from wirewright.document.source.source_map import Node, Report


def gather_examples(owner: Node, report: Report) -> None:
    if "example" not in owner:
        return
    places = report.places
    example = places.made({"value": owner.pop("example")}, owner, "example")
    named = owner.get("examples", {})
    name = "example"
    while name in named:
        name += "_"
    owner["examples"] = places.made({name: example, **named}, owner, "example")
    for other in named:
        places.move(owner["examples"], other, named, other)


def fill_value(example: Node, resolver: Resolver, report: Report) -> None:
    if "value" in example:
        return
    for key in ("dataValue", "serializedValue"):
        if key in example:
            example["value"] = example[key]
            report.places.move(example, "value", example, key)
            return
    if "externalValue" not in example:
        return
    try:
        address = resolver.address(example, "externalValue")
        if is_remote(address):
            return
        uri, base = address.partition("#")[0], resolver.base(example, "externalValue")
        if uri.lower().endswith((".json", ".yaml", ".yml")):
            value = resolver.resolve(example, "externalValue").value
            example["value"] = report.places.snapshot(value, example)
        else:
            example["value"] = resolver.files.text(uri, base)
        report.places.move(example, "value", example, "externalValue")
    except Unreachable as error:
        message = f"cannot read `{example['externalValue']}`: {error.message}"
        report.warning(example, "externalValue", message, error.hint, "example-file")
    except InputError as error:
        for found in error.diagnostics:
            message = f"{found.message}; the example is left out"
            report.found.warning(found.position, message, found.hint)
