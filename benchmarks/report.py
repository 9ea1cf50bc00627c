"""Renders raw results as the Markdown tables of the docs."""

import math
from collections import Counter
from collections.abc import Callable, Container, Hashable, Iterable, Iterator, Sequence
from itertools import product
from statistics import fmean, median
from typing import TypeVar

from benchmarks import days
from benchmarks.audit import false_claims
from benchmarks.rank import Rank, exceeds
from benchmarks.ratios import ratios
from benchmarks.results import Outcome, Run
from benchmarks.solvers.fleetbound import NAME as FLEETBOUND
from benchmarks.solvers.peers import PEERS

Key = TypeVar("Key", bound=Hashable)

LEGEND = (
    "Lower is better, and the best value of a row is bold. With several seeds a value is their "
    "mean. A reference marked † is a proven optimum. The proven gap is how far above its own "
    "lower bound fleetbound's plan is. n/a: the solver cannot state the case. Wins, ties and "
    "losses are fleetbound's against that peer, by case and seed; a run without a valid plan "
    "loses to one with. A peer's time leaves out starting Python and reading the instance. "
    "Plans rank by the priority of the optional work left out, then its tasks, then their value."
)


def render(runs: Sequence[Run]) -> str:
    blocks = ["# Benchmark results", LEGEND]
    if claims := false_claims(runs):
        blocks += ["## False claims", _bullets(claims)]
    for (suite, seconds, threads), suite_runs in _grouped(
        runs, lambda run: (run.suite, run.seconds, run.threads)
    ).items():
        seeds = ", ".join(map(str, sorted({run.seed for run in suite_runs})))
        blocks += [
            f"## {suite}",
            f"Time limit: {seconds:g} s. Threads: {threads}. Seeds: {seeds}.",
            _case_table(suite_runs),
            _summary_table(suite_runs),
            *_means(suite_runs),
            *(_against_the_better_peer(suite_runs) if suite == days.SUITE else ()),
            *_ratio_table(suite_runs),
            *_declined(suite_runs),
        ]
    blocks += _in_less_time(runs)
    if failures := [_failure(run) for run in runs if run.attempted and run.value is None]:
        blocks += ["## Runs without a valid plan", _bullets(failures)]
    blocks += ["## Hardware and versions", _bullets(_setup(runs))]
    return "\n\n".join(blocks) + "\n"


def format_value(value: float) -> str:
    return f"{value:.0f}" if value == round(value) else f"{value:.2f}"


def format_rank(rank: Rank) -> str:
    if not rank.unserved_tasks:
        return format_value(rank.value)
    priority, tasks, value = map(format_value, rank)
    return f"{value} ({tasks} left out, priority {priority})"


def print_table(rows: Iterator[str]) -> None:
    """Print each row as it comes. The first is the header, and cells are parted by bars."""
    header = next(rows)
    print(f"\n| {header} |\n| --- |{' ---: |' * header.count('|')}")
    for row in rows:
        print(f"| {row} |", flush=True)


def _case_table(runs: Sequence[Run]) -> str:
    solvers = _solvers(runs)
    header = ["case", "reference"]
    for solver in solvers:
        header += [_title(solver), "proven gap"] if solver == FLEETBOUND else [_title(solver)]
    by_case = _grouped(runs, lambda run: run.case)
    return _table(header, [_case_row(case_runs, solvers) for case_runs in by_case.values()])


def _case_row(runs: Sequence[Run], solvers: Sequence[str]) -> list[str]:
    by_solver = _grouped(runs, lambda run: run.solver)
    means = [_mean_rank(solver_runs) for solver_runs in by_solver.values()]
    best = min((mean for mean in means if mean), default=None)
    row = [runs[0].case, _reference_cell(runs[0])]
    for solver in solvers:
        row.append(_value_cell(by_solver.get(solver, []), best))
        if solver == FLEETBOUND:
            row.append(_gap_cell(by_solver.get(solver, [])))
    return row


def _mean_rank(runs: Sequence[Run]) -> Rank | None:
    ranks = [run.rank for run in runs if run.rank]
    return Rank(*map(fmean, zip(*ranks, strict=True))) if ranks else None


def _reference_cell(run: Run) -> str:
    if run.reference_rank is None:
        return ""
    return format_rank(run.reference_rank) + ("†" if run.reference_is == "optimum" else "")


def _value_cell(runs: Sequence[Run], best: Rank | None) -> str:
    mean = _mean_rank(runs)
    if mean is None or best is None:
        labels = ("n/a" if run.outcome is Outcome.CANNOT_STATE else run.outcome for run in runs)
        return ", ".join(dict.fromkeys(labels))
    cell = format_rank(mean) if mean.is_worse_than(best) else f"**{format_rank(mean)}**"
    failed = sum(run.attempted and run.value is None for run in runs)
    return f"{cell} ({failed} failed)" if failed else cell


def _gap_cell(runs: Sequence[Run]) -> str:
    gaps = [
        _gap(run.value, run.lower_bound)
        for run in runs
        if run.value is not None and run.lower_bound is not None
    ]
    if not gaps:
        return ""
    if max(gaps) == 0:
        return "optimal"
    if max(gaps) == math.inf:
        return "no bound"
    percent = 100 * fmean(gaps)
    return "<0.01%" if percent < 0.01 else f"{percent:.2f}%"


def _gap(value: float, bound: float) -> float:
    if not exceeds(value, bound):
        return 0
    return (value - bound) / bound if bound > 0 else math.inf


def _summary_table(runs: Sequence[Run]) -> str:
    header = ["solver", "valid plans", "reached the reference"]
    header += ["fleetbound wins", "ties", "losses", "median time", "longest time"]
    attempts = _grouped((run for run in runs if run.attempted), lambda run: run.solver)
    rows = [
        [
            _title(solver),
            f"{sum(run.value is not None for run in attempts[solver])} of {len(attempts[solver])}",
            _reached_cell(attempts[solver]),
            *_duel_cells(attempts.get(FLEETBOUND, []), attempts[solver]),
            *_time_cells(attempts[solver]),
        ]
        for solver in _solvers(runs)
        if solver in attempts
    ]
    return _table(header, rows)


def _reached_cell(runs: Sequence[Run]) -> str:
    reached = [
        _verdict(run.rank, run.reference_rank) != "loss" for run in runs if run.reference_rank
    ]
    return f"{sum(reached)} of {len(reached)}" if reached else ""


def _duel_cells(ours: Sequence[Run], theirs: Sequence[Run]) -> list[str]:
    if not ours or theirs is ours:
        return ["", "", ""]
    our_ranks = {(run.case, run.seed): run.rank for run in ours}
    verdicts = Counter(
        _verdict(our_ranks[run.case, run.seed], run.rank)
        for run in theirs
        if (run.case, run.seed) in our_ranks
    )
    return [str(verdicts[verdict]) for verdict in ("win", "tie", "loss")]


def _verdict(ours: Rank | None, theirs: Rank | None) -> str:
    if ours is None:
        return "tie" if theirs is None else "loss"
    if theirs is None or theirs.is_worse_than(ours):
        return "win"
    return "loss" if ours.is_worse_than(theirs) else "tie"


def _against_the_better_peer(runs: Sequence[Run]) -> Iterator[str]:
    """A case that no peer can state is counted apart, as it would be no contest."""
    kept_up, unopposed = [], []
    for pairing in _grouped(runs, lambda run: (run.case, run.seed)).values():
        ours = next((run for run in pairing if run.solver == FLEETBOUND), None)
        peers = [run for run in pairing if run.solver in PEERS]
        if ours and any(run.attempted for run in peers):
            best = min((run.rank for run in peers if run.rank), default=None)
            kept_up.append(ours.rank is not None and _verdict(ours.rank, best) != "loss")
        elif ours and peers:
            unopposed.append(ours.rank is not None)
    if kept_up:
        yield f"fleetbound ranks no worse than the better peer on {sum(kept_up)} of {len(kept_up)}."
    if unopposed:
        yield (
            f"Of the {len(unopposed)} that no peer here can state, "
            f"fleetbound has a valid plan for {sum(unopposed)}."
        )


def _time_cells(runs: Sequence[Run]) -> list[str]:
    times = [run.solve_seconds for run in runs if run.solve_seconds is not None]
    return [f"{median(times):.2f} s", f"{max(times):.2f} s"] if times else ["", ""]


def _means(runs: Sequence[Run]) -> Iterator[str]:
    by_solver = _grouped(runs, lambda run: run.solver)
    for measure, cell in ("excess over the reference", _excess_cell), ("proven gap", _gap_cell):
        cells = {_title(solver): cell(by_solver[solver]) for solver in _solvers(runs)}
        if means := ", ".join(f"{title} {mean}" for title, mean in cells.items() if mean):
            yield f"Mean {measure}, of the valid plans: {means}."


def _excess_cell(runs: Sequence[Run]) -> str:
    """Values compare only between plans that leave out as much."""
    pairs = [(run.rank, run.reference_rank) for run in runs if run.rank and run.reference_rank]
    shares = [own.value / it.value for own, it in pairs if it.value and own.unserved == it.unserved]
    return f"{fmean(shares) - 1:z.2%}" if shares else ""


def _ratio_table(runs: Sequence[Run]) -> list[str]:
    header = ["fleetbound over the baseline", "pairs", "geometric mean", "worst", "worst case"]
    rows = [
        [it.measure, str(it.pairs), f"{it.geometric_mean:.4f}", f"{it.worst:.4f}", it.worst_case]
        for it in ratios(runs)
    ]
    return [_table(header, rows)] if rows else []


def _declined(runs: Sequence[Run]) -> list[str]:
    declined = (run for run in runs if run.outcome is Outcome.CANNOT_STATE and run.detail)
    lines = []
    for solver, own in _grouped(declined, lambda run: run.solver).items():
        rules = dict.fromkeys(rule for run in own for rule in run.detail.split(", "))
        lines.append(f"{_title(solver)} declines: {', '.join(rules)}.")
    return [_bullets(lines)] if lines else []


def _in_less_time(runs: Sequence[Run]) -> Iterator[str]:
    """A table for each of our limits and each longer one of the peers', on equal threads."""

    def by_budget(solvers: Container[str]) -> dict[tuple[float, int], list[Run]]:
        own = (run for run in runs if run.solver in solvers and run.attempted)
        return _grouped(own, lambda run: (run.seconds, run.threads))

    header = ["suite", "no worse than the best peer", "mean excess over it", "worst", "worst case"]
    ours, theirs = by_budget([FLEETBOUND]), by_budget(PEERS)
    for (short, threads), (long, their_threads) in product(ours, theirs):
        if short >= long or threads != their_threads:
            continue
        peers = _grouped(theirs[long, threads], lambda run: run.case)
        opposed = (run for run in ours[short, threads] if run.case in peers)
        if suites := _grouped(opposed, lambda run: run.suite):
            yield f"## fleetbound in {short:g} s, the peers in {long:g} s"
            yield f"Threads: {threads}. Each case compares the solvers' means over their seeds."
            yield _table(header, [[it, *_best_peer_cells(suites[it], peers)] for it in suites])


def _best_peer_cells(ours: Sequence[Run], peers: dict[str, list[Run]]) -> list[str]:
    """A seed without a valid plan loses fleetbound the case."""
    kept_up, excesses = [], []
    for case, own in _grouped(ours, lambda run: run.case).items():
        means = map(_mean_rank, _grouped(peers[case], lambda run: run.solver).values())
        best = min(filter(None, means), default=None)
        mean = _mean_rank(own) if all(run.rank for run in own) else None
        kept_up.append(mean is not None and _verdict(mean, best) != "loss")
        if mean and best and best.value and mean.unserved == best.unserved:
            excesses.append((mean.value / best.value - 1, case))
    count = f"{sum(kept_up)} of {len(kept_up)}"
    if not excesses:
        return [count, "", "", ""]
    worst, worst_case = max(excesses)
    return [count, f"{fmean(it for it, _ in excesses):z.2%}", f"{worst:z.2%}", worst_case]


def _failure(run: Run) -> str:
    return f"{run.case}, {run.solver}, seed {run.seed}: {run.outcome} ({run.detail})"


def _setup(runs: Sequence[Run]) -> list[str]:
    machines = [f"{run.hardware}; runs at a time: {run.jobs}" for run in runs]
    versions = [f"{_title(run.solver)}: {run.version}" for run in runs if run.version]
    return list(dict.fromkeys(machines + versions))


def _solvers(runs: Sequence[Run]) -> list[str]:
    """The solvers that appear, fleetbound first."""
    return sorted(dict.fromkeys(run.solver for run in runs), key=lambda name: name != FLEETBOUND)


def _title(solver: str) -> str:
    return PEERS[solver].title if solver in PEERS else solver


def _grouped(runs: Iterable[Run], key: Callable[[Run], Key]) -> dict[Key, list[Run]]:
    groups: dict[Key, list[Run]] = {}
    for run in runs:
        groups.setdefault(key(run), []).append(run)
    return groups


def _table(header: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    alignment = ["---", *["---:"] * (len(header) - 1)]
    return "\n".join(
        "| " + " | ".join(cell.replace("|", r"\|") for cell in row) + " |"
        for row in (header, alignment, *rows)
    )


def _bullets(lines: Iterable[str]) -> str:
    return "\n".join(f"- {line}" for line in lines)
