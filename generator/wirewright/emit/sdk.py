"""What is being emitted: an API, and how it is packaged."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from wirewright.api import Api


@dataclass(frozen=True)
class Sdk:
    api: Api
    package: str
    distribution: str
    version: str
    dependencies: tuple[str, ...] = ()
    extras: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    scripts: Mapping[str, str] = field(default_factory=dict)
    # Whether a dict body is annotated with a TypedDict.
    typed_dicts: bool = True
    # The top-level names that the user's hand-written modules take in the package.
    user_modules: frozenset[str] = frozenset()

    @property
    def title(self) -> str:
        return " ".join(self.api.title.split()) or self.package

    def source(self, path: str) -> str:
        """Give the place of a file of the package within the output folder."""
        return f"src/{self.package}/{path}"

    def own_module(self, name: str) -> str:
        """Name a top-level module of ours, which gives way to a user's: `testing_`."""
        # Some file systems ignore case.
        taken = {module.casefold() for module in self.user_modules}
        while name.casefold() in taken:
            name += "_"
        return name

    def variable(self, keyword: str) -> str:
        """Give the environment variable on which a client's keyword falls back."""
        return f"{self.package}_{keyword}".upper().replace(".", "_")
