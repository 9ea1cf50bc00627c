"""Runs the command that `cargo build` leaves, in a folder of its own."""

import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]


@pytest.fixture
def fleetbound(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def run(*arguments, check=True):
        command = [ROOT / "target/debug/fleetbound", *arguments]
        return subprocess.run(command, capture_output=True, text=True, timeout=120, check=check)

    return run


@pytest.fixture(scope="module")
def service():
    command = [ROOT / "target/debug/fleetbound", "serve", "--port=0", "--max-time=0.3"]
    command += ["--osm", ROOT / "examples/town.osm.pbf"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL) as server:
        yield server.stdout.readline().decode().split()[-1].rstrip("/")
        server.terminate()
