"""The service, as other people's programs call it, and its plans under VROOM's own check."""

import csv
import json
import os
import random
import subprocess
import sys
import urllib.request
from pathlib import Path

import openrouteservice
import vroom
from openrouteservice.optimization import Job, Vehicle

ROOT = Path(__file__).parents[2]
REQUESTS = int(os.environ.get("VROOM_REQUESTS", "40"))


def seeded_request(seed):
    rng, size = random.Random(seed), 9
    has_costs = seed % 4 == 0

    def matrix(most):
        return [
            [0 if u == v else rng.randint(most // 4, most) for v in range(size)]
            for u in range(size)
        ]

    def some(**keys):
        return {key: value for key, value in keys.items() if rng.random() < 0.5}

    def windows():
        edges = sorted(rng.sample(range(0, 9000, 50), rng.choice([2, 2, 4])))
        return [edges[at : at + 2] for at in range(0, len(edges), 2)][::-1]

    def task(number):
        times = some(setup=rng.randint(0, 90), service=rng.randint(0, 300), time_windows=windows())
        by_type = some(
            setup_per_type={"a": rng.randint(0, 200)}, service_per_type={"b": rng.randint(0, 500)}
        )
        return {
            "id": number,
            "location_index": rng.randrange(size),
            **times,
            **by_type,
            **some(description="x"),
        }

    def wishes():
        return some(skills=[rng.randint(1, 2)], priority=rng.randint(0, 100))

    def loads(most):
        return [rng.randint(0, most), rng.randint(0, most)]

    def vehicle(number):
        pauses = [
            {
                "id": at,
                "time_windows": [[opens, opens + 2500]],
                **some(service=200, max_load=loads(9)),
            }
            for at, opens in enumerate([1000, 4000][: rng.randint(1, 2)])
        ]
        prices = some(fixed=rng.randint(0, 900), per_task_hour=rng.choice([1800, 3600]))
        prices |= (
            {} if has_costs else some(per_hour=rng.randint(1000, 9000), per_km=rng.randint(0, 300))
        )
        sides = some(start_index=0, end_index=rng.randrange(2)) or {"start_index": 0}
        limits = some(
            max_tasks=rng.randint(2, 9),
            max_travel_time=rng.randint(900, 4000),
            max_distance=rng.randint(9000, 40000),
        )
        others = some(
            type=rng.choice("ab"),
            profile="bike",
            skills=[1, 2],
            time_window=[rng.randint(0, 900), 9500],
            breaks=pauses,
        )
        others |= some(speed_factor=rng.choice([0.5, 0.8, 1.3, 2]))
        return {"id": number, "capacity": [9, 12], "costs": prices, **sides, **limits, **others}

    vehicles = [vehicle(number) for number in range(3)]
    tables = {"durations": 600, "distances": 6000} | ({"costs": 100} if has_costs else {})
    profiles = sorted({own.get("profile", "car") for own in vehicles})
    return {
        "jobs": [
            task(number) | wishes() | some(delivery=loads(4), pickup=loads(3))
            for number in range(rng.randint(2, 14))
        ],
        "shipments": [
            {"pickup": task(n), "delivery": task(n), "amount": loads(4), **wishes()}
            for n in range(rng.randint(0, 3))
        ],
        "vehicles": vehicles,
        "matrices": {
            name: {key: matrix(most) for key, most in tables.items()} for name in profiles
        },
    }


def post(url, body):
    with urllib.request.urlopen(url, json.dumps(body).encode()) as answer:
        return json.load(answer)


def test_vroom_finds_no_violation_in_our_plans_and_agrees_on_their_cost(service, tmp_path):
    kinds = set()
    for seed in range(REQUESTS):
        request = seeded_request(seed)
        ours = post(service, request | {"options": {"l": 0.05}})
        for route in ours["routes"]:
            steps = [
                {key: step[key] for key in ("type", "id") if key in step} for step in route["steps"]
            ]
            request["vehicles"][route["vehicle"]]["steps"] = steps
            kinds |= {step["type"] for step in steps}
        # Without hours, VROOM's check lets no vehicle leave before the first window opens.
        for own in request["vehicles"]:
            own.setdefault("time_window", [0, 100_000])
        (tmp_path / "request.json").write_text(json.dumps(request))
        theirs = vroom.Input.from_json(tmp_path / "request.json").check().to_dict()["summary"]
        checked = post(service, request | {"options": {"c": True}})["summary"]
        assert (
            theirs["violations"] == ours["summary"]["violations"] == checked["violations"] == []
        ), seed
        # Under a speed_factor, VROOM's check drops the fraction of a second from each leg.
        inexact = [own for own in request["vehicles"] if "speed_factor" in own and "steps" in own]
        slack = sum(
            len(own["steps"]) * own["costs"].get("per_hour", 3600) / 3600 + 1 for own in inexact
        )
        assert abs(theirs["cost"] - ours["summary"]["cost"]) <= slack, seed
        assert checked["cost"] == ours["summary"]["cost"], seed
    assert len(kinds) == 6


def test_the_client_of_openrouteservice_works_unchanged(service):
    with (ROOT / "examples/stops.csv").open(encoding="utf-8-sig") as rows:
        places = [[float(row["lon"]), float(row["lat"])] for row in csv.DictReader(rows)][:6]
    jobs = [Job(number, location=place, amount=[1]) for number, place in enumerate(places)]
    van = Vehicle(1, start=places[0], end=places[0], capacity=[9])
    reply = openrouteservice.Client(base_url=service).optimization(jobs, [van], geometry=True)
    (route,) = reply["routes"]
    line = openrouteservice.convert.decode_polyline(route["geometry"])["coordinates"]
    assert (len(route["steps"]), reply["unassigned"]) == (8, [])
    assert len(line) > 8
    assert all(abs(own - given) < 0.005 for own, given in zip(line[0], places[0], strict=True))


def test_no_request_gets_a_fault_or_a_reply_outside_the_document(service, tmp_path):
    checks = (
        "not_a_server_error,status_code_conformance,"
        "content_type_conformance,response_schema_conformance"
    )
    command = [
        sys.executable,
        "-m",
        "schemathesis.cli",
        "run",
        f"{service}/openapi.json",
        "--checks",
        checks,
    ]
    command += ["--seed=1", "--phases=examples,fuzzing", "--suppress-health-check=all"]
    command += ["--max-examples", os.environ.get("SCHEMATHESIS_EXAMPLES", "15")]
    run = subprocess.run(
        command, cwd=tmp_path, capture_output=True, text=True, timeout=1800, check=False
    )
    assert run.returncode == 0, run.stdout[-4000:]
