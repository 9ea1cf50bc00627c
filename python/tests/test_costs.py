"""Every way to hold costs gives the same problem."""

import itertools
import math
from decimal import Decimal
from fractions import Fraction
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from conftest import random_costs

import fleetbound

SMALL = np.random.default_rng(1).integers(1, 100, (6, 6)) * (1 - np.eye(6, dtype=int))
NAMES = list("abcdef")


def seen(costs, **keywords):
    return fleetbound.Problem(costs, **keywords).to_numpy().tolist()


@pytest.mark.parametrize("order", "<>")
@pytest.mark.parametrize("kind", [*np.typecodes["AllInteger"], *np.typecodes["Float"], "O"])
def test_every_numeric_type(kind, order):
    assert seen(SMALL.astype(np.dtype(kind).newbyteorder(order))) == SMALL.tolist()


def test_every_layout():
    big = random_costs(12) * (1 - np.eye(12, dtype=int))
    unaligned = np.frombuffer(b"\0" + big.tobytes(), big.dtype, offset=1).reshape(12, 12)
    record = np.zeros((12, 12), [("flag", "u1"), ("cost", "f8")])
    record["cost"] = big
    np.save("big.npy", big)
    mapped = np.load("big.npy", mmap_mode="r")
    for view in [big.T, big[::-1, ::-1], big[::2, ::2], big[9:2:-3, 9:2:-3].T, unaligned, mapped]:
        assert seen(view) == view.tolist()
    assert seen(record["cost"]) == big.tolist()
    assert seen(np.broadcast_to([1, 2, 3], (3, 3))) == [[0, 2, 3], [1, 0, 3], [1, 2, 0]]
    assert seen(np.array([[False, True], [False, False]])) == [[0, 1], [0, 0]]


def test_every_way_to_forbid_an_arc():
    lists = [[0, None, 2], [3, 0, math.inf], [5, 6, 0]]
    expected = [[0, math.inf, 2], [3, 0, math.inf], [5, 6, 0]]
    array = np.array(expected)
    masked = np.ma.masked_equal([[0, 9, 2], [3, 0, 9], [5, 6, 0]], 9)
    nullable = pd.DataFrame([[0, None, 2], [3, 0, None], [5, 6, 0]], dtype="Int64")
    for costs in [lists, array, list(array), np.array(lists, dtype=object), masked, nullable]:
        assert seen(costs) == expected
        assert fleetbound.solve(costs).routes[0].path == [0, 2, 1, 0]


def test_nan_is_no_way_and_says_so(caplog):
    plan = fleetbound.solve([[0, math.nan, 2], [3, 0, 1], [5, 6, 0]])
    assert plan.value == 11
    assert "read as no way" in plan.notes[0]
    assert caplog.messages == [f"note: {plan.notes[0]}"]


def test_sums_are_exact():
    assert fleetbound.solve([[0, Decimal("0.1")], (Fraction(1, 5), 0)]).value == 0.3
    assert fleetbound.solve(np.array([[0, 0.1], [0.2, 0]], dtype=np.float32)).value == 0.3
    large = 10**15 - 1
    assert fleetbound.solve(np.full((11, 11), large)).value == 11 * large


def test_the_optimum_is_that_of_brute_force():
    def cost(stops):
        return sum(SMALL[arc] for arc in itertools.pairwise([0, *stops, 0]))

    plan = fleetbound.solve(SMALL)
    assert plan.value == plan.lower_bound == min(map(cost, itertools.permutations(range(1, 6))))
    assert cost(plan.routes[0].path[1:-1]) == plan.value


def test_a_frames_labels_are_names_and_line_up_its_columns():
    frame = pd.DataFrame(SMALL, NAMES, NAMES)
    one_sided = [frame.reset_index(drop=True), frame.reset_index(), pd.DataFrame(SMALL, NAMES)]
    for costs in [frame, frame[NAMES[::-1]], *one_sided]:
        problem = fleetbound.Problem(costs)
        pd.testing.assert_frame_equal(problem.to_dataframe(), frame, check_dtype=False)
    with pytest.raises(ValueError, match="'z' has no row"):
        fleetbound.Problem(frame.rename(columns={"f": "z"}))


def test_a_number_is_a_name_before_it_is_a_row():
    def first(costs, start):
        return fleetbound.solve(costs, start=start).routes[0].path[0]

    ids = [3, 2, 1, 6, 5, 4]
    assert first(pd.DataFrame(SMALL, ids, map(str, ids)), 1) == 2
    assert first(pd.DataFrame(SMALL, NAMES, NAMES), 1) == 1
    assert first(SMALL, np.int8(1)) == 1
    assert first(Path("examples/changeovers.atsp"), 1) == 0


def test_times_bring_their_unit():
    minutes = pd.DataFrame(SMALL.astype("timedelta64[m]"), NAMES, NAMES)
    problem = fleetbound.Problem(minutes)
    assert (problem.unit, problem.to_numpy().tolist()) == ("seconds", (60 * SMALL).tolist())
    for service in ["5m", pd.Timedelta("5min"), np.timedelta64(300 * 10**9, "ns"), [300] * 6]:
        plan = fleetbound.solve(problem, service=service)
        assert plan.value == 60 * fleetbound.solve(SMALL).value + 5 * 300


def test_frames_of_places_arcs_stops_and_vehicles():
    places = pd.DataFrame({"name": list("abcd"), "x": [0, 3, 3, 0], "y": [0, 0, 4, 4.0]})
    for costs in [places, places.set_index("name"), places.set_axis([7, 5, 3, 1])]:
        problem = fleetbound.matrix(costs)
        assert (problem.names, problem.to_numpy()[0].tolist()) == (list("abcd"), [0, 3, 5, 4])
    arcs = pd.DataFrame({"from": list("aba"), "to": list("bac"), "cost": [1.234, 2.345, 3.456]})
    assert seen(arcs) == [[0, 1.234, 3.456], [2.345, 0, math.inf], [math.inf, math.inf, 0]]

    stops = pd.DataFrame({"name": ["b", "d"], "demand": [2, 3]})
    fleet = pd.DataFrame({"name": ["small", "large"], "start": "a", "capacity": [2, 3]})
    plan = fleetbound.solve(problem, stops=stops, fleet=fleet)
    routes = {route.vehicle: route.names for route in plan.routes}
    assert routes == {"small": list("aba"), "large": list("ada")}
    assert fleetbound.solve(SMALL, names=NAMES, stops=["c"]).routes[0].names == list("aca")


def test_figures_by_row_or_by_name():
    demands = [0, 1, 0, 3, 0, 5]
    by_label = pd.Series(demands, NAMES)[::-1]
    for demand in [np.array(demands), pd.Series(demands), by_label, {"f": 5, "d": 3, "b": 1}]:
        stops = fleetbound.solve(SMALL, names=NAMES, demand=demand).to_dataframe()
        assert stops.groupby("name")["demand"].max().tolist() == demands


def test_a_problem_keeps_its_costs_and_takes_new_keywords():
    costs = SMALL.copy()
    problem = fleetbound.Problem(costs, vehicles=2, open_end=True, objective="longest")
    costs[:] = 0
    assert repr(problem) == "<Problem: 5 stops, 2 vehicles, shortest longest route>"
    plan = fleetbound.solve(problem, vehicles=3, open_end=False)
    assert plan.routes == fleetbound.solve(SMALL, vehicles=3, objective="longest").routes
    assert len(fleetbound.solve(problem).routes) == 2
    few = fleetbound.Problem(SMALL, names=NAMES, stops=["b"])
    assert fleetbound.solve(few, stops=NAMES).value == fleetbound.solve(SMALL).value


def test_a_ring_of_arcs_is_one_way_unless_it_is_said_not_to_be():
    ring = pd.DataFrame({"from": ["a", "b", "c"], "to": ["b", "c", "a"], "cost": [4, 2, 5]})
    for costs in [ring, np.array([[0, 4, np.nan], [np.nan, 0, 2], [5, np.nan, 0]])]:
        assert fleetbound.Problem(costs).to_numpy()[1, 0] == np.inf
        assert fleetbound.Problem(costs, directed=False).to_numpy()[1, 0] == 4
