"""The package and the binary give the same answers, under the same names."""

import datetime
import re
import typing
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from conftest import random_costs, timeless

import fleetbound
from fleetbound import _native, _types

COSTS = random_costs(40)
TOWN = "examples/town.json"


def flags(keywords):
    words = []
    for key, values in keywords.items():
        flag = "-b" if key == "b" else f"--{key.replace('_', '-')}"
        for value in values if isinstance(values, list) else [values]:
            words += [flag] if value is True else [flag, str(value)]
    return " ".join(words)


@pytest.mark.parametrize(
    "keywords",
    [
        {"vehicles": 4, "objective": "longest", "threads": 1},
        {"vehicles": 4, "objective": "longest", "threads": 2, "seed": 2**64 - 1},
        {"start": [1, 2], "end": [3, 4], "unpaired": True, "min_stops": 5, "gap": 20},
        {"vehicles": 2, "open_start": True, "open_end": True, "revisit": True},
        {"vehicles": "auto", "max_stops": 12, "fixed_cost": 500},
        {"vehicles": 5, "unit": "s", "max_route": "1h", "service": "1m", "depart": "08:00"},
        {"vehicles": 2, "method": "approx", "revisit": True},
        {"start": [1, 2], "end": 3, "algorithm": "path-covers", "b": 1, "revisit": True},
        {"vehicles": 3, "objective": "longest", "method": "stroll"},
    ],
    ids=flags,
)
def test_the_same_seed_and_count_give_the_same_plan(command, keywords):
    np.save("costs.npy", COSTS)
    keywords = {"iterations": 200, "seed": 7} | keywords
    done = command(f"solve costs.npy --json -o plan.txt {flags(keywords)}")
    plan = fleetbound.solve(COSTS, **keywords)
    assert timeless(plan.to_dict()) == done.json()
    assert f"{plan}\n" == Path("plan.txt").read_text()
    for key in ["value", "total", "longest", "lower_bound", "gap", "status", "stopped_by"]:
        assert getattr(plan, key) == done.json()[key]
    assert plan.guarantee == done.json().get("guarantee")


def test_every_flag_is_a_keyword_and_has_a_type_hint(command):
    renamed = {"no-rounding": "rounding", "undirected": "directed", "column": "columns"}
    for call, hints in [
        ("solve", _types.SolveKeywords),
        ("bound", _types.BoundKeywords),
        ("sweep", _types.SweepKeywords),
        ("verify", _types.ProblemKeywords),
    ]:
        keywords = set(_native.keywords_of("problem" if call == "verify" else call))
        assert keywords == {"vehicles", *typing.get_type_hints(hints)}
        found = set(re.findall(r"^ +(?:-\w, )?--([\w-]+)", command(f"{call} -h").stdout, re.M))
        found = {renamed.get(flag, flag).replace("-", "_") for flag in found}
        assert len(found) > 25
        of_files = {"output", "certificate", "settings", "save_settings"}
        assert found - keywords <= {"json", "quiet", "help", *of_files}
    assert all(key in fleetbound.solve.__doc__ for key in _native.keywords_of("solve"))


def test_bound(command):
    bound = fleetbound.bound(TOWN, threads=1)
    expected = command(f"bound {TOWN} --threads 1 --json").json()
    assert {key: getattr(bound, key) for key in expected} == expected
    assert f"{bound}\n" == command(f"bound {TOWN} --threads 1").stdout


def test_sweep(command):
    sweep = fleetbound.sweep("examples/deliveries.json", vehicles=range(2, 5))
    expected = command("sweep examples/deliveries.json -k 2..4 --json -o theirs.csv").json()
    assert timeless(sweep.to_dict()) == expected
    assert sweep.to_dataframe()["status"].tolist() == ["impossible", "optimal", "optimal"]
    values = {row["vehicles"]: row["value"] for row in expected["rows"][1:]}
    assert {size: plan.value for size, plan in sweep.plans.items()} == values
    sweep.save("ours.csv")
    assert Path("ours.csv").read_text() == Path("theirs.csv").read_text()
    assert "&lt;svg" in sweep._repr_html_()


def test_matrix(command):
    Path("places.csv").write_text("name,lat,lon\na,48.1,11.5\nb,48.2,11.6\nc,48.15,11.4\n")
    command("matrix places.csv --speed 25mph -o theirs.csv")
    fleetbound.matrix(pd.read_csv("places.csv"), speed="25mph").save_costs("ours.csv")
    assert Path("ours.csv").read_text() == Path("theirs.csv").read_text()


def test_verify_takes_a_plan_in_any_form(command):
    plan = fleetbound.solve(TOWN, iterations=100, certificate=True)
    plan.save("plan.json")
    plan.certificate.save("proof.json")
    expected = command(f"verify {TOWN} plan.json --certificate proof.json --json").json()
    assert expected["confirmed_bound"] == plan.certificate.lower_bound > 0
    paths = [np.array(route.path) for route in plan.routes]
    for form in [plan, "plan.json", plan.to_dict(), plan.to_dataframe(), plan.routes, paths]:
        for certificate in [plan.certificate, Path("proof.json")]:
            verdict = fleetbound.verify(TOWN, form, certificate=certificate)
            assert verdict
            assert (verdict.value, verdict.confirmed_bound) == (
                plan.value,
                expected["confirmed_bound"],
            )
        assert fleetbound.solve(TOWN, initial=form, iterations=0).value <= plan.value

    verdict = fleetbound.verify(TOWN, plan, max_stops=2)
    assert not verdict
    assert f"{verdict}\n" in command(f"verify {TOWN} plan.json --max-stops 2").stderr
    assert not fleetbound.verify(TOWN, plan, certificate=plan.certificate, revisit=True)


def test_a_stop_list_is_read_back_whatever_the_names():
    problem = fleetbound.Problem(random_costs(4), names=["a", "", "a ", " b"])
    plan = fleetbound.solve(problem)
    assert fleetbound.verify(problem, plan.to_dataframe()).value == plan.value


def test_the_stop_list_is_that_of_the_csv():
    plan = fleetbound.solve("examples/deliveries.json", unit="min", depart=datetime.time(8))
    plan.save("stops.csv")
    saved = pd.read_csv("stops.csv", dtype={"vehicle": str})
    saved.columns = [heading.removesuffix(" (min)") for heading in saved.columns]
    pd.testing.assert_frame_equal(plan.to_dataframe(), saved)
    assert [time for route in plan.routes for time in route.arrivals] == list(saved["arrival"])


def test_a_plan_shows_itself_and_names_stay_text():
    names = ["yard", '"><script>alert(1)</script>']
    vehicles = [{"name": "van", "end": None}, {"start": "yard"}]
    plan = fleetbound.solve([[0, 2], [3, 0]], names=names, vehicles=vehicles)
    assert repr(plan) == "<Plan: Total 2, proven optimal>"
    assert plan.routes[0] == fleetbound.Route(
        vehicle="van", path=[0, 1], names=names, cost=2, is_idle=False
    )
    assert plan.routes[1].is_idle
    page = re.fullmatch(r'<iframe [^<>]* srcdoc="([^"<>]*)"></iframe>', plan._repr_html_())[1]
    assert "&amp;lt;script&amp;gt;alert" in page


@pytest.mark.parametrize(
    ("keywords", "kind"),
    [
        ({"start": "Bakry"}, ValueError),
        ({"vehicles": 0}, ValueError),
        ({"threads": 0}, ValueError),
        ({"method": "approx", "max_stops": 20}, ValueError),
        ({"stops": "missing.csv"}, ValueError),
        ({"initial": "missing.json"}, ValueError),
        ({"max_stops": 2}, fleetbound.ImpossibleError),
    ],
    ids=str,
)
def test_errors_have_the_commands_message(command, keywords, kind):
    with pytest.raises(kind) as raised:
        fleetbound.solve(TOWN, **keywords)
    assert command(f"solve {TOWN} {flags(keywords)}").stderr.endswith(f": {raised.value}\n")
