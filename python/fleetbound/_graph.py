"""A directed graph that is prepared once, and the user's own labels for its nodes."""

from __future__ import annotations

import os
import struct
import sys
from array import array
from collections.abc import Hashable, Iterable, Mapping, Sequence
from functools import cached_property
from typing import TYPE_CHECKING, Any, Literal

from . import _frames, _native
from ._errors import bad_input
from ._holder import Holder

if TYPE_CHECKING:
    from ._types import Arcs, Path

# The weights that are tried in turn, with the units that OSMnx gives them.
_WEIGHTS = {"weight": None, "travel_time": "s", "length": "m", "cost": None}

# The keys under which the keywords of a problem name a location.
_PLACES = ("at", "start", "end")
_PARTS = ("vehicles", "stops", "shipments", "pickup", "delivery", "reload")


class Graph(Holder[_native.Problem]):
    """A network of one-way arcs, on which every leg of a route is a shortest path.

    Every call takes it in place of costs, with nodes by their labels: `solve(graph, stops=picks,
    start="dock")`. It never changes, any number of threads can share it, and it pickles.

    Args:
        arcs: A networkx graph, a `scipy.sparse` matrix, triples of tail, head and cost, or a list
            of arcs as a DataFrame or a file. Of parallel arcs the cheapest counts.
        weight: The attribute or the column of the costs. Default: the first that there is of
            `weight`, `travel_time`, `length` and `cost`. With `None`, each arc of a networkx graph
            costs 1.
        distance: In a networkx graph, the attribute of the distances beside the costs.
        unit, distance_unit: Those of the two, such as "s" and "m".
        labels: For a sparse matrix, one for each row. Default: the row numbers.
        positions: For the report's drawing: x and y by label or, beside a list of arcs, a list of
            nodes. Default: the attributes `x` and `y`, or `pos`.
        directed: For a list of arcs, as the flags `--directed` and `--undirected`.

    Raises:
        ValueError: A weight is negative or missing, or two labels read alike.
    """

    _labels: Sequence[Hashable]

    def __init__(
        self,
        arcs: Arcs,
        *,
        weight: Hashable | Literal["auto"] | None = "auto",
        distance: Hashable | None = None,
        unit: str | None = None,
        distance_unit: str | None = None,
        labels: Iterable[Hashable] | None = None,
        positions: Mapping[Any, Sequence[float]] | Path | Any | None = None,
        directed: bool | None = None,
    ) -> None:
        given: Any = arcs
        if isinstance(given, str | os.PathLike) or _frames.is_pandas(given, "DataFrame"):
            self._read(given, weight, positions, {"unit": unit, "directed": directed})
            return
        on_earth, units = False, [unit] + [distance_unit] * (distance is not None)
        if _is_networkx(given):
            weight = _likeliest(given) if weight == "auto" else weight
            keys = [weight] + [distance] * (distance is not None)
            self._labels, packed = list(given.nodes), _of_networkx(given, keys)
            positions = _positions(given) if positions is None else positions
            on_earth = "4326" in str(given.graph.get("crs"))
            if "crs" in given.graph:
                units = [it or _WEIGHTS.get(str(key)) for it, key in zip(units, keys, strict=True)]
        elif distance is not None:
            raise bad_input("distance: only a networkx graph has attributes; leave it out")
        elif _is_sparse(given):
            self._labels, packed = _of_sparse(given, labels)
        else:
            self._labels, packed = _of_triples(given)
        points = None if positions is None else [_point(positions, it) for it in self._labels]
        self._native = _native.graph(_names(self._labels), packed, units, points, on_earth)

    def _read(self, arcs: Any, weight: object, nodes: object, keywords: dict[str, Any]) -> None:
        own: dict[str, Hashable] = {}
        if _frames.is_pandas(arcs, "DataFrame"):
            arcs, own = _of_frame(arcs, weight)
        elif weight != "auto":
            raise bad_input("weight: a file's column is told by its heading; name it cost")
        nodes = _frames.csv(nodes) if _frames.is_pandas(nodes, "DataFrame") else nodes
        self._native = _native.read_graph(arcs, {**keywords, "nodes": nodes, "revisit": True})
        self._labels = [own.get(name, name) for name in self._native.names]

    @property
    def labels(self) -> list[Hashable]:
        """The nodes, in the order that a route's `path` and `walk` count them."""
        return list(self._labels)

    @cached_property
    def _name_of(self) -> dict[Hashable, str]:
        return dict(zip(self._labels, self._native.names, strict=True))

    def _is_node(self, value: object) -> bool:
        try:
            return value in self._name_of
        except TypeError:
            return False

    def _name(self, label: object) -> object:
        """A label that it lacks is left for the extension to name."""
        if label is None or self._is_node(label):
            return None if label is None else self._name_of[label]
        return str(label)

    def _named(self, key: object, value: Any) -> Any:
        """The `value` of a keyword, with names for its labels."""
        if _frames.is_pandas(value, "DataFrame") or isinstance(value, os.PathLike):
            return value
        is_many = isinstance(value, Iterable) and not isinstance(value, str | Mapping)
        if key in _PLACES:
            is_list = is_many and not isinstance(value, tuple) and not self._is_node(value)
            return [self._name(it) for it in value] if is_list else self._name(value)
        if key in ("service", "demand") and isinstance(value, Mapping):
            return {self._name(label): figure for label, figure in value.items()}
        if key in _PARTS and isinstance(value, Mapping):
            return {own: self._named(own, part) for own, part in value.items()}
        if key in ("vehicles", "stops", "shipments") and is_many:
            return [
                self._named(key, it) if isinstance(it, Mapping) else self._name(it) for it in value
            ]
        return value

    def __repr__(self) -> str:
        return f"<Graph: {self._native.summary}>"

    def __deepcopy__(self, _: Any) -> Graph:
        return self

    def __getstate__(self) -> tuple[tuple[str, bytes], Sequence[Hashable]]:
        return self._native.snapshot(), self._labels

    def __setstate__(self, state: tuple[tuple[str, bytes], Sequence[Hashable]]) -> None:
        self._native, self._labels = _native.restore_graph(*state[0]), state[1]


def as_graph(costs: Any) -> Any:
    """A networkx graph or a sparse matrix as a `Graph`, and anything else as it is."""
    return Graph(costs) if _is_networkx(costs) or _is_sparse(costs) else costs


def _is_networkx(value: object) -> bool:
    networkx = sys.modules.get("networkx")
    return networkx is not None and isinstance(value, networkx.Graph)


def _is_sparse(value: object) -> bool:
    sparse = sys.modules.get("scipy.sparse")
    return sparse is not None and bool(sparse.issparse(value))


def _names(labels: Sequence[Hashable]) -> list[str]:
    """1 and "1" are two nodes."""
    names = [str(label) for label in labels]
    return names if len(set(names)) == len(names) else [repr(label) for label in labels]


def _packed(ends: list[int], columns: list[list[float]]) -> bytes:
    figures = (struct.pack(f"<{len(column)}d", *column) for column in columns)
    return b"".join([struct.pack(f"<{len(ends)}I", *ends), *figures])


def _figure(value: Any, what: object, tail: object, head: object) -> float:
    try:
        return float(array("d", [value])[0])
    except TypeError:
        raise bad_input(
            f"the {what} from {tail!r} to {head!r} is {value!r}; give a number"
        ) from None


def _likeliest(graph: Any) -> str:
    first: Mapping[str, Any] = next((data for *_, data in graph.edges(data=True)), {})
    return next((key for key in _WEIGHTS if key in first), "weight")


def _of_networkx(graph: Any, keys: list[Any]) -> bytes:
    rows = {label: row for row, label in enumerate(graph.nodes)}
    ends: list[int] = []
    columns: list[list[float]] = [[] for _ in keys]
    ways = 1 if graph.is_directed() else 2
    for tail, head, data in graph.edges(data=True):
        ends += [rows[tail], rows[head], rows[head], rows[tail]][: 2 * ways]
        for key, column in zip(keys, columns, strict=True):
            if key is not None and key not in data:
                others = " or ".join(map(repr, data))
                fix = f"say weight={others}" if others else "say weight=None for a cost of 1"
                cause = f"the arc from {tail!r} to {head!r} has no {key!r}"
                raise bad_input(f"weight: {cause}; give it one, or {fix}")
            figure = 1 if key is None else data[key]
            column += [_figure(figure, key, tail, head)] * ways
    return _packed(ends, columns)


def _positions(graph: Any) -> dict[Hashable, Sequence[float]] | None:
    def own(data: Mapping[str, Any]) -> Any:
        return (data["x"], data["y"]) if "x" in data and "y" in data else data.get("pos")

    positions = {label: own(data) for label, data in graph.nodes(data=True)}
    are_pairs = all(hasattr(it, "__len__") and len(it) == 2 for it in positions.values())
    return positions if are_pairs else None


def _point(positions: Any, label: Hashable) -> tuple[float, float]:
    try:
        x, y = positions[label]
        return float(x), float(y)
    except (LookupError, TypeError, ValueError):
        raise bad_input(f"positions: {label!r} has none; give each node its x and y") from None


def _of_sparse(matrix: Any, labels: Iterable[Hashable] | None) -> tuple[list[Hashable], bytes]:
    """As in `scipy.sparse.csgraph`, a zero that is stored is a free arc."""
    import numpy as np

    own = list(range(matrix.shape[0]) if labels is None else labels)
    if matrix.shape != (len(own), len(own)):
        raise bad_input(f"the matrix has the shape {matrix.shape}; give a row and a column a node")
    arcs = matrix.tocsr().tocoo()
    ends = np.column_stack([arcs.row, arcs.col]).astype("<u4")
    return own, ends.tobytes() + arcs.data.astype("<f8").tobytes()


def _of_triples(arcs: Any) -> tuple[list[Hashable], bytes]:
    if not isinstance(arcs, Iterable) or isinstance(arcs, Mapping):
        raise bad_input(f"arcs: expected a graph, found a value of type {type(arcs).__name__}")
    rows: dict[Hashable, int] = {}
    ends, costs = [], []
    for place, arc in enumerate(arcs):
        if not isinstance(arc, Sequence) or isinstance(arc, str) or len(arc) != 3:
            raise bad_input(f"arcs[{place}]: expected a tail, a head and a cost")
        ends += [rows.setdefault(label, len(rows)) for label in arc[:2]]
        costs.append(_figure(arc[2], "cost", *arc[:2]))
    return list(rows), _packed(ends, [costs])


def _of_frame(frame: Any, weight: object) -> tuple[bytes, dict[str, Hashable]]:
    """It is read as a file is, and so the labels by their text come with it."""
    frame = frame.reset_index() if any(frame.index.names) else frame
    if weight != "auto":
        if weight not in frame.columns:
            raise bad_input(f"weight: there is no column {weight!r}; name one of the frame's")
        rivals = [it for it in _WEIGHTS if it != weight and it in frame.columns]
        frame = frame.drop(columns=rivals).rename(columns={weight: "cost"})
    columns = (frame[it] for it in frame.columns if frame[it].dtype.kind in "iuO")
    cells = (cell for column in columns for cell in column.tolist() if isinstance(cell, Hashable))
    return _frames.csv(frame), {str(_frames.cell(label)): label for label in cells}
