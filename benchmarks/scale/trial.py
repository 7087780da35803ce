"""One solver on one problem, in a process of its own, so that its memory is its own."""

import json
import multiprocessing
import resource
import time
from contextlib import nullcontext, suppress
from multiprocessing.connection import Connection
from pathlib import Path
from typing import NamedTuple
from unittest.mock import patch

from app.domain.problem import Problem
from app.planning.standalone import solve_problem
from benchmarks.scale.baselines import BASELINES, NoPlan
from benchmarks.scale.problems import Depot

OURS = "Chargeslot"
_MOST_BYTES = 12 * 2**30
_GRACE_SECONDS = 5


class Result(NamedTuple):
    seconds: float
    """From the request's JSON to the reply's, the checker included."""
    processor_seconds: float
    megabytes: float
    optimal: bool
    served: int
    served_bound: int
    cost: float
    cost_bound: float


def trial(solver: str, request: str) -> Result | None:
    """None if a baseline has no plan by the time limit and a few seconds more."""
    context = multiprocessing.get_context("forkserver")
    context.set_forkserver_preload([__name__])
    receiver, sender = context.Pipe(duplex=False)
    process = context.Process(target=_run, args=[solver, request, sender])
    process.start()
    sender.close()
    try:
        receiver.recv()
        patience = json.loads(request)["time_limit_seconds"] + _GRACE_SECONDS
        return receiver.recv() if solver == OURS or receiver.poll(patience) else None
    except EOFError:
        return None
    finally:
        process.kill()
        process.join()


def _run(solver: str, request: str, sender: Connection) -> None:
    resource.setrlimit(resource.RLIMIT_AS, (_MOST_BYTES, _MOST_BYTES))
    search = BASELINES.get(solver)
    with patch("app.planning.holds.by_standing.solve", search) if search else nullcontext():
        # A service has loaded its libraries before a request comes.
        method = json.loads(request)["method"]
        _answer(json.dumps(Depot(2, 8, seconds=1, method=method).problem(seed=0)))
        sender.send("warm")
        with suppress(NoPlan, MemoryError):
            sender.send(_answer(request))


def _answer(request: str) -> Result:
    began, used = time.perf_counter(), time.process_time()
    plan = solve_problem(Problem.parse(json.loads(request)))
    plan.model_dump_json()
    return Result(
        time.perf_counter() - began,
        time.process_time() - used,
        _peak_megabytes(),
        plan.status == "optimal",
        plan.served,
        plan.served_bound,
        plan.expected_cost,
        plan.cost_bound,
    )


def _peak_megabytes() -> float:
    # Not ru_maxrss, which a child inherits from its parent.
    with Path("/proc/self/status").open() as status:
        return next(int(line.split()[1]) for line in status if line.startswith("VmHWM")) / 1024
