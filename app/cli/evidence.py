"""`risk` and `compare`."""

from pathlib import Path
from typing import Annotated, get_args

import typer
from rich import box
from rich.table import Column, Table

from app.cli.display import plain_console, search_progress
from app.cli.files import read_json, warn_of_doubts
from app.domain.comparison import CompareRequest, Comparison, Figures, Setting
from app.domain.errors import InvalidInput
from app.domain.problem import Problem
from app.domain.risk import Replay, ReplayDistribution, RiskReport, RiskRequest
from app.domain.station import METHODS, Method

_Problem = Annotated[Path, typer.Argument(metavar="PROBLEM.json", show_default=False)]
_Samples = Annotated[int | None, typer.Option(help="Arrivals for each car; 100,000 by default.")]
_Seed = Annotated[int, typer.Option(help="Of the replayed arrivals.")]
_Distribution = Annotated[ReplayDistribution, typer.Option(help="Of the replayed arrivals.")]
_Spread = Annotated[float, typer.Option(help="Multiplies every replayed deviation.")]
_Shift = Annotated[float, typer.Option(help="Every replayed car comes this much later.")]
_Bounds = Annotated[bool, typer.Option(help="Cars keep to earliest_arrival and latest_arrival.")]
_Json = Annotated[bool, typer.Option("--json", help="Print JSON.")]

_USUAL = ",".join(METHODS)


def risk(
    problem: _Problem,
    plan: Annotated[
        Path | None,
        typer.Argument(metavar="[PLAN.json]", help="From `solve --json`. Made now if absent."),
    ] = None,
    method: Annotated[Method | None, typer.Option(help="For the plan that is made now.")] = None,
    samples: _Samples = None,
    seed: _Seed = 0,
    distribution: _Distribution = "planned",
    spread_factor: _Spread = 1,
    shift_minutes: _Shift = 0,
    keep_bounds: _Bounds = True,
    as_json: _Json = False,
) -> None:
    """Replay a plan's holds against many arrivals, and measure each car's risks."""
    from app.planning.evaluation.risk import measure_plan
    from app.planning.standalone import solve_problem

    replay = _replay(locals())
    parsed = Problem.parse(read_json(problem))
    warn_of_doubts(parsed)
    if plan and method:
        raise InvalidInput.at("--method", "a given plan has its own method; give one of the two")
    if plan:
        holds = read_json(plan)
    else:
        with search_progress(parsed.time_limit_seconds) as hooks:
            holds = solve_problem(
                parsed.replace(method=method or parsed.method), *hooks
            ).model_dump()
    report = measure_plan(RiskRequest.parse({"problem": parsed, "plan": holds, "replay": replay}))
    if as_json:
        print(report.model_dump_json(indent=2))
    else:
        _print_risk(report)


def compare(
    problem: _Problem,
    methods: Annotated[str, typer.Option(help="Separated by commas.")] = _USUAL,
    sweep: Annotated[
        str | None,
        typer.Option(
            metavar="SETTING=A,B,...",
            help=f"Try each value of one of: {', '.join(get_args(Setting))}.",
        ),
    ] = None,
    samples: _Samples = None,
    seed: _Seed = 0,
    distribution: _Distribution = "planned",
    spread_factor: _Spread = 1,
    shift_minutes: _Shift = 0,
    keep_bounds: _Bounds = True,
    as_json: _Json = False,
) -> None:
    """Plan a problem by each method, and show what each serves, costs and risks."""
    from app.planning.evaluation.compare import compare_problem

    request = CompareRequest.parse(
        {
            "replay": _replay(locals()),
            "problem": Problem.parse(read_json(problem)),
            **({} if methods == _USUAL else {"methods": [m.strip() for m in methods.split(",")]}),
            "sweep": _sweep(sweep) if sweep else None,
        }
    )
    warn_of_doubts(request.problem)
    with plain_console(stderr=True).status("Comparing"):
        comparison = compare_problem(request)
    if as_json:
        print(comparison.model_dump_json(indent=2))
    else:
        _print_comparison(comparison)


def _replay(options: dict[str, object]) -> Replay:
    """From a command's options, which are named as a replay's fields are."""
    return Replay.parse({name: options[name] for name in Replay.model_fields})


def _sweep(text: str) -> dict[str, object]:
    setting, _, values = text.partition("=")
    try:
        return {"setting": setting, "values": [float(each) for each in values.split(",")]}
    except ValueError:
        raise InvalidInput.at("--sweep", "write it like wait_risk=0.01,0.05,0.1") from None


def _table(*names: str) -> Table:
    figures = (Column(name, justify="right") for name in names[1:])
    return Table(names[0], *figures, box=box.SIMPLE_HEAD, pad_edge=False, show_edge=False)


def _print_risk(report: RiskReport) -> None:
    table = _table(
        "Booking", "Long wait", "Accepted", "Too late", "Accepted", "Mean wait", report.currency
    )
    for car in report.cars:
        shares = car.wait_risk, car.accepted_wait_risk, car.late_risk, car.accepted_late_risk
        table.add_row(
            car.reference or "-",
            *(f"{share:.2%}" for share in shares),
            "-" if car.mean_wait_minutes is None else f"{car.mean_wait_minutes:.1f} min",
            f"{car.cost_mean:,.2f} ± {car.cost_std:,.2f}",
        )
    console = plain_console()
    console.print(table, "")
    console.print(
        f"Over {report.samples:,} arrivals of each car, the plan costs {report.cost_mean:,.2f} "
        f"± {report.cost_std:,.2f} {report.currency}, "
        f"and nine times in ten from {report.cost_p5:,.2f} to {report.cost_p95:,.2f}."
    )


def _print_comparison(comparison: Comparison) -> None:
    swept = [comparison.setting] if comparison.setting else []
    cost = f"Expected {comparison.currency}"
    table = _table("Method", *swept, "Served", cost, "Long wait", "Too late", "Held h", "Seconds")
    notes: dict[str, None] = {}
    for row in comparison.rows:
        cells = _cells(row.figures, comparison.bookings) if row.figures else ["failed"]
        table.add_row(row.method, *(f"{row.value:g}" for _ in swept), *cells)
        for note in row.figures.warnings if row.figures else [row.error]:
            notes[f"{row.method}: {note}"] = None
    console = plain_console()
    console.print(table, "")
    console.print("Risks are measured, for the car that fares worst. * is not proved optimal.")
    for note in notes:
        console.print(note)


def _cells(figures: Figures, bookings: int) -> list[str]:
    return [
        f"{figures.served} of {bookings}",
        f"{'' if figures.status == 'optimal' else '* '}{figures.expected_cost:,.2f}",
        f"{figures.worst_wait_risk:.2%}",
        f"{figures.worst_late_risk:.2%}",
        f"{figures.held_hours:.1f}",
        f"{figures.solve_seconds:.2f}",
    ]
