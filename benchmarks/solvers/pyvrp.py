"""PyVRP, with its default search and one vehicle type per group of like vehicles."""

import math
from typing import Any

import numpy as np
import pyvrp
from pyvrp.stop import MaxRuntime

from benchmarks.case import Case, Routes, VehicleLimits
from benchmarks.solvers.costs import durations, whole_costs, with_free_idle_vehicles
from benchmarks.solvers.interface import Budget
from benchmarks.tsplib import Floats, Instance
from benchmarks.vrplib import HAIR, VrplibInstance

# Far below what PyVRP's 64-bit sums can hold, and fine enough for unrounded distances.
COST_CEILING = 10**9
# PyVRP's penalties are capped, so a VRPLIB file is scaled no further than its decimals need.
SCALES = (1, 10, 100, 1000)


def solve(case: Case, instance: Instance, budget: Budget) -> Routes:
    if isinstance(instance, VrplibInstance):
        return _solve_vrplib(instance, budget)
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


def _solve_vrplib(instance: VrplibInstance, budget: Budget) -> Routes:
    """Loads are scaled like times, as by PyVRP's own reader. Rounding errs on the safe side."""
    scale = next((it for it in SCALES if _is_whole(instance.costs * it)), SCALES[-1])

    def up(figures: Floats) -> Any:
        return np.ceil(figures * scale - HAIR).astype(np.int64)

    def down(figure: float) -> int:
        return math.floor(figure * scale + HAIR)

    costs, demand, service = up(instance.costs), up(instance.demand), up(instance.service)
    timed = np.isfinite(instance.windows).all()
    windows: list[dict[str, Any]] = [
        {"tw_early": early, "tw_late": down(late)} if timed else {}
        for early, late in zip(up(instance.windows[:, 0]), instance.windows[:, 1], strict=True)
    ]
    stops = range(1, len(instance))
    fleet = pyvrp.VehicleType(
        instance.vehicles or len(stops), [down(instance.capacity)], **windows[0]
    )
    data = pyvrp.ProblemData(
        locations=[pyvrp.Location(0, 0) for _ in range(len(instance))],
        clients=[
            pyvrp.Client(row, [demand[row]], service_duration=service[row], **windows[row])
            for row in stops
        ],
        depots=[pyvrp.Depot(0)],
        vehicle_types=[fleet],
        distance_matrices=[costs],
        duration_matrices=[costs],
    )
    result = pyvrp.solve(data, MaxRuntime(budget.seconds), budget.seed, collect_stats=False)
    return [
        [0, *(stops[activity.idx] for activity in route if activity.is_client()), 0]
        for route in result.best.routes()
    ]


def _is_whole(figures: Floats) -> bool:
    return np.allclose(figures, np.rint(figures), rtol=0, atol=HAIR)
