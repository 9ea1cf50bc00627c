"""Reads the `visits` of a route in fleetbound's JSON, and ties each to the problem's task."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any, NamedTuple

from benchmarks.errors import InvalidPlanError
from benchmarks.rules.problem import Job, Kind, Problem, Task, Vehicle

# A route's `visits` as the JSON has them, which may be anything until they are read.
StatedRoute = list[dict[str, Any]]
TASK_KINDS = (Kind.STOP, Kind.PICKUP, Kind.DELIVERY)


class Times(NamedTuple):
    arrival: float
    begin: float
    departure: float


@dataclass(frozen=True)
class Visit:
    # Also of a start, a reload or an end. A break is at the place that the vehicle last left.
    task: Task
    job: Job | None = None
    times: Times | None = None

    @property
    def kind(self) -> Kind:
        return self.task.kind

    def __str__(self) -> str:
        return f"{self.kind} {self.job.name}" if self.job else f"the {self.kind}"


class VisitReader:
    def __init__(self, problem: Problem) -> None:
        self._key = "name" if problem.named else "at"
        self._tasks = {
            (task.kind, job.name if problem.named else task.at): (task, job)
            for job, task in problem.tasks
        }

    def read(self, vehicle: Vehicle, route: StatedRoute) -> list[Visit]:
        visits: list[Visit] = []
        try:
            for stated in route:
                last_at = visits[-1].task.at if visits else vehicle.start
                visits.append(Visit(*self._task(vehicle, stated, last_at), _times(stated)))
        except (KeyError, TypeError, ValueError) as error:
            raise InvalidPlanError(f"has an unreadable visit: {error!r}") from error
        return visits

    def _task(self, vehicle: Vehicle, stated: dict[str, Any], last: int) -> tuple[Task, Job | None]:
        kind = Kind(stated["kind"])
        if kind is Kind.BREAK:
            return Task(kind, last), None
        at = stated["at"]
        if type(at) is not int:
            raise InvalidPlanError(f"passes {at!r}, which is no row")
        if kind in TASK_KINDS:
            if (found := self._tasks.get((kind, stated[self._key]))) is None:
                raise InvalidPlanError(f"has an unknown {kind}: {self._key} {stated[self._key]}")
            if found[0].at != at:
                raise InvalidPlanError(f"has {kind} {found[1].name} at row {at}, not its own")
            return found
        if kind is Kind.RELOAD:
            if vehicle.reload is None or at not in vehicle.reload.at:
                raise InvalidPlanError(f"may not reload at row {at}")
            return Task(kind, at, vehicle.reload.service), None
        if at != (own := vehicle.start if kind is Kind.START else vehicle.end):
            raise InvalidPlanError(f"has its {kind} at row {at}, not {own}")
        return Task(kind, at), None


def _times(stated: dict[str, Any]) -> Times | None:
    if not stated.keys() & Times._fields:
        return None
    times = Times(*(stated[key] for key in Times._fields))
    if not all(map(math.isfinite, times)):
        raise ValueError("a time is not finite")
    return times


def trips(visits: list[Visit]) -> list[list[Visit]]:
    """Each trip is its start or reload, and then its tasks."""
    found: list[list[Visit]] = []
    for visit in visits:
        if visit.kind in (Kind.START, Kind.RELOAD):
            found.append([visit])
        elif visit.job:
            found[-1].append(visit)
    return found


def stated_task(job: Job, task: Task) -> dict[str, Any]:
    return {"kind": task.kind, "name": job.name, "at": task.at}


def stated_route(vehicle: Vehicle, visits: Iterable[dict[str, Any]] = ()) -> StatedRoute:
    start, end = {"kind": Kind.START, "at": vehicle.start}, {"kind": Kind.END, "at": vehicle.end}
    return [start, *visits, end]


def from_paths(problem: Problem, paths: list[list[int]]) -> list[StatedRoute]:
    """Routes without times, from their rows. A row without a task is taken for a reload."""
    work = {task.at: stated_task(job, task) for job, task in problem.tasks}
    try:
        return [
            [
                {"kind": Kind.START, "at": start},
                *(work.get(row, {"kind": Kind.RELOAD}) | {"at": row} for row in rows),
                {"kind": Kind.END, "at": end},
            ]
            for start, *rows, end in paths
        ]
    except (TypeError, ValueError) as error:
        raise InvalidPlanError(f"unreadable path: {error!r}") from error
