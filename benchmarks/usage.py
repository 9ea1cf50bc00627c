"""What a process takes, by the operating system's own accounts."""

import os
import subprocess
import sys
import time
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import IO

Command = Sequence[str | Path]


@dataclass(frozen=True)
class Usage:
    wall: float
    cpu: float
    megabytes: float

    def then(self, other: "Usage") -> "Usage":
        peak = max(self.megabytes, other.megabytes)
        return Usage(self.wall + other.wall, self.cpu + other.cpu, peak)

    def __str__(self) -> str:
        return f"{self.wall:.2f} s | {self.cpu:.2f} s | {self.megabytes:.0f} MB"


def finish(process: subprocess.Popen[bytes], started: float) -> Usage:
    """Linux counts the caller's own memory towards a child's peak, so the caller stays small."""
    _, status, used = os.wait4(process.pid, 0)
    process.returncode = os.waitstatus_to_exitcode(status)
    if process.returncode != 0:
        sys.exit(f"{process.args!r} ended with {process.returncode}")
    return Usage(time.monotonic() - started, used.ru_utime + used.ru_stime, used.ru_maxrss / 1024)


def run(command: Command, output: IO[bytes] | int = subprocess.DEVNULL) -> Usage:
    started = time.monotonic()
    return finish(subprocess.Popen(command, stdout=output), started)
