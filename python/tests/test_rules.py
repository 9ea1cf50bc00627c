"""Every rule of a working day, as keywords and in results."""

import json
import pickle
from datetime import date, datetime
from pathlib import Path

import numpy as np

import fleetbound

EXAMPLE = Path(__file__).parents[2] / "examples" / "day.json"


def test_keywords_state_what_the_file_does_and_pickles_keep_it():
    day = json.loads(EXAMPLE.read_text())
    problem = pickle.loads(pickle.dumps(fleetbound.Problem(day.pop("costs"), **day)))
    plan = fleetbound.solve(problem)
    assert plan.routes[0].visits == fleetbound.solve(EXAMPLE).routes[0].visits
    assert pickle.loads(pickle.dumps(plan)).to_dict() == plan.to_dict()
    assert [it.name for it in plan.unserved] == ["timber"]
    assert (plan.routes[0].break_time, len(plan.routes[0].visits[0].on_board)) == (30, 2)


def test_a_saved_pickle_of_a_day_opens():
    problem, plan = pickle.loads((Path(__file__).parent / "fixtures/day-v1.pickle").read_bytes())
    assert fleetbound.verify(problem, plan).value == fleetbound.solve(problem).value == 278
    assert (plan.unserved[0].name, plan.routes[0].break_time) == ("timber", 30)


def test_a_plan_in_any_form_is_verified_with_what_it_leaves_out():
    plan = fleetbound.solve(EXAMPLE)
    for stated in (plan, plan.routes, plan.to_dict(), plan.to_dataframe()):
        verdict = fleetbound.verify(EXAMPLE, stated)
        assert (verdict.value, verdict.unserved) == (plan.value, ["timber"]), verdict
        assert (verdict.unserved_priority, verdict.unserved_tasks) == (0, 1)


def test_further_tables_come_as_arrays():
    ones = 1 - np.eye(3)
    fleet = [{"name": "van", "max_distance": 5}, {"name": "bike", "profile": "bike"}]
    problem = fleetbound.Problem(
        ones, distances=2 * ones, profiles={"bike": {"costs": 10 * ones}}, vehicles=fleet
    )
    plan = fleetbound.solve(pickle.loads(pickle.dumps(problem)))
    assert (plan.value, plan.routes[0].distance) == (22, 4)


def test_dates_give_an_origin_and_unserved_work_a_reason():
    stops = [
        {"name": "soon", "at": 1, "due": datetime(2030, 3, 1, 0, 20)},
        {"name": "later", "at": 1, "windows": [(date(2030, 3, 2), None)]},
    ]
    plan = fleetbound.solve([[0, 30], [30, 0]], unit="min", stops=stops, allow_unserved=True)
    assert plan.origin.startswith("2030-03-01") and plan.routes[0].visits[1].begin == 1440
    assert [it.name for it in plan.unserved] == ["soon"] and plan.unserved[0].reason


def test_a_pickle_keeps_the_order_that_backhauls_ask(tmp_path):
    file = tmp_path / "returns.vrp"
    file.write_text(
        "TYPE: VRPB\nDIMENSION: 3\nCAPACITY: 9\nEDGE_WEIGHT_TYPE: EUC_2D\n"
        "NODE_COORD_SECTION\n1 0 0\n2 1 0\n3 2 0\n"
        "DEMAND_SECTION\n1 0\n2 0\n3 4\nBACKHAUL_SECTION\n1 0\n2 4\n3 0\n"
    )
    problem = pickle.loads(pickle.dumps(fleetbound.Problem(file)))
    assert fleetbound.verify(problem, [[0, 2, 1, 0]])
    assert not fleetbound.verify(problem, [[0, 1, 2, 0]])


def test_frames_and_dicts_with_their_own_headings_join_back_onto_their_index():
    import datetime as dt

    import pandas as pd

    orders = pd.DataFrame(
        {
            "Kunde": ["mill", "mill", "dock"],
            "x": [10, 10, 500],
            "y": 0,
            "Menge": [2, 3, 1],
            "unload": pd.to_timedelta(["5min", "5min", "1min"]),
            "opens": [dt.datetime(2027, 1, 4, hour) for hour in (9, 8, 8)],
            "closes": [dt.datetime(2027, 1, 4, hour, 30) for hour in (9, 8, 8)],
        },
        index=[71, 5, 40],
    )
    vans = [{"Van": "blue", "Driver": "A", "Capacity": 5, "Shift start": dt.time(7)}]
    flags = {"unit": "min", "start": "0,0", "columns": {"name": "Kunde", "demand": "Menge"}}
    for stops, vehicles in [(orders, pd.DataFrame(vans)), (orders.to_dict("records"), vans)]:
        plan = fleetbound.solve(stops, vehicles=vehicles, allow_unserved=True, **flags)
        joined = plan.join(orders)
        assert list(joined.index) == [71, 5, 40]
        assert list(joined["order"][:2]) == [2, 1]
        assert joined["begin"][71] == pd.Timestamp("2027-01-04 09:00")
        assert joined["unserved"].notna().tolist() == [False, False, True]
        assert plan.routes[0].driver == "A"
