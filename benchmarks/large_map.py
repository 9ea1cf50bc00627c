"""Times a town's stops in a state's extract: `python -m benchmarks.large_map --help`."""

import argparse
import csv
import tempfile
import time
from pathlib import Path

import numpy as np
import osmium

from benchmarks import tiled_extract
from benchmarks.usage import run


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.large_map", description=__doc__)
    parser.add_argument("data", type=Path, help="the folder of benchmark data")
    parser.add_argument("extract", type=Path, help="the tiled extract, which is made if missing")
    parser.add_argument("--side", type=int, default=35, help="how many copies of the town a side")
    parser.add_argument("--fleetbound", type=Path, default=Path("target/release/fleetbound"))
    options = parser.parse_args()
    town = tiled_extract.read(options.data / "osm/baltimore.osm.pbf")
    if not options.extract.exists():
        tiled_extract.write(town, options.side, options.extract)
    began = time.perf_counter()
    osmium.apply(osmium.io.Reader(options.extract, thread_pool=osmium.io.ThreadPool(2)))
    seconds = time.perf_counter() - began
    print(f"libosmium reads {options.extract.stat().st_size / 1e6:.0f} MB in {seconds:.1f} s")

    shift = np.array(town.step()) * (options.side // 2)
    with (options.data / "people/wholesaler/orders.csv").open(encoding="utf-8-sig") as orders:
        points = [[float(it["Longitude"]), float(it["Latitude"])] for it in csv.DictReader(orders)]
    with tempfile.TemporaryDirectory() as folder:
        places, table, prepared = (f"{folder}/{it}" for it in ("places.csv", "out.csv", "town.map"))
        np.savetxt(places, points + shift, "%.6f", ",", header="lon,lat", comments="")
        command = [options.fleetbound, "matrix", places, "--osm", options.extract, "-qo", table]
        for name, flags in [
            ("from the extract", []),
            ("saving a prepared map", ["--prepared-map", prepared]),
            ("from the prepared map", ["--prepared-map", prepared]),
        ]:
            print(f"{len(points)} places {name}: {run([*command, *flags])}")
        print(f"the prepared map has {Path(prepared).stat().st_size / 1e6:.0f} MB")


if __name__ == "__main__":
    main()
