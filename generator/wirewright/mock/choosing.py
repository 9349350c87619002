"""Picks the response, the media type and the example that a request asks for."""

import re
from dataclasses import dataclass

from wirewright.api.records import Content, Example, Operation, Response
from wirewright.mock.media import negotiate, negotiate_or_first
from wirewright.mock.messages import ErrorResponse
from wirewright.mock.preferences import Preferences

_STATUS = re.compile(r"[2-5][0-9][0-9]")


@dataclass(frozen=True)
class Chosen:
    status: int
    response: Response
    content: Content | None = None
    media_type: str | None = None
    example: Example | None = None


def declared_response(operation: Operation, status: int) -> Response | None:
    declared = {response.status: response for response in operation.responses}
    keys = (str(status), f"{status // 100}XX", "default")
    return next((declared[key] for key in keys if key in declared), None)


def choose(operation: Operation, preferences: Preferences, accept: str) -> Chosen:
    name = preferences.example
    if status := preferences.status:
        undeclared = Response(str(status), (), is_success=False)
        options = [(status, declared_response(operation, status) or undeclared)]
    elif name is not None:
        options = [(_status_of(one), one) for one in operation.responses]
        options.sort(key=lambda option: not option[1].is_success)
    else:
        options = _successes(operation)
    if name is not None:
        options = _with_example(options, name)
    offered: list[str] = []
    for status, response in options:
        contents = [
            content
            for content in response.contents
            if name is None or any(one.name == name for one in content.examples)
        ]
        if not contents:
            if offered:
                continue
            return Chosen(status, response)
        pick = negotiate_or_first if status >= 400 else negotiate
        if found := pick(accept, contents):
            example = next((e for e in found[0].examples if e.name == name), None)
            return Chosen(status, response, *found, example)
        offered += [content.media_type for content in contents]
    listed = " or ".join(dict.fromkeys(offered))
    raise ErrorResponse(
        406, f"the response is {listed}, which the Accept header does not allow"
    )


def _status_of(response: Response) -> int:
    digits = response.status.replace("X", "0")
    if _STATUS.fullmatch(digits):
        return int(digits)
    return 200 if response.is_success else 500


def _successes(operation: Operation) -> list[tuple[int, Response]]:
    declared = [(_status_of(response), response) for response in operation.responses]
    return (
        [option for option in declared if option[1].is_success]
        or [option for option in declared if option[0] < 400]
        or [(200, Response("200", (), is_success=True))]
    )


def _with_example(
    options: list[tuple[int, Response]], name: str
) -> list[tuple[int, Response]]:
    def names(response: Response) -> list[str]:
        return [one.name for content in response.contents for one in content.examples]

    if found := [option for option in options if name in names(option[1])]:
        return found
    known = dict.fromkeys(one for _, response in options for one in names(response))
    there = f"only {', '.join(known)}" if known else "none"
    raise ErrorResponse(
        400, f"Prefer asks for the example `{name}`, but there are {there}"
    )
