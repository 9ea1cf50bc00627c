"""Turns a problem's decimals into the integers that peers take. Limits err on the safe side."""

import math
from dataclasses import dataclass

import numpy as np

from benchmarks.readers.flags import HAIR
from benchmarks.rules.problem import Problem, Window
from benchmarks.solvers.costs import Integers
from benchmarks.tsplib import Floats

# PyVRP's penalties and VROOM's sums are capped, so nothing is scaled further than it needs.
FACTORS = (1, 10, 100, 1000)


@dataclass(frozen=True)
class Scale:
    factor: int
    # Stands for a forbidden leg, and for a limit that there is not.
    endless: int

    @staticmethod
    def of(problem: Problem, endless: int) -> "Scale":
        legs = problem.costs[np.isfinite(problem.costs)]
        return Scale(next((it for it in FACTORS if _is_whole(legs * it)), FACTORS[-1]), endless)

    def nearest(self, figure: float) -> int:
        return round(figure * self.factor)

    def up(self, figure: float) -> int:
        return math.ceil(figure * self.factor - HAIR)

    def down(self, figure: float) -> int:
        return self.endless if math.isinf(figure) else math.floor(figure * self.factor + HAIR)

    def window(self, window: Window) -> tuple[int, int]:
        return self.up(window[0]), self.down(window[1])

    def costs(self, table: Floats) -> Integers:
        return self._capped(np.rint(table * self.factor))

    def times(self, table: Floats) -> Integers:
        return self._capped(np.ceil(table * self.factor - HAIR))

    def _capped(self, table: Floats) -> Integers:
        capped: Integers = np.minimum(table, self.endless).astype(np.int64)
        return capped


def _is_whole(figures: Floats) -> bool:
    return np.allclose(figures, np.rint(figures), rtol=0, atol=HAIR)
