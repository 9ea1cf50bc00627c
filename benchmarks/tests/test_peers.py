"""Each peer's statement of each case has the same optimum as the case itself."""

from concurrent.futures import ProcessPoolExecutor
from dataclasses import replace
from importlib import import_module
from itertools import product
from multiprocessing import get_context

import numpy as np
import pytest

from benchmarks.case import Fleet, Objective
from benchmarks.check import price
from benchmarks.solvers.costs import whole_costs
from benchmarks.solvers.interface import Budget
from benchmarks.solvers.peers import PEERS
from benchmarks.solvers.quick_plan import quick_longest
from benchmarks.tests.tiny import make_case, optimum, random_instance
from benchmarks.tsplib import MatrixInstance, PlaneInstance

SECONDS = 0.15
STOPS = 5
SHAPES = [
    make_case(fleet, 3, objective, min_stops=min_stops)
    for fleet, objective, min_stops in product(Fleet, Objective, (0, 1))
] + [make_case("depot", 1), make_case("pairs", 1), make_case("depot", 1, "longest")]


def stated(cases):
    return [
        pytest.param(
            name, case, id=f"{name}-{case.fleet}-{case.vehicles}-{case.objective}-{case.min_stops}"
        )
        for (name, peer), case in product(PEERS.items(), cases)
        if peer.states_fleet(case)
    ]


def value_reached(peer, case, instance, seed=0):
    solve = import_module(f"benchmarks.solvers.{peer}").solve
    # LKH keeps state from one problem to the next, so each needs a process of its own.
    with ProcessPoolExecutor(1, get_context("fork")) as pool:
        routes = pool.submit(solve, case, instance, Budget(SECONDS, seed=seed)).result()
    return price(case, instance, routes)


@pytest.mark.parametrize(("peer", "case"), stated(SHAPES))
def test_reaches_the_optimum(peer, case):
    # Even at this size, OR-Tools sticks in a local optimum of `longest` on some other seeds.
    instance = random_instance(case.first_stop + STOPS, seed=10)
    assert value_reached(peer, case, instance) == optimum(case, instance)


@pytest.mark.parametrize(("peer", "case"), stated([make_case("s-t"), make_case("pairs")]))
def test_an_idle_vehicle_pays_for_its_drive(peer, case):
    instance = random_instance(case.first_stop + STOPS, seed=2)
    # Idling looks best to a solver that takes it to be free, and is in fact the worst.
    instance.costs[case.starts, :] += 200
    instance.costs[case.starts, case.ends] = 1000
    assert value_reached(peer, case, instance) == optimum(case, instance) < 1000


@pytest.mark.parametrize(
    ("peer", "case"), stated([make_case("s-t"), make_case("pairs"), make_case("unpaired")])
)
def test_a_vehicle_idles_only_where_it_may(peer, case):
    instance = random_instance(case.first_stop + STOPS, seed=3)
    instance.costs[case.starts, case.first_stop :] += 300
    working = replace(case, min_stops=1)
    assert value_reached(peer, case, instance) == optimum(case, instance)
    assert value_reached(peer, working, instance) == optimum(working, instance)
    assert optimum(case, instance) < optimum(working, instance)


@pytest.mark.parametrize("ends", [(3, 4, 5), (4, 5, 3), (4, 3, 5)])
def test_lkh_can_choose_any_pairing(ends):
    costs = np.full((9, 9), 50.0)
    for start, stop, end in zip((0, 1, 2), (6, 7, 8), ends, strict=True):
        costs[start, stop] = costs[stop, end] = 1
    np.fill_diagonal(costs, 0)
    assert value_reached("lkh", make_case("unpaired", 3), MatrixInstance(costs)) == 6


@pytest.mark.parametrize(("peer", "case"), stated([make_case(), make_case(objective="longest")]))
@pytest.mark.parametrize("rounded", [True, False])
def test_points_in_the_plane(peer, case, rounded):
    # So close together that rounding changes which plan is best.
    instance = PlaneInstance(np.random.default_rng(4).uniform(0, 3, (7, 2)), rounded)
    assert value_reached(peer, case, instance) == pytest.approx(optimum(case, instance))


@pytest.mark.parametrize(("peer", "case"), stated([make_case(), make_case(objective="longest")]))
def test_huge_costs_and_another_seed(peer, case):
    instance = random_instance(7, seed=5)
    instance.costs[[0, 1, 2, 3], [1, 2, 3, 0]] = 1e9
    assert value_reached(peer, case, instance, seed=3) == optimum(case, instance)


@pytest.mark.parametrize("error", [0, -1])
def test_lkh_restarts_until_the_optimum_or_the_limit(error):
    case, instance = make_case(vehicles=1), random_instance(7, seed=6)
    best = optimum(case, instance)
    told = replace(case, reference=best + error, reference_is="optimum")
    assert value_reached("lkh", told, instance) == best


@pytest.mark.parametrize(
    ("case", "peers"),
    [
        (make_case("s-t"), {"lkh", "pyvrp", "vroom", "ortools"}),
        (make_case("depots"), {"pyvrp", "vroom", "ortools"}),
        (make_case("pairs"), {"pyvrp", "vroom", "ortools"}),
        (make_case("unpaired"), {"lkh"}),
        (make_case("depot", objective="longest"), {"lkh", "ortools"}),
        (make_case("s-t", objective="longest"), {"ortools"}),
        (make_case("unpaired", objective="longest"), set()),
        (make_case("depot", min_stops=2), set()),
    ],
)
def test_who_can_state_what(case, peers):
    assert {name for name, peer in PEERS.items() if peer.states_fleet(case)} == peers


@pytest.mark.parametrize("min_stops", [0, 1])
def test_the_quick_plan_is_never_below_the_optimum(min_stops):
    case = make_case("pairs", objective="longest", min_stops=min_stops)
    for seed in range(10):
        instance = random_instance(8, seed)
        assert quick_longest(case, instance.costs.astype(int)) >= optimum(case, instance)


@pytest.mark.parametrize(
    ("costs", "expected"),
    [([0, 7, 1e9], [0, 7, 1000]), ([0, 0.126, 2.5], [0, 13, 250]), ([0, 40, 4000], [0, 4, 400])],
)
def test_costs_become_whole_and_fit(costs, expected):
    assert whole_costs(np.array([costs], dtype=float), 1000)[0].tolist() == [expected]
