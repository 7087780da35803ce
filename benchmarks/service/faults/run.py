"""Kills the service's processes in turn, each time while clients are at work."""

import math
import random
import time
from collections import Counter
from concurrent.futures import FIRST_COMPLETED, Executor, Future, ThreadPoolExecutor, wait
from contextlib import ExitStack
from pathlib import Path

from benchmarks.service.common import make_station
from benchmarks.service.faults import findings
from benchmarks.service.faults.clients import STATIONS, Client
from benchmarks.service.faults.forked import Server, Worker
from tests.postgres import Cluster

_CLIENTS = 4
# Then the jobs may end, since one that is cut off ten times is meant to fail.
_KILLS_IN_A_ROUND = 8
_KILLS_BETWEEN_RESTARTS = 25


def fault_run(
    folder: Path, kills: int, cluster: Cluster | None, minutes: float = math.inf
) -> tuple[Counter, list[str]]:
    """On SQLite if there is no cluster. Returns what was done, and every fault that was found."""
    url = cluster.create("faults") if cluster else f"sqlite:///{folder / 'faults.db'}"
    settings, draw = {"database_url": url, "takeover_seconds": 2}, random.Random(0)
    api = Server(folder, *(["--no-worker"] if cluster else []), **settings)
    processes = [api, *(Worker(folder, **settings) for _ in range(2 if cluster else 0))]
    clients, counts = [Client(api.url, n) for n in range(_CLIENTS)], Counter()
    deadline = time.monotonic() + 60 * minutes
    with ExitStack() as stack:
        for each in (*processes, *(client.http for client in clients)):
            stack.enter_context(each)
        for name, method in STATIONS.items():
            make_station(api.http, name, 6, draw, policy={"method": method, "no_show_minutes": 120})
        pool = stack.enter_context(ThreadPoolExecutor(_CLIENTS))
        turns: dict[Client, Future] = {}
        for number in range(kills):
            _set_to_work(clients, turns, pool)
            time.sleep(draw.expovariate(1 / 0.05))
            victim = processes[number % len(processes)]
            victim.kill()
            counts["kills"] += 1
            if cluster and number % _KILLS_BETWEEN_RESTARTS == 1:
                cluster.stop()
                cluster.start()
                counts["restarts"] += 1
            victim.start()
            if (number + 1) % _KILLS_IN_A_ROUND == 0 or number + 1 == kills:
                for turn in turns.values():
                    turn.result()
                if not findings.let_jobs_end(api.http) or time.monotonic() > deadline:
                    break
        stored = findings.listed(api.http, "/bookings")
        faults = [
            *findings.bad_jobs(api.http),
            *findings.wrong_bookings(stored, [e for each in clients for e in each.told.values()]),
            *findings.wrong_feed(stored, findings.listed(api.http, "/events")),
            *findings.wrong_records(url, stored),
            *findings.bad_schedules(url),
        ]
    return sum((each.counts for each in clients), counts), faults


def _set_to_work(clients: list[Client], turns: dict[Client, Future], pool: Executor) -> None:
    """Returns as the first is answered, and so while the others are being served."""
    for client in clients:
        if client in turns and turns[client].done():
            turns.pop(client).result()
        if client not in turns:
            turns[client] = pool.submit(client.act)
    wait(turns.values(), return_when=FIRST_COMPLETED)
