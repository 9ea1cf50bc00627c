"""Made problems, and the way back from a plan to the triangles of a packing."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING

from . import _inputs, _native
from ._errors import bad_input
from ._problem import Problem

if TYPE_CHECKING:
    from ._types import AnyPlan, DataFrame, Kind, Path, Place


def generate(
    kind: Kind,
    *,
    size: int | None = None,
    vehicles: int | None = None,
    seed: int | None = None,
    edges: Path | DataFrame | Iterable[Iterable[Place]] | None = None,
) -> Problem:
    """Makes the problem that `fleetbound generate` writes.

    Args:
        size: How many locations. Each kind has its own default, as it has for `vehicles`.
        seed: The same seed gives the same problem. Default: 0.
        edges: For the kind "packing", a tripartite graph as a file, a DataFrame or pairs of
            names. In sorted order, each third of the names is a part.
    """
    given = {"kind": kind, "size": size, "vehicles": vehicles, "seed": seed}
    return Problem._of(_native.generate({**given, "edges": _inputs.edges(edges)}))


def triangles(problem: Problem, plan: AnyPlan) -> list[tuple[str, str, str]]:
    """The names of the triangles that a plan of cost 0 drives, for a packing from `generate`.

    Raises:
        ValueError: The plan is invalid or costs anything, or the problem is no packing.
    """
    if not isinstance(problem, Problem):
        raise bad_input("problem: expected a Problem, as generate makes it")
    return _native.triangles(problem._native, _inputs.plan(plan))
