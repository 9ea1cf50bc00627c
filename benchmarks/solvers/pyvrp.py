"""PyVRP, with its default search and one vehicle type per group of like vehicles."""

from typing import Any

import numpy as np
import pyvrp
from pyvrp.stop import MaxRuntime

from benchmarks.case import Case, Routes, VehicleLimits
from benchmarks.solvers.costs import durations, whole_costs, with_free_idle_vehicles
from benchmarks.solvers.interface import Budget
from benchmarks.tsplib import Instance

# Far below what PyVRP's 64-bit sums can hold, and fine enough for unrounded distances.
COST_CEILING = 10**9


def solve(case: Case, instance: Instance, budget: Budget) -> Routes:
    whole, scale = whole_costs(instance.matrix(), COST_CEILING)
    # PyVRP's stubs describe a matrix with a type that no numpy array has.
    costs: Any = with_free_idle_vehicles(case, whole)
    limits = case.limits_for(len(instance))
    loaded = any(limits.demand)
    timed = any(vehicle.max_route is not None for vehicle in limits.vehicles)
    times: Any = durations(instance.matrix()) if timed else np.zeros_like(costs)
    stops = range(case.first_stop, len(instance))
    groups: dict[tuple[int, int, VehicleLimits], list[int]] = {}
    for index, kind in enumerate(zip(case.starts, case.ends, limits.vehicles, strict=True)):
        groups.setdefault(kind, []).append(index)

    def vehicle_type(start: int, end: int, vehicle: VehicleLimits) -> pyvrp.VehicleType:
        capacity = sum(limits.demand) if vehicle.capacity is None else vehicle.capacity
        kind = pyvrp.VehicleType(
            num_available=len(groups[start, end, vehicle]),
            capacity=[capacity] if loaded else [],
            start_depot=start,
            end_depot=end,
            fixed_cost=round(vehicle.fixed_cost * scale),
        )
        return kind.replace(shift_duration=vehicle.max_route)

    data = pyvrp.ProblemData(
        # The search reads only the matrices; coordinates are for plots.
        locations=[pyvrp.Location(0, 0) for _ in range(len(instance))],
        clients=[
            pyvrp.Client(
                row,
                delivery=[limits.demand[row]] if loaded else [],
                service_duration=limits.service[row],
            )
            for row in stops
        ],
        depots=[pyvrp.Depot(row) for row in range(case.first_stop)],
        vehicle_types=[vehicle_type(*kind) for kind in groups],
        distance_matrices=[costs],
        duration_matrices=[times],
    )
    result = pyvrp.solve(data, MaxRuntime(budget.seconds), budget.seed, collect_stats=False)

    routes = [[start, end] for start, end in zip(case.starts, case.ends, strict=True)]
    unused = list(groups.values())
    for route in result.best.routes():
        visits = [stops[activity.idx] for activity in route if activity.is_client()]
        routes[unused[route.vehicle_type()].pop()][1:1] = visits
    return routes
