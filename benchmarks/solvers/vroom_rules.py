"""VROOM, through `pyvroom`, on a problem that `abilities` allows it."""

import random
from collections.abc import Iterable
from datetime import timedelta
from typing import Any

import numpy as np
import vroom

from benchmarks.rules.plan import StatedRoute, stated_task
from benchmarks.rules.problem import Job, Kind, Load, Problem, Task, Vehicle, Window
from benchmarks.solvers.interface import Budget
from benchmarks.solvers.scaling import Scale

LATEST = 2**32 - 1
# The deepest exploration that keeps near a limit of 10 s, up to each number of tasks.
LEVELS = {250: 5, 500: 3}
SHALLOW_LEVEL = 1


def solve(problem: Problem, budget: Budget) -> list[StatedRoute]:
    model = Model(problem)
    levels = (level for most, level in LEVELS.items() if len(model.tasks) <= most)
    solution = model.request(budget.seed).solve(
        exploration_level=next(levels, SHALLOW_LEVEL),
        nb_threads=budget.threads,
        timeout=timedelta(seconds=budget.seconds),
    )
    steps = {route["vehicle"]: route["steps"] for route in solution.to_dict()["routes"]}
    idle = [{"type": "start"}, {"type": "end"}]
    return [model.route(it, steps.get(index, idle)) for index, it in enumerate(problem.fleet())]


class Model:
    """A task's id is its place in `tasks`, and a vehicle's its place in the fleet."""

    def __init__(self, problem: Problem) -> None:
        self._problem = problem
        self._scale = Scale.of(problem, LATEST)
        self._kinds_of_load = problem.kinds_of_load
        self.tasks = problem.tasks
        self._ids = {(job.name, task.kind): id_ for id_, (job, task) in enumerate(self.tasks)}
        # One skill for each set of vehicles that may serve a job states skills and names alike.
        self._crews = list(dict.fromkeys(map(self._crew, problem.jobs)))

    def request(self, seed: int) -> vroom.Input:
        request, costs = vroom.Input(), self._problem.costs
        request.set_durations_matrix("car", self._scale.times(costs).astype(np.uint32))
        request.set_costs_matrix("car", self._scale.costs(costs).astype(np.uint32))
        for index, vehicle in enumerate(self._problem.fleet()):
            request.add_vehicle(self._vehicle(index, vehicle))
        jobs = list(self._problem.jobs)
        if seed:
            random.Random(seed).shuffle(jobs)
        for job in jobs:
            request.add_job(self._job(job))
        return request

    def route(self, vehicle: Vehicle, steps: list[dict[str, Any]]) -> StatedRoute:
        """Only VROOM knows when it took its breaks. Without any, the check finds true times."""
        visits = [self._visit(vehicle, step) for step in steps]
        if not any(step["type"] == "break" for step in steps):
            return visits
        for visit, step in zip(visits, steps, strict=True):
            begin = step["arrival"] + step["waiting_time"]
            times = {"arrival": step["arrival"], "begin": begin}
            times["departure"] = begin + step["service"]
            visit.update({key: time / self._scale.factor for key, time in times.items()})
        return visits

    def _visit(self, vehicle: Vehicle, step: dict[str, Any]) -> dict[str, Any]:
        places = {"start": vehicle.start, "end": vehicle.end, "break": None}
        if step["type"] in places:
            return {"kind": step["type"], "at": places[step["type"]]}
        return stated_task(*self.tasks[step["id"]])

    def _crew(self, job: Job) -> frozenset[Vehicle]:
        return frozenset(it for it in self._problem.vehicles if it.may_serve(job))

    def _windows(self, windows: Iterable[Window]) -> list[vroom.TimeWindow]:
        return [vroom.TimeWindow(*self._scale.window(window)) for window in windows]

    def _load(self, load: Load) -> vroom.Amount:
        return vroom.Amount([self._scale.up(it) for it in load] or [0] * self._kinds_of_load)

    def _vehicle(self, index: int, vehicle: Vehicle) -> vroom.Vehicle:
        scale = self._scale
        return vroom.Vehicle(
            index,
            start=vehicle.start,
            end=vehicle.end,
            capacity=[scale.down(it) for it in vehicle.capacity] or [LATEST] * self._kinds_of_load,
            skills={skill for skill, crew in enumerate(self._crews) if vehicle in crew},
            time_window=self._windows([vehicle.hours])[0],
            # A working vehicle takes them all, which is allowed even where it does not owe them.
            breaks=[
                vroom.Break(id_, self._windows(it.windows), scale.up(it.duration))
                for id_, it in enumerate(vehicle.breaks)
            ],
            costs=vroom.VehicleCosts(fixed=scale.nearest(vehicle.fixed_cost)),
        )

    def _job(self, job: Job) -> vroom.Job | vroom.Shipment:
        def place(task: Task) -> dict[str, Any]:
            return {
                "id": self._ids[job.name, task.kind],
                "location": task.at,
                "default_service": self._scale.up(task.service),
                "time_windows": self._windows(task.windows),
            }

        terms = {"skills": {self._crews.index(self._crew(job))}, "priority": job.priority}
        if job.tasks[0].kind is Kind.STOP:
            loads = {"delivery": self._load(job.demand), "pickup": self._load(job.pickup)}
            return vroom.Job(**place(job.tasks[0]), **loads, **terms)
        steps = (vroom.ShipmentStep(**place(task)) for task in job.tasks)
        return vroom.Shipment(*steps, amount=self._load(job.amount), **terms)
