import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from wirewright.config import Target, configured_targets, package_name_error
from wirewright.diagnostics import InputError

PETS = """\
[tool.wirewright.targets.pets]
spec = "specs/pets.yaml"
output = "sdk"
"""


def read(folder, text, encoding="utf-8"):
    (folder / "pyproject.toml").write_bytes(text.encode(encoding))
    return configured_targets(folder)


def faults(folder, text, encoding="utf-8"):
    with pytest.raises(InputError) as caught:
        read(folder, text, encoding)
    return [
        (f"{at.line}:{at.column}: " if (at := fault.position) else "")
        + f"{fault.message}. {fault.hint}"
        for fault in caught.value.diagnostics
    ]


def test_every_setting(tmp_path):
    for name in ("ours", "mine"):
        (tmp_path / name).mkdir()
    text = """
        package = "pets"
        overlays = ["fix.yaml"]
        templates = "ours"
        modules = "mine"
        distribution = "pets-sdk"
        version = "1.2.0"
        dependencies = ["rich>=13"]
        extras = {parquet = ["pyarrow>=20"]}
        scripts = {pets-export = "pets.export:main"}
        strict = true
        allow-remote-refs = true
        allow-outside-refs = true
    """
    assert read(tmp_path, PETS + text)["pets"] == Target(
        spec=tmp_path / "specs/pets.yaml",
        output=tmp_path / "sdk",
        package="pets",
        overlays=(tmp_path / "fix.yaml",),
        templates=tmp_path / "ours",
        modules=tmp_path / "mine",
        distribution="pets-sdk",
        version="1.2.0",
        dependencies=("rich>=13",),
        extras={"parquet": ("pyarrow>=20",)},
        scripts={"pets-export": "pets.export:main"},
        strict=True,
        allow_remote=True,
        allow_outside=True,
        project=tmp_path,
    )


def test_a_target_overrides_the_shared_settings(tmp_path):
    lax = '[tool.wirewright.targets.lax]\nspec = "a"\noutput = "b"\nstrict = false\n'
    targets = read(tmp_path, "[tool.wirewright]\nstrict = true\n" + PETS + lax)
    assert {name: target.strict for name, target in targets.items()} == {
        "pets": True,
        "lax": False,
    }


def test_modules_default_to_the_folder_beside_the_spec(tmp_path):
    assert read(tmp_path, PETS)["pets"].modules is None
    (tmp_path / "specs/python").mkdir(parents=True)
    assert read(tmp_path, PETS)["pets"].modules == tmp_path / "specs/python"


@pytest.mark.parametrize("text", ["\ufeff" + PETS, PETS.replace("\n", "\r\n")])
def test_as_windows_saves_it(tmp_path, text):
    assert read(tmp_path, text) == read(tmp_path, PETS)


@pytest.mark.parametrize("encoding", ["utf-16", "utf-16-le", "cp1252"])
def test_another_encoding_is_named(tmp_path, encoding):
    assert "Save it as UTF-8" in faults(tmp_path, PETS + "# Zoë\n", encoding)[0]


@pytest.mark.parametrize(
    "line, named",
    [
        ('overlay = ["a"]', "Did you mean 'overlays'?"),
        ("allow_remote_refs = true", "Did you mean 'allow-remote-refs'?"),
        ("zzz = 1", "The keys are: spec, output"),
        ('overlays = "a.yaml"', "must be a list"),
        ("overlays = [1]", "must be a string"),
        ("overlays = ['specs\\a.yaml']", "forward slashes"),
        ('overlays = ["https://example.test/a.yaml"]', "is a URL"),
        ('strict = "yes"', "true or false"),
        ('package = "my-sdk"', "such as 'my_sdk'"),
        ('package = "class"', "keyword"),
        ('package = "json"', "standard library"),
        ('package = "pydantic"', "dependency"),
        ('package = "my_lib"\ndependencies = ["My-Lib>=1"]', "dependency"),
        ('package = ""', "is empty"),
        ("version = 1.0", "must be a string"),
        ('version = "latest"', "no Python version"),
        ('distribution = "my sdk"', "invalid name"),
        ('dependencies = ["rich 13"]', "invalid requirement"),
        ('extras = ["a"]', "must be a table"),
        ('scripts = {go = "pets.export"}', "invalid entry point"),
        ('templates = "nowhere"', "does not exist"),
        ('modules = "nowhere"', "does not exist"),
    ],
)
def test_a_bad_setting_is_placed_and_explained(tmp_path, line, named):
    (fault,) = faults(tmp_path, f"{PETS}  {line}\n")
    assert fault.startswith("4:3: ")
    assert named in fault


@pytest.mark.parametrize(
    "text, start",
    [
        ("[project]\n", "pyproject.toml has no [tool.wirewright]"),
        ("tool = 1\n", "pyproject.toml has no [tool.wirewright]"),
        ("\n[tool.wirewright]\n", "2:2: [tool.wirewright] has no table of targets"),
        (
            "[[tool.wirewright.targets]]\n",
            "1:3: [tool.wirewright] has no table of targets",
        ),
        (
            '[tool.wirewright]\nspec = "a"\n',
            "2:1: unknown key 'spec' in [tool.wirewright]. Move",
        ),
        (
            "[tool.wirewright.target.a]\n",
            "1:2: unknown key 'target' in [tool.wirewright]. Did",
        ),
        (
            '[tool.wirewright.targets."a.b"]\nspec = "a"',
            "1:2: the target 'a.b' has no 'output'",
        ),
        ("[tool.wirewright]\ntargets.a = 1\n", "2:1: the target 'a' is not a table"),
        (
            '[tool.wirewright.targets]\na = {spec = "a", output = "b", x = 1}',
            "2:32: unknown key",
        ),
        (PETS + "strict = yes\n", "4:10: invalid TOML"),
        (PETS + "overlays = [\n", "4:1: invalid TOML"),
        (PETS.replace('"sdk"', '"."'), "3:1: the output holds this pyproject.toml"),
        (PETS + 'modules = "."', "3:1: the output lies in the modules folder"),
    ],
    ids=range(13),
)
def test_a_bad_layout_is_placed_and_explained(tmp_path, text, start):
    (fault,) = faults(tmp_path, text)
    assert fault.startswith(start)


@pytest.mark.parametrize("output", ["sdk", "sdk/inner", "other/../sdk"])
def test_outputs_may_not_overlap(tmp_path, output):
    other = f'[tool.wirewright.targets.other]\nspec = "a"\noutput = "{output}"\n'
    assert faults(tmp_path, PETS + other)[0].startswith(
        "6:1: the outputs of the targets"
    )


def test_all_errors_are_given_at_once(tmp_path):
    assert len(faults(tmp_path, PETS + 'a = 1\nstrict = 1\npackage = "os"\n')) == 3


def test_a_missing_file_is_explained(tmp_path):
    with pytest.raises(InputError, match="there is no pyproject.toml"):
        configured_targets(tmp_path)


@settings(max_examples=200)
@given(
    st.text(max_size=8)
    | st.sampled_from(["OS", "Class", "3d", "__main__", "lxml", "a-b", "a.b", "os.a"])
)
def test_the_package_name_that_is_suggested_is_allowed(name):
    if fault := package_name_error(name):
        assert package_name_error(fault[1].split("'")[1]) is None
    else:
        assert all(part.isidentifier() for part in name.split("."))


@settings(
    max_examples=150,
    suppress_health_check=[HealthCheck.function_scoped_fixture],
)
@given(
    st.integers(0, len(PETS)),
    st.integers(0, 5),
    st.text("[]{}\"'=.,\n\\ a1é\0", max_size=4),
)
def test_a_slip_of_the_hand_gives_targets_or_a_message(tmp_path, start, length, typed):
    try:
        assert read(tmp_path, PETS[:start] + typed + PETS[start + length :])
    except InputError as error:
        assert error.diagnostics
