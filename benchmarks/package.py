"""Measures the package's own overheads. Run it with a release build, on a quiet machine.

python -m benchmarks.package [call] [interrupt] [batch] [overheads] [rounds]
"""

import multiprocessing
import os
import pickle
import signal
import statistics
import sys
import threading
import time
from collections.abc import Callable, Iterator
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from contextlib import contextmanager
from functools import partial
from typing import Any

import fleetbound
import numpy as np
from numpy.typing import NDArray


def costs(size: int, seed: int = 0) -> NDArray[np.int64]:
    """Distances in a square, with up to a fifth added in each direction."""
    rng = np.random.default_rng(seed)
    x, y = rng.random((2, size)) * 10_000
    straight = np.hypot(x[:, None] - x, y[:, None] - y)
    return np.asarray(straight * rng.uniform(1, 1.2, (size, size)), np.int64)


def seconds(work: Callable[[], object]) -> float:
    began = time.perf_counter()
    work()
    return time.perf_counter() - began


@contextmanager
def workers(kind: str, count: int) -> Iterator[Any]:
    """An executor whose workers have all started, and imported the package."""
    executor: Any
    if kind == "dask":
        import distributed

        client: Any = distributed.Client
        executor = client(
            n_workers=count, threads_per_worker=1, host="127.0.0.1", dashboard_address=None
        )
    elif kind == "processes":
        executor = ProcessPoolExecutor(count, multiprocessing.get_context("spawn"))
    else:
        executor = ThreadPoolExecutor(count)
    with executor:
        warm_up = [costs(100)] * 4 * count
        fleetbound.solve_many(
            warm_up, executor=executor, vehicles=5, objective="longest", time_limit=0.2
        )
        yield executor


def call() -> None:
    fleets: list[dict[str, Any]] = [{}, {"vehicles": 3}, {"vehicles": 3, "objective": "longest"}]
    for fleet in fleets:
        calls = [partial(fleetbound.solve, costs(11, seed), **fleet) for seed in range(1000)]
        began = time.process_time()
        wall = statistics.median(map(seconds, calls))
        busy = (time.process_time() - began) / len(calls)
        print(f"10 stops, {fleet}: median {1e3 * wall:.2f} ms, mean CPU time {1e3 * busy:.2f} ms")


def interrupt() -> None:
    # A background job starts with Ctrl-C ignored.
    signal.signal(signal.SIGINT, signal.default_int_handler)

    def press(pressed: list[float]) -> None:
        pressed.append(time.perf_counter())
        os.kill(os.getpid(), signal.SIGINT)

    for size in (200, 2000):
        table, delays, plans = costs(size), [], 0
        for after in np.linspace(0.01, 1, 12):
            pressed: list[float] = []
            threading.Timer(after, press, [pressed]).start()
            try:
                fleetbound.solve(table, vehicles=8, objective="longest", time_limit=30)
            except KeyboardInterrupt as stop:
                delays.append(time.perf_counter() - pressed[0])
                plans += vars(stop)["plan"] is not None
        print(
            f"Ctrl-C on {size} locations: at most {1e3 * max(delays):.0f} ms; {plans} of 12 plans"
        )


def batch() -> None:
    problems = [costs(60, seed) for seed in range(200)]
    solve = partial(
        fleetbound.solve_many, problems, vehicles=4, objective="longest", iterations=4000
    )
    for kind in ("threads", "processes", "dask"):
        times = []
        for count in (1, 2):
            with workers(kind, count) as executor:
                times.append(seconds(partial(solve, executor=executor)))
        one, two = times
        print(f"200 problems, {kind}: {one:.1f} s on one, {two:.1f} s on two: {two / one:.2f}")


def overheads() -> None:
    """Dask's scheduler runs in this process, so its time is counted with the caller's."""
    for kind in ("processes", "dask"):
        with workers(kind, 2) as executor:
            for size, count in ((10, 300), (200, 100), (2000, 10)):
                problems = [fleetbound.Problem(costs(size))] * count
                began = time.process_time()
                fleetbound.solve_many(problems, executor=executor, time_limit=0)
                busy = 1e3 * (time.process_time() - began) / count
                sent = len(pickle.dumps(problems[0])) / 1e3
                print(f"{kind}, {size} locations: {busy:.1f} ms of CPU a problem, {sent:.0f} kB")
            for size in (200, 2000):
                problem = fleetbound.Problem(costs(size), vehicles=8, objective="longest")
                began = time.process_time()
                fleetbound.solve(problem, executor=executor, workers=10, iterations=0)
                busy = 1e3 * (time.process_time() - began) / 30
                print(f"{kind}, {size} locations: {busy:.1f} ms of CPU a search")


def rounds() -> None:
    with workers("processes", 2) as executor:
        for seed in range(3):
            problem = fleetbound.Problem(costs(300, seed), vehicles=8, objective="longest")
            alone = fleetbound.solve(problem, time_limit=5, threads=1)
            shared = fleetbound.solve(problem, time_limit=5, executor=executor)
            print(
                f"one thread: {alone.value}; two workers: {shared.value} in {shared.seconds:.2f} s"
            )


if __name__ == "__main__":
    measures = {it.__name__: it for it in (call, interrupt, batch, overheads, rounds)}
    for name in sys.argv[1:] or measures:
        measures[name]()
