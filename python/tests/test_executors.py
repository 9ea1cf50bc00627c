"""Batches and rounds, on the standard pools and on a Dask cluster that the tests start."""

import contextlib
import multiprocessing
import os
import signal
import threading
import time
from concurrent.futures import Executor, Future, ProcessPoolExecutor, ThreadPoolExecutor

import pytest
from conftest import HARD, random_costs
from distributed import Client, LocalCluster

import fleetbound
from fleetbound import _rounds


@contextlib.contextmanager
def local_cluster(workers):
    with (
        LocalCluster(
            n_workers=workers,
            threads_per_worker=1,
            processes=True,
            host="127.0.0.1",
            scheduler_port=0,
            dashboard_address=None,
            scheduler_kwargs={"dashboard": False, "dashboard_address": "127.0.0.1:0"},
        ) as cluster,
        Client(cluster, set_as_default=False) as client,
    ):
        yield client


@pytest.fixture(scope="module")
def dask():
    with local_cluster(2) as client:
        yield client


@pytest.fixture(scope="module")
def processes():
    with ProcessPoolExecutor(2, multiprocessing.get_context("spawn")) as pool:
        yield pool


@pytest.fixture(scope="module")
def threads():
    with ThreadPoolExecutor(2) as pool:
        yield pool


@pytest.fixture(params=["threads", "processes", "dask"])
def executor(request):
    return request.getfixturevalue(request.param)


class Inline(Executor):
    """Runs each task at once, after `before` has seen its number."""

    def __init__(self, before=lambda number: None):
        self.before, self.problems = before, []

    def submit(self, task, *arguments):
        self.problems.append(arguments[1] is not None)
        future = Future()
        try:
            if self.before(len(self.problems)) != "hang":
                future.set_result(task(*arguments))
        except OSError as error:
            future.set_exception(error)
        return future


def test_a_batch_keeps_its_order_and_a_bad_problem_fails_alone(executor):
    good = [random_costs(size) for size in (30, 5, 12)]
    problems = [
        good[0],
        [[0, -1], [1, 0]],
        fleetbound.Problem(good[1]),
        {"costs": good[2], "max_stops": 1},
        {"costs": good[2], "vehicels": 1},
        {"costs": good[2].tolist(), "vehicles": 3},
        threading.Lock(),
    ]
    keywords = {"vehicles": 2, "objective": "longest", "iterations": 60, "threads": 1}
    results = fleetbound.solve_many(iter(problems), executor=executor, **keywords)
    kinds = [type(result) for result in results]
    assert kinds[1:6:2] == [ValueError, fleetbound.ImpossibleError, fleetbound.Plan]
    assert kinds[4] is TypeError
    assert isinstance(results[6], Exception)
    for place, costs, vehicles in [(0, good[0], 2), (2, good[1], 2), (5, good[2], 3)]:
        alone = fleetbound.solve(costs, **keywords | {"vehicles": vehicles})
        assert results[place].routes == alone.routes


def test_a_batch_needs_no_executor():
    plan, error = fleetbound.solve_many([[[0, 2], [3, 0]], "missing.csv"])
    assert (plan.value, type(error)) == (5, ValueError)
    assert fleetbound.solve_many([]) == []


def test_counted_rounds_give_one_plan_on_any_executor(executor):
    keywords = HARD | {"iterations": 80, "seed": 3, "certificate": True}
    plan = fleetbound.solve(**keywords, executor=executor)
    expected = fleetbound.solve(**keywords, executor=Inline(), workers=2)
    assert (plan.routes, plan.lower_bound) == (expected.routes, expected.lower_bound)
    assert (plan.stopped_by, plan.status) == ("iterations", "feasible")
    verdict = fleetbound.verify(HARD["costs"], plan, certificate=plan.certificate)
    assert verdict.confirmed_bound == plan.lower_bound > 0


def test_rounds_end_on_time_on_proof_and_on_impossibility(executor):
    plan = fleetbound.solve(**HARD, time_limit=0.5, executor=executor)
    assert plan.stopped_by == "time"
    costs = random_costs(40) / 8
    plan = fleetbound.solve(costs, time_limit=100, executor=executor)
    assert (plan.status, plan.value) == ("optimal", fleetbound.solve(costs, time_limit=100).value)
    with pytest.raises(fleetbound.ImpossibleError):
        fleetbound.solve(**HARD, max_stops=2, executor=executor)


def test_the_problem_travels_again_only_to_a_worker_that_lacks_it():
    executor = Inline()
    fleetbound.solve(**HARD, iterations=80, executor=executor, workers=2)
    assert executor.problems == [True, True] + [False] * 4
    assert not _rounds._kept

    executor = Inline(lambda number: number == 4 and _rounds._kept.clear())
    fleetbound.solve(**HARD, iterations=80, executor=executor, workers=2)
    assert executor.problems == [True, True, False, False, True, False, False]


def test_rounds_go_on_without_a_search_that_fails_or_hangs():
    def fail(*numbers):
        def before(number):
            if number in numbers:
                raise OSError("the worker is gone")

        return Inline(before)

    plan = fleetbound.solve(**HARD, iterations=80, executor=fail(1, 4), workers=2)
    assert plan.notes == ["2 tasks failed: OSError: the worker is gone"]
    with pytest.raises(OSError, match="the worker is gone"):
        fleetbound.solve(**HARD, iterations=80, executor=fail(1, 2), workers=2)
    hanging = Inline(lambda number: number == 1 and "hang")
    assert fleetbound.solve(**HARD, time_limit=0.2, executor=hanging, workers=2).value > 0


def test_rounds_can_be_stopped_and_keep_their_plan():
    keywords = HARD | {"iterations": 80, "workers": 2}
    executor = Inline()
    plan = fleetbound.solve(**keywords, executor=executor, progress=lambda _: True)
    assert (plan.stopped_by, len(executor.problems)) == ("interrupt", 2)
    pressing = Inline(lambda number: number == 3 and signal.raise_signal(signal.SIGINT))
    with pytest.raises(KeyboardInterrupt) as raised:
        fleetbound.solve(**keywords, executor=pressing)
    assert raised.value.plan.routes == plan.routes


def kill_a_busy_worker(client, killed):
    """Kills one of the workers that this module's cluster started, once it is at work."""
    nannies = {nanny.worker_address: nanny for nanny in client.cluster.workers.values()}
    deadline = time.monotonic() + 60
    while not killed and time.monotonic() < deadline:
        for address, tasks in client.processing().items():
            if tasks and client.has_what()[address] and not killed:
                killed.append(nannies[address].pid)
                os.kill(killed[0], signal.SIGKILL)


def while_a_worker_dies(client, work):
    client.wait_for_workers(2)
    killed = []
    killer = threading.Thread(target=kill_a_busy_worker, args=(client, killed))
    killer.start()
    result = work()
    assert killed
    killer.join()
    return result


def test_every_result_arrives_though_a_dask_worker_is_killed(dask):
    problems = [HARD | {"costs": random_costs(size)} for size in range(60, 90)]
    plans = while_a_worker_dies(
        dask, lambda: fleetbound.solve_many(problems, executor=dask, time_limit=0.1)
    )
    for problem, plan in zip(problems, plans, strict=True):
        assert fleetbound.verify(problem["costs"], plan).value == plan.value


def test_rounds_outlive_a_dask_worker(dask):
    plan = while_a_worker_dies(dask, lambda: fleetbound.solve(**HARD, executor=dask, time_limit=3))
    assert fleetbound.verify(HARD["costs"], plan).value == plan.value


def test_rounds_start_a_dask_cluster_that_has_no_worker_yet(threads):
    with local_cluster(0) as client:
        client.cluster.adapt(minimum=0, maximum=1, interval="100ms", wait_count=100)
        run = threads.submit(fleetbound.solve, **HARD, iterations=80, executor=client)
        assert run.result(timeout=60).stopped_by == "iterations"


def test_rounds_outlive_the_last_dask_worker_that_holds_the_costs():
    with local_cluster(1) as client:
        (nanny,) = client.cluster.workers.values()
        first = nanny.pid

        def kill_the_first_worker(_):
            if nanny.pid == first:
                os.kill(first, signal.SIGKILL)

        keywords = HARD | {"iterations": 80, "workers": 1}
        plan = fleetbound.solve(**keywords, executor=client, progress=kill_the_first_worker)
        assert nanny.pid != first
        assert plan.notes == []
        assert plan.routes == fleetbound.solve(**keywords, executor=Inline()).routes
