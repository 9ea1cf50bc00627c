"""Measures road costs against OSRM: `python -m benchmarks.roads --help`."""

import argparse
import csv
import json
import random
import socket
import subprocess
import sys
import tempfile
import time
import urllib.request
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from benchmarks import hardware
from benchmarks.tsplib import read_instance
from benchmarks.usage import Usage, finish, run

LEAST_CORRELATION = 0.97
MOST_EXCESS = 0.05
MOST_PLACES = 1000
# The town that is tiled, and the list from which the region's places are drawn.
TOWN, TOWN_PLACES = "baltimore", "baltimore-2000"

# Longitude and latitude.
Place = tuple[float, float]


def _our_matrix(fleetbound: Path, places: Path, extract: Path, out: Path) -> Usage:
    return run([fleetbound, "matrix", places, "--osm", extract, "-q", "-o", out])


def _correlation(ours: NDArray[np.float64], theirs: NDArray[np.float64]) -> float:
    is_arc = ~np.eye(len(ours), dtype=bool) & np.isfinite(ours + theirs)
    return float(np.corrcoef(ours[is_arc], theirs[is_arc])[0, 1])


def _references(data: Path) -> dict[str, float]:
    with (data / "benchmarks.csv").open() as table:
        rows = [row for row in csv.DictReader(table) if row["suite"] == "roads-total"]
    tours = (row for row in rows if (row["fleet"], row["k"]) == ("depot", "1"))
    return {row["file"]: float(row["reference"]) for row in tours}


def agreement(options: argparse.Namespace, folder: Path) -> bool:
    """Our times against OSRM's saved ones, and our tour priced on those."""

    def tour(problem: Path) -> NDArray[np.int64]:
        limit = ["--iterations", str(options.iterations), "--gap", "1", "--threads", "1"]
        command = [options.fleetbound, "solve", problem, *limit, "--json", "-q"]
        return np.array(json.loads(subprocess.check_output(command))["routes"][0]["path"])

    references, verdicts = _references(options.data), []
    print("| list | correlation | our times / OSRM's | our tour on OSRM's times |")
    print("| --- | --- | --- | --- |")
    for places in sorted((options.data / "roads").glob("*.csv")):
        if len(_read_places(places)) > MOST_PLACES:
            continue
        extract = options.data / "osm" / f"{places.stem.rpartition('-')[0]}.osm.pbf"
        saved = f"roads/{places.stem}.atsp.gz"
        theirs = read_instance(options.data / saved).matrix()
        _our_matrix(options.fleetbound, places, extract, folder / "ours.atsp")
        ours = read_instance(folder / "ours.atsp").matrix()

        path = tour(folder / "ours.atsp")
        if (reference := references.get(saved)) is None:
            best = tour(options.data / saved)
            reference = theirs[best[:-1], best[1:]].sum()
        excess = theirs[path[:-1], path[1:]].sum() / reference - 1
        correlation, ratio = _correlation(ours, theirs), ours.sum() / theirs.sum()
        print(f"| {places.stem} | {correlation:.3f} | {ratio:.2f} | {excess:+.1%} |", flush=True)
        verdicts.append(correlation >= LEAST_CORRELATION and excess <= MOST_EXCESS)
    return bool(verdicts) and all(verdicts)


def _read_places(path: Path) -> list[Place]:
    with path.open() as table:
        return [(float(row["lon"]), float(row["lat"])) for row in csv.DictReader(table)]


@contextmanager
def _server(osrm: Path, prepared: Path, size: int, usage: list[Usage]) -> Iterator[str]:
    """Gives the URL of a server on loopback, and adds its whole life to `usage`."""
    with socket.create_server(("127.0.0.1", 0)) as probe:
        port = probe.getsockname()[1]
    flags = ["--ip", "127.0.0.1", "--port", str(port), "--max-table-size", str(size)]
    started = time.monotonic()
    server = subprocess.Popen([osrm / "bin/osrm-routed", prepared, *flags], stdout=subprocess.PIPE)
    try:
        assert server.stdout
        if not any(b"running and waiting" in line for line in server.stdout):
            sys.exit("osrm-routed did not start")
        yield f"http://127.0.0.1:{port}"
    finally:
        answered = time.monotonic()
        server.terminate()
        life = finish(server, started)
        usage.append(Usage(answered - started, life.cpu, life.megabytes))


def _osrm_matrix(osrm: Path, places: Path, extract: Path, out: Path) -> Usage:
    """OSRM's extract, contract and table steps, with its car profile."""
    prepared, link = out.with_name("map.osrm"), out.with_name("map.osm.pbf")
    link.unlink(missing_ok=True)
    link.symlink_to(extract.resolve())
    steps = [
        run([osrm / "bin/osrm-extract", "-p", osrm / "share/profiles/car.lua", link]),
        run([osrm / "bin/osrm-contract", prepared]),
    ]
    coordinates = [f"{lon:.6f},{lat:.6f}" for lon, lat in _read_places(places)]
    direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
    with _server(osrm, prepared, len(coordinates), steps) as url:
        request = f"{url}/table/v1/driving/{';'.join(coordinates)}?skip_waypoints=true"
        with direct.open(request) as answer:
            out.write_bytes(answer.read())
    return steps[0].then(steps[1]).then(steps[2])


def _race(options: argparse.Namespace, name: str, places: Path, extract: Path, to: Path) -> bool:
    ours = _our_matrix(options.fleetbound, places, extract, to / "ours.npy")
    theirs = options.osrm and _osrm_matrix(options.osrm, places, extract, to / "theirs.json")
    size = f"{extract.stat().st_size / 1e6:.1f} MB"
    print(f"| {name} | {size} | {ours} | {theirs or ' | | '} |", flush=True)
    return not theirs or ours.wall < theirs.wall


def speed(options: argparse.Namespace, folder: Path) -> bool:
    """From the extract to the matrix, side by side."""
    print(hardware.describe())
    print("| extract | size | our wall | CPU | memory | OSRM's wall | CPU | memory |")
    print("| --- " * 8 + "|")
    monaco = options.data / "roads/monaco-1000.csv", options.data / "osm/monaco.osm.pbf"
    verdicts = [_race(options, "monaco", *monaco, folder)]
    town, spots = options.data / f"osm/{TOWN}.osm.pbf", options.data / f"roads/{TOWN_PLACES}.csv"
    for side in options.sides:
        extract = (options.keep or folder) / f"{TOWN}-{side}x{side}.osm.pbf"
        tiler = [sys.executable, "-m", "benchmarks.tiled_extract", town, str(side), extract]
        east, north = map(float, subprocess.check_output(tiler).split())
        draws, lines = random.Random(side), ["name,lat,lon"]
        for name, (lon, lat) in enumerate(_read_places(spots)[:MOST_PLACES]):
            row, column = (int(draws.random() * side) for _ in range(2))
            lines.append(f"{name},{lat + row * north:.6f},{lon + column * east:.6f}")
        places = extract.with_name(f"{TOWN}-{side}x{side}.csv")
        places.write_text("\n".join(lines) + "\n")
        verdicts.append(_race(options, f"{TOWN}, {side} by {side}", places, extract, folder))
    return all(verdicts)


def main() -> None:
    parser = argparse.ArgumentParser(description="Exits with 1 if a target is missed.")
    parser.add_argument("check", choices=["agreement", "speed"])
    parser.add_argument("data", type=Path, help="the folder with benchmarks.csv, osm/ and roads/")
    parser.add_argument("--fleetbound", type=Path, default=Path("target/release/fleetbound"))
    parser.add_argument("--iterations", type=int, default=10_000, help="for each tour")
    parser.add_argument("--osrm", type=Path, help="the folder with OSRM's bin/ and share/")
    parser.add_argument("--sides", type=int, nargs="*", default=[1, 2], help="of tiled extracts")
    parser.add_argument("--keep", type=Path, help="a folder that keeps the tiled extracts")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        check = agreement if options.check == "agreement" else speed
        sys.exit(0 if check(options, Path(folder)) else 1)


if __name__ == "__main__":
    main()
