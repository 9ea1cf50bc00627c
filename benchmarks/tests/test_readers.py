"""Each format's conventions, seen in the plans that it allows and in their values."""

import json
import math

import pytest

from benchmarks.errors import InputError, InvalidPlanError
from benchmarks.readers.detect import read_problem
from benchmarks.readers.published import read_plan
from benchmarks.rules.check import rank
from benchmarks.tests.day import day


def vrplib(kind, rest, depots="1"):
    """Nodes 1 to 4 lie at 0, 10, 20 and 30 on a line."""
    return (
        f"TYPE: {kind}\nDIMENSION: 4\nEDGE_WEIGHT_TYPE: EUC_2D\nCAPACITY: 5\n{rest}\n"
        f"NODE_COORD_SECTION\n1 0 0\n2 10 0\n3 20 0\n4 30 0\nDEPOT_SECTION\n{depots}\nEOF\n"
    )


DEPOTS = vrplib(
    "MDVRPTW", "VEHICLES: 2\nVEHICLES_MAX_DURATION: 39\nVEHICLES_DEPOT_SECTION\n1 1\n2 4", "1\n4"
)
SITES = vrplib("SDVRPTW", "VEHICLES: 2\nVEHICLES_ALLOWED_CLIENTS_SECTION\n1 2\n2 3 4")
PRIZES = vrplib("PCVRPTW", "PRIZE_SECTION\n1 0\n2 0\n3 7\n4 8")
GROUPS = vrplib("GVRP", "MUTUALLY_EXCLUSIVE_GROUP_SECTION\n1 3 4\n2 2")
UNLIKE = vrplib(
    "HFVRP",
    "VEHICLES: 2\nDEMAND_SECTION\n1 0\n2 1\n3 1\n4 1\nCAPACITY_SECTION\n1 2\n2 3\n"
    "VEHICLES_FIXED_COST_SECTION\n1 4\n2 7\nVEHICLES_UNIT_DISTANCE_COST_SECTION\n1 1\n2 2",
)
BACKHAULS = vrplib(
    "VRPB", "DEMAND_SECTION\n1 0\n2 5\n3 0\n4 0\nBACKHAUL_SECTION\n1 0\n2 0\n3 0\n4 5"
)
RELOADS = vrplib(
    "MTVRPTWR",
    "VEHICLES: 1\nTIME_WINDOW_SECTION\n1 0 99\n2 0 10\n3 0 99\n4 0 99\n"
    "RELEASE_TIME_SECTION\n1 0\n2 0\n3 25\n4 0\nVEHICLES_RELOAD_DEPOT_SECTION\n1 1",
)
MATRIX = "EDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_FORMAT: FULL_MATRIX\nEDGE_WEIGHT_SECTION\n"
ACVRP = (
    f"TYPE: ACVRP\nDIMENSION: 3\nVEHICLES: 2\nCAPACITY: 1\n{MATRIX}"
    "99 1 2\n3 99 4\n5 6 99\nDEPOT_SECTION\n3\n"
)
SOP = (
    f"TYPE: SOP\nDIMENSION: 5\n{MATRIX}5\n"
    "0 1 2 3 99\n-1 0 4 -1 5\n-1 6 0 7 8\n-1 9 10 0 11\n-1 -1 -1 -1 0\nEOF\n"
)
TSPTW = "3\n0 1 2\n3 0 4\n5 6 0\n0 20\n0 7\n0 9\n# Sum of service times: 2\n"
NODES = "0 0 0 0 0 99 0 0 0\n1 1 1 2 0 9 1 0 2\n2 2 0 -2 0 99 1 1 0\n"
LI_LIM = f"2\t5\t1\n{NODES}"
SARTORI = (
    f"TYPE: PDPTW\nSIZE: 3\nROUTE-TIME: 99\nCAPACITY: 5\nNODES\n{NODES}"
    "EDGES\n0 1 2\n3 0 4\n5 6 0\nEOF\n"
)
# A file, its flags, a valid plan with its value, and an invalid one with its fault.
FORMATS = {
    "depots": (DEPOTS, "", "1 | 2", 40, "1 2 |", "lasts 40"),
    "sites": (SITES, "", "1 | 2 3", 80, "| 1 2 3", "may not serve 2"),
    "prizes": (PRIZES, "", "1", 35, "2 3", "job 2 is left out"),
    "groups": (GROUPS, "", "1 2", 40, "1 2 3", "group 1 is served 2 times"),
    "unlike": (UNLIKE, "", "| 1 2 3", 127, "1 2 3 |", "carries 3"),
    "backhauls": (BACKHAULS, "", "1 2 3", 60, "1 3 2", "leg from row 3 to row 2"),
    "backhauls alone": (BACKHAULS, "", "1 2 3", 60, "1 2 | 3", "leg from row 0 to row 3"),
    "reloads": (RELOADS, "", "1 0 2 3 0", 80, "1 2 3", "stop 2 at 35"),
    "acvrp": (ACVRP, "--min-stops 1", "0 | 1", 17, "0 1 |", "fewer than 1"),
    "sop": (SOP, "", "2 3 1", 23, "1 2 3", "serves 2 without 4"),
    "tsptw": (TSPTW, "", "1 2", 10, "2 1", "stop 1 at 8"),
    "li-lim": (LI_LIM, "--fixed-cost 100", "1 2", 102 + 2 * math.sqrt(2), "2 1", "not on board"),
    "sartori": (SARTORI, "--fixed-cost 100", "1 2", 110, "1 | 2", "with 1 on board"),
}


@pytest.fixture
def read(tmp_path):
    def read(text, flags=""):
        (tmp_path / "case").write_text(text)
        return read_problem(tmp_path / "case", flags.split())

    return read


@pytest.fixture
def value(tmp_path):
    def value(problem, plan):
        lines = (f"Route #{k}: {rows}\n" for k, rows in enumerate(plan.split("|"), 1))
        (tmp_path / "plan").write_text("".join(lines) + "Cost: 1\n")
        return rank(problem, read_plan(tmp_path / "plan", problem)).value

    return value


@pytest.mark.parametrize("name", FORMATS)
def test_a_format_states_its_rule(read, value, name):
    text, flags, valid, worth, invalid, reason = FORMATS[name]
    problem = read(text, flags)
    assert value(problem, valid) == pytest.approx(worth)
    with pytest.raises(InvalidPlanError, match=reason):
        value(problem, invalid)


def test_a_tour_may_begin_at_any_node(read, tmp_path):
    problem = read(TSPTW)
    (tmp_path / "tour").write_text("TYPE : TOUR\nTOUR_SECTION\n3\n1\n2\n-1\nEOF\n")
    assert rank(problem, read_plan(tmp_path / "tour", problem)).value == 10


def test_a_public_files_visits_are_known_by_row_and_not_by_name(read):
    kinds = [("start", 0), ("pickup", 1), ("delivery", 2), ("end", 0)]
    visits = [{"kind": kind, "at": at, "name": "any"} for kind, at in kinds]
    assert rank(read(SARTORI), [visits]).value == 10


@pytest.mark.parametrize(
    ("text", "flags", "reason"),
    [
        (json.dumps(day(a={"setup": 1})), "", "setup is not supported"),
        (json.dumps(day(van={"rates": {"duration": 1}})), "", "duration is not supported"),
        (json.dumps(day(van={"end": None})), "", "give a row"),
        (json.dumps(day(unit="km")), "", "unit km"),
        (json.dumps(day(b={"name": "a"})), "", "used twice"),
        (json.dumps(day(a={"vehicles": ["bus"]})), "", "no vehicle bus"),
        (vrplib("MDVRPTW", "", "1\n4"), "", "VEHICLES_DEPOT_SECTION is missing"),
        (SITES.replace("2 3 4", "2 3 5"), "", "no node 5"),
        (LI_LIM.replace("-2", "-3"), "", "no delivery to match"),
        (TSPTW.replace("0 9\n", ""), "", "expected 15 numbers"),
        (SARTORI, "--round-to 1", "not supported for a table"),
    ],
)
def test_refuses_what_it_would_not_check(read, text, flags, reason):
    with pytest.raises(InputError, match=reason):
        read(text, flags)
