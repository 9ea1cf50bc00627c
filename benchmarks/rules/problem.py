"""What every reader gives: a problem in the words of fleetbound's JSON. Places are rows, from 0."""

import math
from dataclasses import dataclass
from enum import StrEnum

from benchmarks.case import Objective
from benchmarks.tsplib import Floats, PlaneInstance

# When something may begin, ends included.
Window = tuple[float, float]
ALWAYS: Window = (0, math.inf)
# One figure for each kind of load. Empty is nothing, or for a capacity no limit.
Load = tuple[float, ...]


class Kind(StrEnum):
    START = "start"
    STOP = "stop"
    PICKUP = "pickup"
    DELIVERY = "delivery"
    RELOAD = "reload"
    BREAK = "break"
    END = "end"


@dataclass(frozen=True)
class Task:
    kind: Kind
    at: int
    service: float = 0
    windows: tuple[Window, ...] = (ALWAYS,)


@dataclass(frozen=True)
class Job:
    """A stop, with its one task, or a shipment, with its pickup and its delivery."""

    name: str
    tasks: tuple[Task, ...]
    demand: Load = ()
    pickup: Load = ()
    amount: Load = ()
    release: float = 0
    skills: frozenset[str] = frozenset()
    # None allows every vehicle.
    vehicles: frozenset[str] | None = None
    after: tuple[str, ...] = ()
    optional: bool = False
    priority: int = 0
    prize: float | None = None
    group: str | None = None

    @property
    def is_shipment(self) -> bool:
        return len(self.tasks) == 2


@dataclass(frozen=True)
class Break:
    duration: float
    windows: tuple[Window, ...]


@dataclass(frozen=True)
class Reload:
    at: tuple[int, ...]
    service: float = 0
    most: int | None = None


@dataclass(frozen=True)
class Vehicle:
    """The defaults are those of the public sets: service is free, and an idle vehicle stays."""

    name: str
    start: int
    end: int
    capacity: Load = ()
    hours: Window = ALWAYS
    max_duration: float = math.inf
    skills: frozenset[str] = frozenset()
    breaks: tuple[Break, ...] = ()
    reload: Reload | None = None
    fixed_cost: float = 0
    cost_rate: float = 1
    service_rate: float = 0
    min_stops: int = 0
    stays_if_idle: bool = True

    def may_serve(self, job: Job) -> bool:
        return job.skills <= self.skills and (job.vehicles is None or self.name in job.vehicles)


@dataclass(frozen=True)
class Problem:
    # They are the travel times too. A forbidden leg is infinite.
    costs: Floats
    jobs: tuple[Job, ...]
    vehicles: tuple[Vehicle, ...]
    # There are as many of the only vehicle as a plan wants.
    unlimited: bool = False
    objective: Objective = Objective.TOTAL
    # Else the file has no names and one task at each row, so a plan's names are its solver's own.
    named: bool = False
    # Only where the costs are its distances, but for forbidden legs.
    plane: PlaneInstance | None = None

    @property
    def tasks(self) -> list[tuple[Job, Task]]:
        return [(job, task) for job in self.jobs for task in job.tasks]

    @property
    def kinds_of_load(self) -> int:
        loads = [load for job in self.jobs for load in (job.demand, job.pickup, job.amount)]
        return max(map(len, loads + [vehicle.capacity for vehicle in self.vehicles]))

    def fleet(self) -> tuple[Vehicle, ...]:
        """Every vehicle that a plan could use."""
        return self.vehicles * len(self.jobs) if self.unlimited else self.vehicles
