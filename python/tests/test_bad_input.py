"""Bad input names its place and its cause, and is never taken for something else."""

import math
import pickle

import numpy as np
import pandas as pd
import pytest

import fleetbound

COSTS = [[0, 4, 9], [6, 0, 2], [5, 3, 0]]
ENDLESS = []
ENDLESS.append(ENDLESS)


@pytest.mark.parametrize(
    ("costs", "message"),
    [
        ([], "no rows"),
        ([1, 2], r"costs\[0\]: expected a row"),
        (["01", "10"], r"costs\[0\]: expected a row"),
        ([[0, 1], [1]], r"costs\[1\]: the row has 1 cost"),
        ([[0, "1"], [1, 0]], r"costs\[0\]\[1\]: expected a number or None"),
        ([[0, 1], [-1, 0]], r"costs\[1\]\[0\]: the cost -1 is negative"),
        ([[0, 10**400], [1, 0]], r"costs\[0\]\[1\]"),
        (np.array([[0, 1], [-1, 0]]).T, r"costs\[0\]\[1\]: the cost -1 is negative"),
        (np.full((2, 2), 2**63 - 1), "above the limit"),
        (np.zeros((2, 3)), "not square"),
        (np.zeros((0, 0)), "not square"),
        (np.zeros((2, 2, 2)), "not square"),
        (np.zeros((2, 2), complex), "neither integer nor float"),
        (np.zeros((2, 2), "datetime64[s]"), "neither integer nor float"),
        (pd.DataFrame([[0, 1], [1, 0]], ["a", "a"], ["a", "a"]), "duplicate"),
        (pd.DataFrame(np.ones((3, 4))), "not square"),
        (pd.DataFrame(np.ones((3, 4)), columns=["1", "2", "3", "4"]), "not square"),
        (pd.DataFrame(COSTS, [1, 2, 3], [1, 2, 4]), "unlike labels"),
        (pd.DataFrame(), "no rows|not square"),
        (None, "expected a table, a path or a Problem"),
        ("missing.csv", "missing.csv: cannot read"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_costs(costs, message):
    with pytest.raises(ValueError, match=message):
        fleetbound.solve(costs)


@pytest.mark.parametrize(
    ("keywords", "message"),
    [
        ({"vehicles": -1}, "vehicles: expected a whole number"),
        ({"vehicles": 2.5}, "vehicles: expected a whole number"),
        ({"vehicles": True}, "vehicles: expected a list of vehicles"),
        ({"vehicles": [{"capcity": 1}]}, r"vehicles\[0\]: unknown key 'capcity'; did you mean"),
        ({"vehicles": ENDLESS}, "vehicles: expected fewer levels"),
        ({"objective": "shortest"}, "objective: expected 'total' or 'longest'"),
        ({"start": []}, "start: the list is empty"),
        ({"start": 1, "open_start": True}, "open_start cannot be used with start"),
        ({"names": "abc"}, "names: expected a list"),
        ({"names": ["a", "b"], "stops": ["1"]}, "2 names for 3 rows"),
        ({"revisit": "no"}, "revisit: expected true or false"),
        ({"time_limit": math.nan}, "time_limit: "),
        ({"time_limit": -1}, "time_limit: the time must be between"),
        ({"seed": -1}, "seed: expected a whole number"),
        ({"max_route": "8h"}, "max_route: '8h' has a unit, but the costs have none"),
        ({"capacity": math.nan}, "capacity: NaN"),
        ({"demand": {0, 1, 2}}, "demand: a set has no order"),
        ({"demand": [1, 2]}, "demand"),
        ({"demand": [0, 1, -2]}, r"demand\[2\]: -2 is negative"),
        ({"demand": {"7": 1}}, "demand: no location is named '7'"),
        ({"demand": pd.Series([1, 2], ["1", "1"])}, "listed twice"),
        ({"service": object()}, "service: expected a number"),
        ({"speed": 0}, "speed: expected a speed above 0"),
        ({"sheet": 1}, "sheet"),
        ({"initial": 3}, "initial: expected a path"),
        ({"initial": {"paths": []}}, "initial: the key 'routes' is missing"),
        ({"progress": True}, "progress: expected a function"),
        ({"executor": 2}, "executor: expected"),
        ({"workers": 2}, "workers are for an executor"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_keywords(keywords, message):
    with pytest.raises(ValueError, match=message):
        fleetbound.solve(COSTS, **keywords)


def test_an_unknown_keyword_is_never_dropped():
    with pytest.raises(TypeError, match="'vehicels'; did you mean 'vehicles'"):
        fleetbound.solve(COSTS, vehicels=2)
    with pytest.raises(TypeError, match="'time_windows'"):
        fleetbound.solve_many([COSTS], time_windows=None)
    with pytest.raises(TypeError, match="'iterations'"):
        fleetbound.bound(COSTS, iterations=2)


def test_impossible_and_not_found_are_told_apart():
    with pytest.raises(fleetbound.ImpossibleError):
        fleetbound.solve([[0, 1], [None, 0]])
    rng = np.random.default_rng(0)
    sparse = np.where(rng.random((300, 300)) < 0.02, 1, np.inf)
    ring = rng.permutation(300)
    sparse[ring, np.roll(ring, 1)] = 2
    with pytest.raises(fleetbound.NoPlanError, match="one may exist"):
        fleetbound.solve(sparse, time_limit=0)


def test_a_panic_becomes_an_ordinary_exception():
    damaged = pickle.dumps(fleetbound.solve(COSTS)).replace(b'"row": 2', b'"row": 9')
    with pytest.raises(RuntimeError, match="a fault of its own"):
        str(pickle.loads(damaged))
