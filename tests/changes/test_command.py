"""The real command, on files and on real git repositories."""

import json
import os
import shlex
import subprocess
import sys

import pytest
import yaml

from tests.cli.project import CONFIGURATION, Project
from tests.cli.test_guides import blocks, recipe

RENAME = """\
overlay: 1.0.0
info: {title: Names, version: "1"}
actions: [{target: "$.paths['/kits'].get", update: {operationId: fetchKit}}]
"""


def git(folder, *arguments):
    identity = ["-c", "user.name=Ada Quill", "-c", "user.email=ada@example.com"]
    environment = {k: v for k, v in os.environ.items() if not k.startswith("GIT_")}
    return subprocess.run(
        ["git", *identity, "-c", "commit.gpgsign=false", *arguments],
        cwd=folder,
        env=environment,
        check=True,
        capture_output=True,
        encoding="utf-8",
    ).stdout.strip()


def commit(project):
    """The repository's root is the folder above the project."""
    root = project.folder.parent
    git(root, "init", "-q")
    git(root, "add", ".")
    git(root, "commit", "-qm", "Save")


def changes(project, *arguments, status=0):
    done = project.run(
        "diff", "--base", "HEAD", "--format", "json", *arguments, status=status
    )
    return {
        target["name"]: [f"{c['subject']}: {c['message']}" for c in target["changes"]]
        for target in json.loads(done.stdout)["targets"]
    }


def test_two_documents(project):
    project.write("new.yaml", project.read("api.yaml").replace("getKit", "fetchKit"))
    done = project.run("diff", "api.yaml", "new.yaml", status=1)
    assert "kits.get_kit: renamed to `kits.fetch_kit`" in done.stdout
    project.write("names.yaml", RENAME)
    done = project.run("diff", "api.yaml", "new.yaml", "--overlay", "names.yaml")
    assert done.stdout.startswith("No changes")


@pytest.mark.parametrize(
    "arguments, words",
    [
        (["api.yaml"], "nothing to compare"),
        (["api.yaml", "absent.yaml"], "there is no file"),
        (["api.yaml", "--base", "HEAD"], "exclude each other"),
        (["--base", "nowhere"], "git knows no revision 'nowhere'"),
        (["--base=--all"], "git knows no revision '--all'"),
        (["--base", "HEAD", "--target", "kit"], "Did you mean 'kits'?"),
    ],
)
def test_input_that_cannot_be_used(project, arguments, words):
    commit(project)
    assert words in project.run("diff", *arguments, status=2).stderr


def test_no_repository(project):
    ceiling = {"GIT_CEILING_DIRECTORIES": str(project.folder.parent)}
    done = project.run("diff", "--base", "HEAD", status=2, env=ceiling)
    assert "needs a git repository" in done.stderr


def test_other_files_overlays_and_configuration_come_from_the_revision(project):
    project.write("names.yaml", RENAME)
    project.write("pyproject.toml", CONFIGURATION + 'overlays = ["names.yaml"]\n')
    commit(project)
    (project / "names.yaml").unlink()
    (project / "api.yaml").rename(project / "moved.yaml")
    project.edit("kit.yaml", "integer", "string")
    project.write(
        "pyproject.toml",
        CONFIGURATION.replace("api.", "moved.").replace("sdk", "depot"),
    )
    before = git(project.folder, "status", "--porcelain")
    assert changes(project, status=1)["kits"] == [
        "package: renamed from `sdk` to `depot`",
        "distribution: renamed from `sdk` to `depot`",
        "kits.fetch_kit: renamed to `kits.get_kit`",
        "models.Kit.doses: type changed from `int` to `str`",
    ]
    assert git(project.folder, "status", "--porcelain") == before


@pytest.mark.skipif(sys.platform == "win32", reason="links need a privilege there")
def test_a_link_leads_to_the_revision_s_own_file(project):
    (project / "kit.yaml").rename(project / "real.yaml")
    (project / "kit.yaml").symlink_to(project / "real.yaml")
    commit(project)
    project.edit("real.yaml", "integer", "string")
    assert len(changes(project, status=1)["kits"]) == 1


def test_a_document_in_a_submodule(project):
    for name in ("api.yaml", "kit.yaml"):
        project.write(f"vendor/{name}", project.read(name))
    for step in (["init", "-q"], ["add", "."], ["commit", "-qm", "Publish"]):
        git(project / "vendor", *step)
    project.edit("pyproject.toml", "api.yaml", "vendor/api.yaml")
    commit(project)
    project.edit("vendor/kit.yaml", "integer", "string")
    assert len(changes(project, status=1)["kits"]) == 1


def test_targets_that_are_new_gone_or_renamed(project):
    def target(name):
        return f'[tool.wirewright.targets.{name}]\nspec = "{name}.yaml"\noutput = "{name}"\n'

    project.write("gone.yaml", project.read("api.yaml"))
    project.write("pyproject.toml", CONFIGURATION + target("gone"))
    commit(project)
    (project / "gone.yaml").rename(project / "fresh.yaml")
    project.write(
        "pyproject.toml", CONFIGURATION.replace(".kits", ".depot") + target("fresh")
    )
    assert changes(project, status=1) == {
        "depot": [],
        "fresh": ["package: new target"],
        "gone": ["package: no longer a target"],
    }
    assert list(changes(project, "--target", "fresh")) == ["fresh"]


def test_documents_that_are_older_than_the_configuration(project):
    (project / "pyproject.toml").unlink()
    commit(project)
    project.write("names.yaml", RENAME)
    project.write("pyproject.toml", CONFIGURATION + 'overlays = ["names.yaml"]\n')
    assert changes(project, status=1) == {
        "kits": ["kits.get_kit: renamed to `kits.fetch_kit`"]
    }


def test_an_error_is_placed_in_the_revision(project):
    project.edit("api.yaml", "kit.yaml", "lost.yaml")
    commit(project)
    project.edit("api.yaml", "lost.yaml", "kit.yaml")
    done = project.run("diff", "--base", "HEAD", status=2)
    assert done.stderr.startswith("HEAD:project/api.yaml:13:")
    assert "`HEAD:project/lost.yaml`" in done.stderr


def test_a_shallow_clone(project, tmp_path_factory):
    commit(project)
    project.edit("kit.yaml", "integer", "string")
    commit(project)
    clone = tmp_path_factory.mktemp("clone")
    git(clone, "clone", "-q", "--depth=1", project.folder.parent.as_uri(), ".")
    shallow = Project(clone / "project", project.cache)
    assert "fetch-depth: 0" in shallow.run("diff", "--base", "HEAD~1", status=2).stderr
    assert changes(shallow) == {"kits": []}


@pytest.mark.skipif(sys.platform == "win32", reason="the recipes are for a POSIX shell")
@pytest.mark.parametrize("service", ["github", "gitlab"])
def test_a_pull_request_recipe(project, service, tmp_path_factory):
    recipes = [yaml.safe_load(block) for block in blocks("ci.md", "yaml")]
    [job] = [r["jobs"]["diff"] for r in recipes if "diff" in r.get("jobs", ())]
    lines = {
        "github": job["steps"][-1]["run"],
        "gitlab": recipe("sdk-changes")["sdk-changes"]["script"][-1],
    }
    commit(project)
    git(project.folder, "update-ref", "refs/remotes/origin/main", "HEAD")
    summary = tmp_path_factory.mktemp("job") / "summary.md"
    summary.touch()
    environment = os.environ | {
        "GITHUB_BASE_REF": "main",
        "GITHUB_STEP_SUMMARY": str(summary),
        "CI_MERGE_REQUEST_DIFF_BASE_SHA": git(project.folder, "rev-parse", "HEAD"),
    }
    line = f"{shlex.quote(sys.executable)} -m {lines[service]}"

    def run():
        return subprocess.run(
            line,
            shell=True,
            cwd=project.folder,
            env=environment,
            capture_output=True,
            encoding="utf-8",
            check=False,
        )

    assert run().returncode == 0
    project.edit("api.yaml", "getKit", "fetchKit")
    done = run()
    assert done.returncode == 1
    assert "kits.fetch_kit" in done.stdout + summary.read_text(encoding="utf-8")
