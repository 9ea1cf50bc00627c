"""The runner's command line."""

import argparse
import math
import os
import re
from collections.abc import Sequence
from pathlib import Path

from benchmarks.process import REPOSITORY
from benchmarks.solvers.fleetbound import NAME as FLEETBOUND
from benchmarks.solvers.peers import PEERS

DATA_VARIABLE = "FLEETBOUND_DATA"
SOLVER_NAMES = [FLEETBOUND, *PEERS]
EXAMPLES = """examples:
  python -m benchmarks benchmarks/example/table.csv --seconds 0.5
  python -m benchmarks --suite atsp --solvers fleetbound,lkh --seconds 1 --seeds 0..4
  python -m benchmarks --case 'monaco-*' --prefer-lkh --out target/benchmarks/monaco
  python -m benchmarks --quick --solvers fleetbound --baseline OLD --seconds 1 --seeds 0..2
  python -m benchmarks --render target/benchmarks/monaco/results.csv"""


def parse(arguments: Sequence[str] | None) -> argparse.Namespace:
    parser = _parser()
    options = parser.parse_args(arguments)
    if options.render and options.table:
        parser.error("--render runs nothing, so it takes no TABLE")
    if options.quick and (options.table or options.render):
        parser.error("--quick runs cases of its own, so it takes no TABLE and no --render")
    if not (options.render or options.table or options.quick):
        if not os.environ.get(DATA_VARIABLE):
            parser.error(f"give a TABLE, or set {DATA_VARIABLE} to the folder of benchmarks.csv")
        options.table = Path(os.environ[DATA_VARIABLE]) / "benchmarks.csv"
    return options


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="python -m benchmarks",
        description="Run fleetbound beside other route planners, on equal time and threads.",
        epilog=EXAMPLES,
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    add = parser.add_argument
    add(
        "table",
        nargs="?",
        type=Path,
        metavar="TABLE",
        help=f"the cases, as CSV (default: ${DATA_VARIABLE}/benchmarks.csv)",
    )
    add("--quick", action="store_true", help="run the made-up cases for tuning, and no TABLE")
    add("--suite", action="extend", type=_names, default=[], help="only these suites, as a,b")
    add("--case", action="append", default=[], metavar="GLOB", help="only such cases; repeatable")
    add(
        "--solvers",
        type=_solver_names,
        default=SOLVER_NAMES,
        help=f"default: {','.join(SOLVER_NAMES)}",
    )
    add(
        "--prefer-lkh",
        action="store_true",
        help="run the other peers only on the cases that LKH cannot state",
    )
    add("--seconds", type=_duration, default=10.0, help="time limit of each run (default: 10)")
    add("--threads", type=_count, default=1, help="threads of each run (default: 1)")
    add("--seeds", type=_seeds, default=[0], help="such as 3, 0..4 or 1,5 (default: 0)")
    add("--jobs", type=_count, default=1, help="runs at a time (default: 1)")
    add(
        "--grace",
        type=_duration,
        default=120.0,
        metavar="SECONDS",
        help="kill a run this long after its time limit (default: 120)",
    )
    add(
        "--fleetbound",
        type=Path,
        default=REPOSITORY / "target" / "release" / "fleetbound",
        metavar="PATH",
        help="the executable (default: target/release/fleetbound)",
    )
    add(
        "--baseline",
        type=Path,
        metavar="PATH",
        help="an earlier build of fleetbound, to run beside it and compare it with",
    )
    add(
        "--out",
        type=Path,
        metavar="FOLDER",
        help="where results.csv and report.md go; runs already there are kept, not repeated "
        "(default: a new folder under target/benchmarks)",
    )
    instead = parser.add_mutually_exclusive_group().add_argument
    instead(
        "--write-cases",
        type=Path,
        metavar="FOLDER",
        help="run nothing; write each case there as a problem in fleetbound's JSON",
    )
    instead(
        "--render",
        nargs="+",
        type=Path,
        metavar="RESULTS",
        help="run nothing; print the report of saved results",
    )
    return parser


def _names(text: str) -> list[str]:
    return list(dict.fromkeys(text.split(",")))


def _solver_names(text: str) -> list[str]:
    for name in _names(text):
        if name not in SOLVER_NAMES:
            raise argparse.ArgumentTypeError(f"{name!r} is none of {', '.join(SOLVER_NAMES)}")
    return _names(text)


def _duration(text: str) -> float:
    try:
        seconds = float(text)
    except ValueError:
        seconds = math.nan
    if not 0 < seconds < math.inf:
        raise argparse.ArgumentTypeError(f"{text!r} is no positive number of seconds")
    return seconds


def _count(text: str) -> int:
    if not text.isdecimal() or int(text) < 1:
        raise argparse.ArgumentTypeError(f"{text!r} is no positive whole number")
    return int(text)


def _seeds(text: str) -> list[int]:
    seeds: set[int] = set()
    for part in text.split(","):
        ends = re.fullmatch(r"(\d+)(?:\.\.(\d+))?", part)
        span = range(int(ends[1]), int(ends[2] or ends[1]) + 1) if ends else None
        if not span:
            raise argparse.ArgumentTypeError(f"{part!r} is no seed, and no range such as 0..4")
        seeds.update(span)
    return sorted(seeds)
