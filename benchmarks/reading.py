"""Times the reading of large tables beside numpy.loadtxt: `python -m benchmarks.reading BINARY`.

fleetbound's figures are those of a whole `verify` run on a plan in row order, start-up included.
"""

import argparse
import json
import os
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from benchmarks import hardware

# The largest CSV has ten times the cells of the smallest.
CSV_SIDES = (2000, 3500, 6325)
NPY_SIDE = 10_000
REPEATS = 3
MEGABYTE = 1e6


@dataclass(frozen=True, order=True)
class Usage:
    cpu_seconds: float
    peak_bytes: int


def write_table(path: Path, side: int, decimals: int) -> None:
    """Write row by row: on Linux, a child's peak memory starts at its parent's."""
    rng = np.random.default_rng(side)
    with path.open("wb") as file:
        if path.suffix == ".npy":
            header = {"descr": "<i4", "fortran_order": False, "shape": (side, side)}
            np.lib.format.write_array_header_1_0(file, header)
        for row in range(side):
            costs = rng.integers(1, 100_000, side, dtype="<i4")
            costs[row] = 0
            if path.suffix == ".npy":
                file.write(costs.tobytes())
            else:
                cells = (costs / 10**decimals if decimals else costs).tolist()
                file.write(",".join(map(str, cells)).encode() + b"\n")


def run_fleetbound(binary: Path, table: Path, side: int) -> Usage:
    plan = table.with_name("plan.json")
    plan.write_text(json.dumps({"routes": [{"path": [*range(side), 0]}]}))
    with subprocess.Popen([binary, "verify", table, plan], stdout=subprocess.DEVNULL) as process:
        _, status, usage = os.wait4(process.pid, 0)
    if status:
        raise SystemExit(f"fleetbound failed on {table.name}")
    peak_unit = 1 if sys.platform == "darwin" else 1024
    return Usage(usage.ru_utime + usage.ru_stime, usage.ru_maxrss * peak_unit)


def time_loadtxt(table: Path) -> float:
    started = time.process_time()
    np.loadtxt(table, delimiter=",")
    return time.process_time() - started


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("binary", type=Path, help="a release build of fleetbound")
    binary = parser.parse_args().binary.resolve()
    cases = [(f"whole-{side}.csv", side, 0) for side in CSV_SIDES]
    cases += [("decimal-2000.csv", CSV_SIDES[0], 2), (f"int32-{NPY_SIDE}.npy", NPY_SIDE, 0)]
    print(f"{hardware.describe()}; CPU seconds, best of {REPEATS}\n")
    print("| file | MB | fleetbound | its peak MB | numpy.loadtxt |\n" + "| --- " * 5 + "|")
    with tempfile.TemporaryDirectory() as folder:
        ours = {}
        for name, side, decimals in cases:
            table = Path(folder, name)
            write_table(table, side, decimals)
            ours[table] = min(run_fleetbound(binary, table, side) for _ in range(REPEATS))
        for table, usage in ours.items():
            is_text = table.suffix == ".csv"
            theirs = f"{min(time_loadtxt(table) for _ in range(REPEATS)):.2f}" if is_text else ""
            size, peak = table.stat().st_size / MEGABYTE, usage.peak_bytes / MEGABYTE
            print(
                f"| {table.name} | {size:.0f} | {usage.cpu_seconds:.2f} | {peak:.0f} | {theirs} |"
            )


if __name__ == "__main__":
    main()
