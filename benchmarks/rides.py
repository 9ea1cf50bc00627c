"""Plans Cordeau's dial-a-ride problems, and checks each: `python -m benchmarks.rides --help`."""

import argparse
import gzip
import json
import subprocess
from concurrent.futures import ThreadPoolExecutor
from itertools import pairwise
from pathlib import Path
from statistics import mean
from typing import Any

Json = dict[str, Any]
NOISE = 1e-6


def solve(fleetbound: Path, problem: Json, *flags: str) -> Json:
    command = [str(fleetbound), "solve", "-", "--json", "--quiet", "--threads", "1", *flags]
    done = subprocess.run(command, input=json.dumps(problem), capture_output=True, text=True)
    plan: Json = json.loads(done.stdout)
    return plan


def _require(holds: bool, rule: str) -> None:
    if not holds:
        raise ValueError(f"the plan breaks a rule: {rule}")


def cost(problem: Json, plan: Json) -> float:
    """That of the plan's routes, if the times that it states keep every rule."""
    (bus,), costs = problem["vehicles"], problem["costs"]
    waiting = {rider["name"]: rider for rider in problem["shipments"]}
    total = 0.0
    _require(len(plan["routes"]) <= bus["count"], "count")
    for route in (route["visits"] for route in plan["routes"]):
        _require([route[0]["at"], route[-1]["at"]] == [bus["start"], bus["end"]], "ends")
        first, last = route[0]["departure"], route[-1]["arrival"]
        _require(bus["hours"][0] - NOISE <= first and last <= bus["hours"][1] + NOISE, "hours")
        _require(last - first <= bus.get("max_duration", last) + NOISE, "max_duration")
        on_board: dict[str, tuple[Json, float]] = {}
        for before, visit in pairwise(route):
            leg = costs[before["at"]][visit["at"]]
            total += leg
            _require(before["departure"] + leg <= visit["begin"] + NOISE, "travel")
            if visit["kind"] == "end":
                continue
            if visit["kind"] == "pickup":
                rider = waiting.pop(visit["name"])
                on_board[visit["name"]] = rider, visit["begin"] + rider["pickup"]["service"]
                load = sum(it[0]["amount"] for it in on_board.values())
                _require(load <= bus["capacity"], "capacity")
            else:
                rider, boarded = on_board.pop(visit["name"])
                _require(visit["begin"] - boarded <= rider["max_ride"] + NOISE, "max_ride")
            task = rider[visit["kind"]]
            ((opens, closes),) = task["windows"]
            _require(visit["at"] == task["at"], "at")
            _require(opens - NOISE <= visit["begin"] <= closes + NOISE, "windows")
            _require(visit["begin"] + task["service"] <= visit["departure"] + NOISE, "service")
        _require(not on_board, "delivery")
    _require(not waiting, "all are served")
    return total


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path, help="the folder with rides.jsonl.gz")
    parser.add_argument("--fleetbound", type=Path, default=Path("target/release/fleetbound"))
    parser.add_argument("--seconds", default="10")
    options = parser.parse_args()

    def excess(line: str) -> float:
        case = json.loads(line)
        plan = solve(options.fleetbound, case["problem"], "-t", options.seconds)
        optimum = float(case["optimum"]["value"])
        if "routes" not in plan:
            print(f"{case['name']}: no plan", flush=True)
            return float("inf")
        _require(plan["lower_bound"] <= optimum + NOISE, "the bound is above the optimum")
        above = cost(case["problem"], plan) / optimum - 1
        print(f"{case['name']}: {above:.2%} above, proven gap {plan['gap']:.0%}", flush=True)
        return above

    with gzip.open(options.data / "rides.jsonl.gz", "rt") as lines, ThreadPoolExecutor(2) as pool:
        excesses = list(pool.map(excess, lines))
    print(f"mean {mean(excesses):.3%}, worst {max(excesses):.2%}")


if __name__ == "__main__":
    main()
