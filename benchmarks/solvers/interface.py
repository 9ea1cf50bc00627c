"""What every solver is given, and what it hands back."""

from dataclasses import dataclass
from typing import Protocol

from benchmarks.case import Case, Routes
from benchmarks.process import Supervisor
from benchmarks.rules.plan import StatedRoute
from benchmarks.rules.problem import Problem
from benchmarks.tsplib import Instance


@dataclass(frozen=True)
class Budget:
    seconds: float
    threads: int = 1
    seed: int = 0


@dataclass(frozen=True)
class Answer:
    """A plan that is yet to be checked, and what its solver says about it."""

    routes: Routes
    # fleetbound's whole process. A peer's leaves out Python's start and reading the instance.
    solve_seconds: float | None = None
    claimed_value: float | None = None
    lower_bound: float | None = None
    megabytes: float | None = None
    # Where a file states the rules, these are checked in place of `routes`.
    visits: list[StatedRoute] | None = None


class Solver(Protocol):
    @property
    def name(self) -> str: ...

    def version(self) -> str:
        """Raise `InputError` where the solver is not installed."""

    def declines(self, case: Case, instance: Instance | Problem) -> list[str]:
        """Name what it cannot state of the case: nothing, where it can run."""

    def prepare(self, case: Case) -> None:
        """Write what the solver will read, before the clock starts."""

    def run(self, case: Case, budget: Budget, supervisor: Supervisor) -> list[Answer]:
        """Return one answer per independent search; the best of them counts."""
