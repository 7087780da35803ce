"""`solve`."""

from pathlib import Path
from typing import Annotated

import typer

from app.cli.display import print_plan, search_progress
from app.cli.files import read_json, warn_of_doubts
from app.cli.options import file_option, settling
from app.domain.problem import Problem
from app.domain.station import Method
from app.formats.reading import DateOrder, DecimalMark, ReadOptions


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
    charset: Annotated[str | None, settling("charset")] = None,
    sheet: Annotated[str | None, settling("sheet")] = None,
    columns: Annotated[list[str] | None, settling("columns", "FIELD:HEADER")] = None,
    date_order: Annotated[DateOrder | None, settling("date_order")] = None,
    decimal: Annotated[DecimalMark | None, settling("decimal")] = None,
    timezone: Annotated[str | None, settling("timezone")] = None,
    area: Annotated[str | None, settling("area")] = None,
    series: Annotated[str | None, settling("series")] = None,
    exchange_rate: Annotated[float | None, settling("exchange_rate")] = None,
    demand_charges: Annotated[bool, settling("demand_charges")] = False,
) -> None:
    """Plan a problem from a file, with no server and no database."""
    from app.planning.standalone import solve_problem

    parsed = Problem.parse(read_json(problem) | ({"bookings": []} if bookings else {}))
    warn_of_doubts(parsed)
    if bookings or calendars or prices or tariff:
        from app.cli.inputs import Inputs

        options = {name: context.params[name] for name in ReadOptions.model_fields}
        inputs = Inputs(parsed, options | {"columns": columns or []})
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
