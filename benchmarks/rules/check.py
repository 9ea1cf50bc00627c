"""Checks and ranks a plan from its routes' visits, trusting nothing else that a solver says."""

import math
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

from benchmarks.case import Objective
from benchmarks.errors import InvalidPlanError
from benchmarks.rank import Rank
from benchmarks.rules.loads import check_trip
from benchmarks.rules.plan import StatedRoute, Visit, VisitReader, trips
from benchmarks.rules.problem import Job, Kind, Problem, Vehicle
from benchmarks.rules.schedule import with_times
from benchmarks.rules.times import check_times


def rank(problem: Problem, routes: list[StatedRoute]) -> Rank:
    """Return the figures of a valid plan, or raise `InvalidPlanError`."""
    reader = VisitReader(problem)
    served: list[Visit] = []
    costs, fixed_costs = [], []
    for index, (vehicle, route) in enumerate(zip(_drivers(problem, routes), routes, strict=True)):
        try:
            visits = reader.read(vehicle, route)
            costs.append(_route_cost(problem, vehicle, visits))
        except InvalidPlanError as fault:
            raise InvalidPlanError(f"route {index} {fault}") from fault
        if tasks := [visit for visit in visits if visit.job]:
            served += tasks
            fixed_costs.append(vehicle.fixed_cost)
    if not problem.unlimited and len(fixed_costs) > len(problem.vehicles):
        raise InvalidPlanError(f"{len(fixed_costs)} routes for {len(problem.vehicles)} vehicles")

    priority, tasks_left, prizes = _left_out(problem, served)
    if problem.objective is Objective.LONGEST:
        return Rank(priority, tasks_left, max(costs, default=0))
    return Rank(priority, tasks_left, math.fsum(costs + fixed_costs) + prizes)


def _drivers(problem: Problem, routes: list[StatedRoute]) -> Sequence[Vehicle]:
    """Routes come in fleet order. Where that cannot matter, idle ones need not be listed."""
    fleet = problem.vehicles
    if len(routes) == len(fleet):
        return fleet
    alike = len({replace(vehicle, name="") for vehicle in fleet}) == 1
    alike = alike and all(job.vehicles is None for job in problem.jobs)
    if alike and fleet[0].stays_if_idle and (problem.unlimited or not fleet[0].min_stops):
        return fleet[:1] * len(routes)
    raise InvalidPlanError(f"{len(routes)} routes for {len(fleet)} vehicles")


def _route_cost(problem: Problem, vehicle: Vehicle, visits: list[Visit]) -> float:
    _check_shape(vehicle, visits)
    jobs = [visit.job for visit in visits if visit.job]
    _check_jobs(vehicle, jobs)
    if not jobs and vehicle.stays_if_idle:
        return 0
    for trip in trips(visits):
        check_trip(vehicle, trip)

    legs = list(pairwise(visit.task.at for visit in visits))
    for tail, head in legs:
        if math.isinf(problem.costs[tail, head]):
            raise InvalidPlanError(f"takes the forbidden leg from row {tail} to row {head}")
    if not jobs:
        vehicle = replace(vehicle, breaks=())
    if not any(visit.times for visit in visits):
        visits = with_times(problem.costs, vehicle, visits)
    check_times(problem.costs, vehicle, visits)

    travel = math.fsum(problem.costs[leg] for leg in legs)
    service = math.fsum(visit.task.service for visit in visits)
    return vehicle.cost_rate * travel + vehicle.service_rate * service


def _check_shape(vehicle: Vehicle, visits: list[Visit]) -> None:
    kinds = [visit.kind for visit in visits]
    sides = (Kind.START, Kind.END)
    if not kinds or (kinds[0], kinds[-1]) != sides or set(kinds[1:-1]) & set(sides):
        raise InvalidPlanError("does not lead from one start to one end")
    if Kind.BREAK in kinds and not any(visit.job for visit in visits):
        raise InvalidPlanError("takes a break while idle")
    reloads = kinds.count(Kind.RELOAD)
    if reloads and any(len(trip) == 1 for trip in trips(visits)):
        raise InvalidPlanError("has a reload that is not between two tasks")
    if vehicle.reload and vehicle.reload.most is not None and reloads > vehicle.reload.most:
        raise InvalidPlanError(f"has more than {vehicle.reload.most} reloads")


def _check_jobs(vehicle: Vehicle, jobs: list[Job]) -> None:
    """A shipment is listed once for each of its tasks."""
    if len(jobs) < vehicle.min_stops:
        raise InvalidPlanError(f"has fewer than {vehicle.min_stops} stops")
    earlier: set[str] = set()
    for job in jobs:
        if not vehicle.may_serve(job):
            raise InvalidPlanError(f"may not serve {job.name}")
        if missing := set(job.after) - earlier:
            raise InvalidPlanError(f"serves {job.name} without {min(missing)} before it")
        earlier.add(job.name)


def _left_out(problem: Problem, served: list[Visit]) -> tuple[int, int, float]:
    """The priorities and the number of the optional tasks left out, and the prizes lost."""
    for visit, count in Counter(map(str, served)).items():
        if count > 1:
            raise InvalidPlanError(f"{visit} is served {count} times")
    names = {visit.job.name for visit in served if visit.job}
    # A job outside any group is a choice of one.
    choices: dict[str, list[Job]] = {}
    for job in problem.jobs:
        label = f"group {job.group}" if job.group is not None else f"job {job.name}"
        choices.setdefault(label, []).append(job)

    priority, tasks, prizes = 0, 0, 0.0
    for label, jobs in choices.items():
        count = sum(job.name in names for job in jobs)
        if count > 1:
            raise InvalidPlanError(f"{label} is served {count} times")
        if count == 1:
            continue
        if jobs[0].prize is not None:
            prizes += jobs[0].prize
        elif all(job.optional for job in jobs):
            priority += max(job.priority for job in jobs)
            tasks += len(jobs[0].tasks)
        else:
            raise InvalidPlanError(f"{label} is left out")
    return priority, tasks, prizes
