"""Compares fleetbound with an earlier build of itself, run by run."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass

from benchmarks.results import Run
from benchmarks.solvers.fleetbound import BASELINE
from benchmarks.solvers.fleetbound import NAME as FLEETBOUND

# Each measure, and how its worst ratio is picked.
MEASURES: dict[str, tuple[Callable[[Run], float | None], Callable[..., tuple[float, str]]]] = {
    "value": (lambda run: run.value, max),
    "bound": (lambda run: run.lower_bound, min),
    "time": (lambda run: run.solve_seconds, max),
    "peak memory": (lambda run: run.megabytes, max),
}


@dataclass(frozen=True)
class Ratio:
    """fleetbound's figure over the baseline's."""

    measure: str
    pairs: int
    geometric_mean: float
    worst: float
    worst_case: str


def _leave_out_as_much(one: Run, two: Run) -> bool:
    return bool(one.rank and two.rank and one.rank.unserved == two.rank.unserved)


def ratios(runs: Sequence[Run]) -> Iterator[Ratio]:
    """Runs pair by case and seed. A pair needs both figures, and the baseline's above 0."""
    baseline = {(run.case, run.seed): run for run in runs if run.solver == BASELINE}
    ours = [run for run in runs if run.solver == FLEETBOUND and (run.case, run.seed) in baseline]
    ours = [run for run in ours if _leave_out_as_much(run, baseline[run.case, run.seed])]
    for measure, (figure, worst) in MEASURES.items():
        found = [
            (new / old, run.case)
            for run in ours
            if (new := figure(run)) is not None and (old := figure(baseline[run.case, run.seed]))
        ]
        if found:
            mean = math.prod(ratio ** (1 / len(found)) for ratio, _ in found)
            yield Ratio(measure, len(found), mean, *worst(found))
