"""A small project, and the real command line to run in it."""

import os
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path

from tests.publish.folders import write

COMMAND = [sys.executable, "-m", "wirewright"]
DOCUMENT = """\
openapi: 3.1.0
info: {title: Kit depot, version: "1"}
paths:
  /kits:
    get:
      operationId: getKit
      tags: [kits]
      responses:
        "200":
          description: ok
          content:
            application/json:
              schema: {$ref: "kit.yaml"}
              example: {doses: 3}
  /orders:
    post:
      operationId: placeOrder
      tags: [orders]
      responses: {"204": {description: placed}}
"""
CONFIGURATION = """\
[tool.wirewright.targets.kits]
spec = "api.yaml"
output = "out"
package = "sdk"
"""
IDLE_OVERLAY = """\
overlay: 1.0.0
info: {title: Idle, version: "1"}
actions: [{target: "$.paths['/nowhere']", remove: true}]
"""


@dataclass
class Project:
    folder: Path
    cache: Path

    def __truediv__(self, path):
        return self.folder / path

    def write(self, path, text):
        return write(self / path, text)

    def read(self, path):
        return (self / path).read_text(encoding="utf-8")

    def edit(self, path, old, new):
        assert old in self.read(path)
        self.write(path, self.read(path).replace(old, new))

    def start(self, *arguments, env=None, **streams):
        plain = {"GITHUB_ACTIONS": "", "GITHUB_WORKSPACE": "", "WIREWRIGHT_DEBUG": ""}
        return subprocess.Popen(
            [*COMMAND, *arguments],
            cwd=self.folder,
            env=os.environ
            | plain
            | {"WIREWRIGHT_CACHE_DIR": str(self.cache)}
            | (env or {}),
            encoding="utf-8",
            **{"stdout": subprocess.PIPE, "stderr": subprocess.PIPE} | streams,
        )

    def run(self, *arguments, status=0, **options):
        process = self.start(*arguments, **options)
        stdout, stderr = process.communicate(timeout=120)
        assert process.returncode == status, (stdout, stderr)
        return subprocess.CompletedProcess(arguments, status, stdout, stderr)
