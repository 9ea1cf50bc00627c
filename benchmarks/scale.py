"""Measures the command on large inputs: `python -m benchmarks.scale --help`."""

import argparse
import csv
import json
import math
import random
import statistics
import subprocess
import sys
import tempfile
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from benchmarks import hardware
from benchmarks.report import print_table
from benchmarks.usage import Usage, run

LONGEST = "--objective longest -k"
SOLOMON_HEAD = (
    "windows\n\nVEHICLE\nNUMBER CAPACITY\n{vehicles} 200\n\nCUSTOMER\n"
    "CUST NO. XCOORD. YCOORD. DEMAND READY TIME DUE DATE SERVICE TIME\n\n"
)
LOADTXT = (
    "import numpy, sys, time; began = time.perf_counter(); "
    "numpy.loadtxt(sys.argv[1], delimiter=','); print(time.perf_counter() - began)"
)
WRITE_CSV = (
    "import numpy, sys; size, places = map(int, sys.argv[2:]); "
    "costs = numpy.random.default_rng(0).random((size, size)) * 9000; "
    "numpy.savetxt(sys.argv[1], costs, fmt=f'%.{places}f', delimiter=',')"
)


@dataclass(frozen=True)
class Bench:
    fleetbound: Path
    data: Path
    folder: Path

    def hills(self, size: int) -> Path:
        path = self.folder / f"hills-{size}.npy"
        if not path.exists():
            run([self.fleetbound, "generate", "hills", "-n", str(size), "-o", path])
        return path

    def windows(self, size: int) -> Path:
        """In Solomon's layout: scattered stops, each open for two hours of a day of twelve."""
        rng, half = random.Random(0), 150
        rows = [f"0 {half} {half} 0 0 720 0"]
        for stop in range(1, size + 1):
            x, y = rng.randint(0, 2 * half), rng.randint(0, 2 * half)
            away = math.ceil(math.hypot(x - half, y - half))
            opens = rng.randint(away, 590 - away)
            rows.append(f"{stop} {x} {y} {rng.randint(1, 20)} {opens} {opens + 120} 10")
        path = self.folder / f"windows-{size}.txt"
        path.write_text(SOLOMON_HEAD.format(vehicles=size // 8) + "\n".join(rows) + "\n")
        return path

    def tsplib(self, name: str) -> Path:
        return self.data / "tsplib-formats" / f"{name}.tsp"

    def solve(self, problem: Path, flags: str) -> tuple[dict[str, Any], Usage]:
        words = ["--json", "-q", "--threads", "1", *flags.split()]
        with tempfile.TemporaryFile() as output:
            used = run([self.fleetbound, "solve", problem, *words], output)
            output.seek(0)
            return json.load(output), used


def _gap(plan: dict[str, Any]) -> str:
    return "no bound" if plan["gap"] is None else f"{plan['gap']:.1%}"


def large(bench: Bench) -> Iterator[str]:
    with (bench.data / "tsplib-formats/optima.csv").open() as table:
        optima = {row[0]: row[4] for row in csv.reader(table)}
    yield "problem | flags | above the optimum | proven gap | wall | CPU | memory"
    for problem, flags in [
        (bench.hills(10_000), "-t 40"),
        (bench.hills(10_000), f"-t 40 {LONGEST} 50"),
        (bench.tsplib("usa13509"), "-t 30"),
        (bench.tsplib("pla85900"), "-t 60"),
    ]:
        plan, used = bench.solve(problem, flags)
        optimum = optima.get(problem.stem)
        excess = f"{plan['value'] / float(optimum) - 1:.2%}" if optimum else ""
        yield f"{problem.stem} | `{flags}` | {excess} | {_gap(plan)} | {used}"


def growth(bench: Bench) -> Iterator[str]:
    yield "locations | flags | proven gap | wall | CPU | memory"
    by_size = [(size, "--gap 5") for size in (1000, 2000, 5000, 10_000)]
    by_fleet = [(2000, f"--iterations 50000 {LONGEST} {size}") for size in (2, 10, 50, 500)]
    for size, flags in by_size + by_fleet:
        plan, used = bench.solve(bench.hills(size), flags)
        yield f"{size} | `{flags}` | {_gap(plan)} | {used}"


def days(bench: Bench) -> Iterator[str]:
    """One counted step of search, so that a run ends with its first plan, which must be valid."""
    yield "tasks | table | wall | CPU | memory"
    path = bench.folder / "day.json"
    for tasks in (500, 1000, 2000, 5000):
        run([sys.executable, "-m", "benchmarks.made_day", path, str(tasks)])
        used = bench.solve(path, "--iterations 1")[1]
        yield f"{tasks} | {path.stat().st_size / 1e6:.0f} MB | {used}"


def windows(bench: Bench) -> Iterator[str]:
    """How a plan for 10,000 stops with windows gains from more time."""
    yield "flags | value | wall | CPU | memory"
    for flags in ("-t 1", "-t 5", "-t 60", "-t 600"):
        plan, used = bench.solve(bench.windows(10_000), flags)
        yield f"`{flags}` | {plan['value']:.0f} | {used}"


def deadlines(bench: Bench) -> Iterator[str]:
    """A run with no time at all shows what reading and the first plan take."""
    limits = (0.3, 1, 3)
    yield " | ".join(["problem", "flags", *(f"`-t {limit}`" for limit in (0, *limits))])
    for problem, flags in [
        (bench.hills(2000), "--revisit"),
        (bench.hills(2000), "-k 80 --max-stops 30 --max-route 45000"),
        (bench.hills(2000), "--method approx -k 4"),
        (bench.hills(10_000), "-k 1"),
        (bench.hills(10_000), f"{LONGEST} 500"),
        (bench.tsplib("usa13509"), f"{LONGEST} 50"),
        (bench.tsplib("pla85900"), "-k 1"),
        (bench.windows(10_000), "--round-to 1"),
    ]:
        runs = (bench.solve(problem, f"-t {limit} {flags}")[1] for limit in (0, *limits))
        yield " | ".join([problem.stem, f"`{flags}`", *(f"{used.wall:.2f} s" for used in runs)])


def reading(bench: Bench) -> Iterator[str]:
    """Our whole process, with its first plan, against the call to `loadtxt` alone."""
    yield "rows | decimals | file | fleetbound | memory | `numpy.loadtxt`"
    path = bench.folder / "table.csv"
    for size, places, repeats in [(2000, 0, 5), (2000, 2, 5), (6400, 0, 1)]:
        run([sys.executable, "-c", WRITE_CSV, path, str(size), str(places)])
        ours, theirs = [], []
        for _ in range(repeats):
            ours.append(bench.solve(path, "-t 0")[1])
            theirs.append(float(subprocess.check_output([sys.executable, "-c", LOADTXT, path])))
        wall, megabytes = statistics.median(used.wall for used in ours), ours[0].megabytes
        file = f"{size} | {places} | {path.stat().st_size / 1e6:.0f} MB"
        yield f"{file} | {wall:.2f} s | {megabytes:.0f} MB | {statistics.median(theirs):.2f} s"


def main() -> None:
    measures: dict[str, Callable[[Bench], Iterator[str]]] = {
        measure.__name__: measure for measure in (large, growth, days, windows, deadlines, reading)
    }
    parser = argparse.ArgumentParser(description="Prints a table for each measure.")
    parser.add_argument("data", type=Path, help="the folder with tsplib-formats/")
    parser.add_argument("measures", nargs="+", choices=measures)
    parser.add_argument("--fleetbound", type=Path, default=Path("target/release/fleetbound"))
    options = parser.parse_args()
    print(hardware.describe())
    with tempfile.TemporaryDirectory() as folder:
        for name in options.measures:
            print_table(measures[name](Bench(options.fleetbound, options.data, Path(folder))))


if __name__ == "__main__":
    main()
