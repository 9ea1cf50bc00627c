"""Carries one problem's searches to an executor and back. The extension decides all about them."""

from __future__ import annotations

import contextlib
import queue
import threading
import uuid
from collections.abc import Callable
from typing import TYPE_CHECKING, Any

from . import _native
from ._errors import NoPlanError, bad_input
from ._executors import Executor
from ._problem import Problem

if TYPE_CHECKING:
    from concurrent.futures import Future

# A worker keeps the problems of its latest searches, by their runs' keys: fewer transfers where
# runs take turns, against its memory.
_MOST_KEPT = 2
_kept: dict[str, Problem] = {}
_kept_lock = threading.Lock()

# A wait without end hears no Ctrl-C on Windows.
_LISTEN_EVERY = 0.05

Listener = Callable[[float, float | None, float], bool]


def solve(
    costs: object,
    keywords: dict[str, Any],
    executor: object,
    workers: int | None,
    listener: Listener | None,
    rescued: list[_native.Plan],
) -> _native.Plan:
    """Ctrl-C leaves the best plan so far in `rescued`."""
    pool = Executor(executor)
    if workers is not None and not (hasattr(workers, "__index__") and workers >= 0):
        raise bad_input(f"workers: expected a whole number, found {workers!r}")
    rounds = _native.Rounds(costs, keywords, pool.slots() if workers is None else workers)
    run = _Run(rounds, pool, listener)
    try:
        while tasks := rounds.begin():
            run.do_round(tasks)
    except KeyboardInterrupt:
        rounds.interrupt()
        with contextlib.suppress(NoPlanError):
            rescued.append(rounds.finish())
        raise
    finally:
        run.close()
    return rounds.finish()


class _Run:
    def __init__(self, rounds: _native.Rounds, pool: Executor, listener: Listener | None) -> None:
        self._rounds, self._pool, self._listener = rounds, pool, listener
        self._key = uuid.uuid4().hex
        self._problem: object = None
        self._flag = _native.Flag()
        self._waiting: dict[Future[str | None], int] = {}
        self._done: queue.SimpleQueue[Future[str | None]] = queue.SimpleQueue()

    def do_round(self, tasks: list[str]) -> None:
        is_first = self._problem is None
        if is_first:
            self._problem = self._pool.share(Problem._of(self._rounds.problem))
        self._flag = _native.Flag()
        failures = []
        for place, task in enumerate(tasks):
            failures.append(self._submit(place, task, with_problem=is_first))
        while (future := self._next_done()) is not None:
            place = self._waiting.pop(future)
            try:
                answer = future.result()
            except Exception as error:
                failures.append(error)
                continue
            if answer is None:
                failures.append(self._submit(place, tasks[place], with_problem=True))
            elif (now := self._rounds.take(place, answer)) and self._is_stopped(now):
                self._rounds.interrupt()
        self._withdraw()
        for failure in filter(None, failures):
            if not self._rounds.has_answer():
                raise failure
            self._rounds.lose(f"{type(failure).__name__}: {failure}")

    def close(self) -> None:
        self._withdraw()
        with _kept_lock:
            _kept.pop(self._key, None)

    def _is_stopped(self, now: tuple[float, float | None, float]) -> bool:
        return self._listener is not None and self._listener(*now)

    def _submit(self, place: int, task: str, *, with_problem: bool) -> Exception | None:
        problem = self._problem if with_problem else None
        try:
            future = self._pool.submit(_search, self._key, problem, task, self._flag)
        except Exception as error:
            return error
        self._waiting[future] = place
        future.add_done_callback(self._done.put)
        return None

    def _next_done(self) -> Future[str | None] | None:
        """`None` once the round is over, or not worth waiting for."""
        while self._waiting:
            patience = self._rounds.patience()
            wait = _LISTEN_EVERY if patience is None else min(patience, _LISTEN_EVERY)
            try:
                future = self._done.get(timeout=wait)
            except queue.Empty:
                if patience == 0:
                    break
            else:
                if future in self._waiting:
                    return future
        return None

    def _withdraw(self) -> None:
        self._flag.set()
        self._pool.cancel(list(self._waiting))
        self._waiting.clear()


def _search(key: str, problem: Problem | None, task: str, flag: _native.Flag) -> str | None:
    """Runs on a worker. It gives `None` to ask for the problem."""
    with _kept_lock:
        problem = _kept.pop(key, problem)
        if problem is None:
            return None
        _kept[key] = problem
        if len(_kept) > _MOST_KEPT:
            del _kept[next(iter(_kept))]
    return _native.search(problem._native, task, flag)
