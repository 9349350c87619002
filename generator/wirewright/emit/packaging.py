"""Emits `pyproject.toml`."""

from wirewright.emit.rendering import Renderer
from wirewright.emit.sdk import Sdk


def emit_packaging(sdk: Sdk, renderer: Renderer) -> dict[str, str]:
    dependencies = ["httpx2>=2.18,<3", "pydantic>=2.14,<3", "typing-extensions>=4.14"]
    dependencies += ["lxml>=6"] if sdk.api.uses_xml else []
    text = renderer.text(
        "pyproject.toml",
        sdk=sdk,
        description=f"A client for {sdk.title}.",
        dependencies=sorted({*dependencies, *sdk.dependencies}),
        extras=sorted({"test": ("pytest>=8",), **sdk.extras}.items()),
    )
    return {"pyproject.toml": text}
