"""Reads VRPLIB, with the sections that the PyVRP project adds. Nodes and vehicles count from 1."""

import math

import numpy as np

from benchmarks import tsplib
from benchmarks.readers.flags import Flags
from benchmarks.rules.problem import ALWAYS, Job, Kind, Problem, Reload, Task, Vehicle
from benchmarks.tsplib import Entries, Floats, PlaneInstance

TYPES = {"CVRP", "ACVRP", "CVRPTW", "VRPTW", "MDVRPTW", "SDVRPTW", "PCVRPTW", "MTVRPTWR"}
TYPES |= {"GVRP", "HFVRP", "VRPB"}
KNOWN_KEYS = {"NAME", "COMMENT", "TYPE", "DIMENSION", "EDGE_WEIGHT_TYPE", "EDGE_WEIGHT_FORMAT"}
KNOWN_KEYS |= {"DISPLAY_DATA_TYPE", "VEHICLES", "CAPACITY", "SERVICE_TIME", "VEHICLES_MAX_DURATION"}
NODE_SECTIONS = {"DEPOT_SECTION", "DEMAND_SECTION", "BACKHAUL_SECTION", "SERVICE_TIME_SECTION"}
NODE_SECTIONS |= {"TIME_WINDOW_SECTION", "RELEASE_TIME_SECTION", "PRIZE_SECTION"}
NODE_SECTIONS |= {"MUTUALLY_EXCLUSIVE_GROUP_SECTION"}
FLEET_SECTIONS = {"CAPACITY_SECTION", "VEHICLES_DEPOT_SECTION", "VEHICLES_FIXED_COST_SECTION"}
FLEET_SECTIONS |= {"VEHICLES_UNIT_DISTANCE_COST_SECTION", "VEHICLES_RELOAD_DEPOT_SECTION"}
FLEET_SECTIONS |= {"VEHICLES_ALLOWED_CLIENTS_SECTION"}


def parse(header: Entries, sections: Entries, flags: Flags) -> Problem:
    tsplib.refuse_others(header, KNOWN_KEYS)
    tsplib.refuse_others(sections, tsplib.KNOWN_SECTIONS | NODE_SECTIONS | FLEET_SECTIONS)
    if tsplib.required(header, "TYPE") not in TYPES:
        raise ValueError(f"TYPE {header['TYPE']} is not supported")
    if "VEHICLES" not in header and sections.keys() & FLEET_SECTIONS:
        raise ValueError("VEHICLES is missing")

    instance = tsplib.parse_costs(header, sections, rounded=False)
    costs, plane = instance.matrix(), None
    if isinstance(instance, PlaneInstance):
        costs = flags.distances(costs, default="--round-to")
        plane = flags.plane(instance.points)
    else:
        flags.refuse_rounding()
    size = len(costs)
    listed = sections.get("DEPOT_SECTION", "1").split()
    depots = [_row(word, size) for word in listed if word != "-1"]
    if not depots:
        raise ValueError("DEPOT_SECTION names no depot")

    jobs = _stops(header, sections, size, depots)
    if header["TYPE"] == "VRPB":
        _deliver_first(costs, jobs, depots)
    vehicles = _vehicles(header, sections, size, depots)
    return Problem(costs, jobs, vehicles, unlimited="VEHICLES" not in header, plane=plane)


def _stops(header: Entries, sections: Entries, size: int, depots: list[int]) -> tuple[Job, ...]:
    demand = _column(sections, "DEMAND_SECTION", size, 0)
    pickup = _column(sections, "BACKHAUL_SECTION", size, 0)
    service = _column(sections, "SERVICE_TIME_SECTION", size, float(header.get("SERVICE_TIME", 0)))
    release = _column(sections, "RELEASE_TIME_SECTION", size, 0)
    prize = _column(sections, "PRIZE_SECTION", size, 0)
    windows = _windows(sections, size)
    groups = _lists(sections, "MUTUALLY_EXCLUSIVE_GROUP_SECTION", size)
    group_of = {row: label for label, rows in groups.items() for row in rows}
    if len(group_of) < sum(map(len, groups.values())):
        raise ValueError("a node is in two groups")
    allowed = _lists(sections, "VEHICLES_ALLOWED_CLIENTS_SECTION", size)
    sites = {name: set(rows) for name, rows in allowed.items()}
    return tuple(
        Job(
            str(row + 1),
            (Task(Kind.STOP, row, service[row], (windows[row],)),),
            demand=(demand[row],),
            pickup=(pickup[row],),
            release=release[row],
            vehicles=frozenset(name for name in sites if row in sites[name]) if sites else None,
            # A stop without a prize is required.
            prize=prize[row] or None,
            group=group_of.get(row),
        )
        for row in range(size)
        if row not in depots
    )


def _vehicles(
    header: Entries, sections: Entries, size: int, depots: list[int]
) -> tuple[Vehicle, ...]:
    count = int(header.get("VEHICLES", 1))
    if "CAPACITY_SECTION" not in sections:
        tsplib.required(header, "CAPACITY")
    if len(depots) > 1:
        tsplib.required(sections, "VEHICLES_DEPOT_SECTION")
    capacity = _column(sections, "CAPACITY_SECTION", count, float(header.get("CAPACITY", 0)))
    fixed_cost = _column(sections, "VEHICLES_FIXED_COST_SECTION", count, 0)
    rate = _column(sections, "VEHICLES_UNIT_DISTANCE_COST_SECTION", count, 1)
    nodes = _column(sections, "VEHICLES_DEPOT_SECTION", count, depots[0] + 1)
    homes = [int(node) - 1 for node in nodes]
    names = [str(number) for number in range(1, count + 1)]
    reloads = _lists(sections, "VEHICLES_RELOAD_DEPOT_SECTION", size)
    if set(homes).union(*reloads.values()) - set(depots):
        raise ValueError("a vehicle starts or reloads at a node that is no depot")
    windows = _windows(sections, size)
    return tuple(
        Vehicle(
            name,
            home,
            home,
            capacity=(capacity[index],),
            hours=windows[home],
            max_duration=float(header.get("VEHICLES_MAX_DURATION", math.inf)),
            reload=Reload(tuple(reloads[name])) if reloads.get(name) else None,
            fixed_cost=fixed_cost[index],
            cost_rate=rate[index],
        )
        for index, (name, home) in enumerate(zip(names, homes, strict=True))
    )


def _deliver_first(costs: Floats, jobs: tuple[Job, ...], depots: list[int]) -> None:
    """A route with backhauls has a delivery, and makes all of them before its first backhaul."""
    backhauls = [job.tasks[0].at for job in jobs if any(job.pickup)]
    deliveries = [job.tasks[0].at for job in jobs if not any(job.pickup)]
    costs[np.ix_(backhauls, deliveries)] = costs[np.ix_(depots, backhauls)] = math.inf


def _column(sections: Entries, name: str, count: int, default: float) -> list[float]:
    if name not in sections:
        return [default] * count
    return [figure for (figure,) in tsplib.per_node(sections[name], count, 1).tolist()]


def _windows(sections: Entries, size: int) -> list[tuple[float, float]]:
    if "TIME_WINDOW_SECTION" not in sections:
        return [ALWAYS] * size
    return [(a, b) for a, b in tsplib.per_node(sections["TIME_WINDOW_SECTION"], size, 2).tolist()]


def _lists(sections: Entries, name: str, size: int) -> dict[str, list[int]]:
    """Each line's own number, and the rows of the nodes that follow it."""
    lines = (line.split() for line in sections.get(name, "").splitlines() if line.strip())
    return {label: [_row(node, size) for node in nodes] for label, *nodes in lines}


def _row(node: str, size: int) -> int:
    if not 1 <= int(node) <= size:
        raise ValueError(f"there is no node {node}")
    return int(node) - 1
