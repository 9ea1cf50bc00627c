"""The process of one peer's search: a request as its argument, an answer on stdout, both JSON."""

import json
import os
import sys
import time
from dataclasses import asdict
from importlib import import_module
from pathlib import Path

from benchmarks.case import Case, Fleet, Limits, Objective, VehicleLimits
from benchmarks.errors import NoPlanError
from benchmarks.readers.detect import read_problem
from benchmarks.solvers.interface import Answer, Budget
from benchmarks.tsplib import read_instance

NO_PLAN_EXIT_CODE = 4


def encode_request(peer: str, case: Case, budget: Budget) -> str:
    return json.dumps([peer, asdict(case), asdict(budget)], default=str)


def _decode_request(request: str) -> tuple[str, Case, Budget]:
    peer, case, budget = json.loads(request)
    case.update(
        file=Path(case["file"]), fleet=Fleet(case["fleet"]), objective=Objective(case["objective"])
    )
    if limits := case["limits"]:
        vehicles = tuple(VehicleLimits(**vehicle) for vehicle in limits["vehicles"])
        case["limits"] = Limits(tuple(limits["demand"]), tuple(limits["service"]), vehicles)
    if case["flags"] is not None:
        case["flags"] = tuple(case["flags"])
    return peer, Case(**case), Budget(**budget)


def _search(peer: str, case: Case, budget: Budget) -> Answer:
    if case.flags is not None:
        solve = import_module(f"benchmarks.solvers.{peer}_rules").solve
        problem = read_problem(case.file, case.flags)
        began = time.perf_counter()
        visits = solve(problem, budget)
        return Answer([], solve_seconds=time.perf_counter() - began, visits=visits)
    solve = import_module(f"benchmarks.solvers.{peer}").solve
    instance = read_instance(case.file, rounded=case.rounded)
    began = time.perf_counter()
    routes = solve(case, instance, budget)
    return Answer(routes, solve_seconds=time.perf_counter() - began)


def main(request: str) -> int:
    with os.fdopen(os.dup(sys.stdout.fileno()), "w") as reply:
        # Native libraries print to stdout, which must hold the answer alone.
        os.dup2(sys.stderr.fileno(), sys.stdout.fileno())
        try:
            json.dump(asdict(_search(*_decode_request(request))), reply)
        except NoPlanError as error:
            reply.write(str(error))
            return NO_PLAN_EXIT_CODE
    return 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1]))
