"""Reads the plans that come with the public sets. They state no times."""

from pathlib import Path

from benchmarks import tsplib
from benchmarks.rules.plan import StatedRoute, from_paths
from benchmarks.rules.problem import Problem


def read_plan(file: Path, problem: Problem) -> list[StatedRoute]:
    routes = tsplib.read_text(file, _rows)
    fleet = problem.vehicles
    paths = []
    for index, rows in enumerate(routes):
        vehicle = fleet[index if len(routes) == len(fleet) else 0]
        # A plan may end with a reload, at no cost, that comes before no task.
        if rows[-1:] == [vehicle.end]:
            rows.pop()
        paths.append([vehicle.start, *rows, vehicle.end])
    return from_paths(problem, paths)


def _rows(text: str) -> list[list[int]]:
    """Each route's rows between its start and its end. A tour counts from 1, and a route from 0."""
    _, sections = tsplib.split(text)
    if "TOUR_SECTION" in sections:
        tour = [int(node) - 1 for node in sections["TOUR_SECTION"].split() if node != "-1"]
        depot = tour.index(0)
        return [tour[depot + 1 :] + tour[:depot]]
    lines = (line for line in text.splitlines() if line.startswith("Route"))
    return [[int(row) for row in line.partition(":")[2].split()] for line in lines]
