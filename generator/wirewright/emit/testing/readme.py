"""A test for each program of the README."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field

from wirewright.api.records import Content
from wirewright.emit.escaping import literal
from wirewright.emit.reference.readme import readme_variables
from wirewright.emit.rendering import Renderer
from wirewright.emit.sample_calls.examples import UPLOAD, Example
from wirewright.emit.sample_calls.planner import Planner, status_with, successes_of
from wirewright.emit.sample_calls.showcase import Showcase, showcase
from wirewright.emit.sdk import Sdk
from wirewright.emit.testing import wire
from wirewright.emit.testing.module import TestModule
from wirewright.emit.testing.paging import add_paging_test
from wirewright.emit.testing.steps import Steps
from wirewright.emit.testing.views import PaginationTest, ResponseView, Test
from wirewright.samples import NoSample

_PROGRAM = re.compile(
    r"^##+ ([^\n]+)\n\n```python\n(.*?)^```$", re.DOTALL | re.MULTILINE
)
_TOKEN_URL = f"{wire.BASE_URL}/oauth/token"
_TOKEN = {"access_token": "test-token", "token_type": "Bearer"}


@dataclass(kw_only=True)
class ProgramTest(Test):
    kind = "program"
    heading: str
    responses: list[ResponseView]
    # The method and URL of each of the first requests.
    requests: list[tuple[str, str]]
    environment: dict[str, str] = field(default_factory=dict)
    # The file that the program reads, and the logger whose level it sets.
    upload: str | None = None
    logger: str | None = None


def readme_tests(sdk: Sdk, renderer: Renderer, planner: Planner) -> str | None:
    """A user's template may have changed a program, whose needs are then unknown."""
    module, shown = TestModule(sdk, ""), showcase(planner, sdk.package)
    variables = readme_variables(sdk, shown)
    ours, theirs = (
        dict(_PROGRAM.findall(renderer.text(name, **variables)))
        for name in ("bundled/README.md", "README.md")
    )
    headings = [one for one, program in theirs.items() if ours.get(one) == program]
    programs = _Programs(sdk, planner, module, shown)
    for heading, example in _examples(shown):
        if example and heading in headings:
            try:
                module.add(programs.test(heading, example))
            except (NoSample, UnicodeEncodeError):
                continue  # The operation's own test is a skip that says why.
    if not module.tests:
        return None
    return renderer.python(
        "readme_tests.py",
        api=sdk.api,
        tests=module.tests,
        prefix=sdk.variable(""),
        environment={sdk.variable("base_url"): wire.BASE_URL},
    )


def _examples(shown: Showcase) -> Iterator[tuple[str, Example | None]]:
    yield "Authentication", shown.authenticated
    yield "Reading", shown.read
    yield "Writing", shown.write
    yield "Async", shown.any
    yield "Pagination", shown.pagination
    yield "Errors", shown.any
    yield "Retries and timeouts", shown.unrepeatable or shown.any
    yield "Uploading", shown.upload
    yield "Downloading", shown.download
    yield "Streaming", shown.stream
    yield "Raw responses", shown.any
    yield "Logging", shown.any
    yield "Testing", shown.stubbed


class _Programs:
    def __init__(
        self, sdk: Sdk, planner: Planner, module: TestModule, shown: Showcase
    ) -> None:
        self._sdk = sdk
        self._planner = planner
        self._module = module
        self._shown = shown

    def test(self, heading: str, example: Example) -> ProgramTest:
        operation = example.operation
        url = wire.head_of(operation, example.plan.arguments, self._sdk.api.schemes).url
        test = ProgramTest(
            name=heading.lower().replace(" ", "_"),
            operation=operation,
            heading=heading,
            responses=[],
            requests=[(operation.method, url)],
            upload=UPLOAD if example.uploads else None,
            logger=self._sdk.package if heading == "Logging" else None,
        )
        if heading == "Testing":
            test.requests = []
        elif heading == "Errors":
            test.responses = [ResponseView(404)]
        elif heading == "Retries and timeouts" and self._shown.unrepeatable:
            test.responses = [ResponseView(504)]
        elif heading == "Pagination":
            test.responses = self._pages(example)
        else:
            test.responses = [self._success(example)]
        if heading == "Authentication":
            self._authenticate(test)
        return test

    def _success(self, example: Example) -> ResponseView:
        operation = example.operation
        is_download = example.gives == "download"
        contents = operation.downloadable if is_download else successes_of(operation)
        content: Content | None = contents[0] if contents else None
        payload = self._planner.response(content) if content else None
        steps = Steps(self._module, self._sdk.api, operation)
        return steps.response(status_with(operation, content), payload)

    def _pages(self, example: Example) -> list[ResponseView]:
        """Take those of the operation's own test, without its other constants."""
        scratch = TestModule(self._sdk, "", names_constants=False)
        steps = Steps(scratch, self._sdk.api, example.operation)
        add_paging_test(steps, self._planner, "")
        test = scratch.tests[0]
        assert isinstance(test, PaginationTest)
        return [
            one._replace(content=self._module.constant("page", one.content or "None"))
            for one in test.responses
        ]

    def _authenticate(self, test: ProgramTest) -> None:
        variable = self._sdk.variable
        test.environment = {
            variable(keyword): wire.made_up(keyword)
            for keyword in self._shown.credentials
        }
        for keyword in self._shown.token_urls:
            test.environment[variable(keyword)] = _TOKEN_URL
            token = self._module.constant("token", literal(_TOKEN))
            test.responses.insert(0, ResponseView(200, "application/json", token))
            test.requests.insert(0, ("POST", _TOKEN_URL))
