"""Serve a document on 127.0.0.1, to try an SDK without an account."""

import time
from argparse import ArgumentParser, ArgumentTypeError, Namespace
from contextlib import suppress

from wirewright.cli import console
from wirewright.cli.targets import add_document_arguments, document_targets
from wirewright.diagnostics import Diagnostics, InputError


def add_arguments(parser: ArgumentParser) -> None:
    add_document_arguments(parser)
    parser.add_argument(
        "--port",
        type=_port,
        default=8000,
        metavar="N",
        help="the port, or 0 for any that is free (default: 8000)",
    )
    parser.add_argument(
        "--quiet", action="store_true", help="print no line for each request"
    )


def _port(text: str) -> int:
    if not text.isdecimal() or int(text) > 65535:
        raise ArgumentTypeError("a port is a number from 0 to 65535")
    return int(text)


def run(arguments: Namespace) -> int:
    target, *others = document_targets(arguments)
    if others:
        raise InputError.of(
            "a mock serves one document", "Name a document, or one --target."
        )

    from wirewright import pipeline
    from wirewright.api import describe
    from wirewright.mock.server import require_extra, serve_api

    require_extra()
    warnings = Diagnostics()
    document = pipeline.read(target, warnings)
    api = describe(document, warnings)
    console.report(warnings)
    if target.strict and len(warnings):
        return console.FINDING
    log = (lambda line: None) if arguments.quiet else console.note
    with (
        suppress(KeyboardInterrupt),
        serve_api(document, api, arguments.port, log) as mock,
    ):
        console.say(f"Serving {console.shown(target.spec)} at {mock.url}")
        console.say(f"Tokens are at {mock.token_url}. Ctrl-C stops it.")
        while True:
            time.sleep(3600)
    return console.SUCCESS
