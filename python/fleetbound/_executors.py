"""The little that differs between a `concurrent.futures` executor and a Dask client."""

from __future__ import annotations

import os
import warnings
from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING, Any, TypeVar

from ._errors import bad_input

if TYPE_CHECKING:
    from concurrent.futures import Future

Result = TypeVar("Result")


class Executor:
    def __init__(self, executor: Any) -> None:
        if not callable(getattr(executor, "submit", None)) or isinstance(executor, type):
            raise bad_input(
                "executor: expected a concurrent.futures executor or a Dask client, "
                f"found a value of type {type(executor).__name__}"
            )
        self._executor = executor
        self._is_dask = hasattr(executor, "scatter")

    def slots(self) -> int:
        """How many tasks run at once. Only the standard pools and Dask tell."""
        if self._is_dask:
            return max(1, sum(self._executor.nthreads().values()))
        return getattr(self._executor, "_max_workers", None) or os.cpu_count() or 1

    def share(self, data: object) -> object:
        """What stands for `data` among a task's arguments. Dask's workers pass it on themselves."""
        if not self._is_dask:
            return data
        # Unlike scattered data, a task makes a cluster without workers start one, and is run again
        # when its result is lost. For that the scheduler must hold the data, of which Dask warns.
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", "Sending large graph")
            return self.submit(_as_it_is, data)

    def submit(self, task: Callable[..., Result], *arguments: object) -> Future[Result]:
        # Dask would hash the arguments, and take equal tasks for one.
        submit = self._executor.submit
        submit = partial(submit, pure=False) if self._is_dask else submit
        future: Future[Result] = submit(task, *arguments)
        return future

    def cancel(self, futures: list[Future[Result]]) -> None:
        """Withdraws those that have not begun."""
        waiting = [future for future in futures if not future.done()]
        if self._is_dask and waiting:
            self._executor.cancel(waiting)
        else:
            for future in waiting:
                future.cancel()


def _as_it_is(data: object) -> object:
    return data
