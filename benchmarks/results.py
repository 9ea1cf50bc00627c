"""The raw results: one CSV row per run, holding all that the report needs."""

import csv
from collections.abc import Iterable
from dataclasses import asdict, dataclass, fields
from enum import StrEnum
from pathlib import Path

from benchmarks.errors import InputError
from benchmarks.rank import Rank


class Outcome(StrEnum):
    VALID = "valid"
    INVALID = "invalid"
    NO_PLAN = "no plan"
    CRASH = "crash"
    TIMEOUT = "timeout"
    CANNOT_STATE = "cannot state"
    SKIPPED = "skipped"


@dataclass(frozen=True, kw_only=True)
class Run:
    suite: str
    case: str
    solver: str
    seed: int
    seconds: float
    threads: int
    outcome: Outcome
    # As the runner priced it; only a valid plan has one.
    value: float | None = None
    unserved_priority: float = 0
    unserved_tasks: float = 0
    claimed_value: float | None = None
    lower_bound: float | None = None
    wall_seconds: float | None = None
    solve_seconds: float | None = None
    # The peak, for fleetbound alone.
    megabytes: float | None = None
    detail: str = ""
    reference: float | None = None
    reference_priority: float = 0
    reference_tasks: float = 0
    reference_is: str = ""
    version: str
    hardware: str
    jobs: int

    @property
    def rank(self) -> Rank | None:
        if self.value is None:
            return None
        return Rank(self.unserved_priority, self.unserved_tasks, self.value)

    @property
    def reference_rank(self) -> Rank | None:
        if self.reference is None:
            return None
        return Rank(self.reference_priority, self.reference_tasks, self.reference)

    @property
    def attempted(self) -> bool:
        return self.outcome not in (Outcome.CANNOT_STATE, Outcome.SKIPPED)


def save(runs: Iterable[Run], path: Path) -> None:
    """Replace the file in one step, so that an interrupt never leaves half of it."""
    draft = path.with_name(path.name + ".partial")
    with draft.open("w", newline="", encoding="utf-8") as file:
        writer = csv.DictWriter(file, [field.name for field in fields(Run)], lineterminator="\n")
        writer.writeheader()
        writer.writerows(asdict(run) for run in runs)
    draft.replace(path)


def load(path: Path) -> list[Run]:
    try:
        with path.open(newline="", encoding="utf-8") as file:
            return [_parse_run(row) for row in csv.DictReader(file, restval="")]
    except KeyError as error:
        raise InputError(f"{path}: no column named {error}") from error
    except (OSError, ValueError) as error:
        raise InputError(f"{path}: {error}") from error


def _parse_run(row: dict[str, str]) -> Run:
    def optional(column: str) -> float | None:
        return float(row[column]) if row[column] else None

    def count(column: str) -> float:
        """Results from before work could be left out lack these columns."""
        return float(row.get(column) or 0)

    return Run(
        suite=row["suite"],
        case=row["case"],
        solver=row["solver"],
        seed=int(row["seed"]),
        seconds=float(row["seconds"]),
        threads=int(row["threads"]),
        outcome=Outcome(row["outcome"]),
        value=optional("value"),
        unserved_priority=count("unserved_priority"),
        unserved_tasks=count("unserved_tasks"),
        claimed_value=optional("claimed_value"),
        lower_bound=optional("lower_bound"),
        wall_seconds=optional("wall_seconds"),
        solve_seconds=optional("solve_seconds"),
        # Results from before it was measured lack the column.
        megabytes=optional("megabytes") if "megabytes" in row else None,
        detail=row["detail"],
        reference=optional("reference"),
        reference_priority=count("reference_priority"),
        reference_tasks=count("reference_tasks"),
        reference_is=row["reference_is"],
        version=row["version"],
        hardware=row["hardware"],
        jobs=int(row["jobs"]),
    )
