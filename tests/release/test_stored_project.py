"""A project as the release left it must regenerate as it is.

The archive has a configuration with every setting, a document with every extension, copies
of the release's templates, hand-written modules, and the output folder in format 1.
"""

import json
import subprocess
import sys
import tarfile
from pathlib import Path

import pytest

from tests.cli.project import Project

ARCHIVE = Path(__file__).with_name("project-f733d49.tar.xz")
PROGRAM = """
import depot, depot.params, depot.testing
with depot.Client(base_url={url!r}, site_key="k") as client:
    print(client.request(body={{"label": "a"}}).text)
    print(*(kit.text for kit in client.kits.kits_list_iter(per_page=1)))
print(depot.params.main(), depot.testing.OWNER)
"""


@pytest.fixture
def project(tmp_path):
    with tarfile.open(ARCHIVE) as archive:
        archive.extractall(tmp_path / "project", filter="data")
    return Project(tmp_path / "project", tmp_path / "cache")


def run(project, *arguments):
    command = [sys.executable, "-B", *arguments]
    done = subprocess.run(
        command, cwd=project / "sdk/src", capture_output=True, text=True, check=False
    )
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


@pytest.mark.parametrize("keeps_templates", [True, False])
def test_it_regenerates_and_its_program_prints_the_same(
    project, server, keeps_templates
):
    def output():
        added = {"status": "ok", "result": {"label": "a"}}
        server.reply(added, {"kits": [{"label": "b"}], "more": False})
        return run(project, "-c", PROGRAM.format(url=server.url))

    before = output()
    for template in () if keeps_templates else (project / "templates").iterdir():
        template.unlink()
    project.run("generate")
    project.run("check")
    assert output() == before == "a\nb\nmine the user\n"
    listed = json.loads(project.read("sdk/.wirewright.json"))["files"]
    present = (path for path in (project / "sdk").rglob("*.py*") if path.is_file())
    assert {p.relative_to(project / "sdk").as_posix() for p in present} <= set(listed)
    if keeps_templates:
        run(project, "-m", "pytest", "-q", "-p", "no:cacheprovider", "..")


def test_its_manifest_keeps_a_method_from_a_newcomer(project):
    newcomer = "  /a: {get: {operationId: shelf, responses: {'204': {description: x}}}}"
    project.edit("openapi.yaml", "operationId: shelf", "operationId: Shelf")
    project.edit("openapi.yaml", "paths:\n", f"paths:\n{newcomer}\n")
    assert "x-wirewright-name: shelf" in project.run("generate").stdout
    operations = json.loads(project.read("sdk/.wirewright.json"))["operations"]
    calls = {one["path"]: one["call"] for one in operations}
    assert (calls["/shelf"], calls["/a"]) == ("shelf", "shelf_")
