"""The benchmark's tables and its chart."""

from pathlib import Path
from statistics import mean, median

from benchmarks.scale.problems import ROWS, Case, Depot
from benchmarks.scale.trial import OURS, Result
from benchmarks.tables import print_table

Runs = dict[tuple[str, str], list[tuple[Case, Result | None]]]
"""By row and solver."""

_EFFORT = ("problem", "solver", "plans", "proved", "seconds", "CPU seconds", "MB")
_BY_SIZE = ("5x13", "10x100", "20x250", "50x700", "200x3000")


def print_tables(runs: Runs) -> None:
    drawn = [key for key in runs if isinstance(ROWS[key[0]], Depot)]
    print_table(
        [*_EFFORT, "served", "cost over bound"],
        [[*key, *_effort(runs[key]), *_against_bounds(runs, *key)] for key in drawn],
    )
    print_table(
        [*_EFFORT, "at the optimum", "worst"],
        [
            [*key, *_effort(runs[key]), *_against_optima(runs[key])]
            for key in runs
            if key not in drawn
        ],
    )


def _effort(own: list[tuple[Case, Result | None]]) -> list[str]:
    results = [result for _, result in own if result]
    if not results:
        return [f"0/{len(own)}", "", "", "", ""]
    clocks = zip(*((each.seconds, each.processor_seconds) for each in results), strict=True)
    return [
        f"{len(results)}/{len(own)}",
        str(sum(result.optimal for result in results)),
        *(f"{median(seconds):.3g} ({max(seconds):.3g})" for seconds in clocks),
        f"{max(result.megabytes for result in results):.0f}",
    ]


def _against_bounds(runs: Runs, row: str, solver: str) -> list[str]:
    """The bounds are ours. That on cost says nothing of a plan that serves fewer."""
    both = zip(runs[row, solver], runs[row, OURS], strict=True)
    pairs = [(own, ours) for (_, own), (_, ours) in both if own and ours]
    if not pairs:
        return ["", ""]
    shares = [own.served / ours.served_bound for own, ours in pairs]
    gaps = [own.cost / ours.cost_bound - 1 for own, ours in pairs if own.served >= ours.served]
    return [_spread(shares, min, 2), _spread(gaps, max, 3) if gaps else "serves fewer"]


def _spread(shares: list[float], worst, digits: int) -> str:
    return f"{100 * mean(shares):.{digits}f} % ({100 * worst(shares):.{digits}f})"


def _against_optima(own: list[tuple[Case, Result | None]]) -> list[str]:
    whole = [(case, r) for case, r in own if r and r.served == case.cars]
    gaps = [result.cost / case.optimum - 1 for case, result in whole]
    left = f", {len(own) - len(whole)} incomplete" if len(whole) < len(own) else ""
    reached = f"{sum(gap < 1e-6 for gap in gaps)}/{len(own)}"
    return [reached, (f"{100 * max(gaps):+.2f} %" if gaps else "–") + left]


def draw_chart(runs: Runs, path: Path) -> None:
    from matplotlib.figure import Figure

    figure = Figure(figsize=(7, 3.8), layout="constrained")
    axes = figure.subplots()
    for solver, marker in zip(dict.fromkeys(solver for _, solver in runs), "osD^v", strict=False):
        points = [
            (ROWS[row].cars, median(r.seconds for r in results), all(r.optimal for r in results))
            for row in _BY_SIZE
            if (results := [result for _, result in runs.get((row, solver), []) if result])
        ]
        cars, seconds, proved = zip(*points, strict=True)
        [line] = axes.plot(cars, seconds, marker=marker, markerfacecolor="white", label=solver)
        fills = [line.get_color() if each else "none" for each in proved]
        axes.scatter(cars, seconds, marker=marker, facecolors=fills, zorder=3)
    axes.set(xscale="log", yscale="log", xlabel="cars", ylabel="seconds, request to reply")
    axes.set_title("Filled: proved optimal. Hollow: not proved. Absent: no plan.", fontsize=10)
    axes.grid(alpha=0.25)
    axes.legend(frameon=False)
    figure.savefig(path, dpi=130)
