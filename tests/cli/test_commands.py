import json
import shlex

from tests.cli.project import CONFIGURATION, DOCUMENT, IDLE_OVERLAY
from tests.publish.folders import tree

HEAVY = {
    "yaml",
    "jinja2",
    "black",
    "pydantic",
    "importlib.metadata",
    "wirewright.pipeline",
}


def manifest(project):
    return json.loads(project.read("out/.wirewright.json"))


def run_advice(project, done):
    program, *arguments = shlex.split(done.stdout.splitlines()[-1])
    assert program == "wirewright"
    project.run(*arguments)
    return arguments


def test_check_shows_what_is_out_of_date_and_its_advice_fixes_it(project):
    arguments = ["api.yaml", "-o", "my sdk"]
    assert "2 operations" in project.run("generate", *arguments).stdout
    project.edit("api.yaml", "getKit", "fetchKit")
    before = tree(project.folder)
    done = project.run("check", *arguments, status=1, env={"GITHUB_ACTIONS": "true"})
    assert any(
        line[:1] == "+" and "fetch_kit" in line for line in done.stdout.splitlines()
    )
    assert "\n::error file=my sdk/src/" in done.stdout
    assert tree(project.folder) == before
    assert run_advice(project, done) == ["generate", *arguments]
    assert "up to date" in project.run("check", *arguments).stdout


def test_a_warm_cache_hides_no_edit_and_the_advice_forces(project):
    project.run("generate")
    sound = tree(project / "out")
    project.write("out/README.md", "mine\n")
    assert "--force" in project.run("generate", status=2).stderr
    done = project.run("check", status=1)
    assert "out/README.md was edited by hand" in done.stdout
    assert run_advice(project, done) == ["generate", "--force"]
    assert tree(project / "out") == sound


def test_a_warm_run_imports_nothing_heavy_and_repeats_its_warnings(project):
    project.write("idle.yaml", IDLE_OVERLAY)
    arguments = ["api.yaml", "-o", "out", "--overlay", "idle.yaml"]
    cold = project.run("generate", *arguments)
    warm = project.run("generate", *arguments, env={"PYTHONPROFILEIMPORTTIME": "1"})
    lines = warm.stderr.splitlines()
    imported = {
        line.split("|")[-1].strip() for line in lines if line.startswith("import time")
    }
    assert "wirewright.cache" in imported
    assert not HEAVY & imported
    (warning,) = [line for line in lines if ": warning: " in line]
    assert warning in cold.stderr
    assert "up to date" in warm.stdout


def test_a_change_behind_a_ref_is_drift(project):
    project.run("generate")
    project.edit("kit.yaml", "integer", "number")
    assert "doses" in project.run("check", status=1).stdout


def test_no_cache_leaves_the_cache_alone(project, tmp_path):
    project.cache = tmp_path / "unused"
    assert (
        "out has not been generated"
        in project.run("check", "--no-cache", status=1).stdout
    )
    assert not project.cache.exists()
    assert not (project / "out").exists()


def test_a_new_title_does_not_rename_the_package(project):
    project.run("generate", "api.yaml", "-o", "out")
    first = manifest(project)["package"]
    project.edit("api.yaml", "Kit depot", "Warehouse")
    project.run("generate", "api.yaml", "-o", "out")
    assert manifest(project)["package"] == first


def test_strict_stops_at_a_warning(project):
    project.write("idle.yaml", IDLE_OVERLAY)
    done = project.run("generate", "--overlay", "idle.yaml", "--strict", status=1)
    assert "idle.yaml:3:" in done.stderr
    assert not (project / "out").exists()


def test_invalid_targets_are_all_reported_and_hold_back_the_sound_one(project):
    tables = [CONFIGURATION]
    for name in ("one", "two"):
        project.write(f"{name}.yaml", DOCUMENT.replace("kit.yaml", "#/nowhere"))
        tables.append(
            f'[tool.wirewright.targets.{name}]\nspec="{name}.yaml"\noutput="{name}"\n'
        )
    project.write("pyproject.toml", "".join(tables))
    before = tree(project.folder)
    done = project.run("generate", status=2)
    assert "one.yaml:13:" in done.stderr
    assert "two.yaml:13:" in done.stderr
    assert tree(project.folder) == before
    project.run("generate", "--target", "kits")
    assert manifest(project)["package"] == "sdk"


def test_modules_beside_a_document_are_copied_only_for_a_configured_target(project):
    project.write("python/extra.py", "EXTRA = 1\n")
    project.run("generate")
    assert "EXTRA = 1\n" in project.read("out/src/sdk/extra.py")
    project.run("generate", "api.yaml", "-o", "out")
    assert not (project / "out/src/sdk/extra.py").exists()


def test_validate_tells_errors_from_files_that_cannot_be_read(project):
    assert project.run("validate").stdout == "api.yaml: no errors or warnings\n"
    project.edit("api.yaml", "doses: 3", "doses: many")
    assert "api.yaml:14:" in project.run("validate", "api.yaml", status=1).stderr
    project.edit("api.yaml", "kit.yaml", "#/nowhere")
    assert "api.yaml:13:" in project.run("validate", status=1).stderr
    assert "absent.yaml" in project.run("validate", "absent.yaml", status=2).stderr
