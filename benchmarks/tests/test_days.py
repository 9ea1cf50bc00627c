"""The suite `days`, from its folder to its report."""

import json

import pytest

from benchmarks import results
from benchmarks.audit import false_claims
from benchmarks.cli import main
from benchmarks.report import render
from benchmarks.results import Outcome
from benchmarks.tests.day import day, route
from benchmarks.tests.test_command import prints_plan, stand_in
from benchmarks.tests.test_report import run

STOPS = [{"demand": 1, "optional": True, "priority": priority} for priority in (1, 2)]
PEERS = """suite,case,solver,unserved_priority,unserved_tasks,value
days,busy,one,2,1,20
days,busy,two,1,1,40
days,busy,three,,,
other,busy,one,0,0,1
"""


@pytest.mark.parametrize(("plan", "value", "kept_up"), [("b", 40, 1), ("a", 20, 0)])
def test_the_command_ranks_by_what_is_left_out(tmp_path, capsys, plan, value, kept_up):
    (tmp_path / "days").mkdir()
    (tmp_path / "days" / "busy.json").write_text(json.dumps(day(*STOPS, van={"capacity": 1})))
    (tmp_path / "day-peers.csv").write_text(PEERS)
    (tmp_path / "public.csv").write_text("suite,case,file,flags\nother,busy,unread,\n")
    routes = [{"path": [], "visits": route(plan)}]
    script = stand_in(tmp_path / "ours", prints_plan(status="feasible", value=value, routes=routes))
    words = [tmp_path / "public.csv", "--fleetbound", script, "--out", tmp_path / "out"]
    words += ["--suite", "days", "--solvers", "fleetbound,pyvrp,vroom", "--seconds", "0.1"]
    assert main(list(map(str, words))) == 0

    report = capsys.readouterr().out
    assert "| days/busy | 40 (1 left out, priority 1) |" in report
    assert "| n/a | **40 (1 left out, priority 1)** |" in report
    assert f"| fleetbound | 1 of 1 | {kept_up} of 1 |" in report
    assert f"no worse than the better peer on {kept_up} of 1." in report
    assert render(results.load(tmp_path / "out" / "results.csv")) == report


def test_a_day_that_no_peer_can_state_is_counted_apart():
    report = render(
        [
            run("care", "fleetbound", 5, suite="days"),
            run("care", "vroom", None, suite="days", outcome=Outcome.CANNOT_STATE),
        ]
    )
    assert "Of the 1 that no peer here can state, fleetbound has a valid plan for 1." in report
    assert "better peer" not in report


@pytest.mark.parametrize(("left_out", "claims"), [(0, 1), (1, 1), (2, 0)])
def test_a_bound_holds_only_for_plans_that_leave_out_no_more(left_out, claims):
    ours = run("busy", "fleetbound", 100, lower_bound=90, unserved_tasks=1)
    assert len(false_claims([ours, run("busy", "vroom", 80, unserved_tasks=left_out)])) == claims
