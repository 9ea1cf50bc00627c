"""Cases with limits: their check, their statement for each solver, and the seeded suite."""

import json
from dataclasses import replace

import pytest

from benchmarks import road_limits
from benchmarks.case import Limits, VehicleLimits
from benchmarks.check import price
from benchmarks.cli import main
from benchmarks.errors import InvalidPlanError
from benchmarks.problem_file import write_problem
from benchmarks.solvers.interface import Budget
from benchmarks.solvers.peers import PEERS
from benchmarks.solvers.worker import _decode_request, encode_request
from benchmarks.tests.test_check import INSTANCE
from benchmarks.tests.test_command import EXAMPLE, TRIANGLE
from benchmarks.tests.test_peers import value_reached
from benchmarks.tests.tiny import make_case, optimum_under_limits, random_instance

DEMAND = (0, 0, 0, 0, 3, 4, 5)
SERVICE = (0, 0, 0, 0, 10, 20, 30)
ROUTES = [[0, 4, 5, 6, 2], [1, 3]]
FIRST_COST = 4 + 45 + 56 + 62 + 60


def limited(*vehicles, fleet="pairs", **fields):
    return make_case(fleet, limits=Limits(DEMAND, SERVICE, vehicles), **fields)


def test_service_counts_and_only_working_vehicles_are_paid_for():
    vehicles = VehicleLimits(12, FIRST_COST, 1000), VehicleLimits(0, 13, 5000)
    assert price(limited(*vehicles), INSTANCE, ROUTES) == FIRST_COST + 13 + 1000
    assert price(limited(*vehicles, objective="longest"), INSTANCE, ROUTES) == FIRST_COST


@pytest.mark.parametrize(
    ("vehicles", "reason"),
    [
        ((VehicleLimits(capacity=11), VehicleLimits()), "route 0 carries 12, above 11"),
        ((VehicleLimits(max_route=FIRST_COST - 1), VehicleLimits()), "route 0 costs 227"),
        ((VehicleLimits(), VehicleLimits(max_route=12)), "route 1 costs 13, above 12"),
    ],
)
def test_a_broken_limit_is_invalid(vehicles, reason):
    with pytest.raises(InvalidPlanError, match=reason):
        price(limited(*vehicles), INSTANCE, ROUTES)


@pytest.mark.parametrize("peer", ["pyvrp", "vroom"])
@pytest.mark.parametrize(
    "vehicles",
    [
        (VehicleLimits(capacity=7),) * 2,
        (VehicleLimits(max_route=190),) * 2,
        (VehicleLimits(8, 220, 30), VehicleLimits(12, 400, 200)),
    ],
)
def test_a_peer_reaches_the_optimum_under_limits_that_bind(peer, vehicles):
    case, instance = limited(*vehicles, fleet="depot"), random_instance(7, seed=10)
    free = limited(VehicleLimits(), VehicleLimits(), fleet="depot")
    best = optimum_under_limits(case, instance)
    assert value_reached(peer, case, instance) == best > optimum_under_limits(free, instance)


def test_only_two_peers_are_given_limits():
    case = limited(VehicleLimits(7), VehicleLimits(), fleet="depot")
    assert {name for name, peer in PEERS.items() if peer.states_fleet(case)} == {"pyvrp", "vroom"}
    assert not any(peer.states_fleet(replace(case, min_stops=1)) for peer in PEERS.values())
    assert _decode_request(encode_request("vroom", case, Budget(1)))[1] == case


def test_the_problem_file_holds_every_limit(tmp_path):
    (tmp_path / "triangle.atsp").write_text(TRIANGLE)
    limits = Limits((0, 1, 2), (0, 3, 4), (VehicleLimits(5, 60, 7), VehicleLimits(capacity=0)))
    case = make_case(file=tmp_path / "triangle.atsp", limits=limits)
    assert json.loads(write_problem(case, tmp_path).read_text()) == {
        "objective": "total",
        "ends": "paired",
        "min_stops": 0,
        "vehicles": [
            {"start": 0, "end": 0, "capacity": 5, "max_route": 60, "fixed_cost": 7},
            {"start": 0, "end": 0, "capacity": 0, "fixed_cost": 0},
        ],
        "demand": [0, 1, 2],
        "service": [0, 3, 4],
        "costs": [[0, 1, 5], [5, 0, 2], [3, 5, 0]],
    }


def test_cases_can_be_written_out(tmp_path):
    assert main([str(EXAMPLE), "--case", "*/pairs-2", "--write-cases", str(tmp_path)]) == 0
    problem = json.loads((tmp_path / "hillside-pairs-2.json").read_text())
    assert problem["vehicles"] == [{"start": 0, "end": 2}, {"start": 1, "end": 3}]


def test_the_suite_is_seeded_and_takes_the_matrices_that_are_there(tmp_path):
    assert road_limits.cases(tmp_path) == []
    (tmp_path / "roads").mkdir()
    (tmp_path / "roads" / "baltimore-100.atsp.gz").touch()
    load, shift = road_limits.cases(tmp_path)
    assert [load, shift] == road_limits.cases(tmp_path)
    capacity = sum(vehicle.capacity for vehicle in load.limits.vehicles)
    assert sum(load.limits.demand) / capacity == pytest.approx(0.9, abs=0.005)
    assert not any(load.limits.service) and not any(shift.limits.demand)
    assert shift.limits.service[0] == 0 < min(shift.limits.service[1:])
