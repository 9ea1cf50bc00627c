"""Turns what users hold into what the extension takes: arrays, paths, and the bytes of files.

NumPy and pandas are imported only once one of their objects turns up, so the command starts fast.
"""

from __future__ import annotations

import csv
import io
import json
import os
from collections.abc import Iterable, Mapping, Sequence
from datetime import date, time, timedelta
from typing import Any, TypeGuard

from . import _frames
from ._errors import bad_input
from ._frames import is_counted, is_pandas
from ._graph import Graph, as_graph
from ._holder import Holder


def prepared(costs: object, keywords: Mapping[str, Any]) -> tuple[object, dict[str, Any]]:
    """The costs and the keywords. Names and a unit that the costs carry become defaults."""
    costs = as_graph(costs)
    graph = costs if isinstance(costs, Graph) else _graph_of(costs)
    if graph is not None:
        keywords = {key: graph._named(key, value) for key, value in keywords.items()}
    keywords = _with_fleet(keywords)
    given = {key: _keyword(key, value, keywords.get("columns")) for key, value in keywords.items()}
    if given.get("durations") is not None:
        given["durations"] = _durations(costs, given)
    if isinstance(costs, Holder):
        return costs._native, given
    if isinstance(costs, Mapping):
        return json.dumps(costs, default=_plain).encode(), given
    if _are_records(costs):
        return _records(costs), given
    if isinstance(costs, str | os.PathLike | list | tuple):
        return costs, given
    if is_pandas(costs, "DataFrame"):
        return _frame(costs, given), given
    return _array(costs, given), given


def _graph_of(problem: object) -> Graph | None:
    """That of a problem on a graph, unless its labels are just its names."""
    if isinstance(problem, Holder) and not all(isinstance(it, str) for it in problem._labels):
        return Graph._on(problem, problem._native)
    return None


def _are_records(value: object) -> TypeGuard[Sequence[Mapping[Any, Any]]]:
    return (
        isinstance(value, list | tuple)
        and bool(value)
        and all(isinstance(row, Mapping) for row in value)
    )


def _has_headings(records: Sequence[Mapping[Any, Any]], columns: object) -> bool:
    """Whether the keys are a spreadsheet's, and not those of a JSON problem."""
    said = columns.values() if isinstance(columns, Mapping) else ()
    named = {heading for own in said for heading in ([own] if isinstance(own, str) else own)}
    keys = {key for row in records for key in row}
    return any(key in named or not (str(key).isidentifier() and str(key).islower()) for key in keys)


def _with_fleet(keywords: Mapping[str, Any]) -> Mapping[str, Any]:
    """A table of vehicles is the keyword `fleet`."""
    vehicles = keywords.get("vehicles")
    is_list = _are_records(vehicles) and _has_headings(vehicles, keywords.get("columns"))
    if not (is_list or is_pandas(vehicles, "DataFrame")):
        return keywords
    if keywords.get("fleet") is not None:
        raise bad_input("a list of vehicles cannot be used with fleet; leave one of the two out")
    return {**keywords, "vehicles": None, "fleet": vehicles}


def _records(records: Sequence[Mapping[Any, Any]]) -> bytes:
    """Dicts are read as the rows of a CSV file are."""
    text = io.StringIO()
    rows = csv.DictWriter(text, list({key: None for row in records for key in row}))
    rows.writeheader()
    rows.writerows({key: _frames.cell(value) for key, value in row.items()} for row in records)
    return text.getvalue().encode()


def plan(stated: Any) -> object:
    if isinstance(stated, Holder):
        return stated._native
    if is_pandas(stated, "DataFrame"):
        if {"kind", "name"} <= set(stated.columns):
            stated = stated.assign(name=stated["name"].map(_marked))
        return _frames.csv(stated)
    if isinstance(stated, str | os.PathLike) or not isinstance(stated, Iterable):
        return stated
    if not isinstance(stated, Mapping):
        stated = {"routes": [_route(route) for route in stated]}
    return json.dumps(stated, default=_plain).encode()


def _marked(cell: object) -> object:
    """A name from one of our stop lists, in quotation marks if a bare cell would not keep it."""
    return f'"{cell}"' if isinstance(cell, str) and (not cell or cell != cell.strip()) else cell


def edges(graph: Any) -> object:
    if isinstance(graph, str | os.PathLike) or not isinstance(graph, Iterable):
        return graph
    if is_pandas(graph, "DataFrame"):
        frame: Any = graph
        if len(frame.columns) != 2:
            return _frames.csv(frame)
        graph = frame.astype(object).where(frame.notna(), "").itertuples(index=False)
    text = io.StringIO()
    rows = csv.writer(text, quoting=csv.QUOTE_ALL)
    rows.writerow(["from", "to"])
    for place, edge in enumerate(graph):
        ends = list(edge) if isinstance(edge, Iterable) and not isinstance(edge, str) else []
        if len(ends) != 2:
            raise bad_input(f"edges[{place}]: expected a pair of names, such as ('u1', 'v1')")
        rows.writerow(ends)
    return text.getvalue().encode()


def _route(route: Any) -> dict[str, object]:
    """Where stops share a location, only a route's visits tell which it serves."""
    stated: dict[str, object] = {"path": getattr(route, "path", route)}
    visits = getattr(route, "visits", ())
    if visits and [visit.at for visit in visits if visit.at is not None] == stated["path"]:
        stated["visits"] = [{"kind": it.kind, "name": it.name, "at": it.at} for it in visits]
    return stated


def _durations(costs: Any, given: dict[str, Any]) -> object:
    table = given["durations"]
    if isinstance(table, list | tuple | str | os.PathLike):
        return table
    if is_pandas(table, "DataFrame"):
        square = _square(table)
        is_alike = not is_pandas(costs, "DataFrame") or list(table.index) == list(costs.index)
        if square is None or not is_alike:
            raise bad_input("durations: label the rows and the columns as those of the costs")
        table = _cells(square)
    own: dict[str, Any] = {}
    array = _array(table, own)
    _default(given, "duration_unit", own.get("unit"))
    return array


def _plain(value: Any) -> object:
    if hasattr(value, "tolist"):
        return value.tolist()
    if isinstance(value, range):
        return list(value)
    if isinstance(value, date | time | timedelta):
        return str(_frames.cell(value))
    raise bad_input(f"JSON cannot hold a value of type {type(value).__name__}")


def _keyword(key: str, value: Any, columns: object) -> object:
    if value is None or isinstance(value, int | float | str | os.PathLike):
        return value
    if isinstance(value, set | frozenset) and key not in ("stops", "ignore"):
        raise bad_input(f"{key}: a set has no order; give a list")
    if key == "initial":
        return plan(value)
    if key in ("stops", "fleet", "nodes") and is_pandas(value, "DataFrame"):
        return _frames.csv(value)
    if key == "fleet" and _are_records(value):
        return _records(value)
    if key == "stops" and isinstance(value, Iterable):
        value = list(value)
        if _are_records(value) and (
            _has_headings(value, columns) or all("at" not in row for row in value)
        ):
            return _records(value)
        if not value or any(isinstance(stop, Mapping) for stop in value):
            return value
        text = io.StringIO()
        csv.writer(text).writerows([name] for name in ["name", *value])
        return text.getvalue().encode()
    if key in ("service", "demand") and is_pandas(value, "Series"):
        return list(value) if is_counted(value.index) else _by_label(key, value)
    return value


def _by_label(key: str, series: Any) -> dict[object, object]:
    if series.index.has_duplicates:
        twice = series.index[series.index.duplicated()][0]
        raise bad_input(f"{key}: {str(twice)!r} is listed twice; keep one")
    return dict(series.items())


def _default(given: dict[str, Any], key: str, value: object) -> None:
    if given.get(key) is None:
        given[key] = value


def _frame(frame: Any, given: dict[str, Any]) -> object:
    square = _square(frame)
    if square is None and not all(_is_number(label) for label in frame.columns):
        return _frames.csv(frame)
    # In a CSV file, headings that are numbers could pass for a row of costs.
    labelled = [axis for axis in frame.axes if not is_counted(axis)]
    if square is None and len(labelled) == 2 and len(frame) == len(frame.columns):
        raise bad_input("costs: the rows and the columns have unlike labels; give both the same")
    if labelled:
        labels = labelled[0] if square is None else frame.index
        _default(given, "names", [str(label) for label in labels])
    return _array(_cells(frame if square is None else square), given)


def _is_number(label: object) -> bool:
    return str(label).removeprefix("-").replace(".", "", 1).isdecimal()


def _square(frame: Any) -> Any:
    """The frame with its columns in the order of its rows, if both have the same labels."""
    rows, columns = ([str(label) for label in axis] for axis in frame.axes)
    if rows == columns:
        return frame
    if sorted(rows) != sorted(set(columns)) or len(rows) != len(columns):
        return None
    places = {label: place for place, label in enumerate(columns)}
    return frame.iloc[:, [places[label] for label in rows]]


def _cells(frame: Any) -> object:
    cells = frame.to_numpy()
    if cells.dtype.kind == "O":
        # Missing values of every kind are what NaN is in a frame of floats.
        return frame.astype(object).where(frame.notna(), float("nan")).to_numpy()
    return cells


def _array(costs: Any, given: dict[str, Any]) -> object:
    import numpy as np

    array = np.asarray(costs)
    if array.ndim == 0:
        found = f"a value of type {type(costs).__name__}"
        raise bad_input(f"costs: expected a table, a path or a Problem, found {found}")
    if array.dtype.kind == "m":
        _default(given, "unit", "s")
        array = array / np.timedelta64(1, "s")
    elif array.dtype.kind == "b" or (array.dtype.kind == "f" and array.itemsize > 8):
        array = array.astype(np.float64)
    if isinstance(costs, np.ma.MaskedArray):
        array = np.where(np.ma.getmaskarray(costs), np.inf, array)
    return array.tolist() if array.dtype.kind == "O" else array
