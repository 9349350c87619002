"""Emits `pyproject.toml`, or else says what the project around a package must add."""

from collections.abc import Mapping

from wirewright.emit.rendering import Renderer
from wirewright.emit.sdk import Sdk


def emit_packaging(sdk: Sdk, renderer: Renderer) -> dict[str, str]:
    text = renderer.text(
        "pyproject.toml",
        sdk=sdk,
        description=f"A client for {sdk.title}.",
        dependencies=_dependencies(sdk),
        extras=sorted({"test": ("pytest>=8",), **sdk.extras}.items()),
    )
    return {"pyproject.toml": text}


def package_alone(files: Mapping[str, str], sdk: Sdk) -> dict[str, str]:
    """Keep the files of the package, and move them to the top of the output folder."""
    root = sdk.source("")
    return {
        path.removeprefix(root): text
        for path, text in files.items()
        if path.startswith(root)
    }


def dependencies_note(sdk: Sdk) -> str:
    quoted = " ".join(f'"{requirement}"' for requirement in _dependencies(sdk))
    return f"Add to your project's dependencies: {quoted}"


def _dependencies(sdk: Sdk) -> list[str]:
    ours = ["httpx2>=2.18,<3", "pydantic>=2.14,<3", "typing-extensions>=4.14"]
    ours += ["lxml>=6"] if sdk.api.uses_xml else []
    return sorted({*ours, *sdk.dependencies})
