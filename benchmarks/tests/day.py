"""Small days on a line, and their plans in shorthand."""

import json

from benchmarks.readers.day import parse
from benchmarks.rules.check import rank

# Ten between neighbouring rows.
LINE = [[10 * abs(one - two) for two in range(4)] for one in range(4)]
# A visit is known by its word: a stop's letter, or `+` and `-` for the ends of shipment s.
VISITS = {
    "start": {"kind": "start", "at": 0},
    "a": {"kind": "stop", "name": "a", "at": 1},
    "b": {"kind": "stop", "name": "b", "at": 2},
    "+": {"kind": "pickup", "name": "s", "at": 1},
    "-": {"kind": "delivery", "name": "s", "at": 3},
    "reload": {"kind": "reload", "at": 0},
    "break": {"kind": "break", "at": None},
    "end": {"kind": "end", "at": 0},
}


def day(a=None, b=None, s=None, van=None, other=None, **top):
    """Stops a and b and a van, with such further keys. Shipment s and `other` only if given."""
    ends = {"pickup": {"at": 1}, "delivery": {"at": 3}}
    fleet = [("van", van or {})] + ([] if other is None else [("other", other)])
    return {
        "costs": LINE,
        "stops": [{"name": "a", "at": 1} | (a or {}), {"name": "b", "at": 2} | (b or {})],
        "shipments": [] if s is None else [{"name": "s"} | ends | s],
        "vehicles": [{"name": name, "rates": {"service": 0}} | keys for name, keys in fleet],
    } | top


def route(text):
    """`a@10,12,15` has that arrival, begin and departure, and `a@10` has 10 for all three."""
    words = text.split() if "start" in text else ["start", *text.split(), "end"]
    visits = []
    for word, _, stated in (it.partition("@") for it in words):
        times = [float(time) for time in stated.split(",") if time] * 3
        visits.append(
            VISITS[word] | dict(zip(("arrival", "begin", "departure"), times[:3], strict=False))
        )
    return visits


def rank_of(problem, plan):
    """Bars part the routes."""
    return rank(parse(json.dumps(problem)), [route(text) for text in plan.split("|")])
