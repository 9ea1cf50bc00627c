"""The check under the rules: for each, a plan that keeps it and one that does not."""

import json

import pytest

from benchmarks.errors import InvalidPlanError
from benchmarks.readers.day import parse
from benchmarks.rules.check import rank
from benchmarks.tests.day import LINE, day, rank_of, route

NO_WAY_BACK = [LINE[0], LINE[1], [20, None, 0, 10], LINE[3]]
LUNCH = {"duration": 5, "windows": [[12, 25]]}
TEA = {"duration": 2, "windows": [[30, 35]]}
RESTS = day(van={"breaks": [LUNCH]})
RELOADS = {"reload": {"service": 7}}
ON_TIME = "start@0 a@10 b@20 end@40"
RESTED = "start@0 a@10 break@12,12,17 b@25 end@45"
SPARE = {"optional": True}


@pytest.mark.parametrize(
    ("problem", "keeps", "breaks", "reason"),
    [
        (day(), "a b", "a", "job b is left out"),
        (day(), "a b", "a b a", "stop a is served 2 times"),
        (day(), "a b", "start a b", "one start to one end"),
        (day(), "a b", "start a end start b end", "one start to one end"),
        (day(other={"capacity": 1}), "a b |", "a b", "1 routes for 2 vehicles"),
        (day(van={"stays_if_idle": True}), "a b", "a | b", "2 routes for 1 vehicles"),
        (day(costs=NO_WAY_BACK), "a b", "b a", "forbidden leg from row 2 to row 1"),
        (day(other={"min_stops": 1}), "a | b", "a b |", "fewer than 1"),
        (day(a={"skills": ["x"]}, other={"skills": ["x"]}), "b | a", "a | b", "may not serve a"),
        (day(a={"vehicles": ["other"]}, other={}), "b | a", "a | b", "may not serve a"),
        (day(a={"after": ["b"]}), "b a", "a b", "serves a without b before"),
        (day(a={"after": ["b"]}, other={}), "b a |", "b | a", "serves a without b before"),
        (day(a={"group": "g"}, b={"group": "g"}), "a", "a b", "group g is served 2 times"),
        (day(a={"group": "g"} | SPARE, b={"group": "g"}), "b", "", "group g is left out"),
        # Loads.
        (
            day(a={"demand": [1, 2]}, b={"demand": [1, 2]}, van={"capacity": [9, 3]}, other={}),
            "a | b",
            "a b |",
            "carries 4 from the start, above 3",
        ),
        (day({"pickup": 2}, {"demand": 2}, van={"capacity": 3}), "b a", "a b", "4 from stop a"),
        (day({"demand": 2}, s={"amount": 2}, van={"capacity": 3}), "a + - b", "+ a - b", "4 from"),
        (day(s={}), "+ a b -", "- a b +", "delivers s, which is not on board"),
        (day(s={}, other={}), "a b | + -", "a b + | -", "ends a trip with s on board"),
        (day(s=SPARE), "a b", "a b +", "ends a trip with s on board"),
        (day(s={}, van=RELOADS), "+ - reload a b", "+ a reload - b", "ends a trip with s"),
        # Reloads.
        (
            day({"demand": 2}, {"demand": 2}, van=RELOADS | {"capacity": 3}),
            "a reload b",
            "a b",
            "carries 4",
        ),
        (day(), "a b", "a reload b", "may not reload at row 0"),
        (day(van={"reload": {"at": [3]}}), "a b", "a reload b", "may not reload at row 0"),
        (day(van=RELOADS), "a reload b", "a b reload", "not between two tasks"),
        (day(van=RELOADS), "a reload b", "a reload reload b", "not between two tasks"),
        (
            day(s={}, van={"reload": {"most": 1}}),
            "a reload b + -",
            "a reload b reload + -",
            "more than 1 reloads",
        ),
        (
            day(van=RELOADS),
            "start@0 a@10 reload@20,20,27 b@47 end@67",
            "start@0 a@10 reload@20 b@40 end@60",
            "spends 0 on the reload, not 7",
        ),
        # Times that the check finds.
        (day(a={"windows": [[0, 10]]}), "a b", "b a", "stop a at 30, outside its windows"),
        (day({"service": 1}, {"windows": [[0, 20]]}), "b a", "a b", "stop b at 21, outside"),
        (day(a={"windows": [[50, 60]]}, van={"hours": [0, 60]}), "b a", "a b", "its hours"),
        (day(a={"windows": [[50, 50]]}, van={"max_duration": 40}), "a b", ON_TIME, "windows"),
        (
            day(
                {"windows": [[0, 10]]}, {"windows": [[50, 50]]}, van={"max_duration": 69}, other={}
            ),
            "a | b",
            "a b |",
            "lasts 70, above 69",
        ),
        (
            day({"windows": [[0, 10]]}, {"release": 30}, van=RELOADS),
            "a reload b",
            "a b",
            "stop a at 40, outside",
        ),
        # Times that the plan states.
        (day(), ON_TIME, "start@0 a@10 b@19.999 end@40", "reaches stop b at 19.999, before 20"),
        (day(), ON_TIME, "start@0 a@11,10,10 b@20 end@40", "begins stop a at 10, before 11"),
        (day(), ON_TIME, "start@0 a b@20 end@40", "states no times for stop a"),
        (day(), ON_TIME, "start@0 a@10 b@20 end@40,50,50", "unlike times for the end"),
        (day(a={"service": 3}), "start@0 a@10,10,13 b@23 end@43", ON_TIME, "spends 0 on stop a"),
        (day(van={"hours": [1, 99]}), "start@1 a@11 b@21 end@41", ON_TIME, "outside its hours"),
        (day(b={"release": 1}), "start@1 a@11 b@21 end@41", ON_TIME, "before its release"),
        (day(b={"windows": [[0, 19], [21, None]]}), "a b", ON_TIME, "outside its windows"),
        (
            day(b={"release": 25}, van=RELOADS),
            "start@0 a@10 reload@20,25,32 b@52 end@72",
            "start@0 a@10 reload@20,20,27 b@47 end@67",
            "before its release",
        ),
        # Breaks.
        (RESTS, RESTED, ON_TIME, "misses a break"),
        (RESTS, RESTED, "a b", "misses a break"),
        (RESTS, RESTED, "a break b", "states no times"),
        (RESTS, "start@25 a@35 b@45 end@65", "start@24 a@34 b@44 end@64", "misses a break"),
        (
            day(van={"breaks": [{"duration": 5, "windows": [[0, 40]]}]}),
            ON_TIME,
            "start@1 a@11 b@21 end@41",
            "misses a break",
        ),
        (RESTS, RESTED, "start@0 a@10 break@12,12,17 b@24 end@44", "stop b at 24, before 25"),
        (RESTS, RESTED, "start@0 a@10 break@11,11,16 b@25 end@45", "none of its own"),
        (RESTS, RESTED, "start@0 a@10 break@12,12,16 b@25 end@45", "none of its own"),
        (RESTS, RESTED, "start@0 a@10 break@12,12,17 break@17,17,22 b@30 end@50", "none of its"),
        (RESTS, RESTED, "start@20 break@15,15,20 a@35 b@45 end@65", "break at 15, before 20"),
        (
            RESTS,
            "start@0 a@10 break@24,24,29 b@20,29,29 end@49",
            "start@0 a@10 break@24,24,29 b@20,28,28 end@48",
            "stop b at 28, before 29",
        ),
        (
            day(a={"service": 3}, van={"breaks": [LUNCH]}),
            "start@0 a@10,10,13 break@13,13,18 b@28 end@48",
            "start@0 a@10,10,13 break@12,12,17 b@28 end@48",
            "break at 12, before 13",
        ),
        (
            day(van={"breaks": [LUNCH, TEA]}),
            "start@26 break@30,30,32 a@38 b@48 end@68",
            RESTED,
            "misses a break",
        ),
        (
            day(other={"breaks": [LUNCH]}),
            "a b | start@0 end@0",
            "a b | start@0 break@12,12,17 end@17",
            "break while idle",
        ),
    ],
)
def test_a_rule_parts_the_plan_that_keeps_it_from_one_that_breaks_it(
    problem, keeps, breaks, reason
):
    rank_of(problem, keeps)
    with pytest.raises(InvalidPlanError, match=reason):
        rank_of(problem, breaks)


@pytest.mark.parametrize(
    ("problem", "plan", "figures"),
    [
        (day(a={"service": 3}), "a b", (0, 0, 40)),
        (day(a={"service": 3}, van=RELOADS | {"rates": {}}), "a reload b", (0, 0, 70)),
        (
            day(van={"rates": {"cost": 3}, "fixed_cost": 5}, other={"fixed_cost": 9}),
            "a b |",
            (0, 0, 125),
        ),
        (day(van={"count": 2, "fixed_cost": 5}), "a | b", (0, 0, 70)),
        (day(van={"count": 2, "fixed_cost": 5}, objective="longest"), "a | b", (0, 0, 40)),
        (day(b=SPARE | {"priority": 4}, s=SPARE | {"priority": 3}), "a", (7, 3, 20)),
        (day(b=SPARE | {"prize": 6}, s={"prize": 1}), "a", (0, 0, 27)),
        (day(*(SPARE | {"group": "g", "priority": it} for it in (2, 5))), "", (5, 1, 0)),
    ],
)
def test_gives_the_three_figures(problem, plan, figures):
    assert rank_of(problem, plan) == figures


@pytest.mark.parametrize(("stays", "value"), [(True, 40), (False, 70)])
def test_an_idle_vehicle_drives_to_its_end_unless_it_stays(stays, value):
    problem = parse(json.dumps(day(other={"end": 3, "fixed_cost": 9, "stays_if_idle": stays})))
    idle = [{"kind": "start", "at": 0}, {"kind": "end", "at": 3}]
    assert rank(problem, [route("a b"), idle]).value == value


@pytest.mark.parametrize(
    ("index", "change", "reason"),
    [
        (0, {"at": 3}, "its start at row 3, not 0"),
        (3, {"at": 3}, "its end at row 3, not 0"),
        (1, {"at": 2}, "stop a at row 2, not its own"),
        (1, {"at": "1"}, "no row"),
        (1, {"name": "c"}, "unknown stop"),
        (1, {"kind": "pickup"}, "unknown pickup"),
        (1, {"kind": "nap"}, "unreadable"),
        (1, {"begin": float("nan")}, "unreadable"),
        (1, {"begin": None}, "unreadable"),
    ],
)
def test_rejects_a_visit_that_is_not_the_problems(index, change, reason):
    visits = route(ON_TIME)
    visits[index] |= change
    with pytest.raises(InvalidPlanError, match=reason):
        rank(parse(json.dumps(day())), [visits])
