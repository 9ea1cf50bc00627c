import numpy as np
import pytest

from benchmarks.check import price
from benchmarks.errors import InvalidPlanError
from benchmarks.rank import exceeds
from benchmarks.tests.tiny import make_case
from benchmarks.tsplib import MatrixInstance

# The arc from u to v costs the number written "uv".
ROWS = np.arange(7.0)
INSTANCE = MatrixInstance((10 * ROWS[:, None] + ROWS) * (1 - np.eye(7)))


@pytest.mark.parametrize(
    ("case", "routes", "value"),
    [
        (make_case("pairs"), [[0, 4, 5, 2], [1, 6, 3]], 4 + 45 + 52 + 16 + 63),
        (make_case("pairs", objective="longest"), [[0, 4, 5, 2], [1, 6, 3]], 4 + 45 + 52),
        (make_case("pairs"), [[0, 4, 5, 6, 2], [1, 3]], 4 + 45 + 56 + 62 + 13),
        (make_case("unpaired"), [[0, 4, 5, 3], [1, 6, 2]], 4 + 45 + 53 + 16 + 62),
        (make_case("depots"), [[0, 0], [1, 2, 3, 4, 5, 6, 1]], 12 + 23 + 34 + 45 + 56 + 61),
    ],
)
def test_prices_a_valid_plan(case, routes, value):
    assert price(case, INSTANCE, routes) == value


@pytest.mark.parametrize(
    ("case", "routes", "reason"),
    [
        (make_case("pairs"), [[0, 4, 5, 6, 2]], "1 routes for 2 vehicles"),
        (make_case("pairs"), [[0, 4, 5, 6, 2], [1]], "lacks a start or an end"),
        (make_case("pairs"), [[0, 4, 5, 6, 2], None], "lacks a start or an end"),
        (make_case("pairs"), [[0, 4, 2], [1, 6, 3]], "row 5 is visited 0 times"),
        (make_case("pairs"), [[0, 4, 5, 2], [1, 5, 6, 3]], "row 5 is visited 2 times"),
        (make_case("pairs"), [[0, 4, 5, 3], [1, 6, 2]], "end at"),
        (make_case("unpaired"), [[0, 4, 5, 2], [1, 6, 2]], "end at"),
        (make_case("unpaired"), [[0, 4, 5, 2], [0, 6, 3]], "start at"),
        (make_case("pairs"), [[0, 4, 1, 5, 2], [1, 6, 3]], "passes through row 1"),
        (make_case("pairs"), [[0, 4, 5, 2], [1, 6, 7, 3]], "no row"),
        (make_case("pairs"), [[0, 4, 5, 2], [1, -1, 3]], "no row"),
        (make_case("pairs"), [[0, 4, 5, 2], [1, "6", 3]], "no row"),
        (make_case("pairs", min_stops=1), [[0, 4, 5, 6, 2], [1, 3]], "fewer than 1"),
    ],
)
def test_rejects_a_broken_plan(case, routes, reason):
    with pytest.raises(InvalidPlanError, match=reason):
        price(case, INSTANCE, routes)


def test_only_rounding_is_forgiven():
    assert not exceeds(12000.784, 12000.78)
    assert exceeds(12000.79, 12000.78)
    assert exceeds(10**9 + 1, 10**9)
    assert exceeds(0.002, 0.001)
