"""Report the errors and warnings in a document, examples that break their schema included."""

from argparse import ArgumentParser, Namespace

from wirewright.cli import console
from wirewright.cli.targets import add_document_arguments, document_targets
from wirewright.diagnostics import Diagnostics, InputError
from wirewright.publish.report import count


def add_arguments(parser: ArgumentParser) -> None:
    add_document_arguments(parser)


def run(arguments: Namespace) -> int:
    targets = document_targets(arguments)

    from wirewright import pipeline

    status = console.SUCCESS
    for target in targets:
        found = Diagnostics()
        try:
            pipeline.inspect(target, found)
        except InputError as error:
            found.extend(error.diagnostics)
            status = console.UNUSABLE
        console.report(found)
        console.say(f"{console.shown(target.spec)}: {_totals(found)}")
        if len(found):
            status = max(status, console.FINDING)
    return status


def _totals(found: Diagnostics) -> str:
    severities = [one.severity for one in found]
    totals = [
        count(severities.count(severity), severity)
        for severity in sorted(set(severities))
    ]
    return ", ".join(totals) or "no errors or warnings"
