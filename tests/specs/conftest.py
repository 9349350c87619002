"""The `clinical-one` program and a client, both pointed at the test's server."""

from pathlib import Path

import clinical_one
import pytest
from clinical_one.cli import main

from tests.support.data_hub import STUDY, TENANT


@pytest.fixture
def hub_client(server):
    with clinical_one.Client(base_url=server.url, token="t") as client:
        yield client


@pytest.fixture
def waits(monkeypatch):
    """The seconds that an export would have slept."""
    seconds = []
    monkeypatch.setattr("clinical_one.export.patience.sleep", seconds.append)
    return seconds


@pytest.fixture
def program(server, monkeypatch, tmp_path, capsys, waits):
    """Run `export`, and give its exit status, standard output and standard error."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("PYTHONPATH", str(Path(clinical_one.__file__).parents[1]))
    monkeypatch.setenv("CLINICAL_ONE_BASE_URL", server.url)
    monkeypatch.setenv("CLINICAL_ONE_TOKEN", "t")

    def run(*flags, dataset="sites", study=STUDY, mode=("--mode", "test")):
        place = ["--tenant-id", TENANT, "--study-id", study, *mode]
        try:
            status = main(["export", dataset, *place, *flags])
        except SystemExit as exit:
            status = exit.code
        return status, *capsys.readouterr()

    return run
