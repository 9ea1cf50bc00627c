"""Reads VRPLIB files with one depot, a capacity and perhaps windows, and refuses any other rule."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from benchmarks import tsplib
from benchmarks.case import Case
from benchmarks.tsplib import Entries, Floats, Instance, MatrixInstance, PlaneInstance

TYPES = {"CVRP", "CVRPTW", "VRPTW"}
KNOWN_KEYS = {"NAME", "COMMENT", "TYPE", "DIMENSION", "EDGE_WEIGHT_TYPE", "EDGE_WEIGHT_FORMAT"}
KNOWN_KEYS |= {"VEHICLES", "CAPACITY", "SERVICE_TIME"}
RULE_SECTIONS = {"DEPOT_SECTION", "DEMAND_SECTION", "SERVICE_TIME_SECTION", "TIME_WINDOW_SECTION"}
# What each flag adds, in steps, before it rounds down.
ROUNDINGS = {"--truncate-to": 0.0, "--round-to": 0.5}
# A distance of exactly so many steps can be computed a hair below them.
HAIR = 1e-9


@dataclass(frozen=True)
class VrplibInstance(MatrixInstance):
    """The costs are the times too. Row 0 is the depot, and its window the vehicles' hours."""

    # None where the fleet is unlimited.
    vehicles: int | None
    capacity: float
    demand: Floats
    service: Floats
    # For each row, the earliest and the latest begin of service.
    windows: Floats


def read_case(case: Case) -> Instance:
    """Read the case's file, as VRPLIB where it is to state the fleet and the rules."""
    if (flags := case.flags) is None:
        return tsplib.read_instance(case.file, rounded=case.rounded)
    return tsplib.read_file(case.file, lambda header, sections: _parse(header, sections, flags))


def _parse(header: Entries, sections: Entries, flags: Sequence[str]) -> VrplibInstance:
    tsplib.refuse_others(header, KNOWN_KEYS)
    tsplib.refuse_others(sections, tsplib.KNOWN_SECTIONS | RULE_SECTIONS)
    if tsplib.required(header, "TYPE") not in TYPES:
        raise ValueError(f"TYPE {header['TYPE']} is not supported")
    if tsplib.required(sections, "DEPOT_SECTION").split() != ["1", "-1"]:
        raise ValueError("node 1 must be the only depot")
    costs = _stepped(tsplib.parse_costs(header, sections, rounded=not flags), flags)

    def per_node(section: str, *default: float) -> Floats:
        if section in sections:
            return tsplib.per_node(sections[section], len(costs), len(default))
        return np.tile(default, (len(costs), 1))

    return VrplibInstance(
        costs,
        vehicles=int(header["VEHICLES"]) if "VEHICLES" in header else None,
        capacity=float(tsplib.required(header, "CAPACITY")),
        demand=per_node("DEMAND_SECTION", 0)[:, 0],
        service=per_node("SERVICE_TIME_SECTION", float(header.get("SERVICE_TIME", 0)))[:, 0],
        windows=per_node("TIME_WINDOW_SECTION", 0, math.inf),
    )


def _stepped(instance: Instance, flags: Sequence[str]) -> Floats:
    match flags:
        case []:
            return instance.matrix()
        case [flag, size] if flag in ROUNDINGS and isinstance(instance, PlaneInstance):
            step = Fraction(size)
            if step <= 0:
                raise ValueError(f"the step of {flag} must be above 0")
            steps: Floats = np.floor(instance.matrix() / float(step) + ROUNDINGS[flag] + HAIR)
            return steps * step.numerator / step.denominator
        case _:
            raise ValueError(f"the flags {' '.join(flags)} are not supported for this file")
