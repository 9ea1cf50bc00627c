"""The suite `roads-limits`: seeded demands, service times and fleets on the road matrices."""

import math
import random
from dataclasses import dataclass, replace
from pathlib import Path

from benchmarks.case import Case, Fleet, Limits, Objective, VehicleLimits

SUITE = "roads-limits"
HOUR = 3600
# What is drawn for each stop, both ends included.
DEMAND = (1, 100)
SERVICE_SECONDS = (60, 300)


@dataclass(frozen=True)
class Kind:
    """Vehicles that are alike."""

    count: int
    # Its capacity beside that of the other kinds.
    size: int = 1
    hours: int | None = None
    fixed_cost: int = 0


@dataclass(frozen=True)
class Recipe:
    matrix: str
    name: str
    kinds: tuple[Kind, ...]
    # The demand's share of the fleet's capacity; None for a case without loads.
    fill: float | None = None
    fleet: Fleet = Fleet.DEPOT


RECIPES = (
    Recipe("baltimore-100", "load-short", (Kind(12),), fill=0.9),
    Recipe("baltimore-100", "shift-loose", (Kind(8, hours=2),)),
    Recipe("monaco-200", "load-tight", (Kind(8),), fill=0.98),
    Recipe("monaco-200", "both-short", (Kind(28, hours=1),), fill=0.7),
    Recipe(
        "monaco-200",
        "mixed",
        (Kind(8, 1, 2, 300), Kind(4, 2, 3, 700), Kind(2, 4, 4, 1500)),
        fill=0.6,
    ),
    Recipe("baltimore-500", "load-long", (Kind(6),), fill=0.95),
    Recipe("baltimore-500", "shift-tight", (Kind(8, hours=4),)),
    Recipe("baltimore-500", "both-depots", (Kind(12, hours=3),), fill=0.85, fleet=Fleet.DEPOTS),
    Recipe("monaco-1000", "load-short", (Kind(60),), fill=0.85),
    Recipe("monaco-1000", "both-long", (Kind(10, hours=8),), fill=0.8),
)


def cases(folder: Path) -> list[Case]:
    """The cases whose matrices are under `folder`."""
    made = (_case(recipe, folder) for recipe in RECIPES)
    return [case for case in made if case.file.exists()]


def _case(recipe: Recipe, folder: Path) -> Case:
    case = Case(
        suite=SUITE,
        name=f"{recipe.matrix}/{recipe.name}",
        file=folder / "roads" / f"{recipe.matrix}.atsp.gz",
        fleet=recipe.fleet,
        vehicles=sum(kind.count for kind in recipe.kinds),
        objective=Objective.TOTAL,
    )
    size = int(recipe.matrix.rpartition("-")[2])
    draws = random.Random(case.name)

    def per_row(span: tuple[int, int], wanted: bool) -> tuple[int, ...]:
        low, high = span
        # Of all its methods, Python promises only `random` the same numbers in every version.
        return tuple(
            low + int(draws.random() * (high - low + 1)) if wanted and row >= case.first_stop else 0
            for row in range(size)
        )

    demand = per_row(DEMAND, recipe.fill is not None)
    service = per_row(SERVICE_SECONDS, any(kind.hours for kind in recipe.kinds))
    sizes = sum(kind.count * kind.size for kind in recipe.kinds)
    vehicles = tuple(
        VehicleLimits(
            capacity=kind.size * math.ceil(sum(demand) / recipe.fill / sizes)
            if recipe.fill
            else None,
            max_route=kind.hours * HOUR if kind.hours else None,
            fixed_cost=kind.fixed_cost,
        )
        for kind in recipe.kinds
        for _ in range(kind.count)
    )
    return replace(case, limits=Limits(demand, service, vehicles))
