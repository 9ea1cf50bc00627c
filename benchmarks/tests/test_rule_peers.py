"""The peers under the rules: on problems this small, a faithful statement gives the optimum."""

import json
from importlib import import_module

import pytest

from benchmarks.errors import InputError, NoPlanError
from benchmarks.readers.detect import read_problem
from benchmarks.rules.check import rank
from benchmarks.solvers import java
from benchmarks.solvers.abilities import declined
from benchmarks.solvers.interface import Budget
from benchmarks.solvers.peers import PEERS
from benchmarks.tests.day import day
from benchmarks.tests.test_readers import FORMATS, vrplib

HEAVY = {"demand": [1, 2]}
VAN = {"capacity": [9, 3]}
LUNCH = {"breaks": [{"duration": 5, "windows": [[12, 14]]}]}
SLOW_RELOAD = VAN | {"reload": {"service": 7}, "hours": [0, 67]}
ONE = {"demand": 1}
SMALL = {"capacity": 1, "count": 2}
SLOW = {"service": 5}
EARLY = {"service": 5, "windows": [[0, 120]]}
FIRST, LAST = {"windows": [[0, 10]]}, {"windows": [[90, 99]]}
FAR_APART = [[0, 1, 1], [1, 0, 50], [1, 50, 0]]
TIMED = "pyvrp vroom commiv"
# The depot is node 2, and node 4 lies 20.4 from it, which rounds to 20.
CVRP = vrplib("CVRP", "DEMAND_SECTION\n1 2\n2 0\n3 3\n4 3", "2").replace("30 0", "30.4 0")
# A problem, the peers that can state it, and its optimum.
DAYS = {
    "loads": (day(HEAVY, HEAVY, van=VAN | {"count": 2, "fixed_cost": 5}), "pyvrp vroom", 70),
    "skills": (day({"skills": ["x"]}, other={"skills": ["x"], "fixed_cost": 9}), "pyvrp vroom", 49),
    "shipment": (day(s={"amount": 1}, van={"capacity": 1}), "pyvrp vroom", 60),
    "reload": (day(HEAVY, HEAVY, van=SLOW_RELOAD), "pyvrp", 60),
    "break": (day(b={"windows": [[0, 30]]}, van=LUNCH), "vroom", 40),
    "one load": (day(ONE, ONE, van=SMALL | {"fixed_cost": 5}), TIMED, 70),
    "late hours": (day(EARLY, EARLY, van={"count": 2, "hours": [100, 200]}), TIMED, 60),
    "duration": (day(SLOW, SLOW, van={"count": 2, "max_duration": 45}), "pyvrp commiv", 60),
    "waiting": (day(FIRST, LAST, van={"count": 2, "max_duration": 45}), "pyvrp commiv", 60),
    "one van": (day(costs=FAR_APART), TIMED, 52),
    "two vans": (day(costs=FAR_APART, van={"count": 2}), TIMED, 4),
    "dear vans": (day(costs=FAR_APART, van={"count": 2, "fixed_cost": 60}), TIMED, 112),
    "shipments alone": (day(s={"amount": 1}, van=SMALL, stops=[]), TIMED, 60),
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
    "tsptw": (TIMED, 10),
    "li-lim": (TIMED, FORMATS["li-lim"][3]),
    "sartori": (TIMED, 110),
    "acvrp": ("", None),
    "sop": ("", None),
}
CASES = {name: (json.dumps(it[0]), "", *it[1:]) for name, it in DAYS.items()}
CASES |= {name: (*FORMATS[name][:2], *it) for name, it in PUBLIC.items()}
CASES |= {
    "cvrp": (CVRP, "", "pyvrp commiv ails", 80),
    "cvrp unrounded": (CVRP, "--no-rounding", "pyvrp commiv ails", 80.8),
    "cvrp in tenths": (CVRP, "--truncate-to 0.1", "pyvrp commiv", 80.8),
    "cvrp with fixed costs": (CVRP, "--fixed-cost 7", "pyvrp commiv", 94),
}


@pytest.fixture
def read(tmp_path):
    def read(text, flags=""):
        (tmp_path / "case").write_text(text)
        return read_problem(tmp_path / "case", flags.split())

    return read


def reached(peer, problem):
    if PEERS[peer].needs_java:
        try:
            java.version()
        except InputError as error:
            pytest.skip(str(error))
    solve = import_module(f"benchmarks.solvers.{peer}_rules").solve
    return rank(problem, solve(problem, Budget(0.05)))


@pytest.mark.parametrize("peer", [name for name, peer in PEERS.items() if peer.lacks])
@pytest.mark.parametrize("name", CASES)
def test_a_peer_finds_the_optimum_of_what_it_can_state(read, name, peer):
    text, flags, able, optimum = CASES[name]
    problem = read(text, flags)
    assert (not declined(problem, PEERS[peer].lacks)) == (peer in able)
    if peer in able:
        assert reached(peer, problem) == pytest.approx((0, 0, optimum))


@pytest.mark.parametrize(
    ("peer", "name", "rules"),
    [
        ("pyvrp", "break", ["breaks"]),
        ("vroom", "reloads", ["reloads", "releases"]),
        ("commiv", "backhauls", ["forbidden legs", "returns"]),
        ("commiv", "shipment", ["stops beside shipments"]),
        ("ails", "cvrp with fixed costs", ["fixed costs"]),
        ("ails", "cvrp in tenths", ["costs other than Euclidean distances"]),
    ],
)
def test_a_peer_names_what_it_declines(read, peer, name, rules):
    assert declined(read(*CASES[name][:2]), PEERS[peer].lacks) == rules


def test_vroom_keeps_the_higher_priority(read):
    stops = (HEAVY | {"optional": True, "priority": priority} for priority in (1, 2))
    problem = read(json.dumps(day(*stops, van=VAN)))
    assert not declined(problem, PEERS["vroom"].lacks)
    assert reached("vroom", problem) == (1, 1, 40)


def test_commiv_may_end_without_a_plan(read):
    with pytest.raises(NoPlanError):
        reached("commiv", read(json.dumps(day(ONE, {"demand": 2}, van=SMALL))))
