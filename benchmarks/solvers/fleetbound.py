"""fleetbound, through its command."""

import json
import math
from dataclasses import dataclass, field, replace
from pathlib import Path
from tempfile import TemporaryDirectory, mkdtemp
from typing import Any

from benchmarks.case import Case
from benchmarks.errors import CrashError, InputError, InvalidPlanError, NoPlanError, OverrunError
from benchmarks.problem_file import write_problem
from benchmarks.process import Supervisor
from benchmarks.rules.problem import Problem
from benchmarks.solvers.interface import Answer, Budget
from benchmarks.tsplib import Instance

NAME = "fleetbound"
# An earlier build, run beside it.
BASELINE = "baseline"
NO_PLAN_EXIT_CODES = {3: "said to be impossible", 4: "none found within the limit"}
VERSION_SECONDS = 10


@dataclass(frozen=True)
class Fleetbound:
    executable: Path
    name: str = NAME
    # Flags cannot state limits per stop or vehicle, so those cases become files, by their names.
    _problems: dict[str, Path] = field(default_factory=dict)
    _folder: TemporaryDirectory[str] = field(default_factory=TemporaryDirectory)

    def version(self) -> str:
        try:
            finished = Supervisor(VERSION_SECONDS).run([str(self.executable), "--version"])
        except (CrashError, OverrunError) as error:
            raise InputError(
                f"{self.executable}: {error}; run `cargo build --release` or give --{self.name}"
            ) from error
        return finished.stdout.removeprefix(NAME).strip() or "unknown"

    def declines(self, case: Case, instance: Instance | Problem) -> list[str]:
        return []

    def prepare(self, case: Case) -> None:
        if case.limits and case.name not in self._problems:
            self._problems[case.name] = write_problem(case, Path(mkdtemp(dir=self._folder.name)))

    def run(self, case: Case, budget: Budget, supervisor: Supervisor) -> list[Answer]:
        words = (
            _solve(self._problems[case.name], budget) if case.limits else arguments(case, budget)
        )
        finished = supervisor.measure([str(self.executable), *words])
        if finished.exit_code in NO_PLAN_EXIT_CODES:
            raise NoPlanError(NO_PLAN_EXIT_CODES[finished.exit_code])
        if finished.exit_code != 0:
            raise finished.crash()
        try:
            answer = _answer(json.loads(finished.stdout))
        except (KeyError, TypeError, ValueError) as error:
            raise InvalidPlanError(f"unreadable plan: {error!r}") from error
        return [replace(answer, solve_seconds=finished.seconds, megabytes=finished.megabytes)]


def _solve(file: Path, budget: Budget) -> list[str]:
    words = ["solve", str(file), "--json", "-q", "-t", f"{budget.seconds:g}"]
    return [*words, "--threads", str(budget.threads), "--seed", str(budget.seed)]


def arguments(case: Case, budget: Budget) -> list[str]:
    if case.flags is not None:
        return [*_solve(case.file, budget), *case.flags]
    words = [*_solve(case.file, budget), "-k", str(case.vehicles)]
    for flag, rows in (("--start", case.starts), ("--end", case.ends)):
        for row in rows:
            # A TSPLIB file names its locations from 1.
            words += [flag, str(row + 1)]
    if not case.paired:
        words.append("--unpaired")
    words += ["--objective", case.objective.value, "--min-stops", str(case.min_stops)]
    if not case.rounded:
        words.append("--no-rounding")
    return words


def _answer(plan: dict[str, Any]) -> Answer:
    value, lower_bound = float(plan["value"]), float(plan["lower_bound"])
    if not (math.isfinite(value) and math.isfinite(lower_bound)):
        raise ValueError("the value or the bound is not finite")
    if plan["status"] == "optimal":
        # To call a plan optimal is to claim its value as a bound, so that claim is audited too.
        lower_bound = max(lower_bound, value)
    routes = [route["path"] for route in plan["routes"]]
    visits = [route["visits"] for route in plan["routes"] if "visits" in route]
    if 0 < len(visits) < len(routes):
        raise ValueError("only some routes have visits")
    return Answer(routes, claimed_value=value, lower_bound=lower_bound, visits=visits)
