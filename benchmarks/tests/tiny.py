"""Tiny instances, and their optima by trying every plan."""

from contextlib import suppress
from itertools import combinations_with_replacement, pairwise, permutations
from pathlib import Path

import numpy as np

from benchmarks.case import Case, Fleet, Objective
from benchmarks.check import price
from benchmarks.errors import InvalidPlanError
from benchmarks.tsplib import MatrixInstance


def make_case(fleet="depot", vehicles=2, objective="total", file=Path("tiny.atsp"), **fields):
    return Case("tiny", "tiny", file, Fleet(fleet), vehicles, Objective(objective), **fields)


def random_instance(size, seed):
    """Asymmetric costs that break the triangle inequality."""
    costs = np.random.default_rng(seed).integers(1, 100, (size, size)).astype(float)
    np.fill_diagonal(costs, 0)
    return MatrixInstance(costs)


def optimum(case, instance):
    costs = instance.matrix().tolist()
    combine = sum if case.objective is Objective.TOTAL else max
    return min(
        combine(sum(costs[tail][head] for tail, head in pairwise(route)) for route in routes)
        for routes in _every_plan(case, len(instance))
    )


def optimum_under_limits(case, instance):
    values = []
    for routes in _every_plan(case, len(instance)):
        with suppress(InvalidPlanError):
            values.append(price(case, instance, routes))
    return min(values)


def _every_plan(case, size):
    stops = range(case.first_stop, size)
    pairings = [case.ends] if case.paired else list(permutations(case.ends))
    for cuts in combinations_with_replacement(range(len(stops) + 1), case.vehicles - 1):
        spans = list(pairwise((0, *cuts, len(stops))))
        if any(last - first < case.min_stops for first, last in spans):
            continue
        for order in permutations(stops):
            for ends in pairings:
                yield [
                    [start, *order[first:last], end]
                    for start, (first, last), end in zip(case.starts, spans, ends, strict=True)
                ]
