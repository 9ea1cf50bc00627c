"""The rules that each peer is not given, by name. It declines a problem that has any of them."""

import math
from collections.abc import Iterable
from dataclasses import replace

import numpy as np

from benchmarks.case import Objective
from benchmarks.rules.problem import ALWAYS, Problem

VROOM_HIGHEST_PRIORITY = 100

NO_PEER = ("the longest route", "precedence", "priced service", "min_stops", "priced idle vehicles")
PYVRP = (*NO_PEER, "breaks", "fractional cost rates", "optional work", "several windows")
_BEYOND_PLAIN_ROUTES = (
    *NO_PEER,
    "forbidden legs",
    "reloads",
    "releases",
    "prizes",
    "groups",
    "cost rates",
)
VROOM = (
    *_BEYOND_PLAIN_ROUTES,
    "a longest duration",
    # Its fleet is a list, and one with a vehicle for every stop is too long to search.
    "stops with an unlimited fleet",
    # It may leave out any job, so it cannot keep a required one ahead of optional ones.
    "required beside optional work",
    "high priorities",
)
COMMIV = (
    *_BEYOND_PLAIN_ROUTES,
    "several depots",
    "unlike vehicles",
    "skills or allowed vehicles",
    "several loads",
    "returns",
    "several windows",
    "breaks",
    "optional work",
    "stops beside shipments",
)
AILS = (
    *COMMIV,
    "costs other than Euclidean distances",
    "a limited fleet",
    "fixed costs",
    "windows",
    "a longest duration",
    "shipments",
    "fractional loads",
)


def declined(problem: Problem, lacks: Iterable[str]) -> list[str]:
    has = _rules_of_fleet(problem) | _rules_of_work(problem)
    has["the longest route"] = problem.objective is Objective.LONGEST
    has["forbidden legs"] = not np.isfinite(problem.costs).all()
    has["costs other than Euclidean distances"] = problem.plane is None
    return [rule for rule in lacks if has[rule]]


def _rules_of_fleet(problem: Problem) -> dict[str, bool]:
    fleet = problem.vehicles
    return {
        "priced service": any(it.service_rate for it in fleet),
        "min_stops": any(it.min_stops for it in fleet),
        "priced idle vehicles": any(it.start != it.end and not it.stays_if_idle for it in fleet),
        "breaks": any(it.breaks for it in fleet),
        "reloads": any(it.reload for it in fleet),
        "cost rates": any(it.cost_rate != 1 for it in fleet),
        "fractional cost rates": any(it.cost_rate % 1 for it in fleet),
        "fixed costs": any(it.fixed_cost for it in fleet),
        "a longest duration": any(math.isfinite(it.max_duration) for it in fleet),
        "a limited fleet": not problem.unlimited,
        "several depots": len({row for it in fleet for row in (it.start, it.end)}) > 1,
        "unlike vehicles": len({replace(it, name="", start=0, end=0) for it in fleet}) > 1,
    }


def _rules_of_work(problem: Problem) -> dict[str, bool]:
    jobs, fleet = problem.jobs, set(problem.vehicles)
    windows = [task.windows for job in jobs for task in job.tasks] + [(it.hours,) for it in fleet]
    loads = [job.demand + job.pickup + job.amount for job in jobs] + [it.capacity for it in fleet]
    has_stops = not all(job.is_shipment for job in jobs)
    has_shipments = any(job.is_shipment for job in jobs)
    return {
        "precedence": any(job.after for job in jobs),
        "releases": any(job.release for job in jobs),
        "prizes": any(job.prize is not None for job in jobs),
        "groups": any(job.group is not None for job in jobs),
        "optional work": any(job.optional for job in jobs),
        "required beside optional work": len({job.optional for job in jobs}) > 1,
        "high priorities": any(job.priority > VROOM_HIGHEST_PRIORITY for job in jobs),
        "skills or allowed vehicles": not all(it.may_serve(job) for it in fleet for job in jobs),
        "windows": any(own != (ALWAYS,) for own in windows),
        "several windows": any(len(own) > 1 for own in windows),
        "several loads": problem.kinds_of_load > 1,
        "fractional loads": any(figure % 1 for load in loads for figure in load),
        "returns": any(any(job.pickup) for job in jobs),
        "shipments": has_shipments,
        "stops beside shipments": has_stops and has_shipments,
        "stops with an unlimited fleet": has_stops and problem.unlimited,
    }
