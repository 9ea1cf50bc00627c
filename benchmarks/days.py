"""The suite `days`: problems in fleetbound's JSON, each with the best plan that a peer has made."""

import csv
from dataclasses import replace
from pathlib import Path

from benchmarks.case import Case
from benchmarks.errors import InputError
from benchmarks.rank import Rank

SUITE = "days"


def cases(folder: Path) -> list[Case]:
    """One for each file under `folder`. A day that no peer could plan has no reference."""
    files = sorted((folder / SUITE).glob("*.json*"))
    best = _best_ranks(folder / "day-peers.csv") if files else {}
    return [_case(file, best) for file in files]


def _case(file: Path, best: dict[str, Rank]) -> Case:
    name = file.name.partition(".json")[0]
    case = Case.of_file(SUITE, name, file)
    if name not in best:
        return case
    return replace(
        case,
        reference=best[name].value,
        reference_priority=best[name].unserved_priority,
        reference_tasks=best[name].unserved_tasks,
        reference_is="best seen",
    )


def _best_ranks(table: Path) -> dict[str, Rank]:
    if not table.exists():
        return {}
    best: dict[str, Rank] = {}
    try:
        for row in csv.DictReader(table.read_text(encoding="utf-8-sig").splitlines(), restval=""):
            if row["suite"] == SUITE and row["value"]:
                rank = Rank(*(float(row[figure]) for figure in Rank._fields))
                best[row["case"]] = min(rank, best.get(row["case"], rank))
    except (KeyError, ValueError) as error:
        raise InputError(f"{table}: {error!r}") from error
    return best
