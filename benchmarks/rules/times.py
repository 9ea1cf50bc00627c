"""Checks a route's times: its legs, windows, releases, hours and breaks."""

from collections.abc import Sequence
from itertools import combinations

from benchmarks.errors import InvalidPlanError
from benchmarks.rules.plan import Times, Visit, trips
from benchmarks.rules.problem import Break, Kind, Vehicle, Window
from benchmarks.tsplib import Floats

# Forgives sums of decimals, and lies far below the finest step of any file, which is 0.001.
SLACK = 1e-5


def check_times(costs: Floats, vehicle: Vehicle, visits: list[Visit]) -> None:
    _check_legs(costs, visits)
    for visit in visits:
        if visit.kind is not Kind.BREAK:
            _check_service(visit)
    _check_releases(visits)
    leaves, ends = _times(visits[0]).departure, _times(visits[-1]).arrival
    _check_hours(vehicle, leaves, ends)
    taken = [_times(visit) for visit in visits if visit.kind is Kind.BREAK]
    _check_breaks(vehicle.breaks, taken, leaves, ends)


def _times(visit: Visit) -> Times:
    if visit.times is None:
        raise InvalidPlanError(f"states no times for {visit}")
    return visit.times


def _within(time: float, windows: Sequence[Window]) -> bool:
    return any(opens - SLACK <= time <= closes + SLACK for opens, closes in windows)


def _check_legs(costs: Floats, visits: list[Visit]) -> None:
    """A break may split a leg or fall in the wait after it, so it binds the begin alone."""
    left = visits[0]
    free = _times(left).departure
    rested = 0.0
    for visit in visits[1:]:
        arrival, begin, departure = _times(visit)
        if visit.kind is Kind.BREAK:
            rested += departure - begin
        else:
            soonest = _times(left).departure + costs[left.task.at, visit.task.at]
            if arrival < soonest - SLACK:
                raise InvalidPlanError(f"reaches {visit} at {arrival:.12g}, before {soonest:.12g}")
            free = max(free, soonest + rested)
            left, rested = visit, 0.0
        if begin < (ready := max(free, arrival)) - SLACK:
            raise InvalidPlanError(f"begins {visit} at {begin:.12g}, before {ready:.12g}")
        free = departure


def _check_service(visit: Visit) -> None:
    arrival, begin, departure = _times(visit)
    if not _within(begin, visit.task.windows):
        raise InvalidPlanError(f"begins {visit} at {begin:.12g}, outside its windows")
    if abs(departure - begin - visit.task.service) > SLACK:
        raise InvalidPlanError(
            f"spends {departure - begin:.12g} on {visit}, not {visit.task.service:.12g}"
        )
    if visit.kind in (Kind.START, Kind.END) and abs(begin - arrival) > SLACK:
        raise InvalidPlanError(f"states unlike times for {visit}")


def _check_releases(visits: list[Visit]) -> None:
    for first, *tasks in trips(visits):
        for visit in tasks:
            if visit.job and _times(first).begin < visit.job.release - SLACK:
                raise InvalidPlanError(f"loads {visit} before its release")


def _check_hours(vehicle: Vehicle, leaves: float, ends: float) -> None:
    if not (_within(leaves, [vehicle.hours]) and _within(ends, [vehicle.hours])):
        raise InvalidPlanError(f"works from {leaves:.12g} to {ends:.12g}, outside its hours")
    if ends - leaves > vehicle.max_duration + SLACK:
        raise InvalidPlanError(f"lasts {ends - leaves:.12g}, above {vehicle.max_duration:.12g}")


def _check_breaks(breaks: Sequence[Break], taken: list[Times], leaves: float, ends: float) -> None:
    """A visit does not say which break it is, so any reading that keeps their order will do."""

    def fits(index: int, times: Times) -> bool:
        lasts = times.departure - times.begin
        own = breaks[index]
        return abs(lasts - own.duration) <= SLACK and _within(times.begin, own.windows)

    readings = [
        set(chosen)
        for chosen in combinations(range(len(breaks)), len(taken))
        if all(map(fits, chosen, taken))
    ]
    if not readings:
        raise InvalidPlanError("takes a break that is none of its own, by time, length or order")
    owed = {
        index
        for index, own in enumerate(breaks)
        if leaves + SLACK < own.windows[-1][1] < ends - SLACK
    }
    if not any(owed <= reading for reading in readings):
        raise InvalidPlanError("misses a break that it owes")
