"""The three figures by which plans rank, and how far apart two values must be to differ."""

from typing import NamedTuple

# Unrounded distances are summed in any order, and published to as few as two decimals.
RELATIVE_TOLERANCE = 1e-6
# Keeps distinct whole numbers apart, however large.
LARGEST_TOLERANCE = 0.005


def exceeds(value: float, other: float) -> bool:
    """Whether `value` is above `other` by more than rounding explains."""
    return value - other > min(RELATIVE_TOLERANCE * abs(other), LARGEST_TOLERANCE)


class Rank(NamedTuple):
    """Compared in turn, and lower is better. The first two are of the optional work left out."""

    unserved_priority: float
    unserved_tasks: float
    value: float

    @property
    def unserved(self) -> tuple[float, float]:
        return self.unserved_priority, self.unserved_tasks

    def is_worse_than(self, other: "Rank") -> bool:
        if self.unserved != other.unserved:
            return self.unserved > other.unserved
        return exceeds(self.value, other.value)
