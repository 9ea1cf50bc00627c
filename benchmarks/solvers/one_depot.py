"""For peers with like vehicles at one depot, which is node 0. The tasks follow in order."""

from benchmarks.rules.plan import StatedRoute, stated_route, stated_task
from benchmarks.rules.problem import Problem


def rows_of_nodes(problem: Problem) -> list[int]:
    return [problem.vehicles[0].start, *(task.at for _, task in problem.tasks)]


def stated_routes(problem: Problem, routes: list[list[int]]) -> list[StatedRoute]:
    """`routes` list nodes, without the depot. Idle vehicles are added."""
    tasks = problem.tasks
    idle: list[list[int]] = [[]] * (len(problem.vehicles) - len(routes))
    return [
        stated_route(problem.vehicles[0], (stated_task(*tasks[node - 1]) for node in nodes))
        for nodes in routes + idle
    ]
