"""Start a mock of each API, and run every example against them."""

import os
import subprocess
import sys
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path

from wirewright.diagnostics import InputError
from wirewright.mock import serve

ROOT = Path(__file__).parents[1]
APIS = {"CTRP": "ctrp", "CLINICAL_ONE": "clinical-one"}
PROGRAMS = (
    "register_investigator",
    "dispense_kit",
    "view_code",
    "send_notification",
    "list_sites",
)


@contextmanager
def mocked_environment() -> Iterator[dict[str, str]]:
    """An environment in which a plain `Client()` of either SDK talks to its mock."""
    # Real credentials are left out, and so is a proxy, which could not reach the mocks.
    environment = {
        name: value
        for name, value in os.environ.items()
        if not name.startswith(tuple(APIS)) and not name.upper().endswith("_PROXY")
    }
    sources = [str(ROOT / "generated" / folder / "src") for folder in APIS.values()]
    environment["PYTHONPATH"] = os.pathsep.join(sources)
    with ExitStack() as mocks:
        for prefix, folder in APIS.items():
            mock = mocks.enter_context(serve(ROOT / "specs" / folder / "openapi.yaml"))
            environment[f"{prefix}_BASE_URL"] = mock.url
            environment[f"{prefix}_TOKEN_URL"] = mock.token_url
            environment[f"{prefix}_CLIENT_ID"] = "demo"
            environment[f"{prefix}_CLIENT_SECRET"] = "demo"
        yield environment


def main() -> int:
    with mocked_environment() as environment:
        for program in PROGRAMS:
            path = f"examples/{program}.py"
            print(f"\n$ python {path}", flush=True)
            command = [sys.executable, path]
            done = subprocess.run(command, cwd=ROOT, env=environment, check=False)
            if done.returncode:
                return done.returncode
    return 0


if __name__ == "__main__":
    try:
        sys.exit(main())
    except InputError as error:
        mends = [found.hint for found in error.diagnostics]
        print(error, *mends, sep="\n", file=sys.stderr)
        sys.exit(2)
