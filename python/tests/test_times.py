"""Listed stops, durations and hours, as keywords."""

import json
import pickle
from datetime import time, timedelta
from pathlib import Path

import numpy as np
import pytest

import fleetbound

EXAMPLE = Path(__file__).parents[2] / "examples" / "windows.json"


def test_keywords_state_what_the_file_does():
    day = json.loads(EXAMPLE.read_text())
    costs = day.pop("costs")
    assert fleetbound.solve(costs, **day).routes == fleetbound.solve(EXAMPLE).routes


def test_times_come_as_python_holds_them():
    minutes = np.array([[0, 30, 30], [30, 0, 30], [30, 30, 0]], dtype="timedelta64[m]")
    stops = [
        {"name": "early", "at": 1, "service": timedelta(minutes=10), "windows": [(None, time(9))]},
        {"name": "other", "at": 2},
    ]
    problem = fleetbound.Problem(
        [[0, 9, 1], [1, 0, 9], [9, 1, 0]], durations=minutes, stops=stops, hours=("08:15", None)
    )
    plan = fleetbound.solve(pickle.loads(pickle.dumps(problem)))
    early = plan.routes[0].visits[1]
    assert (plan.value, early.name, early.begin, early.departure) == (27, "early", 31500, 32100)
    assert plan.routes[0].duration == 6000
    assert pickle.loads(pickle.dumps(plan)) == plan
    assert list(plan.to_dataframe()["begin"]) == ["08:15", "08:45", "09:25", "09:55"]


def test_routes_are_verified_by_their_visits():
    plan = fleetbound.solve(EXAMPLE)
    for stated in (plan, plan.routes, plan.to_dict(), plan.to_dataframe()):
        assert fleetbound.verify(EXAMPLE, stated).value == 177
    assert "several stops" in fleetbound.verify(EXAMPLE, [it.path for it in plan.routes]).reason


def test_a_late_stop_and_a_reversed_window_are_named():
    costs = [[0, 5], [5, 0]]
    with pytest.raises(fleetbound.ImpossibleError, match=r"'x'.*earliest arrival is 5"):
        fleetbound.solve(costs, stops=[{"name": "x", "at": 1, "windows": [[0, 4]]}])
    with pytest.raises(ValueError, match="of 'x': it closes at 1"):
        fleetbound.solve(costs, stops=[{"name": "x", "at": 1, "windows": [[4, 1]]}])
