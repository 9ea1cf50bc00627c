"""The flags of `fleetbound solve` that change what a file means."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from fractions import Fraction

import numpy as np

from benchmarks.rules.problem import Problem
from benchmarks.tsplib import Floats, PlaneInstance

# What each flag adds, in steps, before it rounds down.
ROUNDINGS = {"--truncate-to": 0.0, "--round-to": 0.5}
# A distance of exactly so many steps can be computed a hair below them.
HAIR = 1e-9


@dataclass(frozen=True)
class Flags:
    # One of `ROUNDINGS` with its step, or `--no-rounding`. None leaves it to the format.
    rounding: str | None = None
    step: Fraction = Fraction(1)
    fixed_cost: float | None = None
    min_stops: int | None = None

    def distances(self, exact: Floats, default: str) -> Floats:
        rounding = self.rounding or default
        if rounding not in ROUNDINGS:
            return exact
        steps: Floats = np.floor(exact / float(self.step) + ROUNDINGS[rounding] + HAIR)
        return steps * self.step.numerator / self.step.denominator

    def plane(self, points: Floats) -> PlaneInstance | None:
        """The points, where VRPLIB's distances are whole or exact as in TSPLIB."""
        if self.rounding == "--no-rounding":
            return PlaneInstance(points, rounded=False)
        whole = self.rounding in (None, "--round-to") and self.step == 1
        return PlaneInstance(points, rounded=True) if whole else None

    def refuse_rounding(self) -> None:
        if self.rounding:
            raise ValueError(f"{self.rounding} is not supported for a table of costs")

    def apply_to_fleet(self, problem: Problem) -> Problem:
        fleet = problem.vehicles
        if self.fixed_cost is not None:
            fleet = tuple(replace(vehicle, fixed_cost=self.fixed_cost) for vehicle in fleet)
        if self.min_stops is not None:
            fleet = tuple(replace(vehicle, min_stops=self.min_stops) for vehicle in fleet)
        return replace(problem, vehicles=fleet)


def parse_flags(words: Sequence[str]) -> Flags:
    match words:
        case []:
            return Flags()
        case ["--no-rounding" as flag, *rest]:
            return replace(parse_flags(rest), rounding=flag)
        case [flag, step, *rest] if flag in ROUNDINGS:
            if Fraction(step) <= 0:
                raise ValueError(f"the step of {flag} must be above 0")
            return replace(parse_flags(rest), rounding=flag, step=Fraction(step))
        case ["--fixed-cost", cost, *rest]:
            return replace(parse_flags(rest), fixed_cost=float(cost))
        case ["--min-stops", count, *rest]:
            return replace(parse_flags(rest), min_stops=int(count))
        case _:
            raise ValueError(f"the flags {' '.join(words)} are not supported")
