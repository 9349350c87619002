"""The arguments that say what to work on, and the targets that they stand for."""

from argparse import ArgumentParser, ArgumentTypeError, BooleanOptionalAction, Namespace
from dataclasses import replace
from pathlib import Path

from wirewright.config import (
    STANDARD_INPUT,
    Target,
    configured_targets,
    folder_errors,
    package_name_error,
)
from wirewright.config_values import is_url
from wirewright.diagnostics import Diagnostics, InputError, suggestion
from wirewright.publish.manifest import read_manifest


def path_argument(text: str) -> Path:
    if not text:
        raise ArgumentTypeError("the path is empty")
    if is_url(text):
        raise ArgumentTypeError("this is a URL: save the file, and give its path")
    return Path(text).absolute()


def document_argument(text: str) -> Path | str:
    return text if text == STANDARD_INPUT or is_url(text) else path_argument(text)


def add_document_arguments(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add(
        "spec",
        nargs="?",
        type=document_argument,
        metavar="SPEC",
        help="an OpenAPI file or URL, or - for standard input (default: each target in pyproject.toml)",
    )
    add_reading_arguments(parser)
    add(
        "--strict",
        action="store_true",
        help="treat warnings as errors: exit 1, write nothing",
    )


def add_reading_arguments(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add(
        "--target", action="append", metavar="NAME", help="only this target; repeatable"
    )
    add(
        "--overlay",
        action="append",
        type=path_argument,
        metavar="FILE",
        help="apply an OpenAPI Overlay first; repeatable",
    )
    add(
        "--allow-remote-refs",
        action="store_true",
        help="fetch refs to http and https URLs",
    )
    add(
        "--allow-outside-refs",
        action="store_true",
        help="follow refs to files anywhere",
    )


def add_selection_arguments(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("--tag", action="append", help="only the operations with this tag; repeatable")
    add(
        "--operation",
        action="append",
        metavar="ID",
        help="only this operation, by operationId, group.method or 'GET /path'; repeatable",
    )


def with_selection(target: Target, arguments: Namespace) -> Target:
    """A selection on the command line replaces the configured one."""
    tags, operations = tuple(arguments.tag or ()), tuple(arguments.operation or ())
    if not (tags or operations):
        return target
    return replace(target, tags=tags, operations=operations)


def add_sdk_arguments(parser: ArgumentParser) -> None:
    add_document_arguments(parser)
    add_selection_arguments(parser)
    add = parser.add_argument
    add("-o", "--output", type=path_argument, metavar="DIR", help="the SDK's folder")
    add(
        "--package",
        metavar="NAME",
        help="the import name (default: the last, or from the title)",
    )
    add(
        "--package-only",
        action="store_true",
        default=None,
        help="write just the package, straight into DIR; NAME may then be dotted",
    )
    add(
        "--templates",
        type=path_argument,
        metavar="DIR",
        help="templates to use instead of ours",
    )
    add(
        "--modules",
        type=path_argument,
        metavar="DIR",
        help="modules to copy into the package",
    )
    add(
        "--typed-dicts",
        action=BooleanOptionalAction,
        help="annotate dict bodies with TypedDicts (default: yes)",
    )
    add("--no-cache", action="store_true", help="neither read nor write the cache")


def document_targets(arguments: Namespace) -> list[Target]:
    """The targets for the arguments of `add_document_arguments`."""
    if arguments.spec and arguments.target:
        raise InputError.of("SPEC and --target exclude each other", "Give one of them.")
    targets = (
        [Target(arguments.spec)] if arguments.spec else _configured(arguments.target)
    )
    return [
        replace(
            target,
            overlays=(*target.overlays, *(arguments.overlay or ())),
            strict=target.strict or arguments.strict,
            allow_remote=target.allow_remote or arguments.allow_remote_refs,
            allow_outside=target.allow_outside or arguments.allow_outside_refs,
        )
        for target in targets
    ]


def sdk_targets(arguments: Namespace) -> list[Target]:
    """The targets for the arguments of `add_sdk_arguments`. Each has an output."""
    if arguments.spec and not arguments.output:
        raise InputError.of("SPEC needs an output folder", "Add -o DIR.")
    for name in ("output", "package", "package_only", "modules"):
        if not arguments.spec and getattr(arguments, name) is not None:
            key = name.replace("_", "-")
            raise InputError.of(
                f"--{key} needs a SPEC",
                f"Name a document, or set {key!r} for the target in pyproject.toml.",
            )
    errors = Diagnostics()
    targets = [
        replace(
            with_selection(target, arguments),
            templates=arguments.templates or target.templates,
        )
        for target in document_targets(arguments)
    ]
    if arguments.typed_dicts is not None:
        targets = [replace(one, typed_dicts=arguments.typed_dicts) for one in targets]
    if arguments.spec:
        package, package_only = arguments.package, bool(arguments.package_only)
        if package is None:
            package = _recorded_package(arguments.output)
        if package is not None and (
            error := package_name_error(package, may_be_dotted=package_only)
        ):
            errors.error(None, *error)
        targets = [
            replace(
                targets[0],
                output=arguments.output,
                package=package,
                package_only=package_only,
                modules=arguments.modules,
            )
        ]
    for target in targets:
        for _, message, hint in folder_errors(target):
            errors.error(None, message, hint)
    if errors.has_errors:
        raise InputError(errors)
    return list(map(_named_after_its_folder, targets))


def _named_after_its_folder(target: Target) -> Target:
    """A package that stands alone is imported by its folder's name."""
    if target.package or not (target.package_only and target.output):
        return target
    name = target.output.name
    return target if package_name_error(name) else replace(target, package=name)


def _configured(names: list[str] | None) -> list[Target]:
    targets = configured_targets(Path.cwd())
    for name in names or ():
        if name not in targets:
            close = suggestion(name, targets)
            hint = (
                f"Did you mean {close!r}?"
                if close
                else f"There are: {', '.join(targets)}."
            )
            raise InputError.of(f"pyproject.toml has no target {name!r}", hint)
    return [target for name, target in targets.items() if not names or name in names]


def _recorded_package(output: Path) -> str | None:
    """A new title in the document must not rename the package under its users."""
    package = read_manifest(output, salvage=True).package
    return package if package and not package_name_error(package) else None
