import pytest

from benchmarks import results
from benchmarks.audit import false_claims
from benchmarks.report import render
from benchmarks.results import Outcome, Run


def run(case, solver, value, **fields):
    defaults = {
        "suite": "town",
        "seed": 0,
        "seconds": 2.0,
        "threads": 1,
        "outcome": Outcome.VALID,
        "solve_seconds": None if value is None else 2.0,
        "reference": 100.0,
        "reference_is": "published",
        "version": "1.0",
        "hardware": "Abacus",
        "jobs": 1,
    }
    return Run(case=case, solver=solver, value=value, **defaults | fields)


RUNS = [
    run("tie", "lkh", 100, reference_is="optimum"),
    run("tie", "fleetbound", 100, lower_bound=100, reference_is="optimum", solve_seconds=0.5),
    run("tie", "vroom", None, outcome=Outcome.SKIPPED, reference_is="optimum"),
    run("win", "fleetbound", 99, lower_bound=90),
    run("win", "lkh", None, outcome=Outcome.CANNOT_STATE),
    run("win", "vroom", None, outcome=Outcome.CRASH, detail="signal 11"),
    run("loss", "fleetbound", 104.5, lower_bound=0),
    run("loss", "lkh", 101, solve_seconds=3.0),
    run("loss", "vroom", 110),
]


def test_one_row_per_case_with_the_best_in_bold():
    assert (
        "## town\n\nTime limit: 2 s. Threads: 1. Seeds: 0.\n\n"
        "| case | reference | fleetbound | proven gap | LKH | VROOM |\n"
        "| --- | ---: | ---: | ---: | ---: | ---: |\n"
        "| tie | 100† | **100** | optimal | **100** | skipped |\n"
        "| win | 100 | **99** | 10.00% | n/a | crash |\n"
        "| loss | 100 | 104.50 | no bound | **101** | 110 |\n"
    ) in render(RUNS)


def test_the_summary_counts_only_what_was_run():
    assert (
        "| fleetbound | 3 of 3 | 2 of 3 |  |  |  | 2.00 s | 2.00 s |\n"
        "| LKH | 2 of 2 | 1 of 2 | 0 | 1 | 1 | 2.50 s | 3.00 s |\n"
        "| VROOM | 1 of 2 | 0 of 2 | 2 | 0 | 0 | 2.00 s | 2.00 s |\n"
    ) in render(RUNS)


def test_the_means_are_of_the_valid_plans():
    report = render([run for run in RUNS if run.lower_bound != 0])
    assert "reference, of the valid plans: fleetbound -0.50%, LKH 0.50%, VROOM 10.00%." in report
    assert "Mean proven gap, of the valid plans: fleetbound 5.00%." in report


def test_names_failures_hardware_and_versions():
    lines = render(RUNS).splitlines()
    assert "- win, vroom, seed 0: crash (signal 11)" in lines
    assert lines.count("- Abacus; runs at a time: 1") == lines.count("- LKH: 1.0") == 1
    assert "## False claims" not in lines


def test_seeds_are_averaged_and_compared_one_by_one():
    report = render(
        [
            run("c", "fleetbound", 100, lower_bound=100),
            run("c", "fleetbound", 103, lower_bound=100, seed=1),
            run("c", "fleetbound", None, outcome=Outcome.TIMEOUT, seed=2),
            *(run("c", "lkh", 102, seed=seed) for seed in range(3)),
        ]
    )
    assert "| c | 100 | **101.50** (1 failed) | 1.50% | 102 |" in report
    assert "| LKH | 3 of 3 | 0 of 3 | 1 | 0 | 2 |" in report


def test_unequal_limits_never_share_a_table():
    report = render([run("c", "fleetbound", 100), run("c", "lkh", 101, seconds=1.0)])
    assert report.count("## town") == 2
    assert "| LKH | 1 of 1 | 0 of 1 |  |  |  |" in report


def test_a_shorter_limit_is_set_against_the_best_peers_mean():
    ours = {"won": (99, 101), "lost": (104, 106), "failed": (90, None), "unopposed": (1, 1)}
    theirs = {"pyvrp": (90, 130), "commiv": (100, 100)}
    runs = [run(case, "fleetbound", ours[case][it], seed=it) for case in ours for it in (0, 1)]
    runs += [
        run(case, peer, values[seed], seed=seed, seconds=10.0)
        for case in ("won", "lost", "failed")
        for peer, values in theirs.items()
        for seed in (0, 1)
    ]
    _, _, section = render(runs).partition("## fleetbound in 2 s, the peers in 10 s")
    assert "| town | 1 of 3 | 2.50% | 5.00% | lost |" in section
    assert "## fleetbound in" not in render(RUNS)


@pytest.mark.parametrize(
    ("fields", "finding"),
    [
        ({"claimed_value": 109}, "claims a value of 109 for a plan that costs 110"),
        ({"claimed_value": 111}, "claims a value of 111 for a plan that costs 110"),
        ({"lower_bound": 106}, "the lower bound 106 is above a valid plan of 105"),
        (
            {"lower_bound": 101, "reference_is": "optimum"},
            "the lower bound 101 is above the proven optimum 100",
        ),
        (
            {"reference": 120, "reference_is": "optimum"},
            "a valid plan of 110 is below the table's optimum 120",
        ),
    ],
)
def test_false_claims_are_found(fields, finding):
    runs = [run("c", "fleetbound", 110, **fields), run("c", "lkh", 105, seed=7)]
    assert false_claims(runs) == [f"c, fleetbound, seed 0: {finding}"]
    assert finding in render(runs)


def test_results_survive_the_file(tmp_path):
    runs = [*RUNS, run("odd", "lkh", 0.1 + 0.2, detail='a, "b"\nc')]
    results.save(runs, tmp_path / "results.csv")
    assert results.load(tmp_path / "results.csv") == runs
    assert [path.name for path in tmp_path.iterdir()] == ["results.csv"]
