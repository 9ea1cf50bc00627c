"""Lorries' routes on real extracts, against the tags as libosmium reads them."""

import json
import os
import random
import re
import subprocess
from itertools import pairwise
from pathlib import Path

import osmium
import pytest

from benchmarks.options import DATA_VARIABLE

DATA = Path(os.environ.get(DATA_VARIABLE, ""))
pytestmark = pytest.mark.skipif(not os.environ.get(DATA_VARIABLE), reason=f"needs {DATA_VARIABLE}")

PROGRAM = Path(__file__).parents[2] / "target/debug/fleetbound"
LORRY = {"maxheight": 3.8, "maxwidth": 2.55, "maxlength": 10, "maxweight": 18}


def figure(text):
    if feet := re.fullmatch(r"(\d+)' ?(?:(\d+)\")?", text):
        return 0.3048 * int(feet[1]) + 0.0254 * int(feet[2] or 0)
    if plain := re.fullmatch(r"([\d.]+) ?(m|t|st|lbs|)", text):
        return float(plain[1]) * {"st": 0.907, "lbs": 0.000454}.get(plain[2], 1)
    return float("inf")


def is_forbidden(tags):
    return tags.get("hgv") == "no" or any(
        figure(tags.get(key, "")) < it for key, it in LORRY.items()
    )


def spot(lon, lat):
    return round(lon * 1e5), round(lat * 1e5)


def driven(extract, places, profile, folder):
    (folder / "places.csv").write_text("lon,lat\n" + "".join(f"{x},{y}\n" for x, y in places))
    flags = ["--profile", profile, "--max-snap", "5km", "--iterations", "0", "-q"]
    command = [PROGRAM, "solve", "places.csv", "--osm", extract, *flags, "-o", "plan.geojson"]
    subprocess.run(command, cwd=folder, check=True, capture_output=True)
    shapes = [
        it["geometry"] for it in json.loads((folder / "plan.geojson").read_text())["features"]
    ]
    lines = [it["coordinates"] for it in shapes if it["type"] == "LineString"]
    legs = {frozenset(spot(*end) for end in leg) for line in lines for leg in pairwise(line)}
    # A line also joins each door to its road, and that is not driven.
    doors = {spot(*it) for it in places}
    return {leg for leg in legs if not leg & doors}


def test_no_lorry_passes_a_way_that_its_tags_forbid_though_cars_do(tmp_path):
    by_cars = 0
    for extract in sorted(DATA.resolve().glob("osm/*.osm.pbf")):
        pieces, middles = {True: set(), False: set()}, []
        for way in osmium.FileProcessor(extract).with_locations():
            if way.is_way() and "highway" in way.tags:
                line = [(it.lon, it.lat) for it in way.nodes if it.location.valid()]
                forbidden = is_forbidden(way.tags)
                pieces[forbidden] |= {frozenset(spot(*it) for it in leg) for leg in pairwise(line)}
                middles += line[len(line) // 2 :][:forbidden]
        closed = {piece for piece in pieces[True] - pieces[False] if len(piece) == 2}
        places = random.Random(0).sample(middles, min(len(middles), 60))
        if len(places) > 1:
            assert not closed & driven(extract, places, "lorry", tmp_path), extract.name
            by_cars += len(closed & driven(extract, places, "car", tmp_path))
        print(extract.name, len(closed), by_cars)
    assert by_cars > 30
