"""DataFrames as the files that the extension reads. Nothing here imports pandas."""

from __future__ import annotations

import sys
from datetime import date, time, timedelta
from typing import Any


def is_pandas(value: object, kind: str) -> bool:
    pandas = sys.modules.get("pandas")
    return pandas is not None and isinstance(value, getattr(pandas, kind))


def is_counted(index: Any) -> bool:
    """Whether the labels only count from 0, as they do where the user gave none."""
    return index.name is None and list(index) == list(range(len(index)))


def cell(value: object) -> object:
    if isinstance(value, timedelta):
        return f"{value.total_seconds()}s"
    if (
        isinstance(value, tuple)
        and len(value) == 2
        and all(isinstance(it, time | date) for it in value)
    ):
        return f"{value[0]} to {value[1]}"
    if isinstance(value, list | tuple | set | frozenset):
        return "; ".join(str(cell(item)) for item in value)
    return value


def csv(frame: Any) -> bytes:
    """Any other frame is read as the command reads a CSV file: as places, arcs or a table."""
    has_labels = any(frame.index.names) or frame.index.dtype.kind not in "iu"
    is_table = frame.shape[0] == frame.shape[1] and not is_counted(frame.index)
    is_table = is_table and all(dtype.kind in "iuf" for dtype in frame.dtypes)
    frame = frame.copy()
    for place, dtype in enumerate(frame.dtypes):
        column = frame.iloc[:, place]
        # Where all are midnights pandas writes bare dates, as people mean them.
        if dtype.kind == "m" or str(dtype) == "object":
            frame.isetitem(place, column.astype(object).map(cell, na_action="ignore"))
    text: str = frame.to_csv(index=has_labels or is_table)
    return text.encode()
