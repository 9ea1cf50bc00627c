"""Checks what a vehicle carries on one trip."""

import numpy as np

from benchmarks.errors import InvalidPlanError
from benchmarks.rules.plan import Visit
from benchmarks.rules.problem import Kind, Load, Vehicle
from benchmarks.tsplib import Floats

# Forgives sums of decimals.
SLACK = 1e-6


def check_trip(vehicle: Vehicle, trip: list[Visit]) -> None:
    _check_shipments(trip)
    if vehicle.capacity:
        _check_capacity(vehicle.capacity, trip)


def _check_shipments(trip: list[Visit]) -> None:
    on_board: set[str] = set()
    for visit in trip:
        if visit.job and visit.kind is Kind.PICKUP:
            on_board.add(visit.job.name)
        elif visit.job and visit.kind is Kind.DELIVERY:
            if visit.job.name not in on_board:
                raise InvalidPlanError(f"delivers {visit.job.name}, which is not on board")
            on_board.remove(visit.job.name)
    if on_board:
        raise InvalidPlanError(f"ends a trip with {min(on_board)} on board")


def _check_capacity(capacity: Load, trip: list[Visit]) -> None:
    def figures(load: Load) -> Floats:
        return np.array(load, dtype=float) if load else np.zeros(len(capacity))

    load = sum((figures(visit.job.demand) for visit in trip if visit.job), figures(()))
    for visit in trip:
        if job := visit.job:
            amount = figures(job.amount) * (1 if visit.kind is Kind.PICKUP else -1)
            load = load - figures(job.demand) + figures(job.pickup) + amount
        for carried, most in zip(load, capacity, strict=True):
            if carried > most + SLACK:
                raise InvalidPlanError(f"carries {carried:.12g} from {visit}, above {most:.12g}")
