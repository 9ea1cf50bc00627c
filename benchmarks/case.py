"""One benchmark case: an instance, a fleet and an objective. Locations are rows, from 0."""

from dataclasses import dataclass
from enum import StrEnum
from pathlib import Path

# Per vehicle, the rows that it passes, start and end included.
Routes = list[list[int]]


class Fleet(StrEnum):
    DEPOT = "depot"
    SOURCE_TO_TARGET = "s-t"
    DEPOTS = "depots"
    PAIRS = "pairs"
    UNPAIRED = "unpaired"


class Objective(StrEnum):
    TOTAL = "total"
    LONGEST = "longest"


@dataclass(frozen=True)
class VehicleLimits:
    capacity: int | None = None
    # The most that travel and service may add up to.
    max_route: int | None = None
    # Paid if the vehicle has a stop.
    fixed_cost: int = 0


@dataclass(frozen=True)
class Limits:
    """A demand and a service time for each row, and the limits of each vehicle."""

    demand: tuple[int, ...]
    service: tuple[int, ...]
    vehicles: tuple[VehicleLimits, ...]


@dataclass(frozen=True)
class Case:
    suite: str
    name: str
    file: Path
    fleet: Fleet
    vehicles: int
    objective: Objective
    min_stops: int = 0
    rounded: bool = True
    reference: float | None = None
    reference_is: str = ""
    # Of the optional work that the reference's plan leaves out.
    reference_priority: float = 0
    reference_tasks: float = 0
    limits: Limits | None = None
    # Only where the file states the fleet and the rules itself: the flags that go with it.
    flags: tuple[str, ...] | None = None

    @staticmethod
    def of_file(suite: str, name: str, file: Path, flags: tuple[str, ...] = ()) -> "Case":
        """For a file that states its own fleet. Public sets share names, so the suite is added."""
        return Case(suite, f"{suite}/{name}", file, Fleet.DEPOT, 1, Objective.TOTAL, flags=flags)

    @property
    def starts(self) -> list[int]:
        if self.fleet in (Fleet.DEPOT, Fleet.SOURCE_TO_TARGET):
            return [0] * self.vehicles
        return list(range(self.vehicles))

    @property
    def ends(self) -> list[int]:
        if self.fleet in (Fleet.DEPOT, Fleet.DEPOTS):
            return self.starts
        if self.fleet is Fleet.SOURCE_TO_TARGET:
            return [1] * self.vehicles
        return list(range(self.vehicles, 2 * self.vehicles))

    @property
    def first_stop(self) -> int:
        """Starts and ends fill the rows below this one, and stops the rest."""
        return max(self.ends) + 1

    @property
    def paired(self) -> bool:
        return self.fleet is not Fleet.UNPAIRED

    @property
    def vehicles_alike(self) -> bool:
        return len(set(zip(self.starts, self.ends, strict=True))) == 1

    def limits_for(self, size: int) -> Limits:
        """The limits, or ones that allow everything on `size` rows."""
        return self.limits or Limits((0,) * size, (0,) * size, (VehicleLimits(),) * self.vehicles)

    @property
    def optimum(self) -> float | None:
        return self.reference if self.reference_is == "optimum" else None
