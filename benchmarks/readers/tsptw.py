"""Reads single tours with windows: the size, a matrix that includes service, and the windows."""

import numpy as np

from benchmarks.rules.problem import Job, Kind, Problem, Task, Vehicle


def parse(text: str) -> Problem:
    first, *words = (word for line in text.splitlines() for word in line.split("#")[0].split())
    size = int(first)
    numbers = np.array(words, dtype=float)
    if len(numbers) != size * (size + 2):
        raise ValueError(f"expected {size * (size + 2)} numbers, found {len(numbers)}")
    costs = numbers[: size * size].reshape(size, size)
    np.fill_diagonal(costs, 0)
    windows = [(a, b) for a, b in numbers[size * size :].reshape(size, 2).tolist()]
    jobs = tuple(
        Job(str(row), (Task(Kind.STOP, row, windows=(windows[row],)),)) for row in range(1, size)
    )
    return Problem(costs, jobs, (Vehicle("1", 0, 0, hours=windows[0]),))
