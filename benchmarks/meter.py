"""Runs its arguments as a command, then adds the exit code, seconds and peak kB to stderr.

Linux counts a parent's memory towards its child's peak, and the runner holds every instance. So
this small process stands between them, and imports next to nothing.
"""

import os
import signal
import sys
import time


def main(command: list[str]) -> None:
    # Ctrl-C is for the runner to act on, and SIGTERM must wait until there is a child to end.
    signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT, signal.SIGTERM})
    began = time.perf_counter()
    child = os.fork()
    if child == 0:
        signal.pthread_sigmask(signal.SIG_SETMASK, set())
        os.execv(command[0], command)
    signal.signal(signal.SIGTERM, lambda *_: os.kill(child, signal.SIGKILL))
    signal.pthread_sigmask(signal.SIG_UNBLOCK, {signal.SIGTERM})
    _, status, used = os.wait4(child, 0)
    seconds = time.perf_counter() - began
    sys.stderr.write(f"\n{os.waitstatus_to_exitcode(status)} {seconds} {used.ru_maxrss}")


if __name__ == "__main__":
    main(sys.argv[1:])
