"""Cases whose files state the rules: their reader, their check, and the command on them."""

import csv
import os
from pathlib import Path

import pytest

from benchmarks import results
from benchmarks.check import price
from benchmarks.cli import main
from benchmarks.errors import InputError, InvalidPlanError
from benchmarks.options import DATA_VARIABLE
from benchmarks.table import read_table
from benchmarks.tests.test_command import prints_plan, stand_in
from benchmarks.tests.tiny import make_case
from benchmarks.vrplib import read_case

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


@pytest.fixture
def read(tmp_path):
    def read(old="", new="", flags="--truncate-to 0.1"):
        (tmp_path / "day.vrp").write_text(DAY.replace(old, new))
        case = make_case(vehicles=1, file=tmp_path / "day.vrp", flags=tuple(flags.split()))
        return case, read_case(case)

    return read


@pytest.fixture
def command(tmp_path):
    (tmp_path / "day.vrp").write_text(DAY)
    table = tmp_path / "public.csv"
    table.write_text("suite,case,file,flags,reference\ndays,day,day.vrp,--truncate-to 0.1,16\n")
    return [str(table), "--seconds", "0.1", "--out", str(tmp_path / "out")]


@pytest.mark.parametrize(
    ("flags", "distance"),
    [("", 3), ("--truncate-to 0.1", 2.6), ("--round-to 0.1", 2.7), ("--truncate-to 1", 2)],
)
def test_the_value_is_travel_in_the_steps_of_the_flags(read, flags, distance):
    assert price(*read(flags=flags), [[0, 0], *BEST]) == pytest.approx(12 + 2 * distance)


@pytest.mark.parametrize(
    ("old", "new", "routes", "reason"),
    [
        ("3 0 16", "3 0 15.9", BEST, "route 0 reaches row 2 at 16, after 15.9"),
        ("1 1 23", "1 1 22.9", BEST, "route 0 reaches row 0 at 23, after 22.9"),
        ("1 1 23", "1 1.5 23", BEST, "route 1 reaches row 3 at 4.1, after 4"),
        ("EOF", "SERVICE_TIME_SECTION\n1 0\n2 3\n3 0\n4 0", BEST, "row 2 at 17"),
        ("CAPACITY : 9", "CAPACITY : 8", BEST, "route 0 carries 9, above 8"),
        ("", "", [[0, 1, 0], [0, 2, 0], [0, 3, 0]], "3 routes for 2 vehicles"),
        ("", "", BEST[:1], "row 3 is visited 0 times"),
        ("", "", [[0, 1, 2, 0], [0, 3, 2, 0]], "row 2 is visited 2 times"),
        ("", "", [[0, 3, 0, 1, 2, 0]], "passes through row 0"),
        ("", "", [[0, 1, 2, 0], [0, 3]], "end at"),
        ("", "", [], "0 routes"),
    ],
)
def test_rejects_a_broken_plan(read, old, new, routes, reason):
    with pytest.raises(InvalidPlanError, match=reason):
        price(*read(old, new), routes)


@pytest.mark.parametrize(
    ("change", "reason"),
    [
        ({"old": "EOF", "new": "PRIZE_SECTION"}, "PRIZE_SECTION is not supported"),
        ({"old": "VEHICLES", "new": "DISTANCE"}, "DISTANCE is not supported"),
        ({"old": "VRPTW", "new": "VRPB"}, "TYPE VRPB is not supported"),
        ({"old": "1\n-1", "new": "2\n-1"}, "the only depot"),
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
        ([[0, 2, 1, 0], [0, 3, 0]], VALUE, 1, "invalid (route 0 reaches row 1 at 12, after 11)"),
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
def test_pyvrp_alone_of_the_peers_takes_it(command, tmp_path, old, new, value):
    (tmp_path / "day.vrp").write_text(DAY.replace(old, new))
    assert main([*command, "--solvers", "pyvrp,lkh,vroom,ortools"]) == 0
    pyvrp, *others = results.load(tmp_path / "out" / "results.csv")
    assert pyvrp.value == pytest.approx(value)
    assert not any(run.attempted for run in others)


@pytest.mark.skipif(not os.environ.get(DATA_VARIABLE), reason=f"needs {DATA_VARIABLE}")
@pytest.mark.parametrize("suite", ["ortec", "solomon", "homberger", "cvrp"])
def test_each_published_plan_is_valid_at_its_reference(suite):
    table = Path(os.environ[DATA_VARIABLE]) / "public.csv"
    rows = csv.DictReader(table.read_text().splitlines())
    solutions = {"{suite}/{case}".format(**row): row["solution"] for row in rows}
    cases = [case for case in read_table(table) if case.suite == suite and solutions.get(case.name)]
    assert cases
    for case in cases:
        lines = (table.parent / solutions[case.name]).read_text().splitlines()
        stops = [line.partition(":")[2].split() for line in lines if line.startswith("Route")]
        routes = [[0, *map(int, route), 0] for route in stops]
        assert price(case, read_case(case), routes) == pytest.approx(case.reference), case.name
