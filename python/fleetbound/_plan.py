"""A plan, its routes, and the evidence for its bound."""

from __future__ import annotations

import json
from collections.abc import Hashable
from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING, Any, Literal, NotRequired, TypedDict, cast

from . import _native
from ._errors import bad_input
from ._holder import Holder, framed, pandas

if TYPE_CHECKING:
    import pandas as pd

    from ._types import Path


@dataclass(frozen=True, kw_only=True)
class Visit:
    """One step of a route. Times are in the unit of the travel times."""

    kind: str
    """`start`, `stop`, `pickup`, `delivery`, `reload`, `break` or `end`."""
    at: int | None
    """A row from 0, or `None` for a break or an open start or end."""
    name: str | None = None
    """That of a stop or a shipment."""
    arrival: float | None = None
    """It is `None` where the costs are lengths, and no table gives times."""
    begin: float | None = None
    """When the service begins, after any wait."""
    departure: float | None = None
    lateness: float | None = None
    """By how much it misses a soft limit."""
    ride: float | None = None
    """At a stop or a delivery with a `max_ride`, its longest time on board."""
    on_board: float | list[float] | None = None
    """What the vehicle carries on leaving: a list where there are several kinds of load."""


@dataclass(frozen=True, kw_only=True)
class Unserved:
    """A stop or a shipment that a plan leaves out."""

    name: str
    reason: str
    """In plain words."""


@dataclass(frozen=True, kw_only=True)
class Route:
    """One vehicle's part of a plan."""

    vehicle: str
    """Its name, or its number from 1."""
    driver: str | None = None
    path: list[int]
    """Rows from 0, with the start and the end unless they are open."""
    names: list[str]
    """The names of those rows."""
    cost: float
    """Its travel, service and lateness, at its rates."""
    is_idle: bool
    """Whether it has no stop."""
    load: float | list[float] = 0
    """The sum of its stops' demands: a list where there are several kinds of load."""
    fixed_cost: float = 0
    """What the vehicle adds to the total besides."""
    walk: list[int] | None = None
    """Under `revisit`, every row that it passes."""
    walk_names: list[str] | None = field(default=None, repr=False, compare=False)
    """The names of those rows."""
    nodes: list[Any] | None = field(default=None, repr=False, compare=False)
    """The same as the labels of a `Graph`, or else as names."""
    arrivals: list[str] | None = None
    """With `depart`, the time of day at each row of the path."""
    visits: tuple[Visit, ...] = field(default=(), repr=False, compare=False)
    """From its start to its end, open or not."""
    duration: float | None = field(default=None, repr=False, compare=False)
    """From leaving to arriving: its `travel_time`, `service_time`, `waiting` and `break_time`."""
    travel_time: float | None = field(default=None, repr=False, compare=False)
    service_time: float | None = field(default=None, repr=False, compare=False)
    waiting: float | None = field(default=None, repr=False, compare=False)
    break_time: float = field(default=0, repr=False, compare=False)
    distance: float | None = field(default=None, repr=False, compare=False)
    """Where the costs are lengths, or a table gives distances."""


class Guarantee(TypedDict):
    """What one of the paper's methods promises."""

    algorithm: str
    factor: float
    """The value is at most so many times what `against` says."""
    against: Literal["lp", "optimum"]
    most_routes: NotRequired[int]


class Certificate(Holder[_native.Certificate]):
    """The evidence for a lower bound, which `verify` checks without trusting the solver."""

    @property
    def lower_bound(self) -> float:
        """The bound that it claims."""
        return cast(float, json.loads(self._native.lower_bound()))

    def save(self, path: Path) -> None:
        """Writes it in the command's format."""
        self._native.save(path)

    def __repr__(self) -> str:
        return f"<Certificate: no plan is below {self.lower_bound}>"

    def __getstate__(self) -> str:
        return self._native.snapshot()

    def __setstate__(self, state: str) -> None:
        self._native = _native.Certificate.restore(state)


class Plan(Holder[_native.Plan]):
    """Routes that do the work, and a lower bound on the value of any others.

    `print(plan)` shows what the command prints, and a notebook shows the report. Whole numbers
    come as `int`. It pickles.
    """

    @cached_property
    def _keys(self) -> dict[str, Any]:
        return self.to_dict()

    @cached_property
    def routes(self) -> tuple[Route, ...]:
        """One per vehicle, in fleet order, idle ones included. The paper's methods may add more."""
        known = Route.__dataclass_fields__.keys() - {"visits"}
        return tuple(
            Route(
                is_idle=is_idle,
                nodes=[self._labels[row] for row in route["walk"]]
                if self._labels
                else route.get("walk_names"),
                visits=tuple(Visit(**visit) for visit in route["visits"]),
                **{key: route[key] for key in known & route.keys()},
            )
            for route, is_idle in zip(self._keys["routes"], self._native.idle(), strict=True)
        )

    @property
    def unserved(self) -> tuple[Unserved, ...]:
        """The work that it leaves out, as the problem allows."""
        return tuple(Unserved(**entry) for entry in self._keys["unserved"])

    @property
    def changes(self) -> dict[str, list[Any]] | None:
        """How it differs from its `initial` plan: what was added, dropped, moved and shifted."""
        return cast("dict[str, list[Any]] | None", self._keys.get("changes"))

    @property
    def origin(self) -> str | None:
        """The date at whose start the time is 0, where the problem has dates."""
        return cast("str | None", self._keys.get("origin"))

    @property
    def objective(self) -> Literal["total", "longest"]:
        """Which of the two `value` is."""
        return cast('Literal["total", "longest"]', self._keys["objective"])

    @property
    def value(self) -> float:
        """The objective's value."""
        return cast(float, self._keys["value"])

    @property
    def total(self) -> float:
        """The routes' costs, the fixed costs of the vehicles that work, and the lost prizes."""
        return cast(float, self._keys["total"])

    @property
    def longest(self) -> float:
        """The cost of the dearest route."""
        return cast(float, self._keys["longest"])

    @property
    def lower_bound(self) -> float:
        """No plan for this fleet has a lower value, unless it leaves out more optional work."""
        return cast(float, self._keys["lower_bound"])

    @property
    def gap(self) -> float | None:
        """`(value - lower_bound) / lower_bound`: a share, not a percentage.

        It is `None` where only the bound is 0, or where the plan has more routes than the fleet.
        """
        return cast("float | None", self._keys["gap"])

    @property
    def status(self) -> Literal["optimal", "feasible"]:
        """It is "optimal" only on proof."""
        return cast('Literal["optimal", "feasible"]', self._keys["status"])

    @property
    def stopped_by(self) -> str:
        """What ended the run: proof, time, gap, iterations, stagnation, interrupt or done."""
        return cast(str, self._keys["stopped_by"])

    @property
    def seconds(self) -> float:
        """How long the run took."""
        return cast(float, self._keys["seconds"])

    @property
    def guarantee(self) -> Guarantee | None:
        """What one of the paper's methods promises, where its conditions hold."""
        return cast("Guarantee | None", self._keys.get("guarantee"))

    @property
    def lp(self) -> float | None:
        """The optimum of the paper's LP, which its methods solve where the time allows."""
        return cast("float | None", self._keys.get("lp"))

    @property
    def lp_ratio(self) -> float | None:
        """`value` over `lp`, or for the longest route over one vehicle's share of it."""
        return cast("float | None", self._keys.get("lp_ratio"))

    @property
    def trace(self) -> dict[str, Any] | None:
        """Each round of Algorithm 1 as the command saves it, after `solve(..., trace=True)`."""
        return cast("dict[str, Any] | None", json.loads(self._native.trace() or "null"))

    @property
    def certificate(self) -> Certificate | None:
        """The evidence for the bound, after `solve(..., certificate=True)`."""
        native = self._native.certificate()
        return None if native is None else Certificate._of(native)

    @property
    def notes(self) -> list[str]:
        """Remarks on how the input was understood, and on the run."""
        return self._native.notes()

    def to_dict(self) -> dict[str, Any]:
        """What `fleetbound solve --json` prints."""
        return cast("dict[str, Any]", json.loads(self._native.json()))

    def to_dataframe(self) -> pd.DataFrame:
        """The drivers' stop lists: one row for each start, stop and end."""
        frame: pd.DataFrame = pandas().DataFrame(**json.loads(self._native.stop_list()))
        return frame

    def join(self, stops: pd.DataFrame) -> pd.DataFrame:
        """The DataFrame of stops that was planned, with its own index, and what became of each row.

        It gains `vehicle`, `order`, `arrival`, `begin`, `departure` and `unserved`, which is the
        reason. Times are timestamps where the problem has dates, and else the time since midnight.
        A heading that is taken gets `_plan` after it. Depots' rows stay empty.
        """
        library, own = pandas(), json.loads(self._native.rows())
        if own["count"] != len(stops):
            raise bad_input(f"the plan is for a list of {own['count']} rows, not {len(stops)}")
        headings = ["vehicle", "order", "arrival", "begin", "departure", "unserved"]
        added = library.DataFrame(own["rows"], columns=["row", *headings]).set_index("row")
        added = added.reindex(range(len(stops))).astype({"order": "Int64"})
        for heading in headings[2:5] if own["seconds"] else ():
            since = library.to_timedelta(added[heading].astype(float) * own["seconds"], unit="s")
            added[heading] = (
                since if self.origin is None else library.Timestamp(self.origin) + since
            )
        added = added.rename(columns={it: f"{it}_plan" for it in stops.columns})
        joined = stops.reset_index(drop=True).join(added)
        return joined.set_axis(stops.index)

    def save(self, path: Path) -> None:
        """Writes it, by extension: .html, .csv, .xlsx, .geojson, .gpx, .json, .txt, .sol, .tour."""
        self._native.save(path)

    def __eq__(self, other: object) -> bool:
        return self._native == other._native if isinstance(other, Plan) else NotImplemented

    def __str__(self) -> str:
        return self._native.text()

    def __repr__(self) -> str:
        return f"<Plan: {self._native.summary()}>"

    def _repr_html_(self) -> str:
        return framed(self._native.html())

    def __getstate__(self) -> str | tuple[str, dict[int, Hashable]]:
        if not self._labels:
            return self._native.snapshot()
        rows = (row for route in self.routes for row in route.walk or ())
        return self._native.snapshot(), {row: self._labels[row] for row in rows}

    def __setstate__(self, state: str | tuple[str, dict[int, Hashable]]) -> None:
        text, self._labels = (state, ()) if isinstance(state, str) else state
        self._native = _native.Plan.restore(text)
