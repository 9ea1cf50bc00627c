"""Cases whose files state the rules: their reader, their check, and the command on them."""

import pytest

from benchmarks import results
from benchmarks.cli import main
from benchmarks.errors import InputError, InvalidPlanError
from benchmarks.readers.detect import read_problem
from benchmarks.rules.check import rank
from benchmarks.rules.plan import from_paths
from benchmarks.tests.test_command import prints_plan, stand_in

# In the best plan, stop 1 waits until 10, stop 2 begins as it closes, and the vehicle is full and
# back as the depot closes. Stop 3 lies at 2.69, and the others at whole distances.
DAY = """TYPE : VRPTW
DIMENSION : 4
VEHICLES : 2
CAPACITY : 9
SERVICE_TIME : 2
EDGE_WEIGHT_TYPE : EUC_2D
NODE_COORD_SECTION\n1 0 0\n2 3 0\n3 3 4\n4 -1 2.5
DEMAND_SECTION\n1 0\n2 4\n3 5\n4 1
TIME_WINDOW_SECTION\n1 1 23\n2 10 11\n3 0 16\n4 0 4
DEPOT_SECTION\n1\n-1
EOF
"""
BEST = [[0, 1, 2, 0], [0, 3, 0]]
VALUE = 17.2


def price(problem, paths):
    return rank(problem, from_paths(problem, paths)).value


@pytest.fixture
def read(tmp_path):
    def read(old="", new="", flags="--truncate-to 0.1"):
        (tmp_path / "day.vrp").write_text(DAY.replace(old, new))
        return read_problem(tmp_path / "day.vrp", flags.split())

    return read


@pytest.fixture
def command(tmp_path):
    (tmp_path / "day.vrp").write_text(DAY)
    table = tmp_path / "public.csv"
    table.write_text("suite,case,file,flags,reference\ntiny,day,day.vrp,--truncate-to 0.1,16\n")
    return [str(table), "--seconds", "0.1", "--out", str(tmp_path / "out")]


@pytest.mark.parametrize(
    ("flags", "distance"),
    [("", 3), ("--truncate-to 0.1", 2.6), ("--round-to 0.1", 2.7), ("--truncate-to 1", 2)],
)
def test_the_value_is_travel_in_the_steps_of_the_flags(read, flags, distance):
    assert price(read(flags=flags), [[0, 0], *BEST]) == pytest.approx(12 + 2 * distance)


@pytest.mark.parametrize(
    ("old", "new", "routes", "reason"),
    [
        ("3 0 16", "3 0 15.9", BEST, "route 0 begins stop 3 at 16, outside"),
        ("1 1 23", "1 1 22.9", BEST, "to 23, outside its hours"),
        ("1 1 23", "1 1.5 23", BEST, "route 1 begins stop 4 at 4.1"),
        ("EOF", "SERVICE_TIME_SECTION\n1 0\n2 3\n3 0\n4 0", BEST, "stop 3 at 17"),
        ("CAPACITY : 9", "CAPACITY : 8", BEST, "route 0 carries 9 from the start, above 8"),
        ("", "", [[0, 1, 0], [0, 2, 0], [0, 3, 0]], "3 routes for 2 vehicles"),
        ("", "", BEST[:1], "job 4 is left out"),
        ("", "", [[0, 1, 2, 0], [0, 3, 2, 0]], "stop 3 is served 2 times"),
        ("", "", [[0, 3, 0, 1, 2, 0]], "may not reload at row 0"),
        ("", "", [[0, 1, 2, 0], [0, 3]], "its end at row 3"),
        ("", "", [], "job 2 is left out"),
    ],
)
def test_rejects_a_broken_plan(read, old, new, routes, reason):
    with pytest.raises(InvalidPlanError, match=reason):
        price(read(old, new), routes)


@pytest.mark.parametrize(
    ("change", "reason"),
    [
        ({"old": "EOF", "new": "PICKUP_SECTION"}, "PICKUP_SECTION is not supported"),
        ({"old": "VEHICLES", "new": "DISTANCE"}, "DISTANCE is not supported"),
        ({"old": "VRPTW", "new": "TSPPD"}, "TYPE TSPPD is not supported"),
        ({"old": "1\n-1", "new": "-1"}, "names no depot"),
        ({"flags": "--objective longest"}, "--objective longest are not supported"),
        ({"flags": "--round-to 0"}, "must be above 0"),
    ],
)
def test_refuses_what_it_would_not_check(read, change, reason):
    with pytest.raises(InputError, match=reason):
        read(**change)


@pytest.mark.parametrize(
    ("paths", "value", "exit_code", "finding"),
    [
        (BEST, VALUE, 0, "reference, of the valid plans: fleetbound 7.50%"),
        (BEST, VALUE + 6, 1, "claims a value of 23.2 for a plan that costs 17.2"),
        (
            [[0, 2, 1, 0], [0, 3, 0]],
            VALUE,
            1,
            "invalid (route 0 begins stop 2 at 12, outside its windows)",
        ),
    ],
)
def test_the_command_hands_over_the_file_and_judges_the_plan(
    command, tmp_path, capsys, paths, value, exit_code, finding
):
    expected = "--json -q -t 0.1 --threads 1 --seed 0 --truncate-to 0.1"
    plan = prints_plan(status="feasible", value=value, routes=[{"path": path} for path in paths])
    script = stand_in(tmp_path / "ours", f"assert ' '.join(sys.argv[3:]) == {expected!r}\n{plan}")
    assert main([*command, "--solvers", "fleetbound", "--fleetbound", str(script)]) == exit_code
    assert finding in capsys.readouterr().out


@pytest.mark.parametrize(
    ("old", "new", "value"),
    [
        ("CAPACITY : 9", "CAPACITY : 10", VALUE),
        ("1 1 23", "1 1 22.9", 2.6 + 4.2 + 5 + 6),
        (DAY[DAY.index("TIME_WINDOW") : DAY.index("DEPOT")], "", VALUE),
    ],
    ids=["windows bind", "hours bind", "capacity binds"],
)
def test_three_peers_take_it(command, tmp_path, capsys, old, new, value):
    (tmp_path / "day.vrp").write_text(DAY.replace(old, new))
    assert main([*command, "--solvers", "pyvrp,vroom,commiv,lkh,ortools,ails"]) == 0
    runs = results.load(tmp_path / "out" / "results.csv")
    assert [run.value for run in runs[:3]] == pytest.approx([value] * 3)
    assert not any(run.attempted for run in runs[3:])
    report = capsys.readouterr().out
    assert "- AILS-II declines: costs other than Euclidean distances, a limited fleet" in report
