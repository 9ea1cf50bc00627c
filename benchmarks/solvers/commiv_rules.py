"""commiv, on a problem that `abilities` allows it."""

import math
import time
from collections.abc import Callable
from functools import partial
from typing import Any

import commiv
import numpy as np

from benchmarks.errors import NoPlanError
from benchmarks.rules.plan import StatedRoute
from benchmarks.rules.problem import ALWAYS, Problem
from benchmarks.solvers.interface import Budget
from benchmarks.solvers.one_depot import rows_of_nodes, stated_routes
from benchmarks.solvers.scaling import Scale

# Leaves room in commiv's 32 bits.
ENDLESS = 10**9
# Ever longer trials, until one takes this share of the limit: enough to time a step by.
TRIAL_STEPS = [100 * 3**power for power in range(12)]
TRIAL_SHARE = 0.05
# Enough to see whether the fleet has a vehicle to spare.
FLEET_TRIAL_STEPS = 2000

# One of commiv's solvers, with the problem filled in.
Search = Callable[..., Any]


def solve(problem: Problem, budget: Budget) -> list[StatedRoute]:
    model = Model(problem, budget.seed)
    try:
        if not problem.jobs[0].is_shipment:
            solution = _anneal(model.stops(), budget.seconds)
        elif _fewest_vehicles_first(problem):
            solution = model.fewest_vehicles()(wall_ms=math.ceil(1000 * budget.seconds))
        else:
            solution = _anneal(model.shipments(), budget.seconds)
    except commiv.InfeasibleError as error:
        raise NoPlanError("none found within the limit") from error
    return stated_routes(problem, solution.routes)


def _fewest_vehicles_first(problem: Problem) -> bool:
    """A vehicle costs more than all that it could drive in its hours."""
    vehicle = problem.vehicles[0]
    return vehicle.fixed_cost > vehicle.hours[1] - vehicle.hours[0]


def _anneal(search: Search, seconds: float) -> Any:
    """It cools over a count of steps, and a clock would stop it hot. Free trials size the count."""
    preparation = _seconds_for(search, 1)
    for steps in TRIAL_STEPS:
        spent = _seconds_for(search, steps) - preparation
        if spent >= TRIAL_SHARE * seconds:
            return search(iters=math.ceil(steps * seconds / spent))
    return search(iters=TRIAL_STEPS[-1])


def _seconds_for(search: Search, steps: int) -> float:
    began = time.perf_counter()
    _vehicles_used(search, steps)
    return time.perf_counter() - began


def _vehicles_used(search: Search, steps: int) -> float:
    try:
        return len(search(iters=steps).routes)
    except commiv.InfeasibleError:
        return math.inf


class Model:
    """One matrix is both costs and times, and commiv's day begins at 0."""

    def __init__(self, problem: Problem, seed: int) -> None:
        self._problem = problem
        self._vehicle = vehicle = problem.vehicles[0]
        self._scale = scale = Scale.of(problem, ENDLESS)
        rows = rows_of_nodes(problem)
        self._common = {
            "matrix": scale.times(problem.costs[np.ix_(rows, rows)]),
            "capacity": scale.down(min(vehicle.capacity, default=math.inf)),
            "seed": seed + 1,
        }
        self._fixed_cost = scale.nearest(vehicle.fixed_cost)
        self._windows = [vehicle.hours, *(task.windows[0] for _, task in problem.tasks)]

    def stops(self) -> Search:
        problem, vehicle = self._problem, self._vehicle
        demand = [0, *(self._scale.up(sum(job.demand)) for job in problem.jobs)]
        timed = set(self._windows) != {ALWAYS} or math.isfinite(vehicle.max_duration)
        if problem.unlimited and not timed and not vehicle.fixed_cost:
            return partial(commiv.solve_cvrp, demand=demand, **self._common)
        search = self._timed(commiv.solve_vrptw, demand=demand, veh_penalty=self._fixed_cost)
        # A cap on the fleet can hinder the search, so it is set only where it may bind.
        if problem.unlimited or _vehicles_used(search, FLEET_TRIAL_STEPS) < len(problem.vehicles):
            return search
        return partial(search, max_vehicles=len(problem.vehicles))

    def shipments(self) -> Search:
        """A type's count is a cap, where `max_vehicles` would make that many work."""
        kind = (self._common["capacity"], self._fixed_cost, len(self._problem.fleet()))
        return self._paired(vehicle_types=[kind])

    def fewest_vehicles(self) -> Search:
        return self._paired(fleet_min=True, veh_penalty=self._fixed_cost)

    def _paired(self, **settings: Any) -> Search:
        jobs = self._problem.jobs
        pickups = list(range(1, 2 * len(jobs), 2))
        return self._timed(
            commiv.solve_pdptw,
            pickups=pickups,
            deliveries=[node + 1 for node in pickups],
            demand=[self._scale.up(sum(job.amount)) for job in jobs],
            **settings,
        )

    def _timed(self, solver: Search, **settings: Any) -> Search:
        scale, longest = self._scale, self._vehicle.max_duration
        windows = np.array([scale.window(window) for window in self._windows])
        ready, due = np.maximum(windows - windows[0, 0], 0).T.tolist()
        return partial(
            solver,
            ready=ready,
            due=due,
            service=[0, *(scale.up(task.service) for _, task in self._problem.tasks)],
            max_route_duration=scale.down(longest) if math.isfinite(longest) else 0,
            **self._common,
            **settings,
        )
