"""The peers under the rules: on problems this small, a faithful statement gives the optimum."""

import json

import pytest

from benchmarks.readers.detect import read_problem
from benchmarks.rules.check import rank
from benchmarks.solvers import pyvrp_rules, vroom_rules
from benchmarks.solvers.abilities import pyvrp_states, vroom_states
from benchmarks.solvers.interface import Budget
from benchmarks.tests.day import day
from benchmarks.tests.test_readers import FORMATS

PEERS = {"pyvrp": (pyvrp_states, pyvrp_rules.solve), "vroom": (vroom_states, vroom_rules.solve)}
HEAVY = {"demand": [1, 2]}
VAN = {"capacity": [9, 3]}
LUNCH = {"breaks": [{"duration": 5, "windows": [[12, 14]]}]}
SLOW_RELOAD = VAN | {"reload": {"service": 7}, "hours": [0, 67]}
# A problem, the peers that can state it, and its optimum.
DAYS = {
    "loads": (day(HEAVY, HEAVY, van=VAN | {"count": 2, "fixed_cost": 5}), "pyvrp vroom", 70),
    "skills": (day({"skills": ["x"]}, other={"skills": ["x"], "fixed_cost": 9}), "pyvrp vroom", 49),
    "shipment": (day(s={"amount": 1}, van={"capacity": 1}), "pyvrp vroom", 60),
    "reload": (day(HEAVY, HEAVY, van=SLOW_RELOAD), "pyvrp", 60),
    "break": (day(b={"windows": [[0, 30]]}, van=LUNCH), "vroom", 40),
    "longest": (day(objective="longest"), "", None),
    "priced service": (day(van={"rates": {}}), "", None),
    "partly optional": (day(a={"optional": True}), "", None),
}
PUBLIC = {
    "depots": ("pyvrp", 40),
    "sites": ("pyvrp vroom", 80),
    "prizes": ("pyvrp", 35),
    "groups": ("pyvrp", 40),
    "unlike": ("pyvrp", 111),
    "backhauls": ("pyvrp", 60),
    "reloads": ("pyvrp", 80),
    "tsptw": ("pyvrp vroom", 10),
    "li-lim": ("pyvrp vroom", FORMATS["li-lim"][3]),
    "sartori": ("pyvrp vroom", 110),
    "acvrp": ("", None),
    "sop": ("", None),
}
CASES = {name: (json.dumps(it[0]), "", *it[1:]) for name, it in DAYS.items()}
CASES |= {name: (*FORMATS[name][:2], *it) for name, it in PUBLIC.items()}


@pytest.mark.parametrize("peer", PEERS)
@pytest.mark.parametrize("name", CASES)
def test_a_peer_finds_the_optimum_of_what_it_can_state(tmp_path, name, peer):
    text, flags, able, optimum = CASES[name]
    (tmp_path / "case").write_text(text)
    problem = read_problem(tmp_path / "case", flags.split())
    states, solve = PEERS[peer]
    assert states(problem) == (peer in able)
    if peer in able:
        assert rank(problem, solve(problem, Budget(0.05))) == pytest.approx((0, 0, optimum))


def test_vroom_keeps_the_higher_priority(tmp_path):
    stops = (HEAVY | {"optional": True, "priority": priority} for priority in (1, 2))
    (tmp_path / "case").write_text(json.dumps(day(*stops, van=VAN)))
    problem = read_problem(tmp_path / "case")
    assert vroom_states(problem)
    assert rank(problem, vroom_rules.solve(problem, Budget(0.05))) == (1, 1, 40)
