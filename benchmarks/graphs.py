"""Routes on graphs beside SciPy and networkx: `python -m benchmarks.graphs --help`.

It needs a release build of the package: `pip install .`
"""

import argparse
import itertools
import logging
import math
import resource
import tempfile
import time
from collections.abc import Callable
from pathlib import Path
from statistics import median
from typing import Any, TypeVar

import fleetbound
import networkx as nx
import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import dijkstra

from benchmarks.process import Supervisor

Result = TypeVar("Result")


def timed(work: Callable[..., Result], *arguments: Any, **keywords: Any) -> tuple[Result, float]:
    began = time.perf_counter()
    return work(*arguments, **keywords), time.perf_counter() - began


def grid(width: int, height: int) -> Any:
    """One-way streets that alternate. With even sides, there is a way from everywhere."""
    rng, node = np.random.default_rng(0), np.arange(width * height).reshape(height, width)
    lines = [row[:: -1 if y % 2 else 1] for y, row in enumerate(node)]
    lines += [column[:: 1 if x % 2 else -1] for x, column in enumerate(node.T)]
    tails, heads = (np.concatenate([it[part] for it in lines]) for part in (np.s_[:-1], np.s_[1:]))
    return csr_array((rng.integers(5, 50, len(tails)), (tails, heads)), shape=(node.size,) * 2)


def picks(matrix: Any, count: int, seed: int) -> list[int]:
    """The first is the start."""
    chosen = np.random.default_rng(seed).choice(matrix.shape[0], count + 1, replace=False)
    return sorted(chosen.tolist())


def by_scipy(matrix: Any, nodes: list[int]) -> fleetbound.Plan:
    table = dijkstra(matrix, indices=nodes)[:, nodes]
    return fleetbound.solve(table, threads=1, iterations=1000)


def by_graph(graph: fleetbound.Graph, nodes: list[int]) -> fleetbound.Plan:
    return fleetbound.solve(graph, stops=nodes[1:], start=nodes[0], threads=1, iterations=1000)


def waves(count: int) -> None:
    matrix = grid(50, 100)
    graph, ours, theirs = fleetbound.Graph(matrix), [], []
    for seed in range(100):
        nodes = picks(matrix, 40, seed)
        ours.append(timed(by_graph, graph, nodes)[1])
        theirs.append(timed(by_scipy, matrix, nodes)[1])
    print(f"a wave: {1000 * median(ours):.1f} ms, and {1000 * median(theirs):.1f} ms with SciPy")
    for seed in range(count):
        by_graph(graph, picks(matrix, 10, seed))
        if seed + 1 in (count // 10, count):
            peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
            print(f"after {seed + 1} waves of 10 picks: {peak:.1f} MB")


def command(program: Path, side: int, stops: int, *, compares: bool) -> None:
    matrix = grid(side, side)
    arcs, nodes = matrix.tocoo(), picks(matrix, stops, 0)
    with tempfile.TemporaryDirectory() as folder:
        rows = np.column_stack([arcs.row, arcs.col, arcs.data])
        np.savetxt(f"{folder}/arcs.csv", rows, "%d", ",", header="from,to,cost", comments="")
        np.savetxt(f"{folder}/stops.csv", nodes[1:], "%d", header="name", comments="")
        flags = f"--stops {folder}/stops.csv --start {nodes[0]} --revisit --threads 1"
        line = f"solve {folder}/arcs.csv {flags} --iterations 1000 --json --quiet".split()
        done = Supervisor(math.inf).measure([str(program.resolve()), *line])
    if done.exit_code != 0:
        raise done.crash()
    beside = f", and {timed(by_scipy, matrix, nodes)[1]:.1f} s with SciPy" if compares else ""
    used = f"{done.seconds:.1f} s in {done.megabytes:.0f} MB"
    print(f"{stops} stops among {side * side} nodes: {used}{beside}")


def beside_networkx() -> None:
    """Its default for directed graphs, Asadpour's method, is too slow even for ten picks."""
    methods = nx.algorithms.approximation
    print("| nodes | picks | method | above fleetbound's plan | seconds | fleetbound's seconds |")
    print("| --- | --- | --- | --- | --- | --- |")

    def annealing(graph: Any, weight: str) -> Any:
        return methods.simulated_annealing_tsp(graph, "greedy", weight, seed=0)

    for width, count, name, method in [
        (10, 40, "greedy", methods.greedy_tsp),
        (10, 40, "annealing", annealing),
        (20, 40, "annealing", annealing),
    ]:
        matrix = grid(width, 2 * width)
        network = nx.from_scipy_sparse_array(matrix, create_using=nx.DiGraph)
        figures = []
        for nodes in (picks(matrix, count, seed) for seed in range(3)):
            plan, ours = timed(
                fleetbound.solve, network, stops=nodes[1:], start=nodes[0], threads=1
            )
            walk, theirs = timed(
                methods.traveling_salesman_problem, network, nodes=nodes, method=method
            )
            cost = sum(network.edges[arc]["weight"] for arc in itertools.pairwise(walk))
            figures.append((cost / plan.value - 1, theirs, ours))
        excess, theirs, ours = np.mean(figures, axis=0)
        print(f"| {len(network)} | {count} | {name} | {excess:.1%} | {theirs:.2f} | {ours:.3f} |")


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.graphs", description=__doc__)
    parser.add_argument("--fleetbound", type=Path, default=Path("target/release/fleetbound"))
    parser.add_argument("--waves", type=int, default=10_000, help="for the watch on memory")
    arguments = parser.parse_args()
    logging.getLogger("fleetbound").setLevel(logging.ERROR)
    waves(arguments.waves)
    command(arguments.fleetbound, 500, 100, compares=True)
    command(arguments.fleetbound, 1000, 500, compares=False)
    beside_networkx()


if __name__ == "__main__":
    main()
