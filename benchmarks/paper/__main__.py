"""python -m benchmarks.paper [--seed N] [--chart FILE]"""

import argparse
from itertools import product
from pathlib import Path

from app.planning.standalone import load_method
from benchmarks.paper.instances import DISTRIBUTIONS, INITIAL_SOC, SIZES, draw_instance
from benchmarks.paper.report import draw_chart, print_summary, print_table
from benchmarks.paper.trial import run_trial


def main() -> None:
    parser = argparse.ArgumentParser(description="Draw the paper's 48 instances and solve them.")
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--chart", type=Path, help="Where to draw the gaps, such as gaps.png.")
    arguments = parser.parse_args()
    load_method("ksaa")
    trials = []
    for table in INITIAL_SOC:
        own = [
            run_trial(
                table, shape, draw_instance(table, shape, size, arguments.seed), arguments.seed
            )
            for shape, size in product(DISTRIBUTIONS, SIZES)
        ]
        print_table(table, own)
        trials += own
    print_summary(trials)
    if arguments.chart:
        draw_chart(trials, arguments.chart)


if __name__ == "__main__":
    main()
