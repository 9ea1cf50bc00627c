import json
import os
import signal
import subprocess
from pathlib import Path

import numpy as np
import pytest

ROOT = Path(__file__).parents[2]
BINARY = ROOT / os.environ.get("CARGO_TARGET_DIR", "target") / "debug" / "fleetbound"

# A shell starts background jobs with Ctrl-C ignored, and their children inherit that.
signal.signal(signal.SIGINT, signal.default_int_handler)


def random_costs(size, seed=0):
    """Distances in a square, with up to a fifth added in each direction."""
    rng = np.random.default_rng(seed)
    points = rng.random((size, 2)) * 1000
    straight = np.linalg.norm(points[:, None] - points[None], axis=2)
    return (straight * rng.uniform(1, 1.2, (size, size))).astype(int)


# No run proves a plan for this, so it lasts until something stops it.
HARD = {"costs": random_costs(70), "vehicles": 6, "objective": "longest"}


def timeless(result):
    return {key: value for key, value in result.items() if key != "seconds"}


@pytest.fixture(autouse=True)
def own_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "examples").symlink_to(ROOT / "examples")


@pytest.fixture
def command():
    """Runs the binary that cargo built, which shares no code with the package's Python."""

    def run(line):
        done = subprocess.run([BINARY, *line.split()], capture_output=True, text=True, timeout=120)
        done.json = lambda: timeless(json.loads(done.stdout))
        return done

    return run
