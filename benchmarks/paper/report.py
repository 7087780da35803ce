"""The two tables, our means beside the published ones, and the chart of the gaps."""

from collections.abc import Iterable
from pathlib import Path
from statistics import fmean, median

from benchmarks.paper.instances import INITIAL_SOC, RISK
from benchmarks.paper.trial import FIXED_METHODS, METHODS, Trial

# Tables A1 and A2 of the paper, in the order of the columns. It has no flexible holds.
PUBLISHED = {
    "A1": [347.83, 2623, 364.24, 5.15, 370.83, 7.21, 354.03, 2.09, 0.27, None, None, None],
    "A2": [403.28, 2549, 414.67, 4.78, 398.99, 7.08, 402.95, 2.03, 0.27, None, None, None],
}
_COLUMNS = [
    *["KSAA", "time s"],
    *[name for method in FIXED_METHODS for name in (method, "gap %")],
    *["IRL pts", "adaptive", "gap %", "wait risk %"],
]


def print_table(table: str, trials: list[Trial]) -> None:
    print(f"\nTable {table}: initial SoC in {INITIAL_SOC[table]}. A dash is infeasible.\n")
    print(_line("", _COLUMNS))
    rows = [_figures(trial) for trial in trials]
    for trial, row in zip(trials, rows, strict=True):
        print(_line(f"{trial.distribution} {trial.size}", row))
    print(_line("our mean", [_mean(column) for column in zip(*rows, strict=True)]))
    print(_line("published mean", PUBLISHED[table]))


def print_summary(trials: list[Trial]) -> None:
    count, drawn = len(trials), sum(trial.attempts for trial in trials)
    print(f"\nDrawn: {drawn} instances, of which {drawn - count} were infeasible for P4.")
    for method in METHODS:
        gaps = [trial.gap(method) for trial in trials]
        print(f"{method}: mean gap {_mean(gaps):.2f} %, {gaps.count(None)} of {count} left out.")
    over_p2 = [
        100 * (trial.costs["adaptive"] / trial.p2.cost - 1)
        for trial in trials
        if trial.costs["adaptive"] and trial.p2.cost
    ]
    print(f"adaptive over P2: {fmean(over_p2):.2f} %.")
    print(f"bp's extra risk (IRL): at most {max(trial.extra_risk for trial in trials):.2f} points.")
    print(
        "adaptive's worst car: "
        f"wait risk {100 * max(t.adaptive.worst_wait_risk for t in trials):.2f} % "
        f"(accepted: {100 * RISK:g} %), "
        f"late risk {100 * max(t.adaptive.worst_late_risk for t in trials):.2f} %."
    )
    worst = 100 * max(trial.shared.worst_wait_risk for trial in trials)
    print(f"shared's worst car: wait risk {worst:.2f} %.")
    for name, models in ("P2", [t.p2 for t in trials]), ("P3", [t.p3 for t in trials]):
        proved = sum(model.status == "optimal" for model in models)
        print(f"{name}: {proved} of {count} proved optimal.")
    print("\n" + _line("seconds", ["median", "mean", "3rd worst", "2nd worst", "worst"]))
    for name in trials[0].seconds:
        seconds = sorted(trial.seconds[name] for trial in trials)
        print(_line(name, [f"{s:.3f}" for s in (median(seconds), fmean(seconds), *seconds[-3:])]))


def draw_chart(trials: list[Trial], path: Path) -> None:
    from matplotlib.figure import Figure

    figure = Figure(figsize=(8, 3.6), layout="constrained")
    axes = figure.subplots()
    order = ["markov", "cantelli", "bp", "adaptive", "shared"]
    for row, method in enumerate(order):
        gaps = [gap for trial in trials if (gap := trial.gap(method)) is not None]
        heights = [row + 0.07 * (index % 7 - 3) for index in range(len(gaps))]
        ours = axes.scatter(gaps, heights, s=16, color="#0072b2", alpha=0.45, linewidths=0)
        mean = axes.vlines(fmean(gaps), row - 0.34, row + 0.34, color="black", linewidth=2)
        axes.annotate(f" {fmean(gaps):.2f}", (fmean(gaps), row - 0.3), fontsize=9)
        if method in FIXED_METHODS:
            column = _COLUMNS.index(method) + 1
            published = fmean(figures[column] for figures in PUBLISHED.values())
            theirs = axes.scatter(published, row, s=70, color="#d55e00", marker="D")
    axes.set_yticks(range(len(order)), order)
    axes.invert_yaxis()
    axes.axvline(0, color="grey", linewidth=0.6)
    axes.set_xlabel("Cost over KSAA, which knows every arrival in advance (%)")
    axes.spines[["top", "right"]].set_visible(False)
    labels = ["one instance", "our mean", "published mean"]
    axes.legend([ours, mean, theirs], labels, loc="lower right", frameon=False)
    path.parent.mkdir(parents=True, exist_ok=True)
    figure.savefig(path, dpi=120)


def _figures(trial: Trial) -> list[float | None]:
    return [
        *[trial.p3.cost, trial.seconds["P3"]],
        *[each for method in FIXED_METHODS for each in (trial.costs[method], trial.gap(method))],
        *[trial.extra_risk, trial.costs["adaptive"], trial.gap("adaptive")],
        100 * trial.adaptive.worst_wait_risk,
    ]


def _mean(figures: Iterable[float | None]) -> float | None:
    present = [figure for figure in figures if figure is not None]
    return fmean(present) if present else None


def _line(label: str, cells: Iterable[float | str | None]) -> str:
    texts = ("-" if c is None else c if isinstance(c, str) else f"{c:.2f}" for c in cells)
    return f"{label:18}" + " ".join(f"{text:>11}" for text in texts)
