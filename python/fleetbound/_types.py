"""What the calls take, for type checkers and editors."""

from collections.abc import Hashable, Iterable, Mapping, Sequence
from concurrent.futures import Executor
from datetime import date, time, timedelta
from os import PathLike
from typing import Any, Literal, Protocol, SupportsFloat, SupportsIndex, TypeAlias, TypedDict

from ._graph import Graph
from ._plan import Plan, Route
from ._problem import Problem


class Array(Protocol):
    def __array__(self) -> Any: ...


class DataFrame(Protocol):
    """One of pandas, which need not be installed."""

    @property
    def columns(self) -> Any: ...
    def to_csv(self) -> Any: ...


class DaskClient(Protocol):
    """A `dask.distributed.Client`."""

    def scatter(self, data: Any) -> Any: ...
    def nthreads(self) -> Any: ...


class Network(Protocol):
    """A graph of networkx."""

    def is_multigraph(self) -> bool: ...


class Sparse(Protocol):
    """A matrix of `scipy.sparse`."""

    def tocsr(self) -> Any: ...


Workers: TypeAlias = Executor | DaskClient
Path: TypeAlias = str | PathLike[str]
Table: TypeAlias = Array | DataFrame | Sequence[Iterable[SupportsFloat | None]]
Arcs: TypeAlias = Network | Sparse | Path | DataFrame | Iterable[tuple[Hashable, Hashable, float]]
Costs: TypeAlias = (
    Problem
    | Graph
    | Network
    | Sparse
    | Path
    | Table
    | Mapping[str, Any]
    | Sequence[Mapping[str, Any]]
)
AnyPlan: TypeAlias = (
    Plan | Path | Mapping[str, Any] | DataFrame | Sequence[Iterable[SupportsIndex] | Route]
)
Place: TypeAlias = str | SupportsIndex | tuple[Hashable, ...]
Cost: TypeAlias = SupportsFloat | str | timedelta
Time: TypeAlias = float | str | timedelta
Moment: TypeAlias = Time | time | date
Kind: TypeAlias = Literal[
    "metric",
    "streets",
    "hills",
    "changeovers",
    "packing-yes",
    "packing-no",
    "packing",
    "second-vehicle",
    "trade-off",
]


class SourceKeywords(TypedDict, total=False):
    """How costs are read, or made."""

    names: Iterable[Place] | None
    unit: str | None
    durations: Table | None
    duration_unit: str | None
    distances: Table | None
    distance_unit: str | None
    profiles: Mapping[str, Mapping[str, Table]] | None
    sheet: str | int | None
    directed: bool | None
    labels: bool | None
    decimal: Literal["comma", "point"] | None
    ignore: str | Iterable[str] | None
    columns: Mapping[str, str | Iterable[str]] | None
    dates: Literal["dmy", "mdy"] | None
    stops: Path | DataFrame | Iterable[Place] | Iterable[Mapping[str, Any]] | None
    fleet: Path | DataFrame | Iterable[Mapping[str, Any]] | None
    nodes: Path | DataFrame | None
    cost: Literal["time", "distance"] | None
    speed: float | str | None
    osm: Path | None
    prepared_map: Path | None
    osrm: str | None
    profile: Literal["car", "bicycle", "foot", "lorry"] | None
    max_snap: float | str | None
    snap_to_streets: bool | None
    drive_on: Literal["left", "right"] | None
    osrm_timeout: Time | None
    osrm_pace: Time | None
    address_book: Path | None
    geocoder: str | None
    loose_addresses: bool | None
    straight_lines: bool | None


class Limits(TypedDict, total=False):
    """The rules of one vehicle, or of all."""

    min_stops: int | None
    max_stops: int | None
    max_route: Cost | None
    capacity: float | Iterable[float | None] | None
    fixed_cost: Cost | None
    hours: Sequence[Moment | None] | None
    stays_if_idle: bool | None
    rates: Mapping[str, float] | None
    max_duration: Time | None
    max_distance: float | str | None
    leave_by: Moment | None
    breaks: Iterable[Mapping[str, Any]] | None
    reload: Mapping[str, Any] | None
    skills: Iterable[str] | None
    first: Iterable[str] | None
    travel_factor: float | None
    service_factor: float | None
    max_driving: Time | None
    rest: Mapping[str, Time] | None


class Vehicle(Limits, total=False):
    """One entry of `vehicles`."""

    name: str | None
    driver: str | None
    count: int | None
    start: Place | None
    end: Place | None
    profile: str | None


class RouteKeywords(SourceKeywords, Limits, total=False):
    """All of a problem but the size of its fleet."""

    start: Place | Iterable[Place | None] | None
    end: Place | Iterable[Place | None] | None
    open_start: bool | None
    open_end: bool | None
    unpaired: bool | None
    objective: Literal["total", "longest"] | None
    revisit: bool | None
    rounding: bool | None
    round_to: float | None
    truncate_to: float | None
    shipments: Iterable[Mapping[str, Any]] | None
    allow_unserved: bool | None
    max_ride: Time | None
    apart: Iterable[Sequence[str]] | None
    service: Cost | Iterable[Cost] | Mapping[Any, Cost] | None
    demand: float | Iterable[float] | Mapping[Any, float] | None
    depart: str | time | date | None


class ProblemKeywords(RouteKeywords, total=False):
    vehicles: (
        SupportsIndex
        | Literal["auto"]
        | DataFrame
        | Iterable[Vehicle]
        | Iterable[Mapping[str, Any]]
        | None
    )


class RunKeywords(TypedDict, total=False):
    time_limit: Time | None
    seed: int | None
    threads: int | None


class SearchKeywords(RunKeywords, total=False):
    gap: float | str | None
    iterations: int | None
    initial: AnyPlan | None


class BoundKeywords(ProblemKeywords, RunKeywords, total=False):
    lp_solution: bool | None


class SweepKeywords(RouteKeywords, SearchKeywords, total=False):
    best_vehicles: bool | None


class SolveKeywords(ProblemKeywords, SearchKeywords, total=False):
    method: Literal["auto", "approx", "orienteering", "stroll", "regret", "split"] | None
    algorithm: str | None
    b: int | None
    extra_routes: int | None
    trace: bool | None
    certificate: bool | None
    keep: Literal["vehicles", "order"] | None
    change_cost: Cost | None
    now: Moment | None
    without: str | int | Iterable[str | int] | None
