"""Pickles keep everything, and those of earlier releases still open."""

import copy
import math
import pickle
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from conftest import random_costs, timeless

import fleetbound

FIXTURE = Path(__file__).parent / "fixtures" / "objects-v1.pickle"


def again(value):
    return pickle.loads(pickle.dumps(value))


def rich_problem():
    stops = pd.DataFrame(
        {
            "name": ["yard", "mill", "école"],
            "lat": [48.1, 48.2, 48.3],
            "lon": [11.5, 11.6, 11.7],
            "phone": ["", "ring twice", ""],
        }
    )
    return fleetbound.Problem(
        [[0, 4, 9, 1], [6, 0, 2.125, 1], [5, None, 0, 1], [1, 1, 1, 0]],
        names=["yard", "mill", "école", "closed"],
        stops=stops,
        vehicles=[{"name": "van", "capacity": 3, "fixed_cost": 0.5}, {"end": None, "capacity": 1}],
        demand={"mill": 2, "école": 1},
        service="30s",
        max_route=math.inf,
        unit="min",
        depart="08:00",
    )


@pytest.mark.parametrize("scale", [1, 1000, 10**9, 0.001, 1 / 3])
def test_costs_come_back_exactly(scale):
    costs = np.where(random_costs(9, seed=1) > 800, np.inf, random_costs(9) * scale)
    problem = fleetbound.Problem(costs, open_end=True)
    assert np.array_equal(again(problem).to_numpy(), problem.to_numpy())
    # 1.1320000000000001 is read as the 1.132 that it stands for.
    assert np.allclose(problem.to_numpy(), costs, rtol=3e-16 if scale == 0.001 else 0, atol=0)
    plan = fleetbound.solve(problem, certificate=True)
    assert again(plan) == plan == copy.deepcopy(plan)
    assert fleetbound.verify(again(problem), again(plan), certificate=again(plan.certificate))


def test_a_pickle_is_as_narrow_as_the_costs_allow():
    assert len(pickle.dumps(fleetbound.Problem(random_costs(300)))) < 2.1 * 300**2


def test_coordinates_need_no_table():
    rng = np.random.default_rng(0)
    problem = fleetbound.matrix(pd.DataFrame(rng.uniform(48, 49, (300, 2)), columns=["lat", "lon"]))
    assert len(pickle.dumps(problem)) < 300**2
    assert np.array_equal(again(problem).to_numpy(), problem.to_numpy())


def test_results_come_back_whole():
    problem = rich_problem()
    plan = fleetbound.solve(problem)
    assert timeless(fleetbound.solve(again(problem)).to_dict()) == timeless(plan.to_dict())
    assert again(plan)._repr_html_() == plan._repr_html_()
    assert again(plan) != fleetbound.solve(problem, service=0)
    sweep = fleetbound.sweep("examples/deliveries.json", vehicles=range(2, 4))
    assert (again(sweep).to_dict(), again(sweep).plans) == (sweep.to_dict(), sweep.plans)
    for result in [fleetbound.bound(problem), fleetbound.verify(problem, plan), plan.routes]:
        assert again(result) == result


def test_the_first_releases_pickles_open():
    problem, places, plan, sweep, bound = pickle.loads(FIXTURE.read_bytes())
    assert (problem.names, problem.unit) == (["yard", "mill", "école", "closed"], "minutes")
    assert problem.to_numpy()[1:3].tolist() == [[6, 0, 2.125, 1], [5, math.inf, 0, 1]]
    assert places.to_numpy().tolist() == [[0, 5], [5, 0]]
    for result in [plan, fleetbound.solve(problem), sweep.plans[2]]:
        assert (result.value, result.status) == (12.625, "optimal")
        stop = result.to_dataframe().set_index("name").loc["mill"]
        assert list(stop[["vehicle", "arrival", "load"]]) == ["van", "08:04", 2]
        assert list(stop[["lat", "phone"]]) == [48.2, "ring twice"]
    verdict = fleetbound.verify(problem, plan, certificate=plan.certificate)
    assert verdict.confirmed_bound == bound.lower_bound == 12.625


def test_a_later_format_is_refused():
    later = pickle.dumps(rich_problem()).replace(b'"version": 1', b'"version": 2')
    with pytest.raises(ValueError, match=r"version 2 .* newer fleetbound"):
        pickle.loads(later)
