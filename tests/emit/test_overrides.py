"""A user's folder of templates."""

import pytest

from tests.support.golden import ROOT
from wirewright import pipeline
from wirewright.config import Target
from wirewright.diagnostics import Diagnostics, InputError
from wirewright.emit import rendering
from wirewright.locations import TEMPLATES

SPEC = ROOT / "tests/golden/wire/openapi.yaml"


def build(folder=None, **templates):
    for name, text in templates.items():
        (folder / f"{name}.py.jinja").write_text(text, encoding="utf-8")
    target = Target(spec=SPEC, package="sdk", templates=folder)
    return pipeline.build(target, Diagnostics()).files


def bundled(name):
    return (TEMPLATES / f"{name}.py.jinja").read_text(encoding="utf-8")


def test_an_unchanged_copy_changes_nothing_and_needs_no_black(tmp_path, monkeypatch):
    expected = build()
    monkeypatch.delattr(rendering, "format_with_black")
    assert build(tmp_path, _methods=bundled("_methods")) == expected


def test_an_editors_backup_is_no_template(tmp_path):
    (tmp_path / "errors.py.jinja~").write_text("{% broken")
    assert build(tmp_path) == build()


def test_a_template_can_use_a_helper_file_and_the_bundled_original(tmp_path):
    files = build(
        tmp_path,
        _notice="{% macro notice() %}OWNER='Depot'{% endmacro %}",
        errors='{% from "_notice.py.jinja" import notice %}'
        '{% include "bundled/errors.py.jinja" %}\n{{ notice() }}',
    )
    assert (
        files["src/sdk/errors.py"] == build()["src/sdk/errors.py"] + 'OWNER = "Depot"\n'
    )


def test_a_method_carries_the_record_of_its_operation(tmp_path):
    line = "        return {{ result(method) }}"
    route = "        # {{ method.operation.method }} {{ method.operation.path }}\n"
    files = build(tmp_path, _methods=bundled("_methods").replace(line, route + line))
    code = "".join(text for path, text in files.items() if path.startswith("src/"))
    assert "        # GET /" in code


@pytest.mark.parametrize(
    "templates, message, line",
    [
        ({"erors": ""}, "no template is named erors.py.jinja", 1),
        ({"errors": "\n{{ nothing }}"}, "'nothing' is undefined", 2),
        ({"errors": "\n\n{% if %}"}, "this template cannot be used", 3),
    ],
)
def test_a_fault_is_reported_at_its_place(tmp_path, templates, message, line):
    with pytest.raises(InputError) as caught:
        build(tmp_path, **templates)
    [diagnostic] = caught.value.diagnostics
    assert message in diagnostic.message and diagnostic.position.line == line
