"""PyVRP, with its default search, on a problem that `abilities` allows it."""

from dataclasses import replace
from typing import Any

import numpy as np
import pyvrp
from pyvrp.constants import MAX_VALUE
from pyvrp.stop import MaxRuntime

from benchmarks.rules.plan import StatedRoute, stated_route, stated_task
from benchmarks.rules.problem import Job, Kind, Load, Problem, Vehicle
from benchmarks.solvers.costs import Integers
from benchmarks.solvers.interface import Budget
from benchmarks.solvers.scaling import Scale

# The locations of the tasks that a vehicle may not serve.
Barred = tuple[int, ...]


def solve(problem: Problem, budget: Budget) -> list[StatedRoute]:
    """The routes state no times: PyVRP's are on rounded legs, and the check finds true ones."""
    model = Model(problem)
    result = pyvrp.solve(model.data(), MaxRuntime(budget.seconds), budget.seed, collect_stats=False)
    routes = [stated_route(vehicle) for vehicle in problem.fleet()]
    unused = list(model.types.values())
    for route in result.best.routes():
        routes[unused[route.vehicle_type()].pop()][1:1] = map(model.visit, list(route)[1:-1])
    return routes


class Model:
    """Every depot and task is a location of its own, so that a profile can bar it alone."""

    def __init__(self, problem: Problem) -> None:
        self._problem = problem
        self._scale = Scale.of(problem, MAX_VALUE)
        self._kinds_of_load = problem.kinds_of_load
        self._stops = [job for job in problem.jobs if not job.is_shipment]
        self._shipments = [job for job in problem.jobs if job.is_shipment]
        self._groups = list(dict.fromkeys(it.group for it in self._stops if it.group is not None))

        # A row and a service. PyVRP spends that at a start too, so a slow reload is a depot apart.
        depots = [(row, 0.0) for it in problem.vehicles for row in (it.start, it.end)]
        self._depots = list(
            dict.fromkeys(depots + [it for own in problem.vehicles for it in _reloads(own)])
        )
        self._rows = [row for row, _ in self._depots]
        self._locations: dict[str, range] = {}
        for job in problem.jobs:
            self._locations[job.name] = range(len(self._rows), len(self._rows) + len(job.tasks))
            self._rows += [task.at for task in job.tasks]

        # The vehicles of each type, by their places in the fleet.
        self.types: dict[tuple[Vehicle, Barred], list[int]] = {}
        barred = {vehicle: self._barred(vehicle) for vehicle in problem.vehicles}
        for index, vehicle in enumerate(problem.fleet()):
            self.types.setdefault((replace(vehicle, name=""), barred[vehicle]), []).append(index)
        self._profiles = list(dict.fromkeys(barred.values()))

    def data(self) -> pyvrp.ProblemData:
        scale = self._scale
        legs = self._problem.costs[np.ix_(self._rows, self._rows)]
        # PyVRP's stubs describe a matrix with a type that no numpy array has.
        costs: Any = [_without(scale.costs(legs), it) for it in self._profiles]
        times: Any = [scale.times(np.where(np.isinf(legs), 0, legs))] * len(costs)
        return pyvrp.ProblemData(
            # The search reads only the matrices; coordinates are for plots.
            locations=[pyvrp.Location(0, 0) for _ in self._rows],
            clients=[self._client(stop) for stop in self._stops],
            depots=[
                pyvrp.Depot(location, service_duration=scale.up(service))
                for location, (_, service) in enumerate(self._depots)
            ],
            vehicle_types=[self._type(*kind, len(own)) for kind, own in self.types.items()],
            distance_matrices=costs,
            duration_matrices=times,
            groups=[
                pyvrp.ClientGroup([i for i, stop in enumerate(self._stops) if stop.group == label])
                for label in self._groups
            ],
            shipments=[self._shipment(shipment) for shipment in self._shipments],
        )

    def visit(self, activity: pyvrp.Activity) -> dict[str, Any]:
        if activity.is_depot():
            return {"kind": Kind.RELOAD, "at": self._depots[activity.idx][0]}
        job = (self._stops if activity.is_client() else self._shipments)[activity.idx]
        return stated_task(job, job.tasks[activity.is_delivery()])

    def _barred(self, vehicle: Vehicle) -> Barred:
        jobs = (job for job in self._problem.jobs if not vehicle.may_serve(job))
        return tuple(location for job in jobs for location in self._locations[job.name])

    def _load(self, load: Load) -> list[int]:
        """Loads are scaled like costs, as by PyVRP's own reader, for its penalties' sake."""
        return [self._scale.up(it) for it in load] or [0] * self._kinds_of_load

    def _client(self, stop: Job) -> pyvrp.Client:
        (task,) = stop.tasks
        return pyvrp.Client(
            self._locations[stop.name][0],
            self._load(stop.demand),
            self._load(stop.pickup),
            self._scale.up(task.service),
            *self._scale.window(task.windows[0]),
            release_time=self._scale.up(stop.release),
            prize=self._scale.nearest(stop.prize or 0),
            required=stop.prize is None and stop.group is None,
            group=None if stop.group is None else self._groups.index(stop.group),
        )

    def _shipment(self, shipment: Job) -> pyvrp.Shipment:
        scale, (pickup, delivery) = self._scale, shipment.tasks
        first, second = self._locations[shipment.name]
        return pyvrp.Shipment(
            first,
            second,
            *scale.window(pickup.windows[0]),
            scale.up(pickup.service),
            *scale.window(delivery.windows[0]),
            scale.up(delivery.service),
            amount=self._load(shipment.amount),
            prize=scale.nearest(shipment.prize or 0),
            required=shipment.prize is None,
        )

    def _type(self, vehicle: Vehicle, barred: Barred, count: int) -> pyvrp.VehicleType:
        scale = self._scale
        kind = pyvrp.VehicleType(
            count,
            [scale.down(it) for it in vehicle.capacity] or [MAX_VALUE] * self._kinds_of_load,
            self._depots.index((vehicle.start, 0)),
            self._depots.index((vehicle.end, 0)),
            scale.nearest(vehicle.fixed_cost),
            *scale.window(vehicle.hours),
            shift_duration=scale.down(vehicle.max_duration),
            unit_distance_cost=int(vehicle.cost_rate),
            profile=self._profiles.index(barred),
            reload_depots=[self._depots.index(it) for it in _reloads(vehicle)],
        )
        return kind.replace(max_reloads=vehicle.reload.most) if vehicle.reload else kind


def _reloads(vehicle: Vehicle) -> list[tuple[int, float]]:
    return [(row, vehicle.reload.service) for row in vehicle.reload.at] if vehicle.reload else []


def _without(costs: Integers, barred: Barred) -> Integers:
    costs[:, list(barred)] = costs[list(barred), :] = MAX_VALUE
    np.fill_diagonal(costs, 0)
    return costs
