"""Reads the table of cases and selects from it."""

import csv
from collections.abc import Sequence
from dataclasses import replace
from fnmatch import fnmatchcase
from pathlib import Path

from benchmarks.case import Case, Fleet, Objective
from benchmarks.errors import InputError

REQUIRED_COLUMNS = ("suite", "case", "file")
# A table with `flags` needs none of these: its files state the fleet.
FLEET_COLUMNS = ("fleet", "k", "objective")


def read_table(path: Path) -> list[Case]:
    try:
        lines = path.read_text(encoding="utf-8-sig").splitlines()
    except (OSError, UnicodeDecodeError) as error:
        raise InputError(f"{path}: {error}") from error

    reader = csv.DictReader(lines, restval="")
    columns = reader.fieldnames or ()
    required = REQUIRED_COLUMNS + (() if "flags" in columns else FLEET_COLUMNS)
    if missing := [name for name in required if name not in columns]:
        raise InputError(f"{path}: no column named {', '.join(missing)}")

    cases: dict[str, Case] = {}
    for row in reader:
        try:
            case = _parse_case(row, path.resolve().parent)
            if case.name in cases:
                raise ValueError(f"case {case.name} is listed twice")
        except ValueError as error:
            raise InputError(f"{path}, line {reader.line_num}: {error}") from error
        cases[case.name] = case
    return list(cases.values())


def select(cases: Sequence[Case], suites: Sequence[str], patterns: Sequence[str]) -> list[Case]:
    """Keep the cases in any of the suites that match any of the globs; an empty list keeps all."""
    known = dict.fromkeys(case.suite for case in cases)
    for suite in suites:
        if suite not in known:
            raise InputError(f"no suite named {suite}; the table has {', '.join(known)}")
    selected = [
        case
        for case in cases
        if (not suites or case.suite in suites)
        and (not patterns or any(fnmatchcase(case.name, pattern) for pattern in patterns))
    ]
    if not selected:
        raise InputError("no case matches")
    return selected


def _parse_case(row: dict[str, str], folder: Path) -> Case:
    file = folder / row["file"]
    if "flags" in row:
        case = Case.of_file(row["suite"], row["case"], file, tuple(row["flags"].split()))
    else:
        case = _parse_fleet(row, file)
    reference = float(row["reference"]) if row.get("reference") else None
    return replace(case, reference=reference, reference_is=row.get("reference_is", ""))


def _parse_fleet(row: dict[str, str], file: Path) -> Case:
    rounding = row.get("rounding", "")
    if rounding not in ("", "none"):
        raise ValueError(f"rounding is {rounding!r}, but must be empty or 'none'")
    case = Case(
        suite=row["suite"],
        name=row["case"],
        file=file,
        fleet=Fleet(row["fleet"]),
        vehicles=int(row["k"]),
        objective=Objective(row["objective"]),
        min_stops=int(row.get("min_stops") or 0),
        rounded=rounding != "none",
    )
    if case.vehicles < 1 or case.min_stops < 0:
        raise ValueError("k must be at least 1, and min_stops at least 0")
    return case
