"""fleetbound through its Python package, which tells when each better plan came."""

import time
from dataclasses import dataclass
from functools import cache
from pathlib import Path

import fleetbound

from benchmarks.case import Case, Objective
from benchmarks.check import price
from benchmarks.rank import exceeds
from benchmarks.solvers.interface import Budget
from benchmarks.tsplib import Instance, read_instance


@dataclass(frozen=True)
class Trace:
    # The seconds and the value of each better plan, and of each better bound.
    plans: list[tuple[float, float]]
    bounds: list[tuple[float, float]]
    # Of the last plan, as the runner prices it.
    value: float
    seconds: float

    def seconds_to(self, target: float) -> float | None:
        return next((at for at, value in self.plans if not exceeds(value, target)), None)


@cache
def instance_of(file: Path, rounded: bool) -> Instance:
    return read_instance(file, rounded=rounded)


def trace(case: Case, budget: Budget, target: float | None = None) -> Trace:
    """The clock starts once the costs are read. Reaching `target` ends the run."""
    instance = instance_of(case.file, case.rounded)
    problem = fleetbound.Problem(
        instance.matrix(),
        vehicles=[
            {"start": one, "end": two} for one, two in zip(case.starts, case.ends, strict=True)
        ],
        unpaired=not case.paired,
        objective="total" if case.objective is Objective.TOTAL else "longest",
        min_stops=case.min_stops,
    )
    plans, bounds = [], []

    def note(now: fleetbound.Progress) -> bool:
        bounds.append((now.seconds, now.lower_bound))
        if now.value is None:
            return False
        plans.append((now.seconds, now.value))
        return target is not None and not exceeds(now.value, target)

    began = time.perf_counter()
    plan = fleetbound.solve(
        problem, time_limit=budget.seconds, threads=budget.threads, seed=budget.seed, progress=note
    )
    seconds = time.perf_counter() - began
    value = price(case, instance, [list(route.path) for route in plan.routes])
    return Trace([*plans, (seconds, value)], [*bounds, (seconds, plan.lower_bound)], value, seconds)
