"""The `fleetbound` command, as the wheel installs it."""

import signal
import sys

from . import _native


def main() -> int:
    # Python's handler would only take a note, which nothing reads while the command runs.
    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        signal.signal(signal.SIGINT, signal.SIG_DFL)
    return _native.command(["fleetbound", *sys.argv[1:]])


if __name__ == "__main__":
    sys.exit(main())
