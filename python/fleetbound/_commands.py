"""One function for each of the commands."""

from __future__ import annotations

import json
import os
import sys
from collections.abc import Callable
from dataclasses import replace
from typing import TYPE_CHECKING, Unpack

from . import _inputs, _native, _rounds
from ._errors import bad_input
from ._graph import as_graph
from ._plan import Certificate, Plan
from ._problem import Problem
from ._results import Bound, Progress, Sweep, Verdict, listener

if TYPE_CHECKING:
    from ._types import (
        AnyPlan,
        BoundKeywords,
        Costs,
        Path,
        ProblemKeywords,
        SolveKeywords,
        SourceKeywords,
        SweepKeywords,
        Workers,
    )


def solve(
    costs: Costs,
    *,
    progress: Callable[[Progress], object] | None = None,
    executor: Workers | None = None,
    workers: int | None = None,
    **keywords: Unpack[SolveKeywords],
) -> Plan:
    """Plans routes, and proves how far from the best they can be.

    Each keyword is a flag of `fleetbound solve`, with the same default. `None` is the default too.
    With no limit, a run stops on proof or stagnation, and after 30 seconds at most.

    Args:
        costs: `costs[u][v]` is the cost from u to v, and `inf` or `None` is a forbidden arc. It is
            an array, nested lists, a DataFrame, a file's path, a JSON problem as a dict, a
            `Problem`, a `Graph`, a networkx graph or a sparse matrix.
        progress: Called on this thread when the plan or the bound improves. If it returns `True`,
            the run ends with the best plan so far.
        executor: A `concurrent.futures` executor or a Dask client, on which rounds of searches run.
        workers: How many searches each round has. Default: as many as the executor runs at once.

    Keyword Args:
        names: One for each row. Default: a DataFrame's labels, or else the row numbers.
        vehicles: Their number, "auto", or a dict for each with its name, start, end and limits.
        start, end: A name for all vehicles, or a list with one for each.
        open_start, open_end, unpaired, revisit: As the flags.
        objective: "total" or "longest".
        min_stops, max_stops, max_route, capacity, fixed_cost: Limits for every vehicle.
        service, demand: One figure for every stop, one for each row, or a mapping by name.
        unit, depart: The unit of the costs, such as "min", and the time of day to set off.
        stops, fleet: A list of today's stops, or of vehicles, as a path, a DataFrame or dicts.
        nodes: Beside a list of arcs, a list of where its nodes lie.
        columns: By role, the heading of its column, or a list of them: {"demand": "Total kg"}.
        stops, shipments: The work, as a dict for each with the keys of a JSON problem.
        allow_unserved: Whether work may be left out where it does not fit.
        durations, distances, profiles, duration_unit, distance_unit: Tables beside the costs.
        hours, leave_by, max_duration, max_distance, breaks, reload: Rules for every vehicle.
        skills, first, rates, travel_factor, service_factor, stays_if_idle: Likewise.
        max_driving, rest: Likewise.
        max_ride, apart: The longest time on board, and pairs of cargo that never share a trip.
        osm, osrm, profile, max_snap, snap_to_streets, osrm_timeout: Road costs between places.
        prepared_map: A file that keeps the roads around the places for later calls.
        osrm_pace: The least time between two requests to that server.
        address_book, geocoder, loose_addresses: How addresses are found, beside the map.
        straight_lines: Takes only addresses from the map, and no roads.
        drive_on: "left" or "right", for kerbside stops.
        cost, speed: "time" or "distance", and the speed that turns one into the other.
        sheet, directed, labels, decimal, dates, ignore, rounding: How a file is read.
        round_to, truncate_to: The step to which distances between coordinates are rounded.
        time_limit: Seconds for the whole call. It is used in full, unless the plan is proven.
        gap: Stops once the plan is proven to be within this many percent of the best.
        iterations, seed, threads: With these three the same, the plan is the same.
        initial: A plan to start from, even a partial one.
        keep, change_cost: Holds its stops to their "vehicles" or their "order", or prices a move.
        now, without: The time until which it has been driven, and vehicles that work no more.
        method, algorithm, b, extra_routes: The paper's methods.
        trace: Whether to run the paper's Algorithm 1 and keep its rounds, as `Plan.trace`.
        certificate: Whether to keep the evidence for the bound, as `Plan.certificate`.

    Raises:
        ValueError: The costs or a keyword are malformed, or contradict each other.
        ImpossibleError: It is proven that no plan exists.
        NoPlanError: None was found within the limits.
        KeyboardInterrupt: On Ctrl-C. Its attribute `plan` is the best so far, or `None`.
    """
    rescued: list[_native.Plan] = []
    costs = as_graph(costs)
    try:
        table, given = _inputs.prepared(costs, keywords)
        if executor is not None:
            plan = _rounds.solve(table, given, executor, workers, listener(progress), rescued)
        elif workers is not None:
            raise bad_input("workers are for an executor; give one, or set threads")
        else:
            plan = _native.solve(table, given, listener(progress), None, rescued)
    except KeyboardInterrupt as interrupt:
        vars(interrupt)["plan"] = Plan._on(costs, rescued[0]) if rescued else None
        raise
    return Plan._on(costs, plan)


def bound(costs: Costs, **keywords: Unpack[BoundKeywords]) -> Bound:
    """Proves a lower bound, without planning routes.

    It takes a problem as `solve` does, and `time_limit` (default: 30), `seed` and `threads`.
    With `lp_solution=True` it keeps the solution of the paper's LP, as `Bound.lp_solution`.
    """
    answer, solution = _native.bound(*_inputs.prepared(costs, keywords))
    return replace(Bound._of(answer), lp_solution=json.loads(solution or "null"))


def verify(
    costs: Costs,
    plan: AnyPlan,
    *,
    certificate: Certificate | Path | None = None,
    **keywords: Unpack[ProblemKeywords],
) -> Verdict:
    """Checks a plan from anywhere, and prices it. An invalid plan is no exception, but a verdict.

    It takes a problem as `solve` does. The fleet and the settings that a plan records are used
    where neither the costs nor a keyword give them.

    Args:
        plan: A `Plan`, a file's path, a plan's dict or DataFrame, or one list of rows per vehicle.
        certificate: A `Certificate` or its file, whose bound is then checked too.
    """
    if isinstance(certificate, str | os.PathLike):
        certificate = Certificate._of(_native.Certificate.read(certificate))
    elif not isinstance(certificate, Certificate | None):
        raise bad_input("certificate: expected a plan's certificate, or the path of one")
    table, given = _inputs.prepared(costs, keywords)
    evidence = None if certificate is None else certificate._native
    return Verdict._of(_native.verify(table, _inputs.plan(plan), evidence, given))


def sweep(
    costs: Costs,
    *,
    vehicles: range,
    progress: Callable[[Progress], object] | None = None,
    **keywords: Unpack[SweepKeywords],
) -> Sweep:
    """Plans routes for each size of the fleet, each time starting from the plan before.

    It takes a problem as `solve` does. `time_limit` is for the whole call. A size without a plan
    is no exception: its row has the reason.

    Args:
        vehicles: The sizes, such as `range(1, 9)`.
        best_vehicles: Of an unlike fleet, each size takes the best so many, and not the first.
    """
    if not (isinstance(vehicles, range) and vehicles and vehicles.step == 1 and vehicles[0] >= 0):
        raise bad_input("vehicles: sweep needs the sizes to compare; give a range(1, 9), say")
    costs = as_graph(costs)
    table, given = _inputs.prepared(costs, keywords)
    first, last = (min(size, sys.maxsize) for size in (vehicles[0], vehicles[-1]))
    return Sweep._on(costs, _native.sweep(table, first, last, given, listener(progress)))


def matrix(places: Costs, **keywords: Unpack[SourceKeywords]) -> Problem:
    """The travel costs between places, worked out once.

    The result has `to_numpy`, `to_dataframe` and `save_costs`, and every call takes it as costs.

    Args:
        places: A file or a DataFrame with names, and with lat and lon or x and y. The costs are
            straight lines, unless `osm` or `osrm` gives roads.
    """
    return Problem(places, **keywords)
