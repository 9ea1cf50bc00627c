"""The peers: which cases each can state, and how it gets its share of the threads.

Their libraries are imported only by the worker, so a missing or crashing one harms no other.
"""

import json
import sys
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from importlib import metadata

from benchmarks.case import Case, Objective
from benchmarks.errors import CrashError, InputError, NoPlanError, OverrunError
from benchmarks.process import Supervisor
from benchmarks.readers.detect import read_problem
from benchmarks.rules.problem import Problem
from benchmarks.solvers import worker
from benchmarks.solvers.abilities import pyvrp_states, vroom_states
from benchmarks.solvers.interface import Answer, Budget


@dataclass(frozen=True)
class Peer:
    name: str
    title: str
    distribution: str
    states: Callable[[Case], bool]
    multithreaded: bool = False
    # For a file that states its own rules. Such a peer has a module NAME_rules too.
    states_rules: Callable[[Problem], bool] | None = None

    def version(self) -> str:
        try:
            return f"{self.distribution} {metadata.version(self.distribution)}"
        except metadata.PackageNotFoundError as error:
            raise InputError(
                f"{self.distribution} is not installed; install benchmarks/requirements.txt "
                f"or leave {self.name} out of --solvers"
            ) from error

    def can_state(self, case: Case) -> bool:
        if case.flags is None:
            return self.states(case)
        return bool(self.states_rules and self.states_rules(read_problem(case.file, case.flags)))

    def prepare(self, case: Case) -> None:
        """The worker reads the case's own file."""

    def run(self, case: Case, budget: Budget, supervisor: Supervisor) -> list[Answer]:
        shares = self._shares(budget)
        with ThreadPoolExecutor(len(shares)) as pool:
            searches = [pool.submit(self._search, case, share, supervisor) for share in shares]
        answers, failures = [], []
        for search in searches:
            try:
                answers.append(search.result())
            except (CrashError, NoPlanError, OverrunError) as failure:
                failures.append(failure)
        if not answers:
            raise failures[0]
        return answers

    def _shares(self, budget: Budget) -> list[Budget]:
        """A peer without threads of its own runs one search per thread, each with its own seed."""
        if self.multithreaded:
            return [budget]
        first_seed = budget.seed * budget.threads
        return [Budget(budget.seconds, 1, first_seed + lane) for lane in range(budget.threads)]

    def _search(self, case: Case, budget: Budget, supervisor: Supervisor) -> Answer:
        request = worker.encode_request(self.name, case, budget)
        finished = supervisor.run([sys.executable, "-m", worker.__name__, request])
        if finished.exit_code == worker.NO_PLAN_EXIT_CODE:
            raise NoPlanError(finished.stdout.strip())
        # A native library can end the process with exit code 0 before anything is written.
        if finished.exit_code != 0 or not finished.stdout:
            raise finished.crash()
        return Answer(**json.loads(finished.stdout))


def _one_tour_or_one_depot(case: Case) -> bool:
    if case.limits:
        return False
    if case.objective is Objective.TOTAL or case.vehicles == 1:
        # One tour cannot tie an end to a start, nor count the stops between them.
        return (case.vehicles_alike or not case.paired) and case.min_stops <= 1
    # Its min-max search ignores a least number of stops on asymmetric costs.
    return case.first_stop == 1 and case.min_stops == 0


def _paired_total(case: Case) -> bool:
    # Under limits, no rebate is sure to make every vehicle work.
    most_min_stops = 0 if case.limits else 1
    return case.objective is Objective.TOTAL and case.paired and case.min_stops <= most_min_stops


def _paired(case: Case) -> bool:
    return case.paired and case.min_stops <= 1 and not case.limits


LKH = Peer("lkh", "LKH", "elkai", _one_tour_or_one_depot)
PEERS = {
    peer.name: peer
    for peer in (
        LKH,
        Peer("pyvrp", "PyVRP", "pyvrp", _paired_total, states_rules=pyvrp_states),
        Peer(
            "vroom",
            "VROOM",
            "pyvroom",
            _paired_total,
            multithreaded=True,
            states_rules=vroom_states,
        ),
        Peer("ortools", "OR-Tools", "ortools", _paired),
    )
}
