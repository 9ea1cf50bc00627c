"""Graphs from networkx, SciPy and frames, against SciPy's own shortest paths."""

import itertools
import pickle
from concurrent.futures import ThreadPoolExecutor

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from dask.distributed import Client
from scipy.sparse import csr_array
from scipy.sparse.csgraph import dijkstra

import fleetbound


def ring(size=6):
    graph = nx.DiGraph()
    for step in range(size):
        graph.add_edge((0, step), (0, (step + 1) % size), weight=step)
    return graph


@pytest.mark.parametrize("seed", range(12))
def test_every_cost_is_scipys_and_every_walk_adds_up(seed, tmp_path):
    rng, size = np.random.default_rng(seed), 60
    graph = nx.MultiDiGraph()
    pairs = [(node, (node + 1) % size) for node in range(size)] + rng.integers(
        size, size=(150, 2)
    ).tolist()
    for tail, head in pairs + pairs[::7]:
        weight = rng.random() * rng.integers(3)
        graph.add_edge(tail, head, weight=round(weight, 1) if seed % 2 else weight)
    least = {(u, v): min(it["weight"] for it in graph[u][v].values()) for u, v in graph.edges()}
    matrix = csr_array((list(least.values()), tuple(zip(*least, strict=True))), shape=(size, size))
    picks = sorted(rng.choice(size, 8, replace=False).tolist())
    for given in (graph, matrix):
        wave = {"stops": picks[1:], "start": picks[0]}
        fleetbound.Problem(given, **wave).save_costs(tmp_path / "costs.npy")
        expected = dijkstra(matrix, indices=picks)[:, picks]
        assert np.load(tmp_path / "costs.npy") == pytest.approx(expected, rel=1e-13)
        plan = fleetbound.solve(given, certificate=True, **wave)
        nodes = plan.routes[0].nodes
        assert set(picks) <= set(nodes)
        assert sum(least[arc] for arc in itertools.pairwise(nodes)) == pytest.approx(plan.value)
        assert fleetbound.verify(given, plan, certificate=plan.certificate, **wave).valid


def test_labels_of_any_kind_name_stops_starts_and_ends_and_outlast_a_pickle():
    graph = pickle.loads(pickle.dumps(fleetbound.Graph(ring())))
    vehicles = [{"start": (0, 1), "end": (0, 4)}]
    for wave in (
        {"stops": [(0, 3)], "start": (0, 1), "end": [(0, 4)]},
        {"stops": [{"at": (0, 3), "service": 0}], "vehicles": vehicles},
        {
            "shipments": [{"pickup": {"at": (0, 2)}, "delivery": {"at": (0, 3)}}],
            "vehicles": vehicles,
        },
    ):
        plan = pickle.loads(pickle.dumps(fleetbound.solve(graph, **wave)))
        assert (plan.value, plan.routes[0].nodes) == (6, [(0, 1), (0, 2), (0, 3), (0, 4)])


def test_a_problem_keeps_the_labels():
    problem = fleetbound.Problem(ring(), stops=[(0, 1)])
    for own in (problem, pickle.loads(pickle.dumps(problem))):
        assert fleetbound.solve(own, end=(0, 2)).routes[0].nodes == [(0, 0), (0, 1), (0, 2)]


def test_a_table_that_may_be_revisited_is_saved_as_shortest_paths(tmp_path):
    problem = fleetbound.Problem([[0, 1, 9], [9, 0, 1], [1, 9, 0]], revisit=True)
    problem.save_costs(tmp_path / "costs.npy")
    assert np.load(tmp_path / "costs.npy").tolist() == [[0, 1, 2], [2, 0, 1], [1, 2, 0]]


def test_a_sweep_keeps_the_labels():
    sweep = fleetbound.sweep(ring(), vehicles=range(1, 2), stops=[(0, 1)], end=(0, 2))
    for own in (sweep, pickle.loads(pickle.dumps(sweep))):
        assert own.plans[1].routes[0].nodes == [(0, 0), (0, 1), (0, 2)]


def test_waves_on_one_graph_log_a_note_once(caplog):
    graph = fleetbound.Graph(ring())
    notes = [fleetbound.solve(graph, stops=[(0, node)]).notes for node in (1, 2, 3)]
    assert notes == [["stops: it lists 1 of the 6 locations"]] * 3
    assert caplog.messages == [f"note: {notes[0][0]}"]


def test_numbers_are_labels_and_not_rows():
    frame = pd.DataFrame(
        {"u": [30, 10, 20], "v": [10, 20, 30], "metres": [1, 2, 4], "toll": [8, 16, 32]}
    )
    triples = [(30, 10, 8), (10, 20, 16), (20, 30, 32)]
    for graph in (fleetbound.Graph(frame, weight="toll"), fleetbound.Graph(triples)):
        plan = fleetbound.solve(graph, stops=[10], start=20)
        assert (plan.value, plan.routes[0].nodes) == (56, [20, 30, 10, 20])
    alike = fleetbound.Graph([(1, "1", 2), ("1", 1, 3)])
    assert fleetbound.solve(alike, stops=[1], start="1").routes[0].nodes == ["1", 1, "1"]


def test_a_graph_as_osmnx_gives_it_has_times_distances_and_a_map():
    streets = nx.MultiDiGraph(crs="epsg:4326")
    streets.add_nodes_from(
        (100 + node, {"x": 8 + node / 100, "y": 47 + node % 2 / 100}) for node in range(3)
    )
    for tail, head in [(100, 101), (101, 102), (102, 100)]:
        streets.add_edge(tail, head, length=500.0, travel_time=60.0)
        streets.add_edge(tail, head, length=300.0, travel_time=90.0)
    graph = pickle.loads(pickle.dumps(fleetbound.Graph(streets, distance="length")))
    plan = fleetbound.solve(graph, stops=[102], max_distance="2 km")
    assert (plan.value, plan.routes[0].distance) == (180, 1500)
    assert "street arc" in plan._repr_html_()
    with pytest.raises(fleetbound.ImpossibleError):
        fleetbound.solve(graph, stops=[102], max_distance="1 km")


def test_an_undirected_graph_leads_both_ways_and_no_stops_give_an_idle_plan():
    graph = fleetbound.Graph(nx.path_graph(4), weight=None)
    assert fleetbound.solve(graph, stops=[3]).routes[0].nodes == [0, 1, 2, 3, 2, 1, 0]
    for costs in (graph, [[0, 1], [1, 0]]):
        plan = fleetbound.solve(costs, stops=[])
        assert (plan.value, plan.routes[0].is_idle) == (0, True)


def test_threads_and_dask_share_one_graph(monkeypatch):
    graph = fleetbound.Graph(ring())
    waves = [{"costs": graph, "stops": [(0, end - 1)], "end": (0, end)} for end in range(2, 6)]
    with ThreadPoolExecutor(4) as pool:
        assert [plan.value for plan in fleetbound.solve_many(waves, executor=pool)] == [1, 3, 6, 10]
    state, pickles = fleetbound.Graph.__getstate__, []
    monkeypatch.setattr(fleetbound.Graph, "__getstate__", lambda it: pickles.append(1) or state(it))
    with Client(processes=False, n_workers=1, dashboard_address=None) as client:
        plans = fleetbound.solve_many(waves * 5, executor=client)
    assert [plan.routes[0].nodes[-1] for plan in plans] == [it["end"] for it in waves * 5]
    assert len(pickles) < 5


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: fleetbound.solve(ring(), stops=[(0, 9)]), "no location is named '(0, 9)'"),
        (lambda: fleetbound.solve(ring(), stops=[(0, 1)], start=2), "no location is named '2'"),
        (lambda: fleetbound.Graph([("a", "b", -1)]), "from 'a' to 'b': the cost -1 is negative"),
        (lambda: fleetbound.Graph([("a", "b", float("nan"))]), "from 'a' to 'b': the cost is NaN"),
        (lambda: fleetbound.Graph([("a", "b", None)]), "from 'a' to 'b' is None"),
        (lambda: fleetbound.Graph(ring(), weight="time"), "has no 'time'; give it one, or say"),
        (lambda: fleetbound.Graph(csr_array((2, 3))), "shape (2, 3)"),
    ],
)
def test_bad_input_is_named(call, words):
    with pytest.raises(ValueError) as raised:
        call()
    assert words in str(raised.value)


def test_a_problem_can_be_a_dict_and_errors_have_fields():
    problem = {"costs": np.array([[0, 4], [6, 0]]), "stops": [{"at": 1, "demand": 3}]}
    assert fleetbound.solve(problem).value == 10
    with pytest.raises(ValueError) as raised:
        fleetbound.solve({**problem, "stops": [{"at": 7}]})
    error = pickle.loads(pickle.dumps(raised.value))
    assert (error.code, error.place, error.cause) == (
        "bad_input",
        "stops[0].at",
        "there is no row 7",
    )
    with pytest.raises(fleetbound.ImpossibleError) as impossible:
        fleetbound.solve(problem, capacity=2)
    assert (impossible.value.code, bool(impossible.value.cause)) == ("impossible", True)
    with pytest.raises(ValueError) as own:
        fleetbound.solve(problem, start={0, 1})
    assert (own.value.place, own.value.fix) == ("start", "give a list")
