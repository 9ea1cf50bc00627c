"""Finds the times of a route that states none. It judges nothing: a late visit is left late."""

import math
from dataclasses import replace
from itertools import pairwise

from benchmarks.errors import InvalidPlanError
from benchmarks.rules.plan import Times, Visit, trips
from benchmarks.rules.problem import Kind, Vehicle
from benchmarks.rules.times import SLACK
from benchmarks.tsplib import Floats


def with_times(costs: Floats, vehicle: Vehicle, visits: list[Visit]) -> list[Visit]:
    """The earliest finish, and the latest departure that keeps it.

    With one window for each task, no other times give a shorter duration.
    """
    if any(visit.kind is Kind.BREAK for visit in visits):
        raise InvalidPlanError("has a break, but states no times")
    legs = [float(costs[one.task.at, two.task.at]) for one, two in pairwise(visits)]
    earliest = _forwards(visits, legs, vehicle.hours[0])
    leaves = max(earliest[0].begin, _latest_departure(visits, legs, earliest[-1].arrival))
    times = _forwards(visits, legs, leaves)
    return [replace(visit, times=it) for visit, it in zip(visits, times, strict=True)]


def _forwards(visits: list[Visit], legs: list[float], leaves: float) -> list[Times]:
    releases = (max(it.job.release if it.job else 0 for it in trip) for trip in trips(visits))
    leaves = max(leaves, next(releases))
    times = [Times(leaves, leaves, leaves)]
    for visit, leg in zip(visits[1:], legs, strict=True):
        arrival = times[-1].departure + leg
        if visit.kind is Kind.RELOAD:
            opens = next(releases)
        else:
            opens = next((a for a, b in visit.task.windows if arrival <= b + SLACK), arrival)
        begin = max(arrival, opens)
        times.append(Times(arrival, begin, begin + visit.task.service))
    return times


def _latest_departure(visits: list[Visit], legs: list[float], finish: float) -> float:
    latest = finish
    for visit, leg in zip(visits[-2::-1], reversed(legs), strict=True):
        latest -= leg + visit.task.service
        begins = (min(latest, b) for a, b in visit.task.windows if a <= latest + SLACK)
        latest = max(begins, default=-math.inf)
    return latest
