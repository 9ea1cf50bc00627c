"""What `bound`, `verify` and `sweep` give, and what a run tells on its way."""

from __future__ import annotations

import json
from collections.abc import Callable, Hashable, Mapping, Sequence
from dataclasses import dataclass, field, fields
from typing import TYPE_CHECKING, Any, Self, cast

from . import _native
from ._errors import bad_input
from ._holder import Holder, framed, pandas
from ._plan import Plan

if TYPE_CHECKING:
    import pandas as pd

    from ._types import Path


@dataclass(frozen=True, kw_only=True)
class Progress:
    """The state of a run, at a moment when its plan or its bound improved."""

    seconds: float
    """Since the call began."""
    value: float | None
    """That of the best plan, once there is one."""
    lower_bound: float
    """No plan has a lower value."""


def listener(
    progress: Callable[[Progress], object] | None,
) -> Callable[[float, float | None, float], bool] | None:
    """The user's function as the extension calls it. It gives whether to stop."""
    if progress is None:
        return None
    if not callable(progress):
        kind = type(progress).__name__
        raise bad_input(f"progress: expected a function, found a value of type {kind}")

    def tell(seconds: float, value: float | None, lower_bound: float) -> bool:
        answer = progress(Progress(seconds=seconds, value=value, lower_bound=lower_bound))
        # NumPy's comparisons count too, but not the number that a `write` gives back.
        return type(answer).__name__ in ("bool", "bool_") and bool(answer)

    return tell


@dataclass(frozen=True, kw_only=True)
class _Answer:
    """The keys of the command's JSON, and its sentence."""

    _sentence: str = field(repr=False)

    @classmethod
    def _of(cls, answer: tuple[str, str]) -> Self:
        keys = json.loads(answer[0])
        known = {field.name: keys[field.name] for field in fields(cls) if field.name in keys}
        return cls(**known, _sentence=answer[1])

    def __str__(self) -> str:
        return self._sentence


@dataclass(frozen=True, kw_only=True)
class Bound(_Answer):
    """A lower bound without a plan."""

    objective: str
    """What `lower_bound` speaks of: "total" or "longest"."""
    lower_bound: float
    """No plan for this fleet has a lower value."""
    lp: float | None = None
    """The optimum of the paper's LP, which bounds the total. `None` if time ran out first."""
    lp_solution: dict[str, Any] | None = field(default=None, repr=False, hash=False)
    """With `lp_solution=True`, that LP's `arcs` and `cuts`, as the command saves them."""
    seconds: float
    """How long the run took."""


@dataclass(frozen=True, kw_only=True)
class Verdict(_Answer):
    """What the checker says of a plan. It is true where the plan is valid."""

    valid: bool
    """Whether the plan keeps every rule, and any certificate holds."""
    reason: str | None = None
    """The first fault that was found."""
    value: float | None = None
    """The objective's value by the checker's own count. `None` for an invalid plan."""
    total: float | None = None
    """The sum of the routes' costs and fixed costs."""
    longest: float | None = None
    """The cost of the dearest route."""
    extra_routes: int | None = None
    """How many routes one of the paper's methods added to the fleet's."""
    unserved: list[str] | None = field(default=None, repr=False, compare=False)
    """The names of the stops and shipments that the plan leaves out."""
    unserved_priority: int | None = field(default=None, repr=False, compare=False)
    """The sum of the priorities of the optional ones among those."""
    unserved_tasks: int | None = field(default=None, repr=False, compare=False)
    """Their number of tasks."""
    confirmed_bound: float | None = None
    """The lower bound that a certificate proves."""

    def __bool__(self) -> bool:
        return self.valid


class Sweep(Holder[_native.Sweep]):
    """One problem, solved for each size of its fleet.

    `print(sweep)` shows the command's table, and a notebook shows the curve. It pickles.
    """

    @property
    def plans(self) -> dict[int, Plan]:
        """Each size that has a plan, with it."""
        return {size: Plan._on(self, plan) for size, plan in self._native.plans()}

    def to_dict(self) -> dict[str, Any]:
        """What `fleetbound sweep --json` prints."""
        return cast("dict[str, Any]", json.loads(self._native.json()))

    def to_dataframe(self) -> pd.DataFrame:
        """One row for each size. Where it has no plan, `reason` says why."""
        frame: pd.DataFrame = pandas().DataFrame(self.to_dict()["rows"])
        return frame

    def save(self, path: Path) -> None:
        """Writes it, by extension: .html, .csv, .json or .txt."""
        self._native.save(path)

    def __repr__(self) -> str:
        return self._native.text()

    def _repr_html_(self) -> str:
        return framed(self._native.html())

    def __getstate__(self) -> str | tuple[str, Sequence[Hashable] | Mapping[int, Hashable]]:
        return (self._native.snapshot(), self._labels) if self._labels else self._native.snapshot()

    def __setstate__(self, state: str | tuple[str, Sequence[Hashable]]) -> None:
        text, self._labels = (state, ()) if isinstance(state, str) else state
        self._native = _native.Sweep.restore(text)
