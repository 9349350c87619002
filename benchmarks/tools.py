"""How each generator is installed and run. Every SDK is a package named `sdk`."""

import os
import shutil
import sys
from collections.abc import Callable
from dataclasses import dataclass
from importlib.metadata import version
from pathlib import Path

from benchmarks import methods
from benchmarks.documents import ROOT
from benchmarks.probes.transports import URL
from benchmarks.processes import run


@dataclass(frozen=True)
class Tool:
    name: str
    command: str
    """Run in an empty folder."""
    methods: Callable[[Path], list[methods.Method]]
    sources: str = "."
    requirements: tuple[str, ...] = ()
    """The peer itself, then what its SDKs need."""

    @property
    def python(self) -> Path:
        if self.requirements:
            return ROOT / ".bench/peers" / self.name / "bin/python"
        return Path(sys.executable)

    def arguments(self, document: Path) -> list[str]:
        program, *words = self.command.split()
        words = [str(document) if word == "DOCUMENT" else word for word in words]
        return [str(self.python.with_name(program)), *words]

    def settings(self, folder: Path) -> dict[str, str]:
        # openapi-python-client looks for its formatter on the PATH.
        path = [str(self.python.parent), *os.get_exec_path()]
        return {
            "PATH": os.pathsep.join(path),
            "WIREWRIGHT_CACHE_DIR": str(folder / "cache"),
        }

    def install(self) -> None:
        if not self.requirements:
            return
        # The baselines run in each environment, so they must be the same in all.
        shared = [f"{name}=={version(name)}" for name in ("httpx2", "pydantic")]
        wanted = [*self.requirements, *shared]
        environment = self.python.parents[1]
        stamp = environment / "installed.txt"
        state = "\n".join([sys.version, str(environment), *wanted])
        if stamp.exists() and stamp.read_text(encoding="utf-8") == state:
            return
        print(f"Installing {self.name}", file=sys.stderr)
        shutil.rmtree(environment, ignore_errors=True)
        run([sys.executable, "-m", "venv", environment])
        run([self.python, "-m", "pip", "install", "--quiet", *wanted])
        stamp.write_text(state, encoding="utf-8")


OURS = Tool(
    "wirewright",
    "wirewright generate DOCUMENT -o out --package sdk",
    methods.of_wirewright,
    sources="out/src",
)
OPENAPI_GENERATOR = Tool(
    "openapi-generator",
    "openapi-generator-cli generate -g python -i DOCUMENT -o . --package-name sdk"
    " --skip-validate-spec"
    " --global-property apiTests=false,modelTests=false,apiDocs=false,modelDocs=false",
    methods.of_openapi_generator,
    requirements=(
        "openapi-generator-cli==7.26.0",
        "python-dateutil==4.0.0",
        "urllib3==2.8.1",
    ),
)
PEERS = [
    Tool(
        "openapi-python-client",
        "openapi-python-client generate --path DOCUMENT --output-path sdk --meta none",
        methods.of_openapi_python_client,
        requirements=(
            "openapi-python-client==0.29.1",
            "attrs==26.1.0",
            "httpx==0.28.1",
            "ruff==0.17.8",
        ),
    ),
    OPENAPI_GENERATOR,
    Tool(
        "datamodel-code-generator",
        "datamodel-codegen --input DOCUMENT --input-file-type openapi"
        " --openapi-scopes schemas api --output sdk_models.py --no-treat-dot-as-module"
        " --output-model-type pydantic_v2.BaseModel --target-python-version 3.11"
        " --formatters builtin --generate-client httpx2 --client-output sdk"
        " --client-package sdk --client-model-package sdk_models"
        f" --client-server-base-url {URL}",
        methods.of_datamodel_code_generator,
        requirements=("datamodel-code-generator==0.114.0",),
    ),
]
