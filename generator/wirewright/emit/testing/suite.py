"""Lays the tests out in files."""

from wirewright.document import Document
from wirewright.emit.rendering import Renderer
from wirewright.emit.sample_calls.planner import TRANSPORT_HEADERS, Planner
from wirewright.emit.sdk import Sdk
from wirewright.emit.testing.examples import add_round_trips
from wirewright.emit.testing.module import TestModule
from wirewright.emit.testing.operations import add_tests
from wirewright.emit.testing.readme import readme_tests
from wirewright.emit.testing.views import OpeningTest
from wirewright.emit.testing.wire import BASE_URL, credentials_for


def emit_tests(
    sdk: Sdk, document: Document, renderer: Renderer, planner: Planner
) -> tuple[dict[str, str], list[str]]:
    """Give the files, and lines for the summary on what could not be tested."""
    api, samples = sdk.api, planner.samples
    # Each name holds the package's, so that one run of pytest can take several SDKs.
    modules: dict[str, TestModule] = {}
    skipped = 0
    for group in (None, *api.groups):
        name = f"test_{sdk.package}" + (f"_{group.module}" if group else "")
        subject = f"`client.{group.name}`" if group else "the client's own methods"
        module = modules[name] = TestModule(sdk, f"Tests of {subject}.", group)
        for operation in api.operations_of(group):
            skipped += not add_tests(module, planner, operation)
    if not api.operations:
        modules[f"test_{sdk.package}"].add(OpeningTest(name="the_client_opens"))
    module = TestModule(sdk, "Each example of the document survives a round trip.")
    modules[f"test_examples_of_{sdk.package}"] = module
    broken = add_round_trips(module, document, api, samples)

    files = {
        f"tests/{name}.py": module.render(renderer)
        for name, module in modules.items()
        if module.tests
    }
    files["tests/conftest.py"] = renderer.python(
        "conftest.py",
        api=api,
        package=sdk.package,
        prefix=sdk.variable(""),
        base_url=BASE_URL,
        credentials=credentials_for(api.schemes),
        transport_headers=TRANSPORT_HEADERS,
        uses_xml=api.uses_xml,
    )
    if text := readme_tests(sdk, renderer, planner):
        files[f"tests/test_readme_of_{sdk.package}.py"] = text
    notes = []
    if skipped:
        notes.append(
            f"operations with a skipped test, for want of a valid value: {skipped}"
        )
    if broken:
        notes.append(f"examples not tested, as they break their own schema: {broken}")
    return files, notes
