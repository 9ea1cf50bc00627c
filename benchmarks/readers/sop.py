"""Reads TSPLIB's sequential ordering problems: one path from the first node to the last."""

import math

import numpy as np

from benchmarks import tsplib
from benchmarks.rules.problem import Job, Kind, Problem, Task, Vehicle
from benchmarks.tsplib import Entries

KNOWN_KEYS = {"NAME", "COMMENT", "TYPE", "DIMENSION", "EDGE_WEIGHT_TYPE", "EDGE_WEIGHT_FORMAT"}
# In row i and column j, it puts j before i.
PRECEDES = -1


def parse(header: Entries, sections: Entries) -> Problem:
    tsplib.refuse_others(header, KNOWN_KEYS)
    tsplib.refuse_others(sections, {"EDGE_WEIGHT_SECTION"})
    size = int(tsplib.required(header, "DIMENSION"))
    numbers = np.array(tsplib.required(sections, "EDGE_WEIGHT_SECTION").split(), dtype=float)
    # TSPLIB's own files repeat the dimension before the matrix.
    if len(numbers) == size * size + 1 and numbers[0] == size:
        numbers = numbers[1:]
    table = numbers.reshape(size, size)
    np.fill_diagonal(table, 0)
    stops = range(1, size - 1)
    jobs = tuple(
        Job(
            str(row + 1),
            (Task(Kind.STOP, row),),
            after=tuple(str(other + 1) for other in stops if table[row, other] == PRECEDES),
        )
        for row in stops
    )
    vehicle = Vehicle("1", 0, size - 1, stays_if_idle=False)
    return Problem(np.where(table == PRECEDES, math.inf, table), jobs, (vehicle,))
