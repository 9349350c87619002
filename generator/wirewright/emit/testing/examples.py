"""A round trip through the models for each example of the document."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any, NamedTuple
from xml.etree.ElementTree import ParseError, canonicalize

from wirewright.api import names
from wirewright.api.records import Api, Content
from wirewright.api.types import Definitions, Model, Named, Type, resolve
from wirewright.document import Document
from wirewright.emit.escaping import literal
from wirewright.emit.testing.module import TestModule
from wirewright.emit.testing.views import JsonExampleTest, XmlExampleTest
from wirewright.samples import Samples
from wirewright.samples.fitting import Direction, fits, narrow, type_inside
from wirewright.samples.xml import BadXml, write_xml


class _Example(NamedTuple):
    name: str
    content: Content
    value: Any
    direction: Direction | None


def add_round_trips(
    module: TestModule, document: Document, api: Api, samples: Samples
) -> int:
    """Give the number of examples that were left out, as they break their schema."""
    trips = _RoundTrips(module, api.definitions)
    seen: set[tuple[object, ...]] = set()
    broken = 0
    for name, content, value, direction in _examples(document, api):
        # A shared response brings the same example to many operations.
        key = (id(value), id(content.schema), direction)
        if key in seen:
            continue
        seen.add(key)
        try:
            data = samples.data_of(value, content)
        except BadXml:
            broken += 1
            continue
        # A model that stands inside another schema has only its type to be held to.
        if not samples.checker.is_valid(content.schema, data, direction) or (
            content.schema is True and not fits(content.type, data, api.definitions)
        ):
            broken += 1
        else:
            trips.add(name, content, data, value if data is not value else None)
    return broken


def _examples(document: Document, api: Api) -> Iterator[_Example]:
    for operation in api.operations:
        bodies = operation.body.contents if operation.body else ()
        places = [
            ("request", bodies),
            *((r.status, r.contents) for r in operation.responses),
        ]
        for place, contents in places:
            direction: Direction = "request" if place == "request" else "response"
            for content in contents:
                if content.traits.is_opaque:
                    continue
                is_parsed = not (
                    content.traits.has_fields or content.traits.is_streamed
                )
                for example in content.examples:
                    name = f"{operation.name} {place} {example.name}"
                    # Of a form or a stream, text is the body as it travels.
                    if is_parsed or isinstance(example.value, dict):
                        yield _Example(name, content, example.value, direction)
    schemas = document.root["components"]["schemas"]
    for definition in api.definitions.values():
        schema = schemas[definition.component] if definition.component else True
        for value in definition.docs.examples:
            is_xml = isinstance(value, str) and value.lstrip().startswith("<")
            is_xml = is_xml and isinstance(definition, Model) and api.uses_xml
            type = Named(definition.name)
            content = Content("", "xml" if is_xml else "json", type, schema=schema)
            yield _Example(f"{definition.name} example", content, value, None)


class _RoundTrips:
    def __init__(self, module: TestModule, definitions: Definitions) -> None:
        self._module = module
        self._definitions = definitions
        self._done: set[tuple[str, str]] = set()

    def add(self, name: str, content: Content, data: Any, text: str | None) -> None:
        """`text` is the example as it was written, if that was as XML."""
        name = names.snake(name).strip("_")[:60]
        for model, value in self._models(content.type, data):
            if content.format == "xml":
                self._xml(name, model, value, content, text if value is data else None)
            elif self._is_new(model, source := literal(value)):
                is_strict = self._is_exact(model, value)
                self._module.add(
                    JsonExampleTest(
                        name=name, model=model, payload=source, is_strict=is_strict
                    )
                )

    def _models(self, type: Type, value: Any) -> Iterator[tuple[Model, Any]]:
        """Give the outermost objects that have a model, each with its declared one."""
        if not isinstance(value, dict | list):
            return
        declared = resolve(type, self._definitions)
        found = narrow(type, value, self._definitions)
        if isinstance(found, Model) and isinstance(value, dict):
            yield declared if isinstance(declared, Model) else found, value
        else:
            for item in value.values() if isinstance(value, dict) else value:
                yield from self._models(type_inside(found, 0), item)

    def _is_new(self, model: Model, source: str) -> bool:
        is_new = (model.name, source) not in self._done
        self._done.add((model.name, source))
        return is_new

    def _is_exact(self, model: Model, value: Any) -> bool:
        return fits(Named(model.name), value, self._definitions, "response")

    def _xml(
        self, name: str, model: Model, value: Any, content: Content, text: str | None
    ) -> None:
        # A model writes its own root element, whatever an operation calls it.
        found = narrow(Named(model.name), value, self._definitions)
        root = found if isinstance(found, Model) else model
        own = replace(content, type=Named(root.name), xml=None)
        written = write_xml(value, own, self._definitions, "  ")
        text = text.strip() if text else written
        try:
            is_same = _canonical(text) == _canonical(written)
        except ParseError:
            return  # It has a name that XML cannot write, and so no XML form to test.
        if not self._is_new(model, text):
            return
        module = self._module
        given = module.xml(name, text)
        module.add(
            XmlExampleTest(
                name=f"{name}_as_xml",
                model=model,
                payload=given,
                written=given if is_same else module.xml(f"{name}_written", written),
                is_strict=self._is_exact(model, value),
            )
        )


def _canonical(text: str) -> str:
    return canonicalize(text, strip_text=True, rewrite_prefixes=True)
