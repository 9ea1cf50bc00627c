"""The command: chooses the runs, saves each as it ends, and prints the report."""

import sys
import time
from argparse import Namespace
from collections.abc import Sequence
from pathlib import Path

from benchmarks import days, quick, report, results, road_limits, table
from benchmarks import options as command_line
from benchmarks.audit import false_claims
from benchmarks.case import Case
from benchmarks.errors import InputError
from benchmarks.problem_file import write_problem
from benchmarks.process import REPOSITORY, Supervisor
from benchmarks.results import Run
from benchmarks.runner import Runner, Task
from benchmarks.solvers.fleetbound import BASELINE, Fleetbound
from benchmarks.solvers.fleetbound import NAME as FLEETBOUND
from benchmarks.solvers.interface import Budget, Solver
from benchmarks.solvers.peers import LKH, PEERS

OUTPUT = REPOSITORY / "target" / "benchmarks"
EXIT_FAULT = 1
EXIT_BAD_INPUT = 2
EXIT_INTERRUPTED = 130


def main(arguments: Sequence[str] | None = None) -> int:
    options = command_line.parse(arguments)
    try:
        if options.write_cases:
            options.write_cases.mkdir(parents=True, exist_ok=True)
            for case in _cases(options):
                print(write_problem(case, options.write_cases))
            return 0
        if options.render:
            runs = [run for path in options.render for run in results.load(path)]
        else:
            runs = _benchmark(options)
    except (InputError, OSError) as error:
        _note(f"error: {error}")
        return EXIT_BAD_INPUT
    except KeyboardInterrupt:
        _note("Interrupted. To go on, repeat the command with that folder as --out.")
        return EXIT_INTERRUPTED

    print(report.render(runs), end="")
    failed = any(run.solver == FLEETBOUND and run.value is None for run in runs)
    return EXIT_FAULT if failed or false_claims(runs) else 0


def _benchmark(options: Namespace) -> list[Run]:
    folder: Path = options.out or OUTPUT / time.strftime("%Y%m%d-%H%M%S")
    results_file = folder / "results.csv"
    runs = results.load(results_file) if results_file.exists() else []
    wanted = _tasks(options)
    tasks = [task for task in wanted if not any(map(task.is_answered_by, runs))]
    if len(tasks) < len(wanted):
        _note(f"Keeping {len(wanted) - len(tasks)} runs that are already in {results_file}")
    runner = Runner(tasks, Supervisor(options.seconds + options.grace), options.jobs)
    folder.mkdir(parents=True, exist_ok=True)
    finished: list[Run] = []

    def keep(run: Run) -> None:
        finished.append(run)
        results.save(runs + finished, results_file)
        if run.attempted:
            _note(f"[{len(finished)}/{len(tasks)}] {_progress(run)}")

    try:
        runner.run(keep)
    finally:
        (folder / "report.md").write_text(report.render(runs + finished), encoding="utf-8")
        _note(f"Saved in {folder}")
    return runs + finished


def _cases(options: Namespace) -> list[Case]:
    if options.quick:
        return table.select(quick.cases(OUTPUT / "quick-cases"), options.suite, options.case)
    cases, folder = table.read_table(options.table), options.table.resolve().parent
    if any(case.flags is not None for case in cases):
        cases += days.cases(folder)
    cases += road_limits.cases(folder)
    return table.select(cases, options.suite, options.case)


def _tasks(options: Namespace) -> list[Task]:
    """The solvers take turns on each case, so a drift in the machine's speed touches all alike."""
    known: dict[str, Solver] = {FLEETBOUND: Fleetbound(options.fleetbound.resolve()), **PEERS}
    solvers = [known[name] for name in options.solvers]
    if options.baseline:
        solvers.append(Fleetbound(options.baseline.resolve(), BASELINE))
    optional = PEERS.keys() - {LKH.name} if options.prefer_lkh else set()
    return [
        Task(
            case,
            solver,
            Budget(options.seconds, options.threads, seed),
            skip=solver.name in optional and case.flags is None and LKH.states_fleet(case),
        )
        for case in _cases(options)
        for seed in options.seeds
        for solver in solvers
    ]


def _progress(run: Run) -> str:
    result = report.format_rank(run.rank) if run.rank else f"{run.outcome} ({run.detail})"
    return f"{run.case}, {run.solver}, seed {run.seed}: {result} in {run.wall_seconds:.2f} s"


def _note(message: str) -> None:
    print(message, file=sys.stderr, flush=True)
