"""What the first release offered, which every later one must keep. They may add to it."""

import dataclasses
import inspect
import pickle
from numbers import Real
from pathlib import Path

import pytest

import fleetbound

COSTS = [[0, 4, 9, 7], [6, 0, 2, 8], [5, 3, 0, 1.5], [2, None, 6, 0]]
# Made by the first release. Never save it anew.
PICKLE = Path(__file__).parent / "fixtures" / "results-v1.pickle"

NAMES = """Bound Certificate ImpossibleError NoPlanError Plan Problem Progress Route Sweep Verdict
    bound matrix solve solve_many sweep verify"""

SOURCE = """names unit sheet directed labels decimal ignore stops fleet cost speed osm osrm profile
    max_snap snap_to_streets osrm_timeout"""
PROBLEM = f"""{SOURCE} vehicles start end open_start open_end unpaired objective revisit rounding
    min_stops max_stops max_route capacity fixed_cost service demand depart"""
BOUND = f"{PROBLEM} time_limit seed threads"
SEARCH = f"{BOUND} gap iterations initial"
SOLVE = f"{SEARCH} method algorithm b certificate executor"

# Each call's positional parameters, and its keywords.
CALLS = {
    "Problem": ({"costs": COSTS}, PROBLEM),
    "matrix": ({"places": COSTS}, SOURCE),
    "bound": ({"costs": COSTS}, BOUND),
    "verify": ({"costs": COSTS, "plan": [[0, 1, 2, 3, 0]]}, f"{PROBLEM} certificate"),
    "sweep": ({"costs": COSTS}, f"{SEARCH} progress"),
    "solve": ({"costs": COSTS}, f"{SOLVE} progress workers"),
    "solve_many": ({"problems": [COSTS]}, SOLVE),
}

# The attributes of each class, by their type where they are not None.
ATTRIBUTES = {
    "Problem": {list: "names notes", str: "unit"},
    "Plan": {
        Real: "value total longest lower_bound gap seconds",
        str: "objective status stopped_by",
        tuple: "routes",
        list: "notes",
        dict: "guarantee",
        fleetbound.Certificate: "certificate",
    },
    "Certificate": {Real: "lower_bound"},
    "Sweep": {dict: "plans"},
    "Route": {
        str: "vehicle",
        list: "path names walk arrivals",
        Real: "cost load fixed_cost",
        bool: "is_idle",
    },
    "Progress": {Real: "seconds value lower_bound"},
    "Bound": {str: "objective", Real: "lower_bound lp seconds"},
    "Verdict": {
        bool: "valid",
        str: "reason",
        Real: "value total longest extra_routes confirmed_bound",
    },
}
DATACLASSES = ["Route", "Progress", "Bound", "Verdict"]

# The methods without a parameter, and the one that takes a path.
METHODS = {
    "Problem": ("to_numpy to_dataframe", "save_costs"),
    "Plan": ("to_dict to_dataframe _repr_html_", "save"),
    "Sweep": ("to_dict to_dataframe _repr_html_", "save"),
    "Certificate": ("", "save"),
}

TEXT = """\
van: 2 stops, 17 min 30 s, load 5, done at 00:08+1
  23:50  yard
  23:54  mill
  00:01+1  school
  00:08+1  yard
bike: 1 stop, 9 min, load 1, done at 23:59
  23:50  yard
  23:57  dock

The total includes 3 min of fixed costs.
Total 29 min 30 s, proven optimal"""
STOP_LIST = """\
vehicle,order,kind,name,arrival,leg,service,running cost,demand,load
van,0,start,yard,23:50,0,0.0,0.0,0,0
van,1,stop,mill,23:54,4,5.0,9.0,2,2
van,2,stop,school,00:01+1,2,1.5,12.5,3,5
van,3,end,yard,00:08+1,5,0.0,17.5,0,5
bike,0,start,yard,23:50,0,0.0,0.0,0,0
bike,1,stop,dock,23:57,7,2.0,9.0,1,1
"""


@pytest.fixture(scope="module")
def results():
    """Objects of every class. Between them, they have a value for every attribute."""
    problem = fleetbound.Problem(COSTS, unit="min", depart="08:00", revisit=True)
    plan, found = fleetbound.solve(problem, certificate=True), [problem]
    found += [plan, plan.certificate, *plan.routes, fleetbound.solve(problem, method="approx")]
    found += [fleetbound.verify(problem, plan, certificate=plan.certificate)]
    found += [fleetbound.verify(problem, [[0, 0]]), fleetbound.bound(problem)]
    found += [fleetbound.sweep(problem, vehicles=range(1, 3))]
    return [*found, fleetbound.Progress(seconds=1, value=2, lower_bound=1)]


@pytest.fixture
def pickled():
    return pickle.loads(PICKLE.read_bytes())


def test_every_name_is_exported():
    assert set(NAMES.split()) <= set(fleetbound.__all__) & set(vars(fleetbound))
    assert isinstance(fleetbound.__version__, str)
    for error in fleetbound.ImpossibleError, fleetbound.NoPlanError:
        # A handler of bad input must not begin to catch them.
        assert issubclass(error, Exception) and not issubclass(error, ValueError)


@pytest.mark.parametrize("name", CALLS)
def test_a_call_takes_its_parameters_and_keywords(name):
    call, (positional, keywords) = getattr(fleetbound, name), CALLS[name]
    required = {"vehicles": range(1, 3)} if name == "sweep" else {}
    call(*positional.values(), **required)
    # The name of a keyword is checked even where its value is None.
    call(**positional, **dict.fromkeys(keywords.split()) | required)
    with pytest.raises(TypeError, match="unexpected keyword"):
        call(**positional, **required, colour=None)


def test_a_vehicle_takes_its_keys():
    limits = {"min_stops": 1, "max_stops": 2, "max_route": 9, "capacity": 5, "fixed_cost": 2}
    plan = fleetbound.solve(COSTS, vehicles=[{"name": "van", "start": 0, "end": 3, **limits}])
    assert (plan.routes[0].vehicle, plan.routes[0].path, plan.value) == ("van", [0, 1, 2, 3], 9.5)


@pytest.mark.parametrize("name", ATTRIBUTES)
def test_attributes_keep_their_types(results, name):
    objects = [it for it in results if isinstance(it, getattr(fleetbound, name))]
    for kind, attributes in ATTRIBUTES[name].items():
        for attribute in attributes.split():
            values = [value for it in objects if (value := getattr(it, attribute)) is not None]
            assert values and all(isinstance(value, kind) for value in values), attribute


@pytest.mark.parametrize("name", DATACLASSES)
def test_the_attributes_of_a_dataclass_stay_fields(name):
    fields = {field.name for field in dataclasses.fields(getattr(fleetbound, name))}
    assert set(" ".join(ATTRIBUTES[name].values()).split()) <= fields


def test_a_route_is_made_from_the_fields_that_it_needed():
    route = fleetbound.Route(vehicle="1", path=[0], names=["yard"], cost=0, is_idle=True)
    assert (route.load, route.fixed_cost, route.walk, route.arrivals) == (0, 0, None, None)


@pytest.mark.parametrize("name", METHODS)
def test_methods_take_what_they_did(name):
    owner, (plain, save) = getattr(fleetbound, name), METHODS[name]
    for method in plain.split():
        inspect.signature(getattr(owner, method)).bind("self")
    inspect.signature(getattr(owner, save)).bind("self", "file")
    inspect.signature(getattr(owner, save)).bind("self", path="file")


def test_a_pickled_plan_keeps_its_times(pickled):
    # The problem departs at 23:50, is in minutes, and has a service for each stop.
    for plan in pickled["plan"], fleetbound.solve(pickled["problem"]):
        assert str(plan).replace("At least 2 vehicles are needed.\n", "") == TEXT
        assert plan.routes[0].arrivals == ["23:50", "23:54", "00:01+1", "00:08+1"]
        columns = STOP_LIST.splitlines()[0].split(",")
        assert plan.to_dataframe()[columns].to_csv(index=False, lineterminator="\n") == STOP_LIST


def test_the_other_kinds_of_pickle_open(pickled):
    route, verdict, paper = pickled["route"], pickled["verdict"], pickled["paper"]
    # These read every field, so one that a later release adds needs a default on its class.
    assert dataclasses.asdict(route)["arrivals"] == pickled["plan"].routes[0].arrivals
    assert dataclasses.asdict(verdict)["confirmed_bound"] == 29.5
    assert pickled["progress"] == fleetbound.Progress(seconds=0.5, value=None, lower_bound=9)
    assert verdict and str(verdict).startswith("Valid for 3 stops")
    assert fleetbound.verify(
        pickled["problem"], pickled["plan"], certificate=pickled["certificate"]
    )
    assert paper.guarantee == {"algorithm": "cycle-covers", "factor": 2, "against": "optimum"}
    assert paper.routes[0].walk == [0, 1, 2, 3, 0]
    assert [row["status"] for row in pickled["sweep"].to_dict()["rows"]] == [
        "impossible",
        "optimal",
    ]
    assert len(fleetbound.solve(pickled["unlimited"], max_stops=1).routes) == 3
    assert isinstance(pickled["error"], fleetbound.ImpossibleError)
