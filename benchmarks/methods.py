"""Finds, in each tool's SDK, the code that reaches one method of each group."""

import ast
import json
from pathlib import Path
from typing import NamedTuple

from benchmarks.probes.transports import URL

_CLIENT = f"from sdk import Client\nclient = Client(base_url={URL!r})\n"


class Method(NamedTuple):
    group_bytes: int
    name: str
    code: str


def demanding(methods: list[Method]) -> list[Method]:
    """Those of the three largest groups, and that of the median group."""
    ranked = sorted(methods, reverse=True)
    return list(dict.fromkeys(ranked[:3] + ranked[len(ranked) // 2 :][:1]))


def of_wirewright(sources: Path) -> list[Method]:
    manifest = json.loads((sources.parent / ".wirewright.json").read_bytes())
    calls = [operation["call"] for operation in manifest["operations"]]
    found = []
    for group, call in {call.rpartition(".")[0]: call for call in calls}.items():
        module = f"resources/{group}.py" if group else "_client.py"
        size = (sources / "sdk" / module).stat().st_size
        found.append(Method(size, call, f"{_CLIENT}client.{call}"))
    return found


def of_openapi_python_client(sources: Path) -> list[Method]:
    found = []
    for group in sources.glob("sdk/api/*/"):
        sizes = {path.stem: path.stat().st_size for path in group.glob("[!_]*.py")}
        if sizes:
            name = max(sorted(sizes), key=sizes.__getitem__)
            code = f"{_CLIENT}from sdk.api.{group.name}.{name} import sync_detailed"
            found.append(Method(sum(sizes.values()), f"{group.name}.{name}", code))
    return found


def of_openapi_generator(sources: Path) -> list[Method]:
    client = f"import sdk\nclient = sdk.ApiClient(sdk.Configuration(host={URL!r}))\n"
    return [
        Method(
            path.stat().st_size,
            f"{owner}.{name}",
            f"{client}sdk.{owner}(client).{name}",
        )
        for path in sources.glob("sdk/api/*_api.py")
        for owner, name in _methods_in(path)[:1]
    ]


def of_datamodel_code_generator(sources: Path) -> list[Method]:
    resources = sources / "sdk/resources"
    found = []
    for path in resources.rglob("_sync.py"):
        for _, name in _methods_in(path)[:1]:
            call = ".".join([*path.parent.relative_to(resources).parts, name])
            found.append(Method(path.stat().st_size, call, f"{_CLIENT}client.{call}"))
    return found


def _methods_in(path: Path) -> list[tuple[str, str]]:
    """The class and name of each public method that is not a property."""
    return [
        (owner.name, member.name)
        for owner in ast.parse(path.read_bytes()).body
        if isinstance(owner, ast.ClassDef)
        for member in owner.body
        if isinstance(member, ast.FunctionDef)
        and not member.name.startswith("_")
        and not any("property" in ast.unparse(each) for each in member.decorator_list)
    ]
