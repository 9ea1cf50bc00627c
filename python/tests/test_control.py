"""Progress, other threads and Ctrl-C, in the package and in the command that it installs."""

import json
import signal
import subprocess
import sys
import threading
import time
from pathlib import Path

import pytest
from conftest import HARD

import fleetbound

INSTALLED = Path(sys.executable).with_name("fleetbound")


def test_progress_comes_on_the_callers_thread_and_ends_at_the_plan():
    heard = []

    def listen(now):
        heard.append((threading.get_ident(), now))
        return len(heard)

    plan = fleetbound.solve(**HARD, iterations=200, progress=listen)
    assert plan.stopped_by == "iterations"
    assert {thread for thread, _ in heard} == {threading.get_ident()}
    assert (heard[-1][1].value, heard[-1][1].lower_bound) == (plan.value, plan.lower_bound)


def test_progress_can_stop_the_run():
    plan = fleetbound.solve(**HARD, time_limit=100, progress=lambda now: now.lower_bound > 0)
    assert (plan.stopped_by, plan.status) == ("interrupt", "feasible")
    assert fleetbound.verify(HARD["costs"], plan)


def test_an_exception_from_progress_reaches_the_caller():
    with pytest.raises(ZeroDivisionError):
        fleetbound.solve(**HARD, time_limit=100, progress=lambda _: 1 / 0)


def test_other_threads_run_meanwhile():
    costs = HARD["costs"].tolist()
    has_begun, has_run = threading.Event(), threading.Event()
    other = threading.Thread(target=lambda: has_begun.wait() and has_run.set())
    other.start()
    # Python then never hands over by itself, so the other thread runs only if the solver lets it.
    interval = sys.getswitchinterval()
    sys.setswitchinterval(1000)
    try:
        has_begun.set()
        fleetbound.solve(costs, vehicles=6, objective="longest", time_limit=0.3)
        assert has_run.is_set()
    finally:
        sys.setswitchinterval(interval)
        other.join()


def test_ctrl_c_raises_and_keeps_the_best_plan():
    def press(now):
        # The run is over by then, so the plan cannot be too late on a busy machine.
        if (now.value, now.lower_bound) == (expected.value, expected.lower_bound):
            time.sleep(1)
            signal.raise_signal(signal.SIGINT)

    expected = fleetbound.solve(**HARD, iterations=50, threads=1)
    with pytest.raises(KeyboardInterrupt) as raised:
        fleetbound.solve(**HARD, iterations=50, threads=1, progress=press)
    assert raised.value.plan.routes == expected.routes


def start(*arguments):
    pipes = dict.fromkeys(["stdin", "stdout", "stderr"], subprocess.PIPE)
    return subprocess.Popen(arguments, text=True, **pipes)


def interrupt(process):
    """It keeps standard input open, so only the signal can end a read."""
    process.send_signal(signal.SIGINT)
    try:
        process.wait(timeout=30)
    finally:
        process.kill()
    return process.communicate()[0]


def hard_problem():
    return json.dumps(HARD | {"costs": HARD["costs"].tolist()})


@pytest.mark.parametrize("call", ["solve(PATH", "sweep(PATH, vehicles=range(8, 10)"])
def test_ctrl_c_ends_a_run(call):
    Path("hard.json").write_text(hard_problem())
    call = call.replace("PATH", "'hard.json'")
    script = f"import fleetbound; fleetbound.{call}, time_limit=100, progress=print)"
    process = start(sys.executable, "-u", "-c", script)
    assert process.stdout.readline().startswith("Progress(")
    interrupt(process)
    assert process.returncode == -signal.SIGINT


def test_ctrl_c_ends_a_read_that_never_returns():
    process = start(sys.executable, "-c", "import fleetbound; fleetbound.solve('-')")
    process.stdin.write(" " * (2 << 20))
    process.stdin.flush()
    interrupt(process)
    assert process.returncode == -signal.SIGINT


@pytest.mark.parametrize(
    ("line", "code"),
    [
        ("solve examples/tiny.json", 0),
        ("--version", 0),
        ("solve --help", 0),
        ("verify examples/tiny.json plan.json", 1),
        ("solve", 2),
        ("solve missing.json", 2),
        ("solve examples/town.json --max-stops 1", 3),
    ],
)
def test_the_installed_command_is_the_binary(command, line, code):
    Path("plan.json").write_text('{"routes": []}')
    expected = command(line)
    for program in [[INSTALLED], [sys.executable, "-m", "fleetbound"]]:
        done = subprocess.run([*program, *line.split()], capture_output=True, text=True)
        assert (done.returncode, done.stdout, done.stderr) == (
            code,
            expected.stdout,
            expected.stderr,
        )


def test_ctrl_c_in_the_installed_command():
    Path("hard.json").write_text(hard_problem())
    process = start(INSTALLED, "solve", "hard.json", "--json", "-t", "100", "--no-rounding")
    # The note on the needless flag comes once the solver is in charge of Ctrl-C.
    assert process.stderr.readline().startswith("note: ")
    assert json.loads(interrupt(process))["stopped_by"] == "interrupt"
    assert process.returncode == 0

    process = start(INSTALLED, "solve", "-", "--json")
    process.stdin.write(" " * (2 << 20))
    process.stdin.flush()
    assert json.loads(interrupt(process))["status"] == "unknown"
    assert process.returncode == 4


def test_the_extras_are_optional():
    script = """
import sys
sys.modules.update(pandas=None, dask=None, distributed=None)
import fleetbound
plan = fleetbound.solve([[0, 2], [3, 0]])
assert plan.value == 5 and "numpy" not in sys.modules
plan.to_dataframe()
"""
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert done.stderr.endswith("a DataFrame needs pandas; install 'fleetbound[pandas]'\n")
