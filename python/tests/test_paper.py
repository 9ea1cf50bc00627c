"""The paper's methods, their traces and the made problems give what the command gives."""

import json
import pickle
from pathlib import Path

import pandas as pd
import pytest
from conftest import timeless

import fleetbound


@pytest.fixture
def hills(command):
    command("generate hills -n 30 -k 2 --seed 4 -o hills.json")
    return fleetbound.generate("hills", size=30, vehicles=2, seed=4)


@pytest.mark.parametrize(
    ("keywords", "flags"),
    [({"method": "regret"}, "--method regret"), ({"extra_routes": 2}, "--extra-routes 2")],
)
def test_the_corollaries(command, hills, keywords, flags):
    plan = fleetbound.solve(hills, objective="longest", **keywords)
    expected = command(f"solve hills.json --objective longest {flags} --json").json()
    assert timeless(plan.to_dict()) == expected
    assert (plan.lp, plan.lp_ratio, plan.trace) == (expected["lp"], expected["lp_ratio"], None)
    assert 2 < len(plan.routes) <= plan.guarantee["most_routes"]
    assert pickle.loads(pickle.dumps(plan)) == plan


def test_a_trace_and_the_solution_of_the_lp(command, hills):
    command("solve hills.json -b 1 --trace trace.json")
    plan = pickle.loads(pickle.dumps(fleetbound.solve(hills, b=1, trace=True)))
    assert plan.trace == json.loads(Path("trace.json").read_text())
    command("bound hills.json --threads 1 --lp-solution lp.json")
    bound = fleetbound.bound(hills, threads=1, lp_solution=True)
    assert bound.lp_solution == json.loads(Path("lp.json").read_text())
    assert fleetbound.bound(hills).lp_solution is None


def test_a_graph_is_packed_from_a_file_a_frame_or_pairs():
    frame = pd.read_csv("examples/graph.csv")
    for edges in ["examples/graph.csv", frame, frame.assign(weight=1), frame.to_numpy().tolist()]:
        problem = fleetbound.generate("packing", edges=edges)
        found = fleetbound.triangles(problem, fleetbound.solve(problem))
        assert found == [("u1", "v2", "w1"), ("u2", "v1", "w2"), ("u3", "v3", "w3")]


def test_what_cannot_be_made_or_read_back_is_refused():
    near_miss = fleetbound.generate("packing-no", vehicles=3)
    free = fleetbound.generate("second-vehicle")
    for call, cause in [
        (lambda: fleetbound.generate("maze"), "kind"),
        (lambda: fleetbound.generate("hills", size=-1), "size"),
        (lambda: fleetbound.generate("hills", size=1_000_000), "memory"),
        (lambda: fleetbound.generate("packing", edges=[("u1", "v1", "w1")]), "a pair"),
        (lambda: fleetbound.triangles(near_miss, fleetbound.solve(near_miss)), "costs 1"),
        (lambda: fleetbound.triangles(free, fleetbound.solve(free)), "not triangles"),
    ]:
        with pytest.raises(ValueError, match=cause):
            call()
