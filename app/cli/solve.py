"""`solve`."""

from pathlib import Path
from typing import Annotated

import typer

from app.cli import options as reading
from app.cli.display import print_plan, search_progress
from app.cli.files import read_json, warn_of_doubts
from app.cli.options import file_option, read_options
from app.domain.problem import Problem
from app.domain.station import Method


def solve(
    context: typer.Context,
    problem: Annotated[Path, typer.Argument(metavar="PROBLEM.json", show_default=False)],
    method: Annotated[Method | None, typer.Option(help="Instead of the problem's.")] = None,
    as_json: Annotated[bool, typer.Option("--json", help="Print the plan as JSON.")] = False,
    bookings: Annotated[
        Path | None, file_option("A table, instead of the problem's bookings.")
    ] = None,
    calendars: Annotated[
        list[str] | None,
        file_option(
            "A table of bus blocks, or an iCalendar file. May be repeated.", "[CHARGER=]FILE"
        ),
    ] = None,
    prices: Annotated[
        Path | None, file_option("A price file, instead of the problem's prices.")
    ] = None,
    tariff: Annotated[
        Path | None, file_option("A URDB file, instead of the station's tariff.")
    ] = None,
    charset: reading.CharsetOption = None,
    sheet: reading.SheetOption = None,
    columns: reading.ColumnsOption = None,
    date_order: reading.DateOrderOption = None,
    decimal: reading.DecimalOption = None,
    timezone: reading.TimezoneOption = None,
    area: reading.AreaOption = None,
    series: reading.SeriesOption = None,
    exchange_rate: reading.ExchangeRateOption = None,
    demand_charges: reading.DemandChargesOption = False,
) -> None:
    """Plan a problem from a file, with no server and no database."""
    from app.planning.standalone import solve_problem

    parsed = Problem.parse(read_json(problem) | ({"bookings": []} if bookings else {}))
    warn_of_doubts(parsed)
    if bookings or calendars or prices or tariff:
        from app.cli.inputs import Inputs

        inputs = Inputs(parsed, read_options(context))
        for take, path in (
            (inputs.take_tariff, tariff),
            (inputs.take_bookings, bookings),
            (inputs.take_prices, prices),
        ):
            if path:
                take(path)
        inputs.take_calendars(calendars or [])
        parsed = inputs.finished()
    parsed = parsed.replace(method=method or parsed.method)
    with search_progress(parsed.time_limit_seconds) as (should_stop, on_progress):
        plan = solve_problem(parsed, should_stop, on_progress)
    if as_json:
        print(plan.model_dump_json(indent=2))
    else:
        print_plan(plan)
