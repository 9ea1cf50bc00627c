"""Reads TSPLIB instances, independently of every solver whose plans they are used to price."""

import gzip
import re
import zlib
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import TypeVar

import numpy as np
from numpy.typing import ArrayLike, NDArray

from benchmarks.errors import InputError

Floats = NDArray[np.float64]
# A file's header or its sections, by keyword.
Entries = dict[str, str]
Parsed = TypeVar("Parsed")

# A triangle read by columns lists the same numbers as the opposite triangle read by rows.
TRIANGLES = {
    "UPPER_ROW": (np.triu_indices, 1),
    "LOWER_COL": (np.triu_indices, 1),
    "UPPER_DIAG_ROW": (np.triu_indices, 0),
    "LOWER_DIAG_COL": (np.triu_indices, 0),
    "LOWER_ROW": (np.tril_indices, -1),
    "UPPER_COL": (np.tril_indices, -1),
    "LOWER_DIAG_ROW": (np.tril_indices, 0),
    "UPPER_DIAG_COL": (np.tril_indices, 0),
}
KNOWN_SECTIONS = {"EDGE_WEIGHT_SECTION", "NODE_COORD_SECTION", "DISPLAY_DATA_SECTION"}
SECTION_HEADING = re.compile(r"^[ \t]*([A-Z_]+_SECTION|EOF)\b[ \t]*:?", re.MULTILINE)


@dataclass(frozen=True)
class MatrixInstance:
    """Costs listed arc by arc, with a zero diagonal."""

    costs: Floats

    def __len__(self) -> int:
        return len(self.costs)

    def arc_costs(self, tails: ArrayLike, heads: ArrayLike) -> Floats:
        costs: Floats = self.costs[np.asarray(tails), np.asarray(heads)]
        return costs

    def matrix(self) -> Floats:
        return self.costs


@dataclass(frozen=True)
class PlaneInstance:
    """Euclidean distances between points; pricing a plan needs no matrix."""

    points: Floats
    rounded: bool

    def __len__(self) -> int:
        return len(self.points)

    def arc_costs(self, tails: ArrayLike, heads: ArrayLike) -> Floats:
        origin, target = self.points[np.asarray(tails)], self.points[np.asarray(heads)]
        lengths: Floats = np.hypot(origin[..., 0] - target[..., 0], origin[..., 1] - target[..., 1])
        # TSPLIB rounds halves up, where numpy's own rounding goes to the even side.
        return np.floor(lengths + 0.5) if self.rounded else lengths

    def matrix(self) -> Floats:
        rows = np.arange(len(self))
        return self.arc_costs(rows[:, None], rows[None, :])


Instance = MatrixInstance | PlaneInstance


def read_instance(path: Path, *, rounded: bool = True) -> Instance:
    """Read an EXPLICIT or EUC_2D file, gzipped or not."""

    def parse(text: str) -> Instance:
        header, sections = split(text)
        refuse_others(sections, KNOWN_SECTIONS)
        return parse_costs(header, sections, rounded=rounded)

    return read_text(path, parse)


def read_text(path: Path, parse: Callable[[str], Parsed]) -> Parsed:
    """Give `parse` the text, unzipped, as Latin-1. Its `ValueError` becomes an `InputError`."""
    try:
        content = path.read_bytes()
        if content.startswith(b"\x1f\x8b"):
            content = gzip.decompress(content)
        return parse(content.decode("latin-1"))
    except (OSError, EOFError, ValueError, zlib.error) as error:
        raise InputError(f"{path}: {error}") from error


def split(text: str) -> tuple[Entries, Entries]:
    header_text, *parts = SECTION_HEADING.split(text)
    header = {
        key.strip(): value.strip()
        for key, _, value in (line.partition(":") for line in header_text.splitlines())
        if key.strip()
    }
    return header, dict(zip(parts[::2], parts[1::2], strict=True))


def refuse_others(entries: Entries, known: set[str]) -> None:
    if unknown := sorted(entries.keys() - known - {"EOF"}):
        raise ValueError(f"{unknown[0]} is not supported")


def parse_costs(header: Entries, sections: Entries, *, rounded: bool) -> Instance:
    size = int(required(header, "DIMENSION"))
    match required(header, "EDGE_WEIGHT_TYPE"):
        case "EXPLICIT":
            layout = required(header, "EDGE_WEIGHT_FORMAT")
            return MatrixInstance(_matrix(required(sections, "EDGE_WEIGHT_SECTION"), layout, size))
        case "EUC_2D":
            return PlaneInstance(
                per_node(required(sections, "NODE_COORD_SECTION"), size, 2), rounded
            )
        case other:
            raise ValueError(f"EDGE_WEIGHT_TYPE {other} is not supported")


def required(entries: Entries, key: str) -> str:
    if key not in entries:
        raise ValueError(f"{key} is missing")
    return entries[key]


def _numbers(section: str, count: int) -> Floats:
    numbers = np.fromstring(section, sep=" ")
    if len(numbers) != count:
        raise ValueError(f"expected {count} numbers, found {len(numbers)}")
    return numbers


def _matrix(section: str, layout: str, size: int) -> Floats:
    if layout == "FULL_MATRIX":
        costs = _numbers(section, size * size).reshape(size, size)
    elif layout in TRIANGLES:
        indices, offset = TRIANGLES[layout]
        rows, columns = indices(size, offset)
        costs = np.zeros((size, size))
        costs[rows, columns] = costs[columns, rows] = _numbers(section, len(rows))
    else:
        raise ValueError(f"EDGE_WEIGHT_FORMAT {layout} is not supported")
    np.fill_diagonal(costs, 0)
    if not (np.isfinite(costs) & (costs >= 0)).all():
        raise ValueError("a cost is negative or not finite")
    return costs


def per_node(section: str, size: int, width: int) -> Floats:
    """The `width` numbers that follow each node's own, in the order of the nodes."""
    nodes = _numbers(section, (1 + width) * size).reshape(size, 1 + width)
    nodes = nodes[np.argsort(nodes[:, 0])]
    if not np.array_equal(nodes[:, 0], np.arange(1, size + 1)):
        raise ValueError(f"the nodes are not numbered 1 to {size}")
    if not np.isfinite(nodes).all():
        raise ValueError("a node has a number that is not finite")
    return nodes[:, 1:]
