"""Another implementation of JSON Schema agrees with fleetbound on its files."""

import json
from pathlib import Path

import pytest
from jsonschema import Draft202012Validator

ROOT = Path(__file__).parents[2]
OWN_EXAMPLES = set(ROOT.glob("examples/*.json")) - {ROOT / "examples/vroom.json"}
PROBLEMS = sorted([*OWN_EXAMPLES, *ROOT.glob("tests/fixtures/problem-*.json")])
COSTS = [[0, 4, 9], [6, 0, 2], [5, 3, 0]]


def validator(document, closed=False):
    schema = json.loads((ROOT / f"schema/{document}.schema.json").read_text())
    Draft202012Validator.check_schema(schema)
    for part in [schema, *schema["$defs"].values()]:
        if closed and "properties" in part:
            part["additionalProperties"] = False
    return Draft202012Validator(schema)


@pytest.mark.parametrize("path", PROBLEMS, ids=lambda path: path.name)
def test_examples_their_costs_and_their_plans_are_valid(fleetbound, path):
    validator("problem").validate(json.loads(path.read_text()))
    validator("problem").validate(json.loads(fleetbound("matrix", path, "--json").stdout))
    plan = json.loads(fleetbound("solve", path, "--json", "--iterations", "20").stdout)
    validator("plan", closed=True).validate(plan)


@pytest.mark.parametrize("name", ["v1", "v1-limits", "v1-auto"])
def test_saved_plans_are_valid(name):
    plan = json.loads((ROOT / f"tests/fixtures/plan-{name}.json").read_text())
    validator("plan", closed=True).validate(plan)


@pytest.mark.parametrize(
    "flags",
    [
        "--method approx --revisit",
        "--unit min --depart 23:55 --service 2 --max-route 1h --max-stops 2 --open-end",
        "-k auto --capacity 2 --fixed-cost 3",
    ],
)
def test_the_schema_knows_every_key_of_a_plan(fleetbound, flags):
    demand = {"demand": [0, 1, 2]} if "capacity" in flags else {}
    Path("problem.json").write_text(json.dumps({"costs": COSTS, **demand}))
    plan = json.loads(fleetbound("solve", "problem.json", "--json", *flags.split()).stdout)
    validator("plan", closed=True).validate(plan)


@pytest.mark.parametrize(
    ("entries", "is_valid"),
    [
        ({"$schema": "problem.schema.json", "vehicles": "auto", "unit": "miles"}, True),
        ({"vehicles": [{"start": "1", "end": None, "max_route": 20.5}], "service": 1}, True),
        ({"vehicles": 0}, False),
        ({"vehicles": "many"}, False),
        ({"vehicles": [{"start": -1}]}, False),
        ({"vehicles": [{"window": [8, 12]}]}, False),
        ({"time_windows": []}, False),
        ({"objective": "shortest"}, False),
        ({"demand": [0, -1, 2]}, False),
        ({"max_stops": 1.5}, False),
        ({"costs": [[0, "4"], [6, 0]]}, False),
    ],
)
def test_the_schema_takes_and_refuses_what_the_reader_does(fleetbound, entries, is_valid):
    problem = {"costs": COSTS, **entries}
    Path("problem.json").write_text(json.dumps(problem))
    assert validator("problem").is_valid(problem) == is_valid
    assert fleetbound("solve", "problem.json", check=False).returncode == (0 if is_valid else 2)
