"""The suite `quick`: seeded days to tune on, which share nothing with the reported cases."""

import json
import math
import random
from collections.abc import Callable
from pathlib import Path
from typing import Any

from benchmarks.case import Case

SUITE = "quick"
TASKS = 200
DEPOTS = 3
HOUR = 3600
# In seconds of driving.
TOWN_SIDE = 1800
# Three fifths of the places lie in this many districts, each a sixth of the town across.
DISTRICTS = 5
MOST_DETOUR = 0.2

Json = dict[str, Any]


class Town:
    """Rows below `DEPOTS` are depots, and each later one has a task."""

    def __init__(self, seed: str) -> None:
        # Of all its methods, Python promises only `random` the same numbers in every version.
        self._random = random.Random(seed).random

    def draw(self, low: int, high: int) -> int:
        return low + int(self._random() * (high - low + 1))

    def costs(self) -> list[list[int]]:
        def near(centre: tuple[int, ...], reach: int) -> tuple[int, ...]:
            return tuple(it + self.draw(-reach, reach) for it in centre)

        districts = [near((0, 0), TOWN_SIDE // 2) for _ in range(DISTRICTS)]
        places = [
            near(districts[self.draw(0, DISTRICTS - 1)], TOWN_SIDE // 12)
            if row % 5 < 3
            else near((0, 0), TOWN_SIDE // 2)
            for row in range(DEPOTS + TASKS)
        ]
        return [
            [round(math.dist(one, two) * (1 + MOST_DETOUR * self._random())) for two in places]
            for one in places
        ]

    def stops(self, rules: Callable[[], Json] = dict) -> list[Json]:
        return [
            {"name": f"stop {row}", "at": row, "service": 300, "demand": self.draw(1, 20)} | rules()
            for row in range(DEPOTS, DEPOTS + TASKS)
        ]

    def shipments(self) -> list[Json]:
        def shipment(row: int) -> Json:
            window = self.window(hours=3)
            return {
                "name": f"shipment {row}",
                "amount": self.draw(10, 60),
                "pickup": {"at": row, "service": 180} | window,
                "delivery": {"at": row + 1, "service": 180} | window,
            }

        return [shipment(row) for row in range(DEPOTS, DEPOTS + TASKS, 2)]

    def window(self, hours: int = 2) -> Json:
        opens = self.draw(1, 6) * HOUR
        return {"windows": [[opens, opens + hours * HOUR]]}


def _vans(count: int, name: str = "van", **rules: Any) -> Json:
    return {"name": name, "count": count, "capacity": 200, "rates": {"service": 0}} | rules


def _rules(town: Town) -> dict[str, Json]:
    day: Json = {"hours": [0, 10 * HOUR], "fixed_cost": 1800}
    lunch = [{"duration": 1800, "windows": [[4 * HOUR, 6 * HOUR]]}]
    return {
        "capacity": {"stops": town.stops(), "vehicles": [_vans(14)]},
        "windows": {"stops": town.stops(town.window), "vehicles": [_vans(20, **day)]},
        "shipments": {"shipments": town.shipments(), "vehicles": [_vans(20, **day)]},
        "depots": {
            "stops": town.stops(town.window),
            "vehicles": [
                _vans(6, f"van {row}", start=row, max_duration=6 * HOUR) for row in range(DEPOTS)
            ],
        },
        "unlike": {
            "stops": town.stops(),
            "vehicles": [
                _vans(12, capacity=100, fixed_cost=600),
                _vans(6, "lorry", capacity=300, fixed_cost=3000),
            ],
        },
        "prizes": {
            "stops": town.stops(lambda: town.window() | {"prize": town.draw(50, 500)}),
            "vehicles": [_vans(8, **day)],
        },
        "reloads": {
            "stops": town.stops(),
            "vehicles": [_vans(8, capacity=100, reload={"service": 900}, **day)],
        },
        "breaks": {
            "stops": town.stops(lambda: town.window() | {"skills": ["cold"] * town.draw(0, 1)}),
            "vehicles": [
                _vans(8, breaks=lunch, **day),
                _vans(8, "reefer", breaks=lunch, skills=["cold"], **day),
            ],
        },
    }


def cases(folder: Path) -> list[Case]:
    """Write each case's file into `folder`."""
    folder.mkdir(parents=True, exist_ok=True)
    made = []
    for name, rules in _rules(Town(SUITE)).items():
        file = folder / f"{name}.json"
        file.write_text(json.dumps({"unit": "seconds", "costs": Town(name).costs()} | rules))
        made.append(Case.of_file(SUITE, name, file))
    return made
