"""Adds late orders to planned days: `python -m benchmarks.steadiness --help`."""

import argparse
import gzip
import json
import random
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from statistics import mean

from benchmarks.rides import Json, solve

HELD_BACK = 5
WAYS = ["", "--change-cost=30", "--change-cost=300", "--keep=vehicles --allow-unserved"]


def _vehicles(plan: Json) -> dict[str, str]:
    routes = plan["routes"]
    return {it["name"]: r["vehicle"] for r in routes for it in r["visits"] if "name" in it}


def _morning(day: Json) -> Json:
    """Without some work that no other rule names."""
    key = "shipments" if day.get("shipments") else "stops"
    tied = {name for it in day.get("stops", []) for name in it.get("after", [])}
    free = [it for it in day[key] if it["name"] not in tied]
    late = random.Random(0).sample(free, HELD_BACK)
    return {**day, key: [it for it in day[key] if it not in late]}


def _replans(fleetbound: Path, file: Path) -> list[tuple[int, int, float]]:
    """For each way: the stops that moved, those that are newly left out, and the value."""
    day = json.loads(gzip.decompress(file.read_bytes()))
    first = solve(fleetbound, _morning(day), "-t", "2")
    before, results = _vehicles(first), []
    with tempfile.TemporaryDirectory() as folder:
        initial = Path(folder) / "plan.json"
        initial.write_text(json.dumps(first))
        for way in WAYS:
            plan = solve(fleetbound, day, "-t", "1", "--initial", str(initial), *way.split())
            moved = sum(before.get(name, own) != own for name, own in _vehicles(plan).items())
            results.append((moved, len(plan["unserved"]) - len(first["unserved"]), plan["value"]))
    print(file.name, results, flush=True)
    return results


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("days", type=Path, nargs="+", help="gzipped JSON problems")
    parser.add_argument("--fleetbound", type=Path, default=Path("target/release/fleetbound"))
    options = parser.parse_args()
    with ThreadPoolExecutor(2) as pool:
        days = list(pool.map(lambda file: _replans(options.fleetbound, file), options.days))
    # Values can be compared only where as much is served.
    whole = [day for day in days if not any(left_out for _, left_out, _ in day)]
    print(f"all fits on {len(whole)} of {len(days)} days")
    for place, way in enumerate(WAYS):
        moved = mean(day[place][0] for day in whole)
        dearer = mean(day[place][2] / day[0][2] - 1 for day in whole)
        print(f"| `{way}` | {moved:.1f} | {dearer:+.1%} |")


if __name__ == "__main__":
    main()
