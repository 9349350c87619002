"""The recipes and examples in the docs are taken from the pages and run."""

import json
import re
import shlex
from pathlib import Path

import pytest
import yaml

from wirewright.config import configured_targets

ROOT = Path(__file__).parents[2]
KIT_BY_ID = """\
  /kits/{id}:
    parameters: [{name: id, in: path, required: true, schema: {type: integer}}]"""


def blocks(page, language):
    text = (ROOT / "docs" / page).read_text(encoding="utf-8")
    return re.findall(rf"^```{language}\n(.*?)^```", text, re.DOTALL | re.MULTILINE)


def recipe(key):
    return next(
        data for data in map(yaml.safe_load, blocks("ci.md", "yaml")) if key in data
    )


def hooks():
    text = (ROOT / ".pre-commit-hooks.yaml").read_text(encoding="utf-8")
    return {hook["id"]: hook["entry"] for hook in yaml.safe_load(text)}


def github():
    return [step.get("run", "") for step in recipe("jobs")["jobs"]["check"]["steps"]]


def gitlab():
    return recipe("sdk")["sdk"]["script"]


def pre_commit():
    return [hooks()[hook["id"]] for hook in recipe("repos")["repos"][0]["hooks"]]


def arguments_of(lines):
    return [shlex.split(line)[1:] for line in lines if line.startswith("wirewright ")]


@pytest.mark.parametrize("lines", [github, gitlab, pre_commit])
def test_a_recipe_passes_until_the_sdk_drifts(project, lines):
    commands = arguments_of(lines())
    project.run("generate")
    for arguments in commands:
        project.run(*arguments)
    (project / "out/README.md").unlink()
    assert "out/README.md is missing" in project.run(*commands[-1], status=1).stdout


def test_every_hook_runs_and_is_documented(project):
    page = (ROOT / "docs/ci.md").read_text(encoding="utf-8")
    assert (
        set(re.findall(r"^\| `(wirewright-\w+)`", page, re.MULTILINE)) == hooks().keys()
    )
    for name in ("generate", "check", "validate"):
        project.run(*arguments_of([hooks()[f"wirewright-{name}"]])[0])


def test_the_overlay_example(project):
    project.write(
        "openapi.yaml", project.read("api.yaml").replace("  /kits:", KIT_BY_ID)
    )
    project.write("ours.yaml", blocks("customising.md", "yaml")[0])
    (arguments,) = arguments_of(blocks("customising.md", "sh"))
    project.run(*arguments, "--strict")
    operations = json.loads(project.read("sdk/.wirewright.json"))["operations"]
    assert [operation["call"] for operation in operations] == ["kits.fetch_kit"]


@pytest.mark.parametrize("page", ["commands.md", "customising.md"])
def test_the_configuration_examples(project, page):
    project.write("pyproject.toml", blocks(page, "toml")[0])
    assert configured_targets(project.folder)["pets"].package == "pets"


def test_every_option_of_generate_is_documented(project):
    page = (ROOT / "docs/commands.md").read_text(encoding="utf-8")
    options = set(
        re.findall(r"--[a-z-]+", project.run("generate", "--help").stdout)
    ) - {"--help"}
    assert options <= set(re.findall(r"`(--[a-z-]+)", page))
