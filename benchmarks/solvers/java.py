"""Finds the Java that AILS-II runs on."""

import os
import re
from pathlib import Path

from benchmarks.errors import CrashError, InputError, OverrunError
from benchmarks.process import Supervisor

# What the classes in `ailsii` are compiled for.
OLDEST = 21
VERSION_SECONDS = 30


def command() -> str:
    home = os.environ.get("JAVA_HOME")
    return str(Path(home, "bin", "java").absolute()) if home else "java"


def version() -> str:
    """Raise `InputError` where there is no Java, or too old a one."""
    fix = f"AILS-II needs Java {OLDEST} or later; set JAVA_HOME, or leave ails out of --solvers"
    try:
        banner = Supervisor(VERSION_SECONDS).run([command(), "-version"]).stderr
    except (CrashError, OverrunError) as error:
        raise InputError(f"{command()}: {error}. {fix}") from error
    found = re.search(r'version "((\d+)[\d.]*)', banner)
    if not found or int(found[2]) < OLDEST:
        raise InputError(f"{command()} is of version {found[1] if found else 'unknown'}. {fix}")
    return f"Java {found[1]}"
