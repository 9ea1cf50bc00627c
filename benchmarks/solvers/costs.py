"""Restates costs in the terms that the peers accept. Plans are priced on the originals."""

import math

import numpy as np
from numpy.typing import NDArray

from benchmarks.case import Case
from benchmarks.tsplib import Floats

Integers = NDArray[np.int64]

# TSPLIB has no forbidden arcs, so its files write a huge number for them.
FORBIDDEN_FROM = 1e7
# Moving a stop to an idle vehicle adds three arcs, so it costs at most three of the dearest.
ARCS_TO_EMPLOY_A_VEHICLE = 3


def scale_within(largest: float, ceiling: int) -> float:
    """The greatest power of ten that keeps `largest` at or below half of `ceiling`."""
    return 10.0 ** math.floor(math.log10(ceiling / 2 / largest)) if largest > 0 else 1.0


def whole_costs(costs: Floats, ceiling: int) -> tuple[Integers, float]:
    """Return integers up to `ceiling`, and the factor by which they were scaled.

    Whole costs that fit are left alone, and forbidden arcs cost `ceiling`.
    """
    scale = scale_within(float(costs.max(where=costs < FORBIDDEN_FROM, initial=0)), ceiling)
    if np.array_equal(costs, np.rint(costs)):
        scale = min(scale, 1.0)
    scaled = np.where(costs < FORBIDDEN_FROM, np.rint(costs * scale), ceiling)
    return scaled.astype(np.int64), scale


def durations(costs: Floats) -> Integers:
    """Travel as it counts against a shift: rounded up, so that what fits truly does."""
    return np.ceil(np.minimum(costs, FORBIDDEN_FROM)).astype(np.int64)


def with_free_idle_vehicles(case: Case, costs: Integers) -> Integers:
    """Costs that rank plans rightly for a solver that charges nothing for an idle vehicle.

    A working vehicle gets a rebate of what idling would have cost, on the arc that leaves its
    start. Every plan enters each stop once, so a surcharge on those arcs keeps costs non-negative
    and changes no ranking. Where no vehicle may idle, the rebate is too large to forgo.
    """
    if case.vehicles == 1:
        return costs
    if case.min_stops:
        rebates = np.full(case.vehicles, ARCS_TO_EMPLOY_A_VEHICLE * costs.max() + 1)
    else:
        rebates = costs[case.starts, case.ends]
    shifted = costs.copy()
    shifted[:, case.first_stop :] += rebates.max()
    for start, rebate in dict(zip(case.starts, rebates, strict=True)).items():
        shifted[start, case.first_stop :] -= rebate
    shifted[case.starts, case.ends] = 0
    np.fill_diagonal(shifted, 0)
    return shifted


def seeded_order(case: Case, size: int, seed: int) -> list[int]:
    """All rows, the stops shuffled unless `seed` is 0: variety for a peer that takes no seed."""
    stops = np.arange(case.first_stop, size)
    if seed:
        np.random.default_rng(seed).shuffle(stops)
    return [*range(case.first_stop), *stops.tolist()]
