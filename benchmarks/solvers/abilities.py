"""Which rules each peer can state exactly. It is given no problem with any other."""

import math

import numpy as np

from benchmarks.case import Objective
from benchmarks.rules.problem import Problem

VROOM_HIGHEST_PRIORITY = 100


def pyvrp_states(problem: Problem) -> bool:
    return (
        _total_of_travel(problem)
        and all(not it.breaks and it.cost_rate % 1 == 0 for it in problem.vehicles)
        and not any(job.optional for job in problem.jobs)
        and all(len(task.windows) == 1 for job in problem.jobs for task in job.tasks)
    )


def vroom_states(problem: Problem) -> bool:
    jobs = problem.jobs
    return (
        _total_of_travel(problem)
        and bool(np.isfinite(problem.costs).all())
        # Its fleet is a list, and one with a vehicle for every stop is too long to search.
        and (not problem.unlimited or all(job.is_shipment for job in jobs))
        and all(
            it.reload is None and math.isinf(it.max_duration) and it.cost_rate == 1
            for it in problem.vehicles
        )
        and all(job.prize is None and job.group is None and not job.release for job in jobs)
        # It may leave out any job, so it cannot keep a required one ahead of optional ones.
        and len({job.optional for job in jobs}) == 1
        and all(job.priority <= VROOM_HIGHEST_PRIORITY for job in jobs)
    )


def _total_of_travel(problem: Problem) -> bool:
    """Neither peer prices service or an idle vehicle, makes one work, or orders two stops."""
    return (
        problem.objective is Objective.TOTAL
        and not any(job.after for job in problem.jobs)
        and all(
            not it.service_rate and not it.min_stops and (it.stays_if_idle or it.start == it.end)
            for it in problem.vehicles
        )
    )
