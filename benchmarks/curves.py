"""Draws value against time: `python -m benchmarks.curves --help`.

It needs a release build of the Python package.
"""

import argparse
from pathlib import Path

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from benchmarks import results, table
from benchmarks.case import Case
from benchmarks.results import Run
from benchmarks.solvers.interface import Budget
from benchmarks.solvers.peers import PEERS
from benchmarks.trace import trace

SECONDS = 10
OUR_COLOUR = "#0072b2"
PEER_STYLES = {
    "lkh": ("#d55e00", "o"),
    "pyvrp": ("#009e73", "s"),
    "vroom": ("#cc79a7", "^"),
    "ortools": ("#555555", "D"),
}


def draw(axes: Axes, case: Case, runs: list[Run]) -> None:
    """Our curve is one run. Each of a peer's points is a run with a limit of its own."""
    ours = trace(case, Budget(SECONDS))
    best = min([ours.value, *(run.value for run in runs if run.value)])
    for points, label, style in [(ours.plans, "fleetbound", "-"), (ours.bounds, "its bound", ":")]:
        percents = [100 * (value / best - 1) for _, value in points]
        times = [seconds for seconds, _ in points]
        axes.step(times, percents, style, where="post", color=OUR_COLOUR, label=label)
    for name, (colour, marker) in PEER_STYLES.items():
        own = sorted(
            (run.solve_seconds, 100 * (run.value / best - 1))
            for run in runs
            if run.solver == name and run.value and run.solve_seconds
        )
        times, percents = [point[0] for point in own], [point[1] for point in own]
        axes.plot(times, percents, color=colour, marker=marker, lw=0.7, label=PEERS[name].title)
    axes.set_yscale("symlog", linthresh=1)
    ticks = [-10, -1, 0, 1, 10, 100]
    axes.set_yticks(ticks, [f"{tick}%" for tick in ticks])
    axes.set(title=case.name, xscale="log", xlim=(0.003, 60), ylim=(-40, 400))
    axes.grid(color="#dddddd")


def main() -> None:
    parser = argparse.ArgumentParser(description="Draws two cases to a row.")
    parser.add_argument("table", type=Path, help="the cases, as for the runner")
    parser.add_argument("results", type=Path, help="the runner's results.csv, with the peers' runs")
    parser.add_argument("picture", type=Path)
    parser.add_argument("cases", nargs="+")
    options = parser.parse_args()
    cases = table.select(table.read_table(options.table), [], options.cases)
    runs, rows = results.load(options.results), (len(cases) + 1) // 2
    figure = Figure(figsize=(9, 3 * rows + 0.6), layout="constrained")
    for place, case in enumerate(cases, 1):
        draw(figure.add_subplot(rows, 2, place), case, [it for it in runs if it.case == case.name])
    figure.legend(*figure.axes[0].get_legend_handles_labels(), loc="outside upper center", ncols=6)
    figure.supxlabel("seconds")
    figure.supylabel("above the best plan of any solver")
    figure.savefig(options.picture, dpi=100)


if __name__ == "__main__":
    main()
