"""Finds claims that the checked plans contradict. It needs all runs, so it comes after them."""

from collections.abc import Iterator, Sequence

from benchmarks.rank import Rank, exceeds
from benchmarks.results import Run


def false_claims(runs: Sequence[Run]) -> list[str]:
    ranks: dict[str, list[Rank]] = {}
    for run in runs:
        if run.rank:
            ranks.setdefault(run.case, []).append(run.rank)
    return [
        f"{run.case}, {run.solver}, seed {run.seed}: {finding}"
        for run in runs
        if run.rank
        for finding in _findings(run, run.rank.value, _best_value(run.rank, ranks[run.case]))
    ]


def _best_value(own: Rank, ranks: Sequence[Rank]) -> float:
    """A bound says nothing of the plans that leave out more."""
    return min(rank.value for rank in ranks if rank.unserved <= own.unserved)


def _findings(run: Run, value: float, best_value: float) -> Iterator[str]:
    claimed, bound = run.claimed_value, run.lower_bound
    optimum = run.reference if run.reference_is == "optimum" else None
    if claimed is not None and (exceeds(claimed, value) or exceeds(value, claimed)):
        yield f"claims a value of {claimed:.12g} for a plan that costs {value:.12g}"
    if bound is not None and exceeds(bound, best_value):
        yield f"the lower bound {bound:.12g} is above a valid plan of {best_value:.12g}"
    elif bound is not None and optimum is not None and exceeds(bound, optimum):
        yield f"the lower bound {bound:.12g} is above the proven optimum {optimum:.12g}"
    if optimum is not None and exceeds(optimum, value):
        yield f"a valid plan of {value:.12g} is below the table's optimum {optimum:.12g}"
