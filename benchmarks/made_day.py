"""Writes a seeded day under many rules: `python -m benchmarks.made_day FILE TASKS`."""

import json
import sys
from pathlib import Path
from typing import Any

import numpy as np

HOUR = 3600


def make(tasks: int) -> dict[str, Any]:
    """Each task has a place of its own, and a fifth of them are the ends of shipments."""
    rng = np.random.default_rng(0)
    x, y, height = rng.uniform(0, 1500, (3, tasks + 1, 1))
    seconds = abs(x - x.T) + abs(y - y.T) + np.maximum(height - height.T, 0) / 20

    def stop(row: int) -> dict[str, Any]:
        opens = int(rng.integers(8, 14)) * HOUR
        return {
            "at": row,
            "service": 300,
            "windows": [[opens, opens + 3 * HOUR]],
            "demand": [int(rng.integers(1, 60)), 1],
            "skills": ["chilled"] * (row % 10 == 0),
        }

    first = tasks - tasks // 10 * 2 + 1
    van = {
        "count": tasks // 20,
        "capacity": [1000, 30],
        "hours": [7 * HOUR, 18 * HOUR],
        "breaks": [{"duration": 1800, "windows": [[11 * HOUR, 13 * HOUR]]}],
    }
    return {
        "unit": "seconds",
        "costs": seconds.astype(int).tolist(),
        "stops": [stop(row) for row in range(1, first)],
        "shipments": [
            {"amount": [20, 1], "pickup": {"at": row}, "delivery": {"at": row + 1}}
            for row in range(first, tasks, 2)
        ],
        "vehicles": [van, {**van, "skills": ["chilled"]}],
    }


if __name__ == "__main__":
    Path(sys.argv[1]).write_text(json.dumps(make(int(sys.argv[2]))))
