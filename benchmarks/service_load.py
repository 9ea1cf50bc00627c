"""Holds the service under a mixed load, on Linux: `python -m benchmarks.service_load --help`."""

import argparse
import http.client
import json
import random
import subprocess
import time
from collections import Counter
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from itertools import pairwise
from pathlib import Path

PLACES = {"small": 11, "large": 300, "broken": 11, "abandoned": 100}
SHARES = [70, 5, 15, 10]


def _ask(address: str, kind: str, rng: random.Random, costs: list[list[int]]) -> str:
    """What came of one request. Its first name is its own, so no other's answer can pass."""
    names = [str(rng.random()), *map(str, range(1, len(costs)))]
    options = {"time_limit": 30 if kind == "abandoned" else 0.2, "objective": "longest"}
    body = json.dumps({"costs": costs, "names": names, "vehicles": 3, "options": options})
    connection = http.client.HTTPConnection(address, timeout=0.1 if kind == "abandoned" else 60)
    try:
        connection.request("POST", "/v1/solve", body[:-9] if kind == "broken" else body)
        reply = connection.getresponse()
        answer = json.loads(reply.read())
    except OSError:
        return "left" if kind == "abandoned" else "WRONG"
    finally:
        connection.close()
    if reply.status == 429:
        time.sleep(float(reply.headers["retry-after"]))
        return "busy"
    if reply.status != 200:
        return "refused" if (kind, reply.status) == ("broken", 400) else "WRONG"
    paths = [route["path"] for route in answer["routes"]]
    is_whole = sorted(it for path in paths for it in path if it) == list(range(1, len(costs)))
    value = max(sum(costs[a][b] for a, b in pairwise(path) if a != b) for path in paths)
    is_own = answer["routes"][0]["names"][0] == names[0] and value == answer["value"]
    return "planned" if is_whole and is_own else "WRONG"


def _client(address: str, seed: int, until: float) -> Counter[str]:
    rng, outcomes = random.Random(seed), Counter[str]()
    tables = {
        kind: [rng.choices(range(1, 999), k=size) for _ in range(size)]
        for kind, size in PLACES.items()
    }
    while time.monotonic() < until:
        (kind,) = rng.choices(list(PLACES), SHARES)
        outcomes[_ask(address, kind, rng, tables[kind])] += 1
    return outcomes


def _clients(address: str, count: int, until: float) -> Counter[str]:
    with ThreadPoolExecutor(count) as pool:
        return sum(pool.map(lambda seed: _client(address, seed, until), range(count)), Counter())


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--fleetbound", default="target/release/fleetbound")
    parser.add_argument("--clients", type=int, default=64)
    parser.add_argument("--seconds", type=float, default=300)
    options = parser.parse_args()
    command = [options.fleetbound, "serve", "--port", "0"]
    server = subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True)
    try:
        address = next(iter(server.stdout or [])).split("/")[2]
        until, waits, megabytes = time.monotonic() + options.seconds, [], []
        # In a process of their own, the clients do not hold up the timing of /health.
        with ProcessPoolExecutor(1) as pool:
            outcomes = pool.submit(_clients, address, options.clients, until)
            while time.monotonic() < until:
                began, connection = time.monotonic(), http.client.HTTPConnection(address)
                connection.request("GET", "/health")
                connection.getresponse().read()
                waits.append(1000 * (time.monotonic() - began))
                pages = int(Path(f"/proc/{server.pid}/statm").read_text().split()[1])
                megabytes.append(pages // 256)
                time.sleep(0.1)
        fifth = len(megabytes) // 5
        print(dict(outcomes.result()))
        print(f"/health: median {sorted(waits)[len(waits) // 2]:.1f} ms, most {max(waits):.1f} ms")
        print("most MB in each fifth:", [max(megabytes[it * fifth :][:fifth]) for it in range(5)])
    finally:
        server.terminate()


if __name__ == "__main__":
    main()
