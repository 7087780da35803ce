import argparse
import math
import tempfile
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack
from pathlib import Path

from benchmarks.service.faults.run import fault_run
from benchmarks.tables import print_table
from tests.postgres import Cluster

_COUNTED = ["kills", "restarts", "booked", "changed", "cancelled", "checked in", "cut off"]


def main() -> None:
    parser = argparse.ArgumentParser(description="Kill the service, and see that nothing is lost.")
    parser.add_argument("--kills", type=int, default=500, help="on each database")
    parser.add_argument("--minutes", type=float, default=math.inf, help="stop killing after these")
    parser.add_argument("--logs", type=Path, help="a new folder in which to keep the logs")
    arguments = parser.parse_args()
    with ExitStack() as stack:
        folder = arguments.logs or Path(stack.enter_context(tempfile.TemporaryDirectory()))
        clusters = {"SQLite": None, "PostgreSQL": stack.enter_context(Cluster(durable=True))}
        pool, runs = stack.enter_context(ThreadPoolExecutor()), {}
        for name, cluster in clusters.items():
            (own := folder.resolve() / name).mkdir(parents=True)
            runs[name] = pool.submit(fault_run, own, arguments.kills, cluster, arguments.minutes)
    results = {name: run.result() for name, run in runs.items()}
    print_table(
        ["database", *_COUNTED, "faults"],
        [
            [name, *(counts[each] for each in _COUNTED), len(faults)]
            for name, (counts, faults) in results.items()
        ],
    )
    raise SystemExit("\n".join(each for _, faults in results.values() for each in faults) or None)


if __name__ == "__main__":
    main()
