"""Many problems, each solved by one worker."""

from __future__ import annotations

import copy
from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING, Any, Unpack

from . import _inputs, _native
from ._errors import bad_input
from ._executors import Executor
from ._graph import Graph, as_graph
from ._plan import Plan
from ._problem import Problem

if TYPE_CHECKING:
    from concurrent.futures import Future

    from ._types import Costs, SolveKeywords, Workers


def solve_many(
    problems: Iterable[Costs | Mapping[str, Any]],
    *,
    executor: Workers | None = None,
    **keywords: Unpack[SolveKeywords],
) -> list[Plan | Exception]:
    """Solves a batch. One that fails leaves its exception in its place, and the others go on.

    Args:
        problems: Each is what `solve` takes as costs, or a dict of `costs` and its own keywords.
            A path is read by the worker.
        executor: A `concurrent.futures` executor or a Dask client. Default: one by one, here.
        keywords: Those of `solve`, for every problem that lacks its own. `time_limit` is for each.
            On an executor, `threads` is 1 by default.

    Returns:
        The plans, in the order of the problems.
    """
    if isinstance(problems, str | Mapping):
        raise bad_input("problems: expected a list of them; for a dict, give its values()")
    _native.check_solve_keywords(list(keywords))
    shared: dict[str, Any] = dict(keywords)
    if executor is not None and shared.get("threads") is None:
        shared["threads"] = 1
    flag = _native.Flag()
    jobs = [_Job(problem, shared, flag) for problem in problems]
    if executor is None:
        return [_solve(job) for job in jobs]

    pool = Executor(executor)
    tickets: list[Future[Plan | Exception] | Exception] = []
    try:
        # Each graph goes to Dask's workers once, however many waves it has.
        graphs = {id(job.costs): job.costs for job in jobs if isinstance(job.costs, Graph)}
        sent = {key: pool.share(graph) for key, graph in graphs.items()}
        tickets.extend(_submit(pool, job, sent.get(id(job.costs))) for job in jobs)
        return [job.collect(ticket) for job, ticket in zip(jobs, tickets, strict=True)]
    finally:
        flag.set()
        pool.cancel([ticket for ticket in tickets if not isinstance(ticket, Exception)])


class _Job:
    """One problem with its keywords. Dask would search bare lists and strings for its own keys."""

    def __init__(self, problem: object, shared: dict[str, Any], flag: _native.Flag) -> None:
        own = problem if isinstance(problem, Mapping) else {"costs": problem}
        self.keywords = shared | dict(own)
        self.costs: Any = self.keywords.pop("costs", None)
        self.flag = flag

    def collect(self, ticket: Future[Plan | Exception] | Exception) -> Plan | Exception:
        try:
            result = ticket if isinstance(ticket, Exception) else ticket.result()
        except Exception as error:
            return error
        if isinstance(result, Plan) and isinstance(self.costs, Problem):
            return Plan._of(result._native.with_streets_of(self.costs._native))
        return result


def _submit(pool: Executor, job: _Job, graph: object) -> Future[Plan | Exception] | Exception:
    bare = copy.copy(job)
    bare.costs = job.costs if graph is None else None
    try:
        return pool.submit(_solve, bare, graph)
    except Exception as error:
        return error


def _solve(job: _Job, graph: Graph | None = None) -> Plan | Exception:
    try:
        own = as_graph(job.costs) if graph is None else graph
        costs, given = _inputs.prepared(own, job.keywords)
        return Plan._on(own, _native.solve(costs, given, None, job.flag, []))
    except Exception as error:
        return error
