"""Measures how soon good plans come: `python -m benchmarks.sooner --help`.

It needs a release build of the Python package.
"""

import argparse
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from statistics import fmean, geometric_mean

from benchmarks import hardware, results, table
from benchmarks.case import Case
from benchmarks.check import price
from benchmarks.process import Supervisor
from benchmarks.rank import exceeds
from benchmarks.report import format_value, print_table
from benchmarks.solvers.interface import Budget
from benchmarks.solvers.peers import LKH
from benchmarks.trace import instance_of, trace

ROADS = ["roads-total", "roads-longest"]
FULL_SECONDS = 10
SEEDS = range(5)
# A search for the optimum that takes longer counts as this long.
MOST_SECONDS = 2
LARGE = 1000


def plans(options: argparse.Namespace) -> Iterator[str]:
    """Needs the runner's results for the peers at 10 s, and for the command at 1 s."""
    runs = [run for run in results.load(options.results) if (run.threads, run.seed) == (1, 0)]

    def best(case: Case, solvers: list[str], seconds: float) -> float | None:
        own = (run for run in runs if (run.case, run.seconds) == (case.name, seconds))
        return min((run.value for run in own if run.solver in solvers and run.value), default=None)

    def duel(ours: float | None, theirs: float | None) -> str:
        if ours is None or theirs is None:
            return f"{format_value(ours) if ours else ''} | "
        loss = f" (+{ours / theirs - 1:.2%})" if exceeds(ours, theirs) else ""
        return f"{format_value(ours)}{loss} | {format_value(theirs)}"

    yield "case | fleetbound, 1 s | LKH, 10 s | fleetbound, 0.1 s | best other peer, 10 s"
    for case in table.select(options.cases, ROADS, []):
        tenth = duel(best(case, ["fleetbound"], 1), best(case, ["lkh"], FULL_SECONDS))
        others = best(case, ["pyvrp", "vroom", "ortools"], FULL_SECONDS)
        yield f"{case.name} | {tenth} | {duel(trace(case, Budget(0.1)).value, others)}"


def optimum(options: argparse.Namespace) -> Iterator[str]:
    def race(case: Case, seed: int) -> tuple[float | None, float | None]:
        assert case.optimum is not None
        budget = Budget(MOST_SECONDS, 1, seed)
        (answer,) = LKH.run(case, budget, Supervisor(60))
        value = price(case, instance_of(case.file, case.rounded), answer.routes)
        theirs = None if exceeds(value, case.optimum) else answer.solve_seconds
        return trace(case, budget, case.optimum).seconds_to(case.optimum), theirs

    def mean(times: tuple[float | None, ...]) -> float:
        return geometric_mean(min(seconds or MOST_SECONDS, MOST_SECONDS) for seconds in times)

    def cells(races: list[tuple[float | None, float | None]]) -> str:
        ours, theirs = zip(*races, strict=True)
        own = (f"{1e3 * mean(times):.1f} ms | {times.count(None)}" for times in (ours, theirs))
        return f"{' | '.join(own)} | {mean(ours) / mean(theirs):.2f}"

    yield "case | fleetbound | missed | LKH | missed | ratio"
    all_races = []
    for case in table.select(options.cases, ["atsp"], []):
        with ThreadPoolExecutor(options.jobs) as pool:
            races = list(pool.map(race, [case] * len(SEEDS), SEEDS))
        all_races += races
        yield f"{case.name} | {cells(races)}"
    yield f"all | {cells(all_races)}"


def threads(options: argparse.Namespace) -> Iterator[str]:
    cases = table.select(options.cases, ROADS, [])
    cases = [case for case in cases if len(instance_of(case.file, case.rounded)) >= LARGE]
    with ThreadPoolExecutor(options.jobs) as pool:
        alone = list(pool.map(lambda case: trace(case, Budget(FULL_SECONDS)).value, cases))
    yield "case | one thread, 10 s | two threads | reached it in"
    times = []
    for case, target in zip(cases, alone, strict=True):
        shared = trace(case, Budget(FULL_SECONDS, 2), target)
        seconds = shared.seconds_to(target)
        times.append(seconds or FULL_SECONDS)
        values = f"{format_value(target)} | {format_value(shared.value)}"
        yield f"{case.name} | {values} | {f'{seconds:.1f} s' if seconds else 'over 10 s'}"
    yield f"mean, with a miss as 10 s | | | {fmean(times):.1f} s"


def main() -> None:
    measures: dict[str, Callable[[argparse.Namespace], Iterator[str]]] = {
        measure.__name__: measure for measure in (plans, optimum, threads)
    }
    parser = argparse.ArgumentParser(description="Prints a table for each measure.")
    parser.add_argument("table", type=Path, help="the cases, as for the runner")
    parser.add_argument("measures", nargs="+", choices=measures)
    parser.add_argument("--results", type=Path, help="the runner's results.csv, for `plans`")
    parser.add_argument("--jobs", type=int, default=1, help="runs of one thread at a time")
    options = parser.parse_args()
    if "plans" in options.measures and not options.results:
        parser.error("plans needs --results")
    options.cases = table.read_table(options.table)
    print(hardware.describe())
    for name in options.measures:
        print_table(measures[name](options))


if __name__ == "__main__":
    main()
