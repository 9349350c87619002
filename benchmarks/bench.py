"""What the parts share: the tools, the documents, and the SDKs made so far."""

import json
import os
import shutil
import sys
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from benchmarks.documents import ROOT, Document
from benchmarks.processes import Failure, Usage, attempt, run
from benchmarks.tools import OURS, Tool


@dataclass
class Bench:
    tools: list[Tool]
    documents: list[Document]
    import_document: Document
    runs: int
    rounds: int
    _installed: dict[Tool, Failure | None] = field(default_factory=dict)
    _first: dict[tuple[Tool, Document], Usage | Failure] = field(default_factory=dict)

    def installation_failure(self, tool: Tool) -> Failure | None:
        if tool not in self._installed:
            self._installed[tool] = attempt(tool.install)
        return self._installed[tool]

    def generate(
        self,
        tool: Tool,
        document: Document,
        *,
        cold: bool = True,
        whole_tree: bool = False,
    ) -> Usage:
        if self.installation_failure(tool):
            raise Failure("could not be installed")
        folder = document.folder / tool.name
        if cold:
            print(f"Generating {document.name} with {tool.name}", file=sys.stderr)
            shutil.rmtree(folder, ignore_errors=True)
            folder.mkdir(parents=True)
        command = tool.arguments(document.path if tool is OURS else document.for_peers)
        usage = run(
            command, tool.settings(folder), folder=folder, whole_tree=whole_tree
        )
        if not (folder / tool.sources / "sdk/__init__.py").exists():
            raise Failure("wrote no package")
        return usage._replace(output="")

    def peak_bytes(self, tool: Tool, document: Document) -> int:
        """From one untimed run, which also leaves an SDK, and warms the tool's bytecode."""
        key = tool, document
        if key not in self._first:
            self._first[key] = attempt(self.generate, tool, document, whole_tree=True)
        if isinstance(first := self._first[key], Failure):
            raise first
        return first.peak_bytes

    def sdk(self, tool: Tool, document: Document) -> Path:
        """The folder from which `sdk` can be imported."""
        self.peak_bytes(tool, document)
        return document.folder / tool.name / tool.sources

    def probe(self, name: str, tool: Tool, document: Document) -> Any:
        """What a module of `probes` finds, in the tool's environment and with its SDK."""
        path = os.pathsep.join([str(self.sdk(tool, document)), str(ROOT)])
        print(f"Timing {name} with {tool.name}", file=sys.stderr)
        module = f"benchmarks.probes.{name}"
        usage = run(
            [tool.python, "-m", module, tool.name, str(self.rounds)],
            {"PYTHONPATH": path},
        )
        return json.loads(usage.output)
