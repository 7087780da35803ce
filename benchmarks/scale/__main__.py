"""python -m benchmarks.scale [--rows ROW ...] [--data FOLDER] [--chart FILE]"""

import argparse
import sys
from pathlib import Path

from benchmarks.scale.baselines import BASELINES
from benchmarks.scale.problems import ROWS
from benchmarks.scale.report import Runs, draw_chart, print_tables
from benchmarks.scale.trial import OURS, trial


def main() -> None:
    parser = argparse.ArgumentParser(description="The solver beside four baselines.")
    parser.add_argument("--rows", nargs="+", choices=ROWS, default=ROWS)
    parser.add_argument("--baselines", nargs="*", choices=BASELINES, default=BASELINES)
    parser.add_argument("--seeds", nargs="+", type=int, default=[1, 2, 3])
    parser.add_argument("--data", type=Path, help="the folder of the published instances")
    parser.add_argument("--chart", type=Path, help="where to draw time against size")
    arguments = parser.parse_args()

    runs: Runs = {}
    for row in arguments.rows:
        for case in ROWS[row].cases(arguments.seeds, arguments.data):
            # The baselines know nothing of cabinets. Such a row's yardstick is the one without.
            for solver in (OURS, *(() if row.endswith("-cabinets") else arguments.baselines)):
                result = trial(solver, case.request)
                runs.setdefault((row, solver), []).append((case, result))
                print(row, case.name, solver, result or "no plan", file=sys.stderr)
    print_tables(runs)
    if arguments.chart:
        draw_chart(runs, arguments.chart)


if __name__ == "__main__":
    main()
