"""Two builds of fleetbound side by side."""

import sys

from benchmarks import results
from benchmarks.cli import main
from benchmarks.process import Supervisor
from benchmarks.report import render
from benchmarks.results import Outcome
from benchmarks.tests.test_command import EXAMPLE, prints_plan, stand_in
from benchmarks.tests.test_report import run

HOLDS_100_MB = "held = b'x' * 100 * 2**20"


def test_ratios_pair_the_runs_by_case_and_seed():
    report = render(
        [
            run("a", "baseline", 100, lower_bound=80, megabytes=10, seed=1),
            run("a", "baseline", 200, lower_bound=0, megabytes=10),
            run("a", "fleetbound", 100, lower_bound=40, megabytes=40, seed=1),
            run("a", "fleetbound", 200, lower_bound=90, megabytes=10),
            run("b", "baseline", 100, lower_bound=50, megabytes=10),
            run("b", "fleetbound", 133.1, lower_bound=100, megabytes=20, solve_seconds=16.0),
            run("c", "baseline", 100, lower_bound=50, megabytes=10),
            run("c", "fleetbound", None, outcome=Outcome.CRASH),
            run("d", "fleetbound", 100, suite="alone"),
        ]
    )
    assert (
        "| value | 3 | 1.1000 | 1.3310 | b |\n"
        "| bound | 2 | 1.0000 | 0.5000 | a |\n"
        "| time | 3 | 2.0000 | 8.0000 | b |\n"
        "| peak memory | 3 | 2.0000 | 4.0000 | a |\n"
    ) in report
    assert report.count("fleetbound over the baseline") == 1


def test_each_build_is_run_and_measured(tmp_path, capsys):
    plan = prints_plan(path=[*range(8), 0], status="feasible")
    new, old = (
        stand_in(tmp_path / "new", plan),
        stand_in(tmp_path / "old", f"{HOLDS_100_MB}\n{plan}"),
    )
    words = [str(EXAMPLE), "--case", "*/tour", "--solvers", "fleetbound", "--out", str(tmp_path)]
    main([*words, "--fleetbound", str(new), "--baseline", str(old)])
    ours, baseline = results.load(tmp_path / "results.csv")
    assert (ours.solver, baseline.solver) == ("fleetbound", "baseline")
    assert ours.megabytes < 100 < baseline.megabytes
    assert "| peak memory | 1 | 0." in capsys.readouterr().out


def test_the_runners_own_memory_is_not_counted():
    held = b"x" * 100 * 2**20
    assert Supervisor(60).measure([sys.executable, "-c", ""]).megabytes < len(held) / 2**20
