"""VROOM, through `pyvroom`, on the given matrix alone."""

from datetime import timedelta

import numpy as np
import vroom

from benchmarks.case import Case, Routes
from benchmarks.solvers.costs import (
    ARCS_TO_EMPLOY_A_VEHICLE,
    durations,
    seeded_order,
    whole_costs,
    with_free_idle_vehicles,
)
from benchmarks.solvers.interface import Budget
from benchmarks.tsplib import Instance

DEEPEST_LEVEL = 5
# From this size up, any level above 0 overruns the time limit by far.
SHALLOW_FROM = 1000


def solve(case: Case, instance: Instance, budget: Budget) -> Routes:
    size = len(instance)
    # VROOM refuses a problem whose dearest conceivable plan, surcharges included, needs 33 bits.
    ceiling = 2**32 // ((ARCS_TO_EMPLOY_A_VEHICLE + 2) * (size + 2 * case.vehicles))
    whole, scale = whole_costs(instance.matrix(), ceiling)
    costs = np.ascontiguousarray(with_free_idle_vehicles(case, whole), dtype=np.uint32)
    limits = case.limits_for(size)
    loaded = any(limits.demand)
    routes = [[start, end] for start, end in zip(case.starts, case.ends, strict=True)]

    problem = vroom.Input()
    if any(vehicle.max_route is not None for vehicle in limits.vehicles):
        problem.set_durations_matrix("car", durations(instance.matrix()).astype(np.uint32))
        problem.set_costs_matrix("car", costs)
    else:
        problem.set_durations_matrix("car", costs)
    for index, ((start, end), vehicle) in enumerate(zip(routes, limits.vehicles, strict=True)):
        capacity = sum(limits.demand) if vehicle.capacity is None else vehicle.capacity
        shift = None if vehicle.max_route is None else vroom.TimeWindow(0, vehicle.max_route)
        problem.add_vehicle(
            vroom.Vehicle(
                index,
                start=start,
                end=end,
                capacity=[capacity] if loaded else [],
                time_window=shift,
                costs=vroom.VehicleCosts(fixed=round(vehicle.fixed_cost * scale)),
            )
        )
    for row in seeded_order(case, size, budget.seed)[case.first_stop :]:
        delivery = vroom.Amount([limits.demand[row]] if loaded else [])
        problem.add_job(vroom.Job(row, row, default_service=limits.service[row], delivery=delivery))
    solution = problem.solve(
        exploration_level=DEEPEST_LEVEL if size < SHALLOW_FROM else 0,
        nb_threads=budget.threads,
        timeout=timedelta(seconds=budget.seconds),
    )

    for route in solution.to_dict()["routes"]:
        visits = [step["id"] for step in route["steps"] if step["type"] == "job"]
        routes[route["vehicle"]][1:1] = visits
    return routes
