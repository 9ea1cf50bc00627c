"""The whole command, with a script in fleetbound's place."""

import json
import os
import signal
import subprocess
import sys
import time
from pathlib import Path

import pytest

from benchmarks import results
from benchmarks.cli import main
from benchmarks.process import REPOSITORY
from benchmarks.results import Outcome
from benchmarks.solvers.fleetbound import arguments
from benchmarks.solvers.interface import Budget
from benchmarks.table import read_table
from benchmarks.tests.tiny import make_case, optimum
from benchmarks.tsplib import read_instance

EXAMPLE = REPOSITORY / "benchmarks" / "example" / "table.csv"
TRIANGLE = (
    "DIMENSION: 3\nEDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_FORMAT: FULL_MATRIX\n"
    "EDGE_WEIGHT_SECTION\n0 1 5\n5 0 2\n3 5 0\n"
)


def prints_plan(path=(0, 1, 2, 0), **fields):
    plan = {"status": "optimal", "value": 6, "lower_bound": 6, "routes": [{"path": path}]}
    return f"print({json.dumps(plan | fields)!r})"


def stand_in(script, behaviour):
    script.write_text(
        f"#!{sys.executable}\nimport os, sys, time\n"
        "if '--version' in sys.argv:\n    print('fleetbound 9.9')\n    sys.exit()\n"
        f"{behaviour}\n"
    )
    script.chmod(0o755)
    return script


@pytest.fixture
def command(tmp_path):
    """Arguments for two cases, solved by a fleetbound that runs the given Python."""
    (tmp_path / "triangle.atsp").write_text(TRIANGLE)
    rows = [f"tiny,{name},triangle.atsp,depot,1,total,6,optimum\n" for name in ("one", "two")]
    table = tmp_path / "benchmarks.csv"
    table.write_text("suite,case,file,fleet,k,objective,reference,reference_is\n" + "".join(rows))

    def command(behaviour):
        script = stand_in(tmp_path / "fleetbound", behaviour)
        paths = [str(table), "--fleetbound", str(script), "--out", str(tmp_path / "out")]
        return [*paths, "--solvers", "fleetbound", "--seconds", "0.1"]

    return command


@pytest.fixture
def saved(tmp_path):
    return lambda: results.load(tmp_path / "out" / "results.csv")


def test_fleetbound_is_told_the_case_in_its_own_names():
    case = make_case("unpaired", 2, "longest", Path("x.tsp"), min_stops=1, rounded=False)
    assert " ".join(arguments(case, Budget(2.5, threads=4, seed=3))) == (
        "solve x.tsp --json -q -t 2.5 --threads 4 --seed 3 -k 2 --start 1 --start 2 "
        "--end 3 --end 4 --unpaired --objective longest --min-stops 1 --no-rounding"
    )
    assert not {"--unpaired", "--no-rounding"} & set(arguments(make_case(), Budget(1)))


def test_a_run_is_saved_reported_and_rendered_again(command, saved, tmp_path, capsys):
    assert main([*command(prints_plan()), "--seeds", "0..1,4", "--jobs", "2"]) == 0
    report = capsys.readouterr().out
    assert [(run.case, run.seed, run.value) for run in saved()] == [
        (case, seed, 6) for case in ("one", "two") for seed in (0, 1, 4)
    ]
    assert "| one | 6† | **6** | optimal |" in report
    assert "- fleetbound: 9.9" in report
    assert (tmp_path / "out" / "report.md").read_text() == report
    assert main(["--render", str(tmp_path / "out" / "results.csv")]) == 0
    assert capsys.readouterr().out == report


@pytest.mark.parametrize(
    ("behaviour", "outcome", "detail"),
    [
        ("sys.exit('cannot read ' + sys.argv[2])", Outcome.CRASH, "1: cannot read triangle.atsp"),
        ("os.kill(os.getpid(), 9)", Outcome.CRASH, "signal 9"),
        ("sys.exit(4)", Outcome.NO_PLAN, "none found"),
        ("time.sleep(30)", Outcome.TIMEOUT, "killed after 1.1 s"),
        ("print('hello')", Outcome.INVALID, "unreadable plan"),
        ("print('[]')", Outcome.INVALID, "unreadable plan"),
        (prints_plan(lower_bound=float("nan")), Outcome.INVALID, "not finite"),
        (prints_plan(path=(0, 1, 0)), Outcome.INVALID, "row 2 is visited 0 times"),
    ],
)
def test_a_failure_is_recorded_and_the_run_goes_on(command, saved, behaviour, outcome, detail):
    assert main([*command(behaviour), "--grace", "1"]) == 1
    assert [run.outcome for run in saved()] == [outcome, outcome]
    assert all(detail in run.detail and 0 < run.wall_seconds < 10 for run in saved())


@pytest.mark.parametrize(
    ("behaviour", "finding"),
    [
        (prints_plan(path=(0, 2, 1, 0)), "claims a value of 6 for a plan that costs 15"),
        (prints_plan(path=(0, 2, 1, 0), value=15), "bound 15 is above the proven optimum 6"),
    ],
)
def test_a_false_claim_fails_the_command(command, capsys, behaviour, finding):
    assert main(command(behaviour)) == 1
    assert finding in capsys.readouterr().out


def test_saved_runs_are_not_repeated(command, saved):
    main([*command(prints_plan()), "--case", "one"])
    main(command("sys.exit(4)"))
    assert [run.outcome for run in saved()] == [Outcome.VALID, Outcome.NO_PLAN]


@pytest.mark.parametrize("interrupt", [signal.SIGINT, signal.SIGTERM])
def test_an_interrupt_ends_the_solver_and_keeps_the_results(command, saved, tmp_path, interrupt):
    pid_file = tmp_path / "pid"
    stalls = f"open({str(pid_file)!r}, 'w').write(str(os.getpid())); time.sleep(30)"
    words = command(f"if sys.argv[sys.argv.index('--seed') + 1] == '1': {stalls}\n{prints_plan()}")
    with subprocess.Popen(
        [sys.executable, "-m", "benchmarks", *words, "--seeds", "0..1"],
        cwd=REPOSITORY,
        # A shell starts background jobs with Ctrl-C ignored, and children inherit that.
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as runner:
        while runner.poll() is None and not (pid_file.exists() and pid_file.read_text()):
            time.sleep(0.05)
        runner.send_signal(interrupt)
        assert runner.wait(timeout=10) == 130
    assert [(run.case, run.seed) for run in saved()] == [("one", 0)]
    with pytest.raises(ProcessLookupError):
        os.kill(int(pid_file.read_text()), 0)


def test_peers_run_in_processes_and_lkh_can_stand_in_for_the_rest(saved, tmp_path):
    words = [str(EXAMPLE), "--out", str(tmp_path / "out"), "--seconds", "0.2", "--threads", "2"]
    words += ["--solvers", "lkh,pyvrp,vroom,ortools", "--case", "*/tour", "--case", "*/pairs-2"]
    assert main([*words, "--prefer-lkh"]) == 0
    assert [run.outcome for run in saved()] == [
        *[Outcome.VALID, Outcome.SKIPPED, Outcome.SKIPPED, Outcome.SKIPPED],
        *[Outcome.CANNOT_STATE, Outcome.VALID, Outcome.VALID, Outcome.VALID],
    ]
    for run in filter(lambda run: run.attempted, saved()):
        assert run.value == run.reference
        assert run.solve_seconds < run.wall_seconds


@pytest.mark.parametrize("case", read_table(EXAMPLE), ids=lambda case: case.name)
def test_the_example_lists_true_optima(case):
    assert case.optimum == optimum(case, read_instance(case.file))


def test_the_table_defaults_to_the_data_folder(command, saved, tmp_path, monkeypatch):
    monkeypatch.setenv("FLEETBOUND_DATA", str(tmp_path))
    assert main(command(prints_plan())[1:]) == 0
    assert len(saved()) == 2


@pytest.mark.parametrize(
    ("missing", "message"),
    [("fleetbound", "cargo build"), ("triangle.atsp", "triangle.atsp"), ("benchmarks.csv", "csv")],
)
def test_a_missing_file_stops_it_before_any_run(command, tmp_path, capsys, missing, message):
    words = command(prints_plan())
    (tmp_path / missing).unlink()
    assert main(words) == 2
    assert message in capsys.readouterr().err
    assert not (tmp_path / "out").exists()


@pytest.mark.parametrize(
    "option", [("--seeds", "4..0"), ("--seconds", "nan"), ("--jobs", "0"), ("--solvers", "oracle")]
)
def test_a_bad_option_is_named(command, capsys, option):
    with pytest.raises(SystemExit, match="2"):
        main([*command(prints_plan()), *option])
    assert f"argument {option[0]}: {option[1]!r}" in capsys.readouterr().err
