import importlib
import itertools
import json
import sys
from contextlib import suppress

import pytest
import yaml

from wirewright import pipeline
from wirewright.cli import main
from wirewright.config import Target
from wirewright.diagnostics import Diagnostics

_numbers = itertools.count()


class Api:
    """One document, the traffic that its SDK saw, and what was learned from that."""

    def __init__(self, folder, server, capsys):
        self.folder, self.server, self.capsys = folder, server, capsys
        self.spec = folder / "api.json"
        self.log, self.overlay = folder / "drift.jsonl", folder / "observed.yaml"

    def describe(
        self, result, version="3.1.0", media_type="application/json", **schemas
    ):
        """Write a document whose one operation, `read`, returns `result`."""
        response = {"description": "", "content": {media_type: {"schema": result}}}
        document = {"openapi": version, "components": {"schemas": schemas}}
        if version == "2.0":
            response = {"description": "", "schema": result}
            document = {"swagger": version, "definitions": schemas}
        read = {"operationId": "read", "responses": {"200": response}}
        document["info"] = {"title": "Depot", "version": "1"}
        document["paths"] = {"/kits": {"get": read}}
        text = json.dumps(document, indent=1)
        if version == "2.0":
            text = text.replace("#/components/schemas/", "#/definitions/")
        self.spec.write_text(text)

    def sdk(self):
        """As it is generated now, which must be without warnings."""
        package = f"learned_{next(_numbers)}"
        overlays = (self.overlay,) if self.overlay.exists() else ()
        target = Target(
            self.spec, package=package, overlays=overlays, package_only=True
        )
        warnings = Diagnostics()
        for name, text in pipeline.build(target, warnings).files.items():
            (self.folder / package / name).parent.mkdir(parents=True, exist_ok=True)
            (self.folder / package / name).write_text(text, encoding="utf-8")
        assert not list(warnings)
        sys.path.insert(0, str(self.folder))
        try:
            return importlib.import_module(package)
        finally:
            del sys.path[0]

    def observe(self, *replies, call=lambda client: client.read()):
        sdk = self.sdk()
        with sdk.Client(base_url=self.server.url, drift_log=self.log) as client:
            for reply in replies:
                self.server.reply(reply)
                with suppress(sdk.errors.ApiError):
                    call(client)

    def learn(self, status=0):
        arguments = [self.log, "--spec", self.spec, "-o", self.overlay]
        assert main(["learn", *map(str, arguments)]) == status
        printed = self.capsys.readouterr()
        return printed.out + printed.err

    def replay(self, *replies, call=lambda client: client.read()):
        """Give what a strict client returns or raises, once it has logged nothing."""
        sdk, log, results = self.sdk(), self.folder / "again.jsonl", []
        options = {"strict_responses": True, "drift_log": log}
        with sdk.Client(base_url=self.server.url, **options) as client:
            for reply in replies:
                self.server.reply(reply)
                try:
                    results.append(call(client))
                except sdk.errors.StatusError as error:
                    results.append(error)
        assert not log.exists(), log.read_text()
        return results

    def round_trip(self, *replies, **options):
        self.observe(*replies, **options)
        self.summary = self.learn()
        assert "Could not express" not in self.summary, self.summary
        return self.replay(*replies, **options)

    @property
    def actions(self):
        return yaml.safe_load(self.overlay.read_text())["actions"]


@pytest.fixture
def api(tmp_path, server, capsys):
    return Api(tmp_path, server, capsys)
