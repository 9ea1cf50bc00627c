"""Runs solvers on cases and turns whatever happens into a `Run`."""

import time
from collections.abc import Callable, Iterable, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, replace

from benchmarks import hardware
from benchmarks.case import Case
from benchmarks.check import price
from benchmarks.errors import CrashError, InputError, InvalidPlanError, NoPlanError, OverrunError
from benchmarks.process import Supervisor
from benchmarks.rank import Rank
from benchmarks.readers.detect import read_problem
from benchmarks.results import Outcome, Run
from benchmarks.rules import check as rules
from benchmarks.rules.plan import from_paths
from benchmarks.rules.problem import Problem
from benchmarks.solvers.interface import Answer, Budget, Solver
from benchmarks.tsplib import Instance, read_instance

FAILURES: dict[type[Exception], Outcome] = {
    CrashError: Outcome.CRASH,
    InvalidPlanError: Outcome.INVALID,
    NoPlanError: Outcome.NO_PLAN,
    OverrunError: Outcome.TIMEOUT,
}


@dataclass(frozen=True)
class Task:
    case: Case
    solver: Solver
    budget: Budget
    skip: bool = False

    def is_answered_by(self, run: Run) -> bool:
        return (
            (run.case, run.solver) == (self.case.name, self.solver.name)
            and Budget(run.seconds, run.threads, run.seed) == self.budget
            and (self.skip or run.outcome is not Outcome.SKIPPED)
        )


class Runner:
    """Reads every instance and finds every solver first, so bad input costs no machine time."""

    def __init__(self, tasks: Sequence[Task], supervisor: Supervisor, jobs: int) -> None:
        self._tasks = tasks
        self._supervisor = supervisor
        self._jobs = jobs
        self._hardware = hardware.describe()
        self._instances = _read_instances(task.case for task in tasks)
        # One that declines every case need not be installed.
        self._versions: dict[str, str] = {}
        for task in tasks:
            if task.solver.name not in self._versions and not self._declined(task):
                self._versions[task.solver.name] = task.solver.version()

    def run(self, on_finished: Callable[[Run], None]) -> None:
        """Report each run in the order of the tasks. An interrupt kills the running solvers."""
        with ThreadPoolExecutor(self._jobs) as pool:
            try:
                for run in pool.map(self._perform, self._tasks):
                    on_finished(run)
            finally:
                self._supervisor.cancelled.set()
                pool.shutdown(cancel_futures=True)

    def _declined(self, task: Task) -> list[str]:
        return task.solver.declines(task.case, self._instances[task.case.name])

    def _perform(self, task: Task) -> Run:
        if declined := self._declined(task):
            return replace(self._record(task, Outcome.CANNOT_STATE), detail=", ".join(declined))
        if task.skip:
            return self._record(task, Outcome.SKIPPED)

        task.solver.prepare(task.case)
        began = time.perf_counter()
        try:
            try:
                answers = task.solver.run(task.case, task.budget, self._supervisor)
            finally:
                wall_seconds = round(time.perf_counter() - began, 3)
            rank, answer = self._best(task.case, answers)
        except tuple(FAILURES) as failure:
            run = self._record(task, FAILURES[type(failure)])
            return replace(run, wall_seconds=wall_seconds, detail=str(failure))
        return replace(
            self._record(task, Outcome.VALID),
            value=rank.value,
            unserved_priority=rank.unserved_priority,
            unserved_tasks=rank.unserved_tasks,
            claimed_value=answer.claimed_value,
            lower_bound=answer.lower_bound,
            wall_seconds=wall_seconds,
            solve_seconds=round(answer.solve_seconds or wall_seconds, 4),
            megabytes=answer.megabytes,
        )

    def _best(self, case: Case, answers: list[Answer]) -> tuple[Rank, Answer]:
        priced, faults = [], []
        for answer in answers:
            try:
                priced.append((_rank(case, self._instances[case.name], answer), answer))
            except InvalidPlanError as fault:
                faults.append(fault)
        if not priced:
            raise faults[0]
        return min(priced, key=lambda pair: pair[0])

    def _record(self, task: Task, outcome: Outcome) -> Run:
        return Run(
            suite=task.case.suite,
            case=task.case.name,
            solver=task.solver.name,
            seed=task.budget.seed,
            seconds=task.budget.seconds,
            threads=task.budget.threads,
            outcome=outcome,
            reference=task.case.reference,
            reference_priority=task.case.reference_priority,
            reference_tasks=task.case.reference_tasks,
            reference_is=task.case.reference_is,
            version=self._versions.get(task.solver.name, ""),
            hardware=self._hardware,
            jobs=self._jobs,
        )


def _rank(case: Case, instance: Instance | Problem, answer: Answer) -> Rank:
    if not isinstance(instance, Problem):
        return Rank(0, 0, price(case, instance, answer.routes))
    # An earlier build states only paths.
    return rules.rank(instance, answer.visits or from_paths(instance, answer.routes))


def _read_instances(cases: Iterable[Case]) -> dict[str, Instance | Problem]:
    """Each case's instance, by the name of the case. Cases share the files that they can."""
    by_file = {}
    by_case: dict[str, Instance | Problem] = {}
    for case in cases:
        if case.flags is not None:
            by_case[case.name] = read_problem(case.file, case.flags)
            continue
        source = (case.file, case.rounded)
        if source not in by_file:
            by_file[source] = read_instance(case.file, rounded=case.rounded)
        if len(by_file[source]) < case.first_stop + case.vehicles * case.min_stops:
            raise InputError(f"{case.name}: {case.file.name} has too few locations for the fleet")
        if case.limits and len(case.limits.demand) != len(by_file[source]):
            raise InputError(
                f"{case.name}: {case.file.name} must have {len(case.limits.demand)} locations"
            )
        by_case[case.name] = by_file[source]
    return by_case
