"""A problem that is read and checked once."""

from __future__ import annotations

from typing import TYPE_CHECKING, Unpack

from . import _inputs, _native
from ._graph import as_graph
from ._holder import Holder, pandas

if TYPE_CHECKING:
    from collections.abc import Hashable, Mapping, Sequence

    import numpy as np
    import pandas as pd
    from numpy.typing import NDArray

    from ._types import Costs, Path, ProblemKeywords

    Snapshot = tuple[str, bytes]
    Labelled = tuple[str, bytes, Sequence[Hashable] | Mapping[int, Hashable]]


class Problem(Holder[_native.Problem]):
    """Costs, a fleet and its limits, read and checked once.

    It takes the keywords of `solve` that state a problem. Every call takes it in place of costs,
    and that call's keywords join its own and replace those of the same name. It never changes,
    and it pickles.

    Raises:
        ValueError: The costs or a keyword are malformed, or contradict each other.
    """

    def __init__(self, costs: Costs, **keywords: Unpack[ProblemKeywords]) -> None:
        costs = as_graph(costs)
        self._native = _native.read(*_inputs.prepared(costs, keywords))
        self._labels = costs._labels if isinstance(costs, Holder) else ()

    @property
    def names(self) -> list[str]:
        """The locations' names, in the order of the rows."""
        return self._native.names

    @property
    def unit(self) -> str | None:
        """The unit of the costs, such as "seconds" or "metres", if it is known."""
        return self._native.unit

    @property
    def notes(self) -> list[str]:
        """Remarks on how the input was understood."""
        return self._native.notes

    def to_numpy(self) -> NDArray[np.float64]:
        """A copy of the travel costs, with `inf` for a forbidden arc."""
        import numpy as np

        return np.frombuffer(self._native.cells()).reshape(len(self.names), -1)

    def to_dataframe(self) -> pd.DataFrame:
        """The same, labelled with the names."""
        frame: pd.DataFrame = pandas().DataFrame(self.to_numpy(), self.names, self.names)
        return frame

    def save_costs(self, path: Path) -> None:
        """Writes the costs between the locations in use as .csv, .json, .npy or .atsp."""
        self._native.save_costs(path)

    def __repr__(self) -> str:
        return f"<Problem: {self._native.summary}>"

    def __getstate__(self) -> Snapshot | Labelled:
        snapshot = self._native.snapshot()
        return (*snapshot, self._labels) if self._labels else snapshot

    def __setstate__(self, state: Snapshot | Labelled) -> None:
        self._native = _native.Problem.restore(state[0], state[1])
        self._labels = state[2] if len(state) == 3 else ()
