"""Reads pickups and deliveries, in Li and Lim's layout and in Sartori and Buriol's."""

import re
from typing import NamedTuple

import numpy as np

from benchmarks import tsplib
from benchmarks.readers.flags import Flags
from benchmarks.rules.problem import Job, Kind, Problem, Task, Vehicle
from benchmarks.tsplib import PlaneInstance

SARTORI_HEADING = re.compile(r"^(?:NODES|EDGES|EOF)\s*$", re.MULTILINE)
SARTORI_KEYS = {"NAME", "LOCATION", "COMMENT", "TYPE", "SIZE", "DISTRIBUTION", "DEPOT"}
SARTORI_KEYS |= {"ROUTE-TIME", "TIME-WINDOW", "CAPACITY"}


class Node(NamedTuple):
    """A line of either layout. Node 0 is the depot, and a partner of 0 is none."""

    number: float
    x: float
    y: float
    load: float
    opens: float
    closes: float
    service: float
    pickup: float
    delivery: float


def parse_li_lim(text: str, flags: Flags) -> Problem:
    first, _, lines = text.strip().partition("\n")
    count, capacity, speed = map(float, first.split())
    # Some copies of the set write 0 for the speed.
    if speed not in (0, 1):
        raise ValueError(f"a speed of {speed:g} is not supported")
    nodes = _nodes(lines)
    exact = PlaneInstance(np.array([(node.x, node.y) for node in nodes]), rounded=False).matrix()
    costs = flags.distances(exact, default="--no-rounding")
    return Problem(costs, _shipments(nodes), _fleet(int(count), capacity, nodes[0]))


def parse_sartori(text: str) -> Problem:
    heading, lines, edges, *_ = SARTORI_HEADING.split(text)
    header, _sections = tsplib.split(heading)
    tsplib.refuse_others(header, SARTORI_KEYS)
    nodes = _nodes(lines)
    if float(tsplib.required(header, "ROUTE-TIME")) != nodes[0].closes:
        raise ValueError("ROUTE-TIME is not when the depot closes")
    costs = np.array(edges.split(), dtype=float).reshape(len(nodes), len(nodes))
    np.fill_diagonal(costs, 0)
    fleet = _fleet(1, float(tsplib.required(header, "CAPACITY")), nodes[0])
    return Problem(costs, _shipments(nodes), fleet, unlimited=True)


def _nodes(lines: str) -> list[Node]:
    table = np.array(lines.split(), dtype=float).reshape(-1, len(Node._fields))
    if not len(table) or not np.array_equal(table[:, 0], np.arange(len(table))):
        raise ValueError("the nodes are not numbered in order from 0")
    return [Node(*line) for line in table.tolist()]


def _fleet(count: int, capacity: float, depot: Node) -> tuple[Vehicle, ...]:
    hours = (depot.opens, depot.closes)
    return tuple(Vehicle(str(index + 1), 0, 0, (capacity,), hours) for index in range(count))


def _shipments(nodes: list[Node]) -> tuple[Job, ...]:
    def task(kind: Kind, node: Node) -> Task:
        return Task(kind, int(node.number), node.service, ((node.opens, node.closes),))

    deliveries = {(node.pickup, node.number, -node.load): node for node in nodes if node.pickup}
    jobs = []
    for node in nodes[1:]:
        if not node.pickup:
            if (partner := deliveries.pop((node.number, node.delivery, node.load), None)) is None:
                raise ValueError(f"node {node.number:g} has no delivery to match it")
            tasks = (task(Kind.PICKUP, node), task(Kind.DELIVERY, partner))
            jobs.append(Job(f"{node.number:g}", tasks, amount=(node.load,)))
    for node in deliveries.values():
        raise ValueError(f"node {node.number:g} has no pickup to match it")
    return tuple(jobs)
