"""Checks and prices a plan from its routes alone, trusting nothing else that a solver says."""

import math
from collections import Counter

from benchmarks.case import Case, Limits, Objective, Routes
from benchmarks.errors import InvalidPlanError
from benchmarks.rank import exceeds
from benchmarks.tsplib import Instance


def price(case: Case, instance: Instance, routes: Routes) -> float:
    """Return the objective value of a valid plan, or raise `InvalidPlanError`."""
    _check_paths(case, len(instance), routes)
    limits = case.limits_for(len(instance))
    costs = [
        math.fsum(instance.arc_costs(route[:-1], route[1:]))
        + sum(limits.service[row] for row in route[1:-1])
        for route in routes
    ]
    _check_limits(limits, routes, costs)
    if case.objective is Objective.LONGEST:
        return max(costs)
    return math.fsum(costs) + sum(
        vehicle.fixed_cost
        for vehicle, route in zip(limits.vehicles, routes, strict=True)
        if len(route) > 2
    )


def _check_limits(limits: Limits, routes: Routes, costs: list[float]) -> None:
    for index, (vehicle, route, cost) in enumerate(
        zip(limits.vehicles, routes, costs, strict=True)
    ):
        load = sum(limits.demand[row] for row in route[1:-1])
        if vehicle.capacity is not None and load > vehicle.capacity:
            raise InvalidPlanError(f"route {index} carries {load}, above {vehicle.capacity}")
        if vehicle.max_route is not None and exceeds(cost, vehicle.max_route):
            raise InvalidPlanError(f"route {index} costs {cost:.12g}, above {vehicle.max_route}")


def _check_paths(case: Case, size: int, routes: Routes) -> None:
    _check_shape(case, size, routes)
    _check_starts_and_ends(case, routes)
    _check_stops(case, size, routes)


def _check_shape(case: Case, size: int, routes: Routes) -> None:
    if len(routes) != case.vehicles:
        raise InvalidPlanError(f"{len(routes)} routes for {case.vehicles} vehicles")
    for vehicle, route in enumerate(routes):
        if not isinstance(route, list) or len(route) < 2:
            raise InvalidPlanError(f"route {vehicle} lacks a start or an end")
        for row in route:
            if type(row) is not int or not 0 <= row < size:
                raise InvalidPlanError(f"route {vehicle} passes {row!r}, which is no row")


def _check_starts_and_ends(case: Case, routes: Routes) -> None:
    starts = [route[0] for route in routes]
    if starts != case.starts:
        raise InvalidPlanError(f"the routes start at {starts}, not {case.starts}")
    ends = [route[-1] for route in routes]
    if (ends if case.paired else sorted(ends)) != case.ends:
        raise InvalidPlanError(f"the routes end at {ends}, not {case.ends}")


def _check_stops(case: Case, size: int, routes: Routes) -> None:
    visits = Counter(row for route in routes for row in route[1:-1])
    for row in range(case.first_stop):
        if visits[row]:
            raise InvalidPlanError(f"a route passes through row {row}, a start or end")
    for row in range(case.first_stop, size):
        if visits[row] != 1:
            raise InvalidPlanError(f"row {row} is visited {visits[row]} times")
    for vehicle, route in enumerate(routes):
        if len(route) - 2 < case.min_stops:
            raise InvalidPlanError(f"route {vehicle} has fewer than {case.min_stops} stops")
