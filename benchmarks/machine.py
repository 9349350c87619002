"""Says what the figures were taken on, and with."""

import os
import platform
from importlib.metadata import version
from pathlib import Path

import psutil

from benchmarks.bench import Bench
from benchmarks.processes import Failure, attempt, run
from benchmarks.report import table
from benchmarks.tools import OPENAPI_GENERATOR, OURS


def describe(bench: Bench) -> str:
    memory = psutil.virtual_memory().total / 1e9
    libraries = (f"{name} {version(name)}" for name in ("httpx2", "pydantic", "lxml"))
    facts = [
        ["Hardware", f"{_processor()}, {os.cpu_count()} cores, {memory:.1f} GB"],
        ["System", f"{platform.system()} {platform.machine()}"],
        ["Load before the run", f"{os.getloadavg()[0]:.2f}"],
        ["Python", f"{platform.python_implementation()} {platform.python_version()}"],
        ["Libraries", ", ".join(libraries)],
    ]
    if OPENAPI_GENERATOR in bench.tools:
        java = attempt(run, ["java", "--version"])
        found = "not found" if isinstance(java, Failure) else java.output
        facts.append(["Java", found.partition("\n")[0]])
    tools = []
    for tool in bench.tools:
        release = (
            version(tool.name) if tool is OURS else tool.requirements[0].split("==")[1]
        )
        if failure := bench.installation_failure(tool):
            release += f", could not be installed: {failure}"
        tools.append([tool.name, release, f"`{tool.command}`"])
    return "\n\n".join(
        [
            "# Benchmarks",
            table(["Machine", ""], facts),
            table(["Tool", "Version", "Command"], tools),
        ]
    )


def _processor() -> str:
    if (details := Path("/proc/cpuinfo")).exists():
        for line in details.read_text(encoding="utf-8").splitlines():
            if line.startswith("model name"):
                return line.partition(":")[2].strip()
    return platform.processor() or platform.machine()
