"""The base of the classes that stand for an object of the extension."""

from __future__ import annotations

import html
from collections.abc import Hashable, Mapping, Sequence
from types import ModuleType
from typing import Any, Generic, Self, TypeVar

Native = TypeVar("Native")


class Holder(Generic[Native]):
    _native: Native
    _labels: Sequence[Hashable] | Mapping[int, Hashable] = ()
    """By row, the user's own for the nodes of a graph."""

    def __init__(self) -> None:
        raise TypeError(f"a {type(self).__name__} is a result, and cannot be made directly")

    @classmethod
    def _of(cls, native: Native) -> Self:
        holder = cls.__new__(cls)
        holder._native = native
        return holder

    @classmethod
    def _on(cls, costs: object, native: Native) -> Self:
        """The result with the labels of its graph, if it has one."""
        holder = cls._of(native)
        holder._labels = costs._labels if isinstance(costs, Holder) else ()
        return holder

    def __deepcopy__(self, _: Any) -> Self:
        return self._on(self, self._native)


def framed(page: str) -> str:
    """A whole page for a notebook, whose styles and scripts then keep to themselves."""
    return (
        '<iframe title="fleetbound" sandbox="allow-scripts allow-modals allow-popups" '
        f'style="width:100%;height:720px;border:0" srcdoc="{html.escape(page)}"></iframe>'
    )


def pandas() -> ModuleType:
    try:
        import pandas
    except ImportError as error:
        raise ImportError("a DataFrame needs pandas; install 'fleetbound[pandas]'") from error
    return pandas
