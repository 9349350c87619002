"""Write the SDK for a document, or for each configured target."""

from argparse import ArgumentParser, Namespace
from collections.abc import Sequence

from wirewright.cli import console
from wirewright.cli.builds import OnRead, build_all
from wirewright.cli.program import guarded
from wirewright.cli.targets import add_sdk_arguments, sdk_targets
from wirewright.cli.watch import Inputs
from wirewright.config import Target
from wirewright.diagnostics import InputError
from wirewright.publish.folder import publish
from wirewright.publish.report import count, summary


def add_arguments(parser: ArgumentParser) -> None:
    add_sdk_arguments(parser)
    add = parser.add_argument
    add(
        "--force",
        action="store_true",
        help="overwrite hand edits and files that are not ours",
    )
    add("--watch", action="store_true", help="generate again whenever an input changes")


def run(arguments: Namespace) -> int:
    if arguments.watch:
        return _watch(arguments)
    return _generate(sdk_targets(arguments), arguments)


def _generate(
    targets: Sequence[Target], arguments: Namespace, on_read: OnRead = lambda _: None
) -> int:
    builds = build_all(targets, use_cache=not arguments.no_cache, on_read=on_read)
    if builds is None:
        return console.FINDING
    for plan in publish(builds, force=arguments.force, on_wait=console.waiting_for):
        build = builds[plan.folder]
        totals, files = summary(plan)
        contents = (
            f"package {build.package}, {count(len(build.operations), 'operation')}"
        )
        headline = f"{console.shown(plan.folder)} ({contents}): {totals}"
        console.say("\n  ".join([headline, *files, *build.notes]))
    return console.SUCCESS


def _watch(arguments: Namespace) -> int:
    if isinstance(arguments.spec, str):
        raise InputError.of(
            "--watch needs a document that is a file", "Save it, and give its path."
        )
    if arguments.spec:
        # No save can fix a mistake in the arguments themselves.
        sdk_targets(arguments)
    inputs = Inputs()

    def once() -> int:
        if not arguments.spec:
            inputs.add_configuration()
        targets = sdk_targets(arguments)
        for target in targets:
            inputs.add_target(target, configured=not arguments.spec)
        return _generate(targets, arguments, inputs.add)

    try:
        while True:
            if guarded(once) == console.SUCCESS:
                # --force gave up the edits that were there, not those that are made later.
                arguments.force = False
            console.note("Watching for changes. Ctrl-C stops.")
            inputs.wait_for_change()
    except KeyboardInterrupt:
        return console.SUCCESS
