"""Writes a case as a problem in fleetbound's JSON."""

import json
from dataclasses import asdict
from pathlib import Path
from typing import Any

import numpy as np

from benchmarks.case import Case
from benchmarks.tsplib import read_instance


def write_problem(case: Case, folder: Path) -> Path:
    """Return the new file, which is named after the case."""
    costs = read_instance(case.file, rounded=case.rounded).matrix()
    whole = np.array_equal(costs, np.rint(costs))
    vehicles: list[dict[str, int]] = [
        {"start": start, "end": end} for start, end in zip(case.starts, case.ends, strict=True)
    ]
    problem: dict[str, Any] = {
        "objective": case.objective.value,
        "ends": "paired" if case.paired else "unpaired",
        "min_stops": case.min_stops,
        "vehicles": vehicles,
    }
    if case.limits:
        for vehicle, limits in zip(vehicles, case.limits.vehicles, strict=True):
            vehicle.update(
                {key: value for key, value in asdict(limits).items() if value is not None}
            )
        per_row = {"demand": case.limits.demand, "service": case.limits.service}
        problem.update({key: values for key, values in per_row.items() if any(values)})
    problem["costs"] = (costs.astype(np.int64) if whole else costs).tolist()

    path = folder / f"{case.name.replace('/', '-')}.json"
    draft = path.with_name(path.name + ".partial")
    draft.write_text(json.dumps(problem, separators=(",", ":")), encoding="utf-8")
    return draft.replace(path)
