"""The one place that reads input, and decides what may be read."""

import hashlib
import os
import re
import sys
from collections.abc import Callable, Sequence
from pathlib import Path
from urllib.parse import unquote, urlsplit

from wirewright.diagnostics import InputError, Position, decode, display_name, keep_text
from wirewright.document.source import limits
from wirewright.document.source.json_source import JsonSource
from wirewright.document.source.source_map import Report, Source, did_you_mean

_LOOKS_LIKE_JSON = re.compile(r"\s*(?:[\[{]|/[/*])")


class Unreachable(Exception):
    """A ref leads nowhere. Whoever followed it knows the place, and how much it matters."""

    def __init__(self, message: str, hint: str) -> None:
        super().__init__(message)
        self.message = message
        self.hint = hint


def is_remote(uri: str) -> bool:
    return uri.startswith(("http:", "https:"))


def absolute(path: Path) -> Path:
    return Path(os.path.abspath(path))


class Files:
    def __init__(
        self,
        report: Report,
        folders: Sequence[Path],
        allow_remote: bool,
        allow_outside: bool,
        on_read: Callable[[Path], None] | None,
    ) -> None:
        self.inputs: dict[Path, str] = {}
        self.uses_remote = False
        self._report = report
        self._folders = [os.path.realpath(folder) for folder in folders]
        self._allow_remote = allow_remote
        self._allow_outside = allow_outside
        self._on_read = on_read
        self._parsed: dict[str, Source | Unreachable | InputError] = {}
        self._bytes_read = 0

    def named(self, path: Path) -> Source:
        """A file that the user named, which may be anywhere."""
        path = absolute(path)
        try:
            return self._parse(str(path), path.as_uri(), self._read(path))
        except Unreachable as error:
            raise InputError.of(error.message, error.hint) from None

    def entry(self, path: Path | str) -> Source:
        """The root document, to which others may refer back. Text is a URL, or `-`."""
        if isinstance(path, Path):
            source = self._parsed[os.path.realpath(path)] = self.named(path)
        else:
            source = self._streamed(path)
        self._parsed[source.uri] = source
        return source

    def _streamed(self, location: str) -> Source:
        name = display_name(location)
        try:
            if is_remote(location):
                return self._parse(name, name, self._fetch(location))
            # Its refs are relative to the current folder.
            uri = (Path.cwd() / name).as_uri()
            return self._parse(name, uri, self._read_standard_input(name))
        except Unreachable as error:
            raise InputError.of(f"{name}: {error.message}", error.hint) from None

    def _read_standard_input(self, name: str) -> bytes:
        if sys.stdin is None or sys.stdin.isatty():
            raise Unreachable("nothing is piped in", "Pipe a document in, or name one.")
        self.uses_remote = True
        content = sys.stdin.buffer.read(limits.FILE_BYTES + 1)
        self._count(name, len(content))
        return content

    def source(self, uri: str, referrer: str) -> Source:
        """A file that a document refers to, parsed once however it is spelled."""
        path = self._permitted(uri, referrer) if uri != referrer else None
        identity = os.path.realpath(path) if path else uri
        if identity not in self._parsed:
            try:
                content = self._read(path) if path else self._fetch(uri)
                self._parsed[identity] = self._parse(str(path or uri), uri, content)
            except (Unreachable, InputError) as error:
                self._parsed[identity] = error
        found = self._parsed[identity]
        if isinstance(found, Exception):
            raise found
        self._parsed[found.uri] = found
        return found

    def text(self, uri: str, referrer: str) -> str:
        path = self._permitted(uri, referrer)
        content = self._read(path) if path else self._fetch(uri)
        return self._decode(str(path or uri), content)

    def _permitted(self, uri: str, referrer: str) -> Path | None:
        """The local path of a URI, or None for a remote one."""
        if is_remote(uri):
            if not self._allow_remote:
                raise Unreachable(
                    "it is remote, and nothing is fetched unasked",
                    "Save the file beside the document, or pass --allow-remote-refs.",
                )
            return None
        parts = urlsplit(uri)
        name = unquote(parts.path, errors="surrogateescape")
        if parts.scheme != "file" or parts.netloc or "\0" in name:
            raise Unreachable(
                "it is not a file, an HTTP address or the `$id` of a schema",
                "Use a path relative to this file.",
            )
        if is_remote(referrer):
            raise Unreachable(
                "a remote document may not refer to a local file",
                "Save that document beside your own.",
            )
        path = absolute(Path(name.lstrip("/") if os.name == "nt" else name))
        real = Path(os.path.realpath(path))
        if not self._allow_outside and not any(map(real.is_relative_to, self._folders)):
            raise Unreachable(
                "it is outside the project and the document's folder",
                "Move the file inside, or pass --allow-outside-refs.",
            )
        return path

    def _read(self, path: Path) -> bytes:
        if self._on_read:
            self._on_read(path)
        try:
            # A pipe or a device could block for ever.
            if path.exists() and not path.is_file():
                raise Unreachable(
                    f"`{path}` is not a file", "Name a YAML or JSON file."
                )
            self._count(str(path), path.stat().st_size)
            content = path.read_bytes()
        except FileNotFoundError:
            beside = [found.name for found in path.parent.glob("*")]
            hint = did_you_mean(path.name, beside, "Check the path.")
            raise Unreachable(f"there is no file `{path}`", hint) from None
        except OSError as error:
            message = f"cannot read `{path}`: {error.strerror}"
            raise Unreachable(message, "Check the path and its permissions.") from None
        self.inputs[path] = hashlib.sha256(content).hexdigest()
        return content

    def _fetch(self, uri: str) -> bytes:
        from wirewright.document.source.remote import fetch

        self.uses_remote = True
        try:
            content = fetch(uri)
        except OSError as error:
            hint = "Check the URL, or save the file and give its path."
            raise Unreachable(f"fetching it failed: {error}", hint) from None
        self._count(display_name(uri), len(content))
        return content

    def _count(self, name: str, size: int) -> None:
        if size > limits.FILE_BYTES:
            raise Unreachable(
                f"`{name}` is over the size limit of {limits.FILE_BYTES >> 20} MiB",
                "Split it into several files.",
            )
        self._bytes_read += size
        if (
            self._bytes_read > limits.TOTAL_BYTES
            or len(self._parsed) > 2 * limits.FILES
        ):
            raise Unreachable(
                f"the document is over the limit of {limits.FILES:,} files "
                f"or {limits.TOTAL_BYTES >> 20} MiB in all",
                "Split it into several documents.",
            )

    def _decode(self, name: str, content: bytes) -> str:
        try:
            text, encoding = decode(content)
        except UnicodeDecodeError as error:
            before = content[: error.start].decode(error.encoding, "replace")
            message = f"the file is marked as {error.encoding}, but this is not"
            raise InputError.of(
                message, "Save it as UTF-8.", _end(name, before)
            ) from None
        if "\0" in text:
            at = _end(name, text[: text.index("\0")])
            raise InputError.of("the file is not text", "Save it as UTF-8 text.", at)
        if encoding == "windows-1252":
            before = re.split(
                "[\udc80-\udcff]", content.decode("utf-8", "surrogateescape")
            )[0]
            self._report.found.warning(
                _end(name, before),
                "this is not UTF-8; it is read as Windows-1252",
                "Save it as UTF-8.",
            )
        return text

    def _parse(self, name: str, uri: str, content: bytes) -> Source:
        text = self._decode(name, content)
        if not os.path.isabs(name):
            keep_text(name, text)
        if _LOOKS_LIKE_JSON.match(text):
            try:
                return JsonSource(name, uri, text, self._report)
            except InputError:
                if name.lower().endswith(".json"):
                    raise
        from wirewright.document.source.yaml_source import YamlSource

        return YamlSource(name, uri, text, self._report)


def _end(name: str, text: str) -> Position:
    return Position(name, text.count("\n") + 1, len(text) - text.rfind("\n"))
