"""Runs a solver in a process of its own, which never outlives its deadline or the benchmark."""

import os
import re
import signal
import subprocess
import sys
import threading
import time
from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path

from benchmarks.errors import CancelledError, CrashError, OverrunError

REPOSITORY = Path(__file__).resolve().parent.parent
METER = [sys.executable, "-I", "-S", str(REPOSITORY / "benchmarks" / "meter.py")]
# How soon an overrun or an interrupt is noticed; a process that ends is noticed at once.
POLL_SECONDS = 0.1
# numpy's thread pools would otherwise give a peer more threads than its share.
NO_THREAD_POOLS = {"OMP_NUM_THREADS": "1", "OPENBLAS_NUM_THREADS": "1", "MKL_NUM_THREADS": "1"}
FOLDERS_OF_ABSOLUTE_PATH = re.compile(r"(?<![\w.])/(?:[^\s/]+/)+")
LONGEST_MESSAGE = 200


@dataclass(frozen=True)
class Finished:
    exit_code: int
    stdout: str
    stderr: str
    # Only a measured process has these.
    seconds: float | None = None
    megabytes: float | None = None

    def crash(self) -> CrashError:
        """Describe the failure in one line, without the folders of the machine that ran it."""
        ending = f"signal {-self.exit_code}" if self.exit_code < 0 else f"exit {self.exit_code}"
        message = " ".join(FOLDERS_OF_ABSOLUTE_PATH.sub("", self.stderr).split())
        return CrashError(f"{ending}: {message[-LONGEST_MESSAGE:]}" if message else ending)


@dataclass(frozen=True)
class Supervisor:
    kill_after_seconds: float
    cancelled: threading.Event = field(default_factory=threading.Event)

    def measure(self, command: Sequence[str]) -> Finished:
        """Like `run`, and also find the process's time and its peak memory."""
        meter = self.run([*METER, *command], end_by=signal.SIGTERM)
        if meter.exit_code != 0:
            raise meter.crash()
        stderr, _, figures = meter.stderr.rpartition("\n")
        exit_code, seconds, kilobytes = figures.split()
        return Finished(int(exit_code), meter.stdout, stderr, float(seconds), int(kilobytes) / 1024)

    def run(self, command: Sequence[str], end_by: int = signal.SIGKILL) -> Finished:
        deadline = time.monotonic() + self.kill_after_seconds
        with _start(command) as process:
            try:
                return self._wait(process, deadline)
            finally:
                # The whole group, since a peer may start a process in its turn.
                if process.poll() is None:
                    os.killpg(process.pid, end_by)

    def _wait(self, process: subprocess.Popen[str], deadline: float) -> Finished:
        while time.monotonic() < deadline:
            try:
                stdout, stderr = process.communicate(timeout=POLL_SECONDS)
            except subprocess.TimeoutExpired:
                if self.cancelled.is_set():
                    raise CancelledError from None
            else:
                return Finished(process.returncode, stdout, stderr)
        raise OverrunError(f"killed after {self.kill_after_seconds:g} s")


def _start(command: Sequence[str]) -> subprocess.Popen[str]:
    try:
        return subprocess.Popen(
            command,
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=subprocess.PIPE,
            encoding="utf-8",
            errors="replace",
            cwd=REPOSITORY,
            process_group=0,
            env=os.environ | NO_THREAD_POOLS,
        )
    except OSError as error:
        raise CrashError(f"cannot start: {error.strerror}") from error
